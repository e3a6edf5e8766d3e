package lookup

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestDrawsFollowTheDistributionIntoItsTails(t *testing.T) {
	const draws = 2_000_000
	rng := rand.New(rand.NewPCG(1, 2))
	limits, counts := []float64{5e-5, 0.01, 1, 5, 10}, make([]float64, 5)
	for range draws {
		x := Exponential.Draw(rng.Uint64())
		for i, limit := range limits {
			if x > limit {
				counts[i]++
			}
		}
	}
	for i, limit := range limits {
		if p := math.Exp(-limit); math.Abs(counts[i]-draws*p) > 4*math.Sqrt(draws*p*(1-p)) {
			t.Errorf("%v draws exceed %v, want %.0f", counts[i], limit, draws*p)
		}
	}
	if low, high := Exponential.Draw(0), Exponential.Draw(math.MaxUint64); !(low > 0 && high < 40) {
		t.Errorf("the extremes are %v and %v", low, high)
	}
}
