package replay

import "iter"

// Nodes yields the vehicles on the road, equipped or not, but no roadside unit.
func (w *World) Nodes() iter.Seq[Node] {
	return func(yield func(Node) bool) {
		for n := range w.space.Nodes() {
			if !w.IsUnit(n) && !yield(n) {
				return
			}
		}
	}
}

// NodeOf finds a vehicle by its serial number, if it is on the road.
func (w *World) NodeOf(serial int) (Node, bool) { return w.space.NodeOf(serial) }

// Present reports whether a vehicle is still on the road.
func (w *World) Present(n Node) bool { return w.space.Bodies[n].Present }

// Equipped reports whether a vehicle has a radio.
func (w *World) Equipped(n Node) bool { return w.space.Bodies[n].Equipped }

// Serial returns a number that no other vehicle of the replication has.
func (w *World) Serial(n Node) int { return int(w.space.Bodies[n].Serial) }

// ID returns a vehicle's name in the trace.
func (w *World) ID(n Node) string { return w.space.ID(n) }

// Position returns where a vehicle is now.
func (w *World) Position(n Node) (x, y float64) { return w.space.Position(n) }

// State returns a vehicle's present state, interpolated between two samples.
func (w *World) State(n Node) State { return w.space.State(n) }

// Near appends the vehicles and roadside units within a distance of a place to nodes.
func (w *World) Near(nodes []Node, x, y, metres float64) []Node {
	return w.space.Near(nodes, x, y, metres)
}

// SquaredDistances appends the squared distance from one vehicle to each of the
// others. It is several times faster than asking for their Positions.
func (w *World) SquaredDistances(squares []float32, from Node, others []Node) []float32 {
	return w.space.SquaredDistances(squares, from, others)
}

// Drift returns a distance that grows with time. No two vehicles close by more than twice
// its growth, so a channel that lists neighbours itself can tell when to do so again.
func (w *World) Drift() float64 { return w.space.Drift() }

// Reach makes Links complete out to a distance, which may be infinite.
// Call it before the first vehicle enters.
func (w *World) Reach(metres float64) { w.space.Reach(metres) }

// CountHops makes Links count Link.Hop afresh out to a distance, which may be infinite.
func (w *World) CountHops(metres float64) { w.space.CountHops(metres) }

// Links returns a vehicle's links with their present distances: all those within reach,
// and some beyond, in no particular order. The slice is valid until time passes.
func (w *World) Links(n Node) []Link {
	w.space.Update(n)
	return w.space.Vehicles[n].Links()
}

// Link returns the link between two vehicles as Links last left it, or nil.
func (w *World) Link(from, to Node) *Link {
	if i := w.space.Link(from, to); i >= 0 {
		return &w.space.Vehicles[from].Links()[i]
	}
	return nil
}
