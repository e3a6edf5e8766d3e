package ingest

import (
	"cmp"
	"math"
	"strings"

	"beaconry/ingest/internal/track"
	"beaconry/internal/geo"
	"beaconry/internal/walls"
	"beaconry/table"
)

// A streets notes what the samples say of the town that they drive through.
type streets struct {
	tracks []approach
	turns  int
	places [][2]float64 // of some samples
	skip   int          // the samples until the next of those
}

// An approach is a track's heading on its last road outside a junction.
type approach struct {
	heading       float32
	known, inside bool
}

// note counts the turns of over 60 degrees in SUMO's junctions, whose roads start with a colon.
func (s *streets) note(sample *table.Sample) {
	if s.skip--; s.skip < 0 {
		s.places, s.skip = append(s.places, [2]float64{sample.X, sample.Y}), len(s.places)
	}
	if sample.Road == "" || s.turns > 0 {
		return
	}
	for len(s.tracks) <= sample.Track {
		s.tracks = append(s.tracks, approach{})
	}
	a := &s.tracks[sample.Track]
	if strings.HasPrefix(sample.Road, ":") {
		a.inside = true
		return
	}
	if a.known && a.inside {
		if turn := math.Abs(math.Remainder(sample.Heading-float64(a.heading), 360)); turn > 60 && turn < 150 {
			s.turns++
		}
	}
	*a = approach{heading: float32(sample.Heading), known: true}
}

// describeTown stores the projection, whether there are junctions, and the buildings.
func (t *loadedTrace) describeTown(s *streets, summary *track.Summary) error {
	d := cmp.Or(t.detail.Town, new(table.Town))
	defer func() {
		if d.Buildings != nil || d.Junctions || d.Projection != "" {
			t.detail.Town = d
		}
	}()
	if d.Junctions = d.Junctions || s.turns > 0; t.net != nil {
		for _, c := range t.net.Connections {
			d.Junctions = d.Junctions || c.Direction == "l" || c.Direction == "r"
		}
		if m, ok := geo.Parse(t.net.Projection); ok {
			m.East, m.North = m.East+t.net.Offset[0], m.North+t.net.Offset[1]
			d.Projection = m.String()
		}
	}
	if d.Projection = cmp.Or(t.detail.Frame, d.Projection); t.buildings == nil {
		return nil
	}
	projection, located := geo.Parse(d.Projection)
	if _, _, degrees := t.buildings.Degrees(); degrees && !located {
		return t.in.File.Errorf(0, "the buildings of %s are in degrees, and nothing says where on Earth the trace's metres lie; "+
			"give its network with --net, or the buildings in the trace's metres", t.buildings.Name)
	}
	d.Buildings = t.buildings.Buildings(projection)
	t.checkBuildings(d.Buildings, s, summary)
	return nil
}

func (t *loadedTrace) checkBuildings(buildings []table.Building, s *streets, summary *track.Summary) {
	const near = 100 // m
	var corners [][2]float64
	overlaps := false
	for _, b := range buildings {
		low, high := walls.Bounds(b.Outline)
		corners = append(corners, low, high)
		overlaps = overlaps || low[0] < summary.Max[0]+near && high[0] > summary.Min[0]-near && low[1] < summary.Max[1]+near && high[1] > summary.Min[1]-near
	}
	if low, high := walls.Bounds(corners); !overlaps {
		t.in.Warn("the buildings and the trace do not overlap, so nothing is blocked: %s lies at x %.0f to %.0f and y %.0f to %.0f m, and the trace at x %.0f to %.0f "+
			"and y %.0f to %.0f m; give polyconvert the network, or put longitude before latitude",
			t.buildings.Name, low[0], high[0], low[1], high[1], summary.Min[0], summary.Max[0], summary.Min[1], summary.Max[1])
	}
	town, indoors := walls.New(buildings), 0
	for _, p := range s.places {
		indoors += min(1, town.Depth(p[0], p[1]))
	}
	if indoors*10 > len(s.places) {
		t.in.Warn("%d%% of the vehicles' positions lie inside the buildings of %s; check that both have the same coordinates and offset", 100*indoors/len(s.places), t.buildings.Name)
	}
}
