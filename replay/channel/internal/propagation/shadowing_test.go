package propagation

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"

	"beaconry/replay"
)

func TestShadowingDecorrelates(t *testing.T) {
	for name, c := range map[string]struct {
		level     func(uint64, float64) float64
		want      map[float64]float64
		tolerance float64
	}{
		"smooth":      {smoothLevel, map[float64]float64{0.01: 1, 1: 1 / math.Pi, 2: 0}, 0.02},
		"exponential": {exponentialLevel, map[float64]float64{0.05: math.Exp(-0.05), 0.5: math.Exp(-0.5), 1: math.Exp(-1), 2: math.Exp(-2), 5: math.Exp(-5)}, 0.03},
	} {
		for lag, want := range c.want {
			var before, after []float64
			for i := range uint64(40000) {
				before, after = append(before, c.level(replay.Mix(1, i), 0)), append(after, c.level(replay.Mix(1, i), lag))
			}
			if got := stat.Correlation(before, after, nil); math.Abs(got-want) > c.tolerance || math.Abs(stat.StdDev(after, nil)-1) > 0.015 {
				t.Errorf("%s, after %v distances: correlation %.3f, want %.3f; deviation %.3f", name, lag, got, want, stat.StdDev(after, nil))
			}
		}
	}
}

func TestGainIsThePowerOfTen(t *testing.T) {
	for db := -300.0; db < 300; db += 0.0137 {
		if got, want := float64(gain(db)), math.Pow(10, db/10); math.Abs(got/want-1) > 1e-7 {
			t.Fatalf("%v dB gives %v, want %v", db, got, want)
		}
	}
	if gain(0) != 1 || gain(-2000) != 0 || gain(math.Inf(-1)) != 0 {
		t.Errorf("the ends are %v, %v and %v", gain(0), gain(-2000), gain(math.Inf(-1)))
	}
}
