// Package lookup tabulates the distributions that a radio needs for every frame at
// every receiver, where a gamma sampler would take most of the time.
package lookup

import "math"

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
