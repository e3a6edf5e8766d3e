package roadmap

import (
	"cmp"
	"math"
	"slices"

	"beaconry/table"
)

// An edge is a network's edge, with its place in a road.
type edge struct {
	*table.Edge
	previous, next *passage
	road           *road
	id             int // of the road
	first, last    int // its points in the road
	shift          int // the road's number for its lane 0
}

// A passage stands for all the connections from one edge to another.
type passage struct {
	from, to         *edge
	fromLane, toLane int // of the connection that keeps furthest from the kerb
	lanes            int
	gap, turn        float64 // in metres and radians
}

// defaultLaneWidth is SUMO's, in metres.
const defaultLaneWidth = 3.2

// fromNetwork chains the edges into roads. Edges inside junctions are left out: a
// vehicle on one is found by its position.
func fromNetwork(n *table.Network) *Map {
	edges, passages := readNetwork(n)
	chain(passages)
	m := newMap()
	m.edges = map[string]int{}
	for _, loops := range []bool{false, true} {
		for _, e := range edges {
			if e.road == nil && (loops || e.previous == nil) {
				m.addChain(e, n.LeftHand)
			}
		}
	}
	var links []link
	for _, p := range passages {
		a, b := p.from.road.points[p.from.last], p.to.road.points[p.to.first]
		if p.from.road != p.to.road || p.from.next == p && b.s < a.s {
			links = append(links, link{from: Place{p.from.id, p.fromLane + p.from.shift, a.s},
				to: Place{p.to.id, p.toLane + p.to.shift, b.s}, length: p.gap, turn: p.turn})
		}
	}
	m.distinguishNames()
	m.join(links)
	return m
}

func readNetwork(n *table.Network) (edges []*edge, passages []*passage) {
	byID := map[string]*edge{}
	for i := range n.Edges {
		if e := (&edge{Edge: &n.Edges[i]}); !e.Internal && len(e.Lanes) > 0 && len(e.shape(0)) > 1 {
			edges, byID[e.ID] = append(edges, e), e
		}
	}
	between := map[[2]*edge]*passage{}
	for _, c := range n.Connections {
		from, to := byID[c.From], byID[c.To]
		if from == nil || to == nil || c.Direction == "t" {
			continue
		}
		p := between[[2]*edge{from, to}]
		if p == nil {
			a, b := from.shape(0), to.shape(0)
			p = &passage{from: from, to: to, fromLane: -1, gap: b[0].minus(a[len(a)-1]).length(),
				turn: math.Abs(a[len(a)-1].minus(a[len(a)-2]).angle(b[1].minus(b[0])))}
			passages, between[[2]*edge{from, to}] = append(passages, p), p
		}
		if p.lanes++; cmp.Or(c.FromLane-p.fromLane, c.ToLane-p.toLane) > 0 {
			p.fromLane, p.toLane = c.FromLane, c.ToLane
		}
	}
	return edges, passages
}

// shape returns a lane's points without repeats.
func (e *edge) shape(lane int) []vec {
	var points []vec
	for _, p := range e.Lanes[lane].Shape {
		points = append(points, vec{p[0], p[1]})
	}
	return slices.Compact(points)
}

// chain gives each edge the successor that most of its lanes lead to, and of
// those the straightest.
func chain(passages []*passage) {
	ranked := slices.Clone(passages)
	slices.SortStableFunc(ranked, func(a, b *passage) int { return cmp.Or(b.lanes-a.lanes, cmp.Compare(a.turn, b.turn)) })
	for _, p := range ranked {
		if p.from.next == nil && p.to.previous == nil && p.turn <= uTurn {
			p.from.next, p.to.previous = p, p
		}
	}
}

// addChain makes a road of an edge and its successors.
func (m *Map) addChain(e *edge, leftHand bool) {
	r := &road{name: e.ID, renumbered: map[traceLane]int{}}
	var edges []*edge
	for e.road == nil {
		e.road, e.id, edges = r, len(m.roads), append(edges, e)
		if e.next != nil {
			e = e.next.to
		}
	}
	lanes, width := numberLanes(edges), laneWidth(edges)
	if leftHand {
		width = -width
	}
	for lane := range lanes {
		r.lanes = append(r.lanes, float64(lane)*width)
	}
	for _, e := range edges {
		m.edges[e.ID] = e.id
		for lane := range e.Lanes {
			r.renumbered[traceLane{e.ID, lane}] = lane + e.shift
		}
		e.lay(r.lanes[e.shift], r.lanes[e.shift+len(e.Lanes)-1])
	}
	m.add(r)
}

// numberLanes sets the shifts by which a lane keeps its number where a ramp adds
// another beside it or one is dropped. It returns how many numbers are used.
func numberLanes(edges []*edge) (lanes int) {
	lowest := 0
	for _, e := range edges[1:] {
		p := e.previous
		e.shift = p.from.shift + p.fromLane - p.toLane
		lowest = min(lowest, e.shift)
	}
	for _, e := range edges {
		e.shift -= lowest
		lanes = max(lanes, e.shift+len(e.Lanes))
	}
	return lanes
}

func laneWidth(edges []*edge) float64 {
	for _, e := range edges {
		if len(e.Lanes) > 1 && len(e.shape(1)) > 0 {
			a := e.shape(0)
			return math.Abs(a[1].minus(a[0]).unit().cross(e.shape(1)[0].minus(a[0])))
		}
	}
	return defaultLaneWidth
}

// lay appends an edge to its road. Its first and last lane lie at the offsets given.
func (e *edge) lay(inner, outer float64) {
	shape, r := e.shape(0), e.road
	for i, p := range shape {
		along := shape[min(i+1, len(shape)-1)].minus(shape[max(i-1, 0)]).unit()
		next := point{vec: p.minus(along.left().times(inner)), right: min(inner, outer), left: max(inner, outer)}
		if n := len(r.points); n == 0 || r.points[n-1].vec != next.vec {
			r.points = append(r.points, next)
		}
		if e.last = len(r.points) - 1; i == 0 {
			e.first = e.last
		}
	}
}
