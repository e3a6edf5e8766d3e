package replay_test

import (
	"math"
	"testing"
	"time"

	"beaconry/analysis"
	"beaconry/internal/simtest"
	"beaconry/replay"
	"beaconry/replay/channel/markov"
	"beaconry/table"
)

func TestOutageDurations(t *testing.T) {
	// Of every 20 beacons, numbers 0, 1, 2 and 5 arrive, so the gaps are 0.1, 0.1, 0.3 and 1.5 s, whatever the delay.
	pattern := func(_ *replay.World, f *replay.Frame, _ *replay.Link) bool { return f.Seq%20 > 2 && f.Seq%20 != 5 }
	for _, delay := range []time.Duration{0, 70 * time.Millisecond} {
		r := simtest.Run(t, replay.Setup{Trace: platoon(2, 30, 23*time.Second), Channel: ideal{reach: 500, delay: delay, lose: pattern},
			Protocol: beaconing("single-hop"), Warmup: 3 * time.Second}, 1)
		for duration, want := range map[float64]float64{0.05: 1, 0.1: 0.5, 0.25: 0.5, 0.3: 0.25, 1.45: 0.25, 1.5: 0, 60: 0} {
			r.Want("outage_durations", "exceeded_fraction", want, 1e-9, duration)
			r.Want("outage_durations", "gaps_above", 80*want, 1e-9, duration)
		}
	}
}

func TestAForwardedRecordEndsAnOutage(t *testing.T) {
	// The ends hear each other only through the middle: late, but once in each period.
	r := simtest.Run(t, replay.Setup{Trace: platoon(3, 30, 12*time.Second), Channel: ideal{reach: 40}, Protocol: beaconing("full"), Warmup: 2 * time.Second}, 3)
	r.Want("outage_durations", "gaps_above", 3*6*100, 1e-9, 0.05)
	r.Want("outage_durations", "exceeded_fraction", 0, 0, 0.1)
}

func TestTimeOutOfScopeIsNoOutage(t *testing.T) {
	// A car drives out of the radio's 100 m and the measured 110 m, and comes back after 6 s.
	away := func(t float64) (float64, float64) { return 250 - 50*math.Abs(t-5), 0 }
	r := simtest.Run(t, replay.Setup{Trace: sampled(drive{"a", 0, 10, straight(0, 0, 0, 0)}, drive{"b", 0, 10, away}), Channel: ideal{reach: 100},
		Protocol: beaconing("single-hop"), Measure: measuring(func(m *replay.Measure) { m.Range = new(110.0) })}, 1)
	r.Want("outage_durations", "exceeded_fraction", 0, 0, 0.1)
}

func TestQuantilesOfAPerfectLink(t *testing.T) {
	for _, rate := range []float64{10, 30, 200} {
		p := beaconing("single-hop")
		p.Rate = rate
		r := simtest.Run(t, replay.Setup{Trace: platoon(3, 30, 11*time.Second), Channel: ideal{reach: 500}, Protocol: p, Warmup: time.Second}, 2)
		for figure, level := range map[string]float64{"age_p50_s": 0.5, "age_p95_s": 0.95, "age_p99_s": 0.99} {
			r.Want("awareness_summary", figure, level/rate, 1e-5)
		}
		if high := r.Get("awareness_summary", "age_p99_s_hi"); high > 1.0001/rate {
			t.Errorf("at %g Hz the interval reaches %g s", rate, high)
		}
	}
	// One loss in a thousand adds greater ages, but leaves the 95th percentile where it is.
	p := beaconing("single-hop")
	p.Rate = 30
	simtest.Run(t, replay.Setup{Trace: platoon(3, 30, 60*time.Second), Channel: ideal{reach: 500, lose: independent(0.999)}, Protocol: p,
		Warmup: time.Second}, 1).Want("awareness_summary", "age_p95_s", 0.95/30, 1e-4)
}

func TestWhatWasNeverSeenHasABoundOrNoInterval(t *testing.T) {
	r := simtest.Run(t, replay.Setup{Trace: platoon(2, 30, 11*time.Second), Channel: ideal{reach: 500}, Protocol: beaconing("single-hop"), Warmup: time.Second}, 50)
	// Not one of 100 links was silent for its 10 s. The Poisson bound for none is 3.689.
	r.Want("awareness_summary", "blackout_fraction_hi", 0.03689, 1e-5)
	for _, end := range []float64{r.Get("awareness_summary", "never_heard_fraction_hi"), r.Get("fcw_reliability", "reliability_lo", 1)} {
		if !math.IsNaN(end) {
			t.Errorf("an interval ends at %g, want none", end)
		}
	}
}

// The truth is the mean of all replications, which are cut into runs of 10.
func TestIntervalsCoverOnBurstyChannels(t *testing.T) {
	const runs, each = 150, 10
	figures := []string{"mean_age_s", "blackout_fraction"}
	for name, c := range map[string]struct {
		p      []float64 // the chances of a reception, or nil for a built-in model
		common bool
	}{"psu-cv2x": {}, "modena": {}, "rare outages of 5 s": {p: []float64{0.02, 0.9998}}, "common outages": {p: []float64{0.05, 0.99}, common: true}} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			tallies := playByHop(t, name, c.p, runs*each)
			truth := poolByHop(t, tallies)
			covered, widths, few := map[[2]int]int{}, map[[2]int]float64{}, 0
			for run := range runs {
				tb := poolByHop(t, tallies[run*each:][:each])
				for hop, row := range tb.Rows {
					for figure, column := range figures {
						at, key := tb.Index(column), [2]int{hop + 1, figure}
						low, high, want := row[at+1].(float64), row[at+2].(float64), truth.Rows[hop][at].(float64)
						if widths[key] += (high - low) / studentWidth(tallies[run*each:][:each], hop, figure); low <= want && want <= high {
							covered[key]++
						}
					}
				}
				if tb.Rows[0][tb.Index("few_outages")] == true {
					few++
				}
			}
			for key, width := range widths {
				if t.Logf("hop %d, %s: %.0f%% cover", key[0], figures[key[1]], 100*float64(covered[key])/runs); c.common {
					t.Logf("%.2f times as wide as Student's", width/runs)
				}
				if covered[key] < 0.9*runs || c.common && width > 1.2*runs {
					t.Error("want 90% to cover, and no more than 1.2 times the width where outages are common")
				}
			}
			if c.common != (few == 0) {
				t.Errorf("%d of %d runs are marked as resting on few outages", few, runs)
			}
		})
	}
}

func playByHop(t *testing.T, builtin string, p []float64, replications int) (tallies []*table.Tally) {
	model, err := markov.Builtin(builtin)
	if p != nil {
		model, err = markov.ByHand("none", map[string][]float64{"all": p}, 0)
	}
	if err != nil {
		t.Fatal(err)
	}
	channel, err := model.Channel(markov.ChannelOptions{})
	if err != nil {
		t.Fatal(err)
	}
	five := platoon(5, 30, time.Minute)
	five.Gaps = "exponential"
	s := replay.Setup{Trace: five, Channel: channel, Protocol: beaconing("single-hop"), Warmup: 10 * time.Second, Measure: replay.DefaultMeasure()}
	for replication := range replications {
		result, err := replay.Run(t.Context(), s, replay.Seed{Seed: 1, Replication: replication})
		if err != nil {
			t.Fatal(err)
		}
		for _, tally := range result.Tallies {
			if tally.Name == "awareness_by_hop" {
				tallies = append(tallies, tally)
			}
		}
	}
	return tallies
}

func poolByHop(t *testing.T, tallies []*table.Tally) *table.Table {
	tables, err := analysis.Tables(t.Context(), []*analysis.Run{{Replications: len(tallies),
		Tallies: func(i int) ([]*table.Tally, error) { return tallies[i : i+1], nil }}})
	if err != nil {
		t.Fatal(err)
	}
	return tables[0]
}

// studentWidth is that of the plain interval of 10 replications.
func studentWidth(tallies []*table.Tally, hop, figure int) float64 {
	var sum, squares float64
	for _, tally := range tallies {
		s := tally.Row(hop + 1).Sums[figure]
		sum, squares = sum+s.Amount/s.Weight, squares+s.Amount*s.Amount/(s.Weight*s.Weight)
	}
	return 2 * 2.262 * math.Sqrt((squares-sum*sum/10)/90)
}
