package tabular

import (
	"bytes"
	"time"

	"beaconry/ingest/internal/columns"
	"beaconry/ingest/internal/sumo"
)

// A sumoRecorder reads SUMO's tables. xml2csv.py gives each kind of object a
// group of columns. SUMO itself has one group, named after whatever came first.
type sumoRecorder struct {
	numbers
	recorder  *sumo.Recorder
	groups    []group
	object    sumo.Object
	firstType []byte // of the object after which the columns are named
}

type group struct {
	kind                                                   sumo.Kind
	id, x, y, angle, speed, pos, lane, edge, typeName, tag int
	length                                                 int
}

var kinds = map[string]sumo.Kind{
	"vehicle": sumo.Vehicle, "person": sumo.Person, "container": sumo.Container,
	"DEFAULT_PEDTYPE": sumo.Person, "DEFAULT_CONTAINERTYPE": sumo.Container,
}

func newSUMORecorder(h *header, table columns.Rows) *sumoRecorder {
	s := &sumoRecorder{numbers: numbers{Rows: table}, recorder: sumo.NewRecorder(h.in)}
	for _, prefix := range []string{"vehicle", "person", "container", ""} {
		find := func(name string) int { return h.column(prefix + name + " " + name) }
		if id := h.column(prefix + "id"); id >= 0 {
			s.groups = append(s.groups, group{kinds[prefix], id, find("x"), find("y"), find("angle"), find("speed"),
				find("pos"), find("lane"), find("edge"), find("type"), find("tag"), find("length")})
		}
	}
	if len(s.groups) == 0 {
		h.fail("there is no column vehicle_id or id, as SUMO's tables have; read the file with --format csv and --columns")
	}
	return s
}

// group returns the columns that this row fills, or nil.
func (s *sumoRecorder) group() *group {
	for i := range s.groups {
		if len(s.Cell(s.groups[i].id)) > 0 {
			return &s.groups[i]
		}
	}
	return nil
}

func (s *sumoRecorder) blank() bool { return s.group() == nil && len(s.Cell(s.groups[0].x)) == 0 }

func (s *sumoRecorder) finish() { s.recorder.Finish() }

func (s *sumoRecorder) kind(g *group) sumo.Kind {
	if len(s.groups) > 1 {
		return g.kind
	}
	if kind, ok := kinds[string(s.Cell(g.tag))]; ok {
		return kind
	}
	if len(s.Cell(g.lane)) > 0 || g.lane < 0 && g.edge >= 0 && len(s.Cell(g.edge)) == 0 {
		return sumo.Vehicle
	}
	typeName := s.Cell(g.typeName)
	if s.firstType == nil {
		s.firstType = append([]byte{}, typeName...)
	}
	switch kind := kinds[string(typeName)]; {
	case g.kind != sumo.Vehicle && len(typeName) > 0 && bytes.Equal(typeName, s.firstType):
		return g.kind
	case kind != sumo.Vehicle:
		return kind
	case string(typeName) == "DEFAULT_VEHTYPE":
		return sumo.Vehicle
	case len(s.Cell(g.edge)) > 0 || g.lane >= 0 && g.edge < 0:
		return sumo.Laneless
	}
	return g.kind
}

func (s *sumoRecorder) record(now time.Duration) error {
	g, o := s.group(), &s.object
	if g == nil {
		return s.Errorf("the row has no vehicle id; mend or remove it")
	}
	if o.Kind = s.kind(g); s.recorder.Skips(o.Kind) {
		return nil
	}
	o.ID, o.LaneID, o.Edge, o.Lane = s.Cell(g.id), s.Cell(g.lane), s.Cell(g.edge), -1
	o.Type = s.Cell(g.typeName)
	o.X, o.Y, o.Speed, o.Heading, o.Length = s.float(g.x), s.float(g.y), s.float(g.speed), s.float(g.angle), s.float(g.length)
	if o.HasXY = g.x >= 0 && g.y >= 0; !o.HasXY {
		o.Along = s.float(g.pos)
	}
	if s.err != nil {
		return s.err
	}
	return s.locate(s.recorder.Add(now, o))
}
