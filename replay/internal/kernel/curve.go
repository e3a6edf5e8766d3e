package kernel

import "math"

// A Curve is a function tabulated from 1 up, at 64 points to each doubling.
// A float32's bits are its index, so no logarithm is needed.
type Curve []segment

type segment struct{ value, slope float32 }

const (
	curveShift = 23 - 6
	oneBits    = 127 << 23
)

// NewCurve tabulates f from 1 to at least limit.
func NewCurve(f func(float64) float64, limit float64) Curve {
	knot := func(i int) float64 { return float64(math.Float32frombits(uint32(oneBits + i<<curveShift))) }
	var c Curve
	for i, value := 0, f(1); knot(i) <= max(1, limit); i++ {
		next := f(knot(i + 1))
		c, value = append(c, segment{float32(value), float32((next - value) / (1 << curveShift))}), next
	}
	return c
}

// At interpolates the function at x, which may not be negative or exceed the
// limit. Below 1 it is as at 1.
func (c Curve) At(x float32) float32 {
	bits := max(int32(math.Float32bits(x))-oneBits, 0)
	s := c[bits>>curveShift]
	return s.value + float32(s.slope*float32(bits&(1<<curveShift-1)))
}

// Each sets the function's value at each x.
func (c Curve) Each(values, xs []float32) {
	values = values[:len(xs)]
	for i, x := range xs {
		values[i] = c.At(x)
	}
}
