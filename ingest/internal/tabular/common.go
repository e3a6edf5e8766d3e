package tabular

import (
	"cmp"
	"math"
	"slices"
	"time"

	"beaconry/ingest/internal/columns"
	"beaconry/ingest/internal/source"
	"beaconry/ingest/internal/sumo"
	"beaconry/internal/geo"
	"beaconry/internal/text"
)

// A commonRecorder reads a table with one column for each role.
type commonRecorder struct {
	numbers
	in                             *source.Input
	position, rear                 position
	speed, vx, vy, heading, length field
	height                         field // of a box whose corner is the position
	vehicle, road, lane, track     int
	unnamed                        []byte // the vehicle of a table without ids
}

func newCommonRecorder(h *header, table columns.Rows, times *clock) *commonRecorder {
	in := h.in
	c := &commonRecorder{numbers: numbers{Rows: table}, in: in, vehicle: findVehicle(h, times.index), unnamed: []byte(in.Unnamed),
		position: findPosition(h), vx: absent, vy: absent, height: absent, track: -1}
	size := one
	if x := c.position.x; !x.Angular {
		size = x.Unit
	}
	c.rear = position{x: h.field("rear_x", c.position.x.Unit), y: h.field("rear_y", c.position.x.Unit)}
	if c.speed = h.field("speed", one); c.speed.index < 0 && !isOff(h, "speed") {
		if c.vx, c.vy = h.field("vx", one), h.field("vy", one); c.vx.index < 0 || c.vy.index < 0 {
			c.vx = absent
			h.release("vx", "vy")
		}
	}
	if c.heading = h.field("heading", one); h.preset.fromEast && in.Units["heading"] == "" {
		c.heading.Scale, c.heading.Offset = -c.heading.Scale, 90
	}
	c.road, c.lane, c.length = h.find("road"), h.find("lane"), h.field("length", size)
	if h.preset.corner && !h.given("x") {
		c.height = field{index: h.column("height"), Unit: size}
	}
	if slices.Contains(h.Names(), "time_s") && slices.Contains(h.Names(), "vehicle") {
		c.track = h.column("track")
	}
	if x := c.position.x.index; x >= 0 {
		in.Reference = cmp.Or(referenceOf(h.Columns[x]), in.Reference)
	}
	if in.NoIDs = c.vehicle < 0; in.NoIDs && h.preset.stepwise {
		h.require("vehicle")
	}
	if times.frames && times.index >= 0 && !times.stated {
		times.settleRate(h, c.frameRate(h, times.index))
	}
	h.needed = []int{times.index, times.date, c.vehicle, c.position.x.index, c.position.y.index}
	in.UnsureSpeed = !c.speed.stated && !c.vx.stated
	return c
}

// findVehicle returns the column of ids, or -1 for the log of one vehicle. A column that only tells the rows apart holds none.
func findVehicle(h *header, times int) int {
	const fewestRows = 5
	sure, column := h.Best(h.preset.roles["vehicle"]).Sure, h.find("vehicle")
	ids := h.cells(column)
	if h.given("vehicle") || h.preset.stepwise || len(ids) < fewestRows || ids.Distinct() < len(ids) || 2*h.cells(times).Distinct() <= len(ids) {
		return column
	}
	for i, id := range ids {
		if sure && id.Number != ids[0].Number+float64(i) {
			return column
		}
	}
	h.release("vehicle")
	return -1
}

// frameRate returns the frames per second under which the first rows' motion matches their speeds, or NaN.
func (c *commonRecorder) frameRate(h *header, frames int) float64 {
	value := func(f field, row int) float64 {
		if cells := h.cells(f.index); row < len(cells) {
			return cells[row].Number * f.Scale
		}
		return math.NaN()
	}
	last, moved, reported := map[string]int{}, 0.0, 0.0
	for row, frame := range h.cells(frames) {
		id := ""
		if c.vehicle >= 0 {
			id = h.cells(c.vehicle)[row].Text
		}
		before, seen := last[id]
		last[id] = row
		x0, y0, x1, y1 := value(c.position.x, before), value(c.position.y, before), value(c.position.x, row), value(c.position.y, row)
		distance := math.Hypot(x1-x0, y1-y0)
		if c.position.x.Angular {
			distance = geo.Distance(x0, y0, x1, y1)
		}
		speed := value(c.speed, row)
		if c.vx.index >= 0 {
			speed = math.Hypot(value(c.vx, row), value(c.vy, row))
		}
		if steps := frame.Number - h.cells(frames)[before].Number; seen && steps > 0 && speed > 1 && distance >= 0 {
			moved, reported = moved+distance, reported+speed*steps
		}
	}
	return reported / moved
}

func (c *commonRecorder) blank() bool {
	return len(c.Cell(c.vehicle)) == 0 && c.vehicle >= 0 && len(c.Cell(c.position.x.index)) == 0
}

func (c *commonRecorder) finish() {}

func (c *commonRecorder) record(now time.Duration) error {
	r := source.Blank()
	r.Speed, r.Heading, r.Length = c.value(c.speed), c.value(c.heading), c.value(c.length)
	if c.vx.index >= 0 {
		r.Speed = math.Hypot(c.value(c.vx), c.value(c.vy))
	}
	if r.X, r.Y = c.position.read(&c.numbers); c.height.index >= 0 {
		r.X, r.Y = r.X+r.Length/2, r.Y+c.value(c.height)/2
	}
	if c.rear.x.index >= 0 && c.rear.y.index >= 0 && !c.position.x.Angular {
		c.measureBody(&r)
	}
	if c.identify(&r); c.err != nil {
		return c.err
	}
	if c.position.x.Angular {
		return c.in.AddFix(now, &r)
	}
	return c.in.Add(now, &r)
}

// measureBody takes the length and the heading that a row lacks from the vehicle's rear and front.
func (c *commonRecorder) measureBody(r *source.Record) {
	x, y := c.rear.read(&c.numbers)
	length := math.Hypot(r.X-x, r.Y-y)
	if length > 0 && math.IsNaN(r.Length) {
		r.Length = length
	}
	if length > 0 && math.IsNaN(r.Heading) {
		r.Heading = geo.Heading(r.X-x, r.Y-y)
	}
}

// identify sets the vehicle, its road and lane, and its track.
func (c *commonRecorder) identify(r *source.Record) {
	id, road := c.Cell(c.vehicle), c.Cell(c.road)
	if c.vehicle < 0 {
		id = c.unnamed
	}
	if cell := c.Cell(c.lane); !text.IsMissing(cell) {
		var edge []byte
		if edge, r.Lane = sumo.SplitLane(cell); r.Lane < 0 {
			r.Lane = c.laneNumber()
		} else if len(road) == 0 {
			road = edge
		}
	}
	var err error
	if len(id) == 0 {
		c.err = c.Errorf("the row has no vehicle id; mend or remove it")
	} else if r.Vehicle, err = c.in.Vehicles.Index(id); err == nil {
		r.Road, err = c.in.Roads.Index(road)
	}
	if err != nil {
		c.err = c.locate(err)
	}
	if track := c.float(c.track); track >= 0 && track < math.MaxInt32 {
		r.Part = int32(track)
	}
}

func (c *commonRecorder) laneNumber() int16 {
	v, err := c.Float(c.lane)
	if err != nil || v != math.Trunc(v) || v > math.MaxInt16 {
		c.err = c.Errorf("the lane %.40q is not a lane's number; name another column with --columns lane=NAME, or none with --columns lane=", c.Cell(c.lane))
	}
	return int16(max(v, -1))
}
