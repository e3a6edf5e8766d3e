// Package lanes finds the vehicle ahead along the lanes and connections of a road network.
package lanes

import (
	"math"

	"beaconry/table"
)

const none = -1

// A graph holds the lanes of a network, and which lead to which. Lengths are those of the shapes.
type graph struct {
	edgeNamed map[string]int32
	edges     []edge
	lanes     []lane
}

type edge struct {
	first, count int32 // of its lanes
	internal     bool
}

type lane struct {
	edge  int32
	shape [][2]float64
	along []float64 // the distance of each point from the first
	exits []exit
}

// An exit leads from the end of a lane to the start of the next.
type exit struct {
	next      int32   // the lane that follows at once, which may lie inside a junction
	to        int32   // the lane after the junction
	jump      float64 // m between the two shapes
	direction string
}

func newGraph(network *table.Network) *graph {
	g := &graph{edgeNamed: map[string]int32{}}
	for i, e := range network.Edges {
		g.edgeNamed[e.ID], g.edges = int32(i), append(g.edges, edge{int32(len(g.lanes)), int32(len(e.Lanes)), e.Internal})
		for _, l := range e.Lanes {
			along := make([]float64, len(l.Shape))
			for k := 1; k < len(along); k++ {
				along[k] = along[k-1] + distance(l.Shape[k-1], l.Shape[k])
			}
			g.lanes = append(g.lanes, lane{edge: int32(i), shape: l.Shape, along: along})
		}
	}
	for _, c := range network.Connections {
		from, to := g.find(c.From, c.FromLane), g.find(c.To, c.ToLane)
		if from == none || to == none {
			continue
		}
		next := to
		if via := g.find(c.Via, c.ViaLane); via != none {
			next = g.joining(from, via, to)
		}
		g.lanes[from].exits = append(g.lanes[from].exits, exit{next, to, g.jump(from, next), c.Direction})
	}
	return g
}

// find returns the number of a lane that has a shape, or none.
func (g *graph) find(road string, index int) int32 {
	i, ok := g.edgeNamed[road]
	if !ok || index < 0 || index >= int(g.edges[i].count) {
		return none
	}
	if l := g.edges[i].first + int32(index); len(g.lanes[l].shape) > 1 {
		return l
	}
	return none
}

// joining returns the lane of via's edge that best joins two others. It is via itself,
// unless the trace was stored without the lanes of its connections' internal edges.
func (g *graph) joining(from, via, to int32) int32 {
	e, best := g.edges[g.lanes[via].edge], via
	if via != e.first {
		return via
	}
	for l := via + 1; l < e.first+e.count; l++ {
		if len(g.lanes[l].shape) > 1 && g.jump(from, l)+g.jump(l, to) < g.jump(from, best)+g.jump(best, to)-0.5 {
			best = l
		}
	}
	return best
}

func (g *graph) jump(from, to int32) float64 {
	shape := g.lanes[from].shape
	return distance(shape[len(shape)-1], g.lanes[to].shape[0])
}

func distance(a, b [2]float64) float64 { return math.Hypot(b[0]-a[0], b[1]-a[1]) }

func (l *lane) length() float64 { return l.along[len(l.along)-1] }

// maxAside is how far, in metres, a vehicle may be from the middle of its lane. One that is parked is further.
const maxAside = 2.5

// locate returns how far along the lane a place lies, and its segment, if the place is on the lane.
// The search goes forwards from one segment, and only if that fails through all.
func (l *lane) locate(x, y float64, first int) (along float64, segment int, on bool) {
	for _, everywhere := range [...]bool{false, true} {
		least := math.Inf(1)
		for k := first; k+1 < len(l.shape); k++ {
			a, b, length := l.shape[k], l.shape[k+1], l.along[k+1]-l.along[k]
			dx, dy, share := x-a[0], y-a[1], 0.0
			if length > 0 {
				share = max(0, min(1, (dx*(b[0]-a[0])+dy*(b[1]-a[1]))/(length*length)))
			}
			dx, dy = dx-share*(b[0]-a[0]), dy-share*(b[1]-a[1])
			if aside := dx*dx + dy*dy; aside <= least {
				least, along, segment = aside, l.along[k]+share*length, k
			} else if !everywhere {
				break
			}
		}
		if least <= maxAside*maxAside {
			return along, segment, true
		}
		first = 0
	}
	return 0, 0, false
}
