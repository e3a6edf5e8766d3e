package replay_test

import (
	"testing"
	"time"

	"beaconry/analysis"
	"beaconry/internal/simtest"
	"beaconry/replay"
	"beaconry/replay/channel/markov"
	"beaconry/replay/mobility"
	"beaconry/table"
)

func TestSampledIntervalsCoverTheExactFigures(t *testing.T) {
	const seeds, replications = 100, 10
	model, err := markov.Builtin("modena")
	if err != nil {
		t.Fatal(err)
	}
	channel, err := model.Channel(markov.ChannelOptions{Range: new(200.0)})
	if err != nil {
		t.Fatal(err)
	}
	road := mobility.DefaultHighway()
	road.Length, road.Duration = 4000, 4*time.Second
	s := replay.Setup{Trace: road, Channel: channel, Protocol: beaconing("single-hop"), Warmup: time.Second, Measure: replay.DefaultMeasure()}
	s.Measure.Range = new(200.0)
	exact := simtest.Run(t, s, 300)
	figures := map[string][]string{"awareness_summary": {"mean_age_s", "blackout_fraction"}, "delivery_by_distance": {"delivery_ratio"},
		"fcw_reliability": {"reliability", "timely_fraction"}}
	s.Measure.Sample = 0.1
	covered := map[string]int{}
	for seed := range int64(seeds) {
		tables, err := analysis.Tables(t.Context(), []*analysis.Run{{Replications: replications, Tallies: func(i int) ([]*table.Tally, error) {
			result, err := replay.Run(t.Context(), s, replay.Seed{Seed: 2 + seed, Replication: i})
			return result.Tallies, err
		}}})
		if err != nil {
			t.Fatal(err)
		}
		for _, got := range tables {
			for _, figure := range figures[got.Meta.Name] {
				whole, row := exact.Tables[got.Meta.Name], map[string]int{"delivery_by_distance": 6}[got.Meta.Name] // near beacons all arrive
				want := whole.Rows[row][whole.Index(figure)].(float64)
				low, _ := got.Rows[row][got.Index(figure+"_lo")].(float64)
				high, _ := got.Rows[row][got.Index(figure+"_hi")].(float64)
				covered[figure] += map[bool]int{true: 1}[low <= want && want <= high]
			}
		}
	}
	for figure, count := range covered {
		if t.Logf("%s: %d of %d", figure, count, seeds); count < seeds*9/10 {
			t.Errorf("the intervals of %s cover in %d of %d seeds", figure, count, seeds)
		}
	}
	if len(covered) != 5 {
		t.Errorf("only %v were judged", covered)
	}
}

func TestFollowersThatTakeTurnsGiveTheExactWarningFigures(t *testing.T) {
	road := mobility.DefaultIDM()
	road.Length, road.Density, road.Duration, road.Settle = 100_000, 0.04, 5*time.Second, 5*time.Second
	channel := simtest.Chain(t, "none", map[string][]float64{"any": {0.05, 0.9}}, markov.ChannelOptions{})
	protocol := beaconing("single-hop")
	protocol.Equipment = 0.8
	s := replay.Setup{Trace: road, Channel: channel, Protocol: protocol, Warmup: 2 * time.Second, Measure: replay.DefaultMeasure()}
	s.Measure.Range, s.Measure.Tables = new(150.0), []string{"fcw_reliability"}
	exact := simtest.Run(t, s, 2)
	s.Measure.Sample = 0.2
	sampled := simtest.Run(t, s, 8)
	for leader := range int64(4) {
		for _, figure := range []string{"reliability", "timely_fraction", "too_late_fraction"} {
			sampled.Want("fcw_reliability", figure, exact.Get("fcw_reliability", figure, leader+1), 0.025, leader+1)
		}
	}
}
