package kernel

import (
	"math"
	"testing"
)

func TestCurveFollowsAPowerLaw(t *testing.T) {
	f := func(x float64) float64 { return math.Pow(x, -1.75) }
	c := NewCurve(f, 1e8)
	for x := 1.0; x <= 1e8; x *= 1.0137 {
		if db := 10 * math.Log10(float64(c.At(float32(x)))/f(x)); math.Abs(db) > 0.001 {
			t.Fatalf("at %g it is off by %g dB", x, db)
		}
	}
	values := make([]float32, 2)
	if c.Each(values, []float32{1, 16}); values[0] != 1 || values[1] != 1.0/128 {
		t.Errorf("at 1 and 16 it gives %v", values)
	}
	if c.At(0) != 1 || c.At(0.5) != 1 {
		t.Errorf("below 1 it gives %v and %v", c.At(0), c.At(0.5))
	}
}
