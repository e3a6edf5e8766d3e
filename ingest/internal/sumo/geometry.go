package sumo

import (
	"math"

	"beaconry/internal/geo"
	"beaconry/table"
)

// maxMedian is how far apart the inner lanes of a road's two directions may lie, in metres.
const maxMedian = 30

// Has reports whether the network has an edge.
func (n *Net) Has(road string) bool {
	_, ok := n.edges[road]
	return ok
}

// Distance returns how far a point is from the nearest lane of an edge, and infinity if there is none.
func (n *Net) Distance(road string, x, y float64) float64 {
	nearest := math.Inf(1)
	if !n.Has(road) {
		return nearest
	}
	for _, l := range n.Edges[n.edges[road]].Lanes {
		for i, to := range l.Shape {
			from := l.Shape[max(i-1, 0)]
			dx, dy := to[0]-from[0], to[1]-from[1]
			share := min(max(((x-from[0])*dx+(y-from[1])*dy)/(dx*dx+dy*dy+1e-12), 0), 1)
			nearest = min(nearest, math.Hypot(from[0]+share*dx-x, from[1]+share*dy-y))
		}
	}
	return nearest
}

// Place returns the point at a distance along a lane, and the lane's direction there.
func (n *Net) Place(road string, lane int, along float64) (x, y, heading float64, ok bool) {
	e, ok := n.edges[road]
	if !ok || lane >= len(n.Edges[e].Lanes) {
		return 0, 0, 0, false
	}
	l := &n.Edges[e].Lanes[lane]
	share := 0.0
	if l.Length > 0 {
		share = along / l.Length
	}
	x, y, heading = pointAt(l.Shape, share)
	return x, y, heading, true
}

func pointAt(shape [][2]float64, share float64) (x, y, heading float64) {
	left := 0.0
	for i := 1; i < len(shape); i++ {
		left += share * math.Hypot(shape[i][0]-shape[i-1][0], shape[i][1]-shape[i-1][1])
	}
	x, y, heading = shape[0][0], shape[0][1], math.NaN()
	for _, p := range shape[1:] {
		dx, dy := p[0]-x, p[1]-y
		length := math.Hypot(dx, dy)
		if length == 0 {
			continue
		}
		if heading = geo.Heading(dx, dy); left <= length {
			return x + dx*left/length, y + dy*left/length, heading
		}
		x, y, left = p[0], p[1], left-length
	}
	return x, y, heading
}

// pairOpposites finds for each edge the nearest that joins the same junctions
// the other way round. Ids such as -E1 are only a habit.
func (n *Net) pairOpposites() {
	between := map[[2]string][]*table.Edge{}
	for i := range n.Edges {
		e, ends := &n.Edges[i], [2]string{n.Edges[i].From, n.Edges[i].To}
		if e.From != e.To && len(e.Lanes) > 0 && len(between[ends]) < 64 {
			between[ends] = append(between[ends], e)
		}
	}
	for ends, edges := range between {
		for _, e := range edges {
			nearest := float64(maxMedian)
			for _, other := range between[[2]string{ends[1], ends[0]}] {
				x, y, _ := pointAt(e.Lanes[len(e.Lanes)-1].Shape, 0.5)
				ox, oy, _ := pointAt(other.Lanes[len(other.Lanes)-1].Shape, 0.5)
				if d := math.Hypot(x-ox, y-oy); d < nearest {
					e.Opposite, nearest = other.ID, d
				}
			}
		}
	}
}
