package markov_test

import (
	"math"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat"

	"beaconry/internal/fittest"
	"beaconry/internal/simtest"
	"beaconry/replay"
	"beaconry/replay/channel/markov"
)

// Over n beacons, the delivery of a first-order chain has the variance p(1-p)/n times (1+r)/(1-r), where r is its correlation.
func TestRefitsSpreadAsFitsToOtherDrivesWould(t *testing.T) {
	const beacons, back, stay = 6000, 0.1, 0.95
	p, r := back/(back+1-stay), stay-back
	var variances []float64
	for seed := range uint64(4) {
		model := fittest.Chain(t, fittest.LogOf(t, "", fittest.Link{Fates: fittest.Draw([]float64{back, stay}, beacons, seed)}), fittest.Options("3", "none")).Model
		c, err := model.Channel(markov.ChannelOptions{})
		if err != nil {
			t.Fatal(err)
		}
		var deliveries []float64
		for number := range 15 {
			s := setup(platoon(12, 1, 60*time.Second), c.(interface{ Refit(int) replay.Channel }).Refit(number), "single-hop", 0)
			deliveries = append(deliveries, simtest.Run(t, s, 1).Get("delivery_by_distance", "delivery_ratio"))
		}
		variances = append(variances, stat.Variance(deliveries, nil))
	}
	if got, want := math.Sqrt(stat.Mean(variances, nil)), math.Sqrt(p*(1-p)/beacons*(1+r)/(1-r)); got < 0.7*want || got > 1.4*want {
		t.Errorf("the refits' deliveries have a deviation of %.4f, want %.4f", got, want)
	}
}
