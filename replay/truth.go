package replay

import (
	"iter"
	"math"
	"slices"

	"beaconry/replay/internal/kernel"
)

// Nodes yields the vehicles on the road, equipped or not.
func (w *World) Nodes() iter.Seq[Node] {
	return func(yield func(Node) bool) {
		for n := range w.bodies {
			if w.bodies[n].present && !yield(Node(n)) {
				return
			}
		}
	}
}

// NodeOf finds a vehicle by its serial number, if it is on the road.
func (w *World) NodeOf(serial int) (Node, bool) {
	if serial < 0 || serial >= len(w.nodeOf) {
		return nobody, false
	}
	return w.nodeOf[serial], w.nodeOf[serial] != nobody
}

// Present reports whether a vehicle is still on the road.
func (w *World) Present(n Node) bool { return w.bodies[n].present }

// Equipped reports whether a vehicle has a radio.
func (w *World) Equipped(n Node) bool { return w.bodies[n].equipped }

// Serial returns a number that no other vehicle of the replication has.
func (w *World) Serial(n Node) int { return int(w.bodies[n].serial) }

// ID returns a vehicle's name in the trace.
func (w *World) ID(n Node) string { return w.vehicles[n].leg.From.Vehicle }

// Position returns where a vehicle is now.
func (w *World) Position(n Node) (x, y float64) { return w.motions[n].At(w.clock) }

// State returns a vehicle's present state, interpolated between two samples.
func (w *World) State(n Node) State {
	from, to := &w.vehicles[n].leg.From, &w.vehicles[n].leg.To
	s := State{Speed: w.speed(n), Heading: from.Heading, Length: from.Length, Road: from.Road, Lane: from.Lane}
	s.X, s.Y = w.Position(n)
	if turn := to.Heading - from.Heading; turn != 0 {
		s.Heading += (turn - 360*math.Round(turn/360)) * w.progress(n)
	}
	s.Heading -= 360 * math.Floor(s.Heading/360)
	return s
}

func (w *World) speed(n Node) float64 {
	b := &w.bodies[n]
	return b.speed + b.acceleration*(w.clock-b.since)
}

// progress returns the share of its leg that a vehicle has behind it.
func (w *World) progress(n Node) float64 {
	leg := &w.vehicles[n].leg
	return min(1, float64(w.now-leg.From.Time)/float64(leg.To.Time-leg.From.Time))
}

// SquaredDistances appends the squared distance from one vehicle to each of the
// others. It is several times faster than asking for their Positions.
func (w *World) SquaredDistances(squares []float32, from Node, others []Node) []float32 {
	x, y := w.Position(from)
	start := len(squares)
	squares = slices.Grow(squares, len(others))[:start+len(others)]
	kernel.Squares(squares[start:], w.motions, others, w.clock, x, y)
	return squares
}
