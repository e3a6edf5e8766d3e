package roadmap

import (
	"iter"
	"math"
	"slices"
)

// A vec is a position in metres, or a direction.
type vec struct{ x, y float64 }

// facing returns the unit vector of a heading in degrees clockwise from north.
func facing(heading float64) vec {
	east, north := math.Sincos(heading * math.Pi / 180)
	return vec{east, north}
}

func (a vec) plus(b vec) vec      { return vec{a.x + b.x, a.y + b.y} }
func (a vec) minus(b vec) vec     { return vec{a.x - b.x, a.y - b.y} }
func (a vec) times(k float64) vec { return vec{a.x * k, a.y * k} }
func (a vec) dot(b vec) float64   { return a.x*b.x + a.y*b.y }
func (a vec) cross(b vec) float64 { return a.x*b.y - a.y*b.x } // positive if b points to a's left
func (a vec) length() float64     { return math.Sqrt(a.dot(a)) }
func (a vec) left() vec           { return vec{-a.y, a.x} }

// unit scales a to length 1. The zero vector stays as it is.
func (a vec) unit() vec {
	if l := a.length(); l > 0 {
		return a.times(1 / l)
	}
	return a
}

// angle returns the turn from a to b in radians, positive to the left.
func (a vec) angle(b vec) float64 { return math.Atan2(a.cross(b), a.dot(b)) }

func (a vec) turned(angle float64) vec {
	sin, cos := math.Sincos(angle)
	return a.times(cos).plus(a.left().times(sin))
}

// median sorts the values, of which there must be some, and returns the middle one.
func median(values []float64) float64 {
	slices.Sort(values)
	return values[len(values)/2]
}

// A grid finds things by the square that they lie in.
type grid[T any] struct {
	size  float64
	cells map[[2]int32][]T
}

func newGrid[T any](size float64) grid[T] { return grid[T]{size, map[[2]int32][]T{}} }

func (g grid[T]) cell(p vec) [2]int32 {
	return [2]int32{int32(math.Floor(p.x / g.size)), int32(math.Floor(p.y / g.size))}
}

// around yields the cells that hold every point within a radius of p.
func (g grid[T]) around(p vec, radius float64) iter.Seq[[2]int32] {
	return func(yield func([2]int32) bool) {
		low, high := g.cell(p.minus(vec{radius, radius})), g.cell(p.plus(vec{radius, radius}))
		for i := int64(low[0]); i <= int64(high[0]); i++ {
			for j := int64(low[1]); j <= int64(high[1]); j++ {
				if !yield([2]int32{int32(i), int32(j)}) {
					return
				}
			}
		}
	}
}
