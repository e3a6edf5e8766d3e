package roadmap

import (
	"math"
	"testing"

	"beaconry/replay"
	"beaconry/table"
)

// straight returns an edge whose lane 0 runs between two points, with the others 4 m apart on its left.
func straight(id string, lanes int, from, to vec) table.Edge {
	e := table.Edge{ID: id}
	for lane := range lanes {
		aside := to.minus(from).unit().left().times(4 * float64(lane))
		a, b := from.plus(aside), to.plus(aside)
		e.Lanes = append(e.Lanes, table.Lane{Shape: [][2]float64{{a.x, a.y}, {b.x, b.y}}})
	}
	return e
}

// interchange has an on-ramp with its own lane from 1000 to 1200 m, and an exit at
// 2000 m that goes 500 m away and then joins the opposite carriageway.
func interchange() *Map {
	internal := straight(":j_0", 2, vec{990, 0}, vec{1000, 0})
	internal.Internal = true
	return fromNetwork(&table.Network{
		Edges: []table.Edge{internal,
			straight("c", 2, vec{1200, 0}, vec{2000, 0}), straight("a", 2, vec{0, 0}, vec{990, 0}),
			straight("b", 3, vec{1000, -4}, vec{1200, -4}), straight("d", 2, vec{2000, 0}, vec{3000, 0}),
			straight("on", 1, vec{600, -304}, vec{1000, -4}), straight("off", 1, vec{2000, 0}, vec{2400, -300}),
			straight("bridge", 1, vec{2400, -300}, vec{2400, 12}),
			straight("back", 1, vec{3000, 12}, vec{2400, 12}), straight("back2", 1, vec{2400, 12}, vec{0, 12})},
		Connections: []table.Connection{
			{From: "on", To: "b"}, {From: "a", To: "b", ToLane: 1}, {From: "a", To: "b", FromLane: 1, ToLane: 2},
			{From: "b", To: "c", FromLane: 1}, {From: "b", To: "c", FromLane: 2, ToLane: 1},
			{From: "c", To: "off"}, {From: "c", To: "d"}, {From: "c", To: "d", FromLane: 1, ToLane: 1},
			{From: "off", To: "bridge"}, {From: "bridge", To: "back2"}, {From: "back", To: "back2"},
			{From: "d", To: "back", FromLane: 1, Direction: "t"}},
	})
}

func on(t *testing.T, m *Map, edge string, lane int, x, y float64) Place {
	t.Helper()
	fix, ok := m.Locate(replay.State{X: x, Y: y, Heading: 90, Road: edge, Lane: lane})
	if !ok {
		t.Fatalf("(%g, %g) on %s is on no road", x, y, edge)
	}
	return fix.Place
}

func TestALaneKeepsItsNumberAcrossEdges(t *testing.T) {
	m := interchange()
	first := on(t, m, "a", 0, 100, 0)
	for _, c := range []struct {
		edge string
		lane int
		x    float64
	}{{":j_0", 0, 995}, {"b", 1, 1100}, {"c", 0, 1500}, {"d", 0, 2900}} {
		if got, want := on(t, m, c.edge, c.lane, c.x, 0), (Place{first.Road, 1, c.x}); got.Road != want.Road || got.Lane != 1 || math.Abs(got.S-c.x) > 1e-6 {
			t.Errorf("on %s: %+v, want %+v", c.edge, got, want)
		}
	}
}

func TestDistancesFollowTheRoads(t *testing.T) {
	m := interchange()
	start, ramp, late := on(t, m, "a", 0, 100, 0), on(t, m, "on", 0, 600, -304), on(t, m, "d", 0, 2100, 0)
	exit, opposite := on(t, m, "off", 0, 2400, -300), on(t, m, "back2", 0, 500, 12)
	unreachable := math.Inf(1)
	for name, c := range map[string]struct {
		from, to Place
		branches bool
		want     float64
		side     Side
	}{
		"along the road":         {start, late, false, 2000, Ahead},
		"back along it":          {late, start, false, -2000, Behind},
		"into the exit":          {start, exit, true, 1900 + 500, Ahead},
		"not without branches":   {start, exit, false, unreachable, Apart},
		"nor once it is passed":  {late, exit, true, unreachable, Apart},
		"from the ramp":          {ramp, late, false, 500 + 1100, Ahead},
		"to the ramp":            {late, ramp, true, unreachable, Behind},
		"beside the ramp":        {start, ramp, true, unreachable, Apart},
		"the other carriageway":  {start, opposite, true, unreachable, Apart},
		"which the exit goes to": {exit, opposite, false, 312 + 1900, Ahead},
	} {
		view := m.View(c.from, c.branches)
		got, _ := view.Distance(c.to)
		if side := m.Side(view, c.to); got != c.want && math.Abs(got-c.want) > 1e-6 || side != c.side {
			t.Errorf("%s: %.1f m on side %d, want %.1f on %d", name, got, side, c.want, c.side)
		}
	}
}

func TestAVehicleFarFromAnyRoadIsNotPlaced(t *testing.T) {
	if fix, ok := interchange().Locate(replay.State{X: 300, Y: -100, Heading: 90, Speed: 20, Lane: -1}); ok {
		t.Errorf("it was put at %+v", fix)
	}
}
