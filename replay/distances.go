package replay

import "slices"

// SquaredDistances appends the squared distance from one vehicle to each of the
// others. It is several times faster than asking for their Positions.
func (w *World) SquaredDistances(squares []float32, from Node, others []Node) []float32 {
	t, motions, start := w.seconds(w.now), w.motions, len(squares)
	x, y := motions[from].at(t)
	squares = slices.Grow(squares, len(others))[:start+len(others)]
	added := squares[start:][:len(others)]
	for i, n := range others {
		px, py := motions[n].at(t)
		added[i] = float32((px-x)*(px-x) + (py-y)*(py-y))
	}
	return squares
}
