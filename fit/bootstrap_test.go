package fit

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"beaconry/internal/chain"
	"beaconry/internal/sequence"
)

// Each log is ten minutes of a first-order chain, whose runs are geometric.
func TestIntervalsCoverTheTruth(t *testing.T) {
	const logs, a, b = 400, 0.15, 0.93
	lost := (1 - b) / (a + 1 - b)
	truth := []float64{1 - lost, 0.5 + lost/a, lost * math.Pow(1-a, 9), (1 - b) * math.Pow(1-a, 8)}
	random, covered := rand.New(rand.NewPCG(3, 4)), make([]int, len(truth))
	run := func(stay float64) uint32 { return 1 + uint32(math.Log(1-random.Float64())/math.Log(stay)) }
	for range logs {
		s := &sequence.Class{Links: make([]sequence.Link, 1)}
		for s.Slots < 6000 {
			burst := chain.Burst{Received: run(b), Lost: run(1 - a)}
			s.Runs, s.Slots = append(s.Runs, sequence.Run{Burst: burst, Pace: 1}), s.Slots+int(burst.Received+burst.Lost)
		}
		for i, bounds := range bootstrap(slices.Concat(blocksOf(s, 10)...)) {
			if bounds.lo <= truth[i] && truth[i] <= bounds.hi {
				covered[i]++
			}
		}
	}
	for i, n := range covered { // 380 are expected, with a deviation of 4.4
		if t.Logf("%s: covered in %d of %d logs", figureNames[i], n, logs); n < 365 || n > 395 {
			t.Errorf("that of %s is not a 95%% interval", figureNames[i])
		}
	}
}
