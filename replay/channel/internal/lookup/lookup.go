// Package lookup tabulates the functions that a radio needs for every frame at
// every receiver, where math.Pow or a gamma sampler would take most of the time.
package lookup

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
	return s.value + s.slope*float32(bits&(1<<curveShift-1))
}

const quantileBits = 12

// A Distribution turns random bits into draws by its tabulated quantiles.
// The outermost cells are not interpolated, so the tails are exact.
type Distribution struct {
	quantile func(p float64) float64
	knots    [1<<quantileBits + 1]float32
}

// NewDistribution tabulates a quantile function.
func NewDistribution(quantile func(p float64) float64) *Distribution {
	d := &Distribution{quantile: quantile}
	for i := 1; i < 1<<quantileBits; i++ {
		d.knots[i] = float32(quantile(float64(i) / (1 << quantileBits)))
	}
	return d
}

// Draw returns the value that 64 random bits stand for.
func (d *Distribution) Draw(bits uint64) float64 {
	i := bits >> (64 - quantileBits)
	if i-1 >= 1<<quantileBits-2 {
		return d.quantile((float64(bits>>12) + 0.5) / (1 << 52))
	}
	within := float32(int32(bits>>(64-quantileBits-16)&0xffff)) / (1 << 16)
	return float64(d.knots[i] + (d.knots[i+1]-d.knots[i])*within)
}

// Exponential has mean 1.
var Exponential = NewDistribution(func(p float64) float64 { return -math.Log1p(-p) })
