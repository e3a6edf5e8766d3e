package kernel

import (
	"math"
	"unsafe"
)

// A Motion is a position as a linear function of time.
type Motion struct{ X, Y, VX, VY float64 }

// At returns the position at a time.
func (m *Motion) At(t float64) (x, y float64) { return m.X + float64(m.VX*t), m.Y + float64(m.VY*t) }

// Squared returns the squared distance from a place at a time.
func (m *Motion) Squared(t, x, y float64) float32 {
	px, py := m.At(t)
	return float32(float64((px-x)*(px-x)) + float64((py-y)*(py-y)))
}

// Root compiles to the 32-bit square root.
func Root(v float32) float32 { return float32(math.Sqrt(float64(v))) }

// Squares sets the squared distance from a place to each node's motion.
func Squares[Node ~int32](squares []float32, motions []Motion, nodes []Node, t, x, y float64) {
	squares, done := squares[:len(nodes)], 0
	if vector && len(nodes) >= lanes {
		done = squaresAVX2(&squares[0], &motions[0], len(motions)-1, (*int32)(unsafe.Pointer(&nodes[0])), len(nodes)&^(lanes-1), t, x, y)
	}
	for i := done; i < len(nodes); i++ {
		squares[i] = motions[nodes[i]].Squared(t, x, y)
	}
}

// KeepWithin moves the nodes whose square is within a limit to the front, with their squares, and counts them.
func KeepWithin[Node ~int32](nodes []Node, squares []float32, limit float32) (count int) {
	squares = squares[:len(nodes)]
	for count < len(squares) && squares[count] <= limit {
		count++
	}
	for i := count; i < len(squares); i++ {
		if squares[i] <= limit {
			nodes[count], squares[count] = nodes[i], squares[i]
			count++
		}
	}
	return count
}

// Bins divides the distances below Scope into equal bins.
type Bins struct {
	Scope    float32
	PerMetre float64
}

// Of returns the bin in which a link belongs.
func (b Bins) Of(g *Group, k int) int16 {
	if d := g.Distance[k]; d < b.Scope && g.Radio[k] >= 0 {
		return int16(float64(d) * b.PerMetre)
	}
	return OutOfScope
}

// Measure sets the links' distances from a place, and returns those whose Bin is no longer the right one.
func (g *Group) Measure(motions []Motion, t, x, y float64, b Bins) (moved uint64) {
	if vector {
		squaresAVX2(&g.Distance[0], &motions[0], len(motions)-1, &g.Peer[0], g.Len, t, x, y)
		return rebinAVX2(g, b.Scope, b.PerMetre)
	}
	for k := range min(g.Len, GroupSize) {
		if g.Distance[k] = Root(motions[g.Peer[k]].Squared(t, x, y)); b.Of(g, k) != g.Bin[k] {
			moved |= 1 << k
		}
	}
	return moved
}

// MeasureSquared sets the links' distances from a place, and returns those whose square is within a limit.
func (g *Group) MeasureSquared(motions []Motion, t, x, y float64, limit float32) uint64 {
	Squares(g.Distance[:], motions, g.Peer[:g.Len], t, x, y)
	within := g.Within(limit)
	if vector {
		rebinAVX2(g, 0, 0) // for its roots
		return within
	}
	for k, squared := range g.Distance[:g.Len] {
		g.Distance[k] = Root(squared)
	}
	return within
}

// Within returns the links whose Distance is no more than a limit.
func (g *Group) Within(limit float32) (set uint64) {
	if vector {
		return withinAVX2(g, limit) & g.All()
	}
	for k, distance := range g.Distance[:g.Len] {
		if distance <= limit {
			set |= 1 << (k % GroupSize)
		}
	}
	return set
}
