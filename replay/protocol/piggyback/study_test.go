package piggyback

import (
	"math"
	"path/filepath"
	"strconv"
	"testing"
	"time"

	"pgregory.net/rapid"

	"beaconry/ingest"
	"beaconry/internal/simtest"
	"beaconry/internal/testenv"
	"beaconry/replay"
	"beaconry/replay/mobility"
)

// head is what the platoon knows of its first vehicle.
type head struct{ *simtest.Results }

// study spends 2,000 s on replications, of which a fifth is warmup.
func study(t *testing.T, classes map[string][]float64, c *Config, each time.Duration) head {
	return head{simtest.Run(t, replay.Setup{Trace: platoon(16, each), Channel: byHop(t, classes),
		Protocol: c, Warmup: each / 5}, int(2000*time.Second/each))}
}

func (h head) at(column string, hop int) float64 {
	return h.Get("awareness_by_pair", column, "1", strconv.Itoa(1+hop))
}

func (h head) age(hop int) float64      { return h.at("mean_age_s", hop) }
func (h head) blackout(hop int) float64 { return h.at("blackout_fraction", hop) }

// agrees compares with a separate, plain implementation: within 3.5 standard
// errors and the rounding of its figures.
func (h head) agrees(t *testing.T, hop int, age, blackout float64) {
	t.Helper()
	for column, want := range map[string]float64{"mean_age_s": age, "blackout_fraction": blackout} {
		got := h.at(column, hop)
		if tolerance := 1.7*(h.at(column+"_hi", hop)-got) + min(0.005, 0.03*want+0.0005); !(math.Abs(got-want) <= tolerance) {
			t.Errorf("%s at hop %d = %.4g, want %g ± %.2g", column, hop, got, want, tolerance)
		}
	}
}

func rising(t *testing.T, what string, values ...float64) {
	t.Helper()
	for i := 1; i < len(values); i++ {
		if !(values[i-1] < values[i]) {
			t.Errorf("%s: %.4g is not in rising order", what, values)
		}
	}
}

func TestTheClearChannel(t *testing.T) {
	t.Parallel()
	run := func(c *Config) head { return study(t, clearClasses, c, 25*time.Second) }
	single, random, full := run(using("single-hop")), run(using("random")), run(using("full"))
	single.agrees(t, 4, 0.78, 0.287)
	random.agrees(t, 4, 0.22, 0.007)
	random.agrees(t, 8, 0.68, 0.19)
	random.agrees(t, 12, 1.12, 0.53)
	full.agrees(t, 4, 0.068, 0)
	full.agrees(t, 8, 0.11, 0)
	full.agrees(t, 12, 0.16, 0)

	owl, coded := run(using("owl")), run(using("nc-owl", sectionIVOnly))
	rising(t, "age at hop 4", full.age(4), coded.age(4), random.age(4), owl.age(4), single.age(4))
	for _, hop := range []int{8, 12} {
		rising(t, "age", full.age(hop), coded.age(hop), owl.age(hop), random.age(hop))
		rising(t, "blackout", full.blackout(hop), coded.blackout(hop), owl.blackout(hop), random.blackout(hop), single.blackout(hop))
	}
	rising(t, "coding more than halves random's age", coded.age(12), random.age(12)/2)

	best := min(coded.blackout(12), run(using("nc-owl", sectionIVOnly, alpha(4))).blackout(12))
	rising(t, "gain against a fifth of nc-owl", run(using("gain")).blackout(12), best/5)
	rising(t, "nc-gain against a fifth of nc-owl", run(using("nc-gain")).blackout(12), best/5)
}

func TestTheCongestedChannel(t *testing.T) {
	t.Parallel()
	run := func(c *Config) head { return study(t, congestedClasses, c, 125*time.Second) }
	random, full := run(using("random")), run(using("full"))
	random.agrees(t, 4, 2.45, 0.85)
	random.agrees(t, 6, 4.04, 0.98)
	full.agrees(t, 4, 0.43, 0.071)
	full.agrees(t, 6, 0.63, 0.16)

	owl, ours := run(using("owl", alpha(7))), run(using("nc-gain"))
	reversed, cured := run(using("nc-owl", alpha(7), sectionIVOnly)), run(using("nc-owl", alpha(7)))
	for _, hop := range []int{4, 6} {
		rising(t, "age", full.age(hop), cured.age(hop), owl.age(hop), reversed.age(hop))
		rising(t, "blackout", full.blackout(hop), cured.blackout(hop), owl.blackout(hop), reversed.blackout(hop), random.blackout(hop))
	}
	rising(t, "nc-gain against nc-owl, by vehicle 5", ours.blackout(4), cured.blackout(4))
	rising(t, "nc-gain against nc-owl, by vehicle 7", ours.blackout(6), cured.blackout(6))
	rising(t, "nc-gain against nc-owl, over all pairs",
		ours.Get("awareness_summary", "blackout_fraction"), cured.Get("awareness_summary", "blackout_fraction"))
}

func TestCodedGainOnTheHighway(t *testing.T) {
	t.Parallel()
	trace := mobility.Recorded{Path: filepath.Join(t.TempDir(), "highway.parquet")}
	if _, err := ingest.Trace(t.Context(), filepath.Join(testenv.Root(t), "traces", "highway.fcd.xml.gz"), trace.Path,
		ingest.DefaultTraceOptions()); err != nil {
		t.Fatal(err)
	}
	run := func(strategy string) *simtest.Results {
		return simtest.Run(t, replay.Setup{Trace: firstPart{trace, 10 * time.Second}, Channel: byHop(t, clearClasses),
			Protocol: using(strategy), Warmup: 5 * time.Second}, 1)
	}
	ours, theirs := run("nc-gain"), run("nc-owl")
	for _, from := range []float64{50, 150, 300, 450} {
		rising(t, "blackout", ours.Get("awareness_by_distance", "blackout_fraction", from), theirs.Get("awareness_by_distance", "blackout_fraction", from))
	}
}

type firstPart struct {
	replay.Trace
	length time.Duration
}

func (p firstPart) Open(seed replay.Seed) (replay.Mobility, error) {
	m, err := p.Trace.Open(seed)
	return shortened{m, p.length}, err
}

type shortened struct {
	replay.Mobility
	length time.Duration
}

func (s shortened) Scene() replay.Scene {
	scene := s.Mobility.Scene()
	scene.End = scene.Start + s.length
	return scene
}

// On the same losses every pair's age is at all times between full's and
// single-hop's, and so is the time that it spends above any threshold.
func TestEveryStrategyLiesBetweenFullAndSingleHop(t *testing.T) {
	testenv.SeedRapid(t)
	t.Parallel()
	rapid.Check(t, func(rt *rapid.T) {
		var trace replay.Trace = platoon(rapid.IntRange(2, 9).Draw(rt, "vehicles"), 4*time.Second)
		if rapid.Bool().Draw(rt, "moving") {
			road := mobility.DefaultHighway()
			road.Length, road.Duration = 300, 4*time.Second
			trace = &road
		}
		class := rapid.SliceOfN(rapid.Float64Range(0.05, 0.95), 2, 2)
		s := replay.Setup{Trace: trace, Measure: replay.DefaultMeasure(),
			Channel: byHop(t, map[string][]float64{"1": class.Draw(rt, "1"), "2": class.Draw(rt, "2")})}
		s.Measure.Pairs, s.Measure.Tau = true, time.Duration(rapid.IntRange(50, 1500).Draw(rt, "tau"))*time.Millisecond
		c := *using(rapid.SampledFrom(strategyNames()).Draw(rt, "strategy"), alpha(rapid.Float64Range(0.5, 9).Draw(rt, "alpha")))
		c.C, c.M, c.Congested = rapid.IntRange(1, 6).Draw(rt, "c"), rapid.IntRange(1, 5).Draw(rt, "m"), rapid.Bool().Draw(rt, "congested")
		c.RandomPartner, c.WholeAges = rapid.Bool().Draw(rt, "random_partner"), rapid.Bool().Draw(rt, "whole_ages")
		c.Jitter, c.Equipment = time.Duration(rapid.IntRange(0, 90).Draw(rt, "jitter"))*time.Millisecond, rapid.Float64Range(0.6, 1).Draw(rt, "equipment")
		seed := replay.Seed{Seed: rapid.Int64().Draw(rt, "seed")}
		blackouts := func(strategy string) map[string]float64 {
			own := c
			own.Strategy, s.Protocol = strategy, &own
			result, err := replay.Run(t.Context(), s, seed)
			if err != nil {
				rt.Fatal(err)
			}
			times := map[string]float64{}
			for _, tally := range result.Tallies {
				for _, row := range tally.Rows {
					if tally.Name == "awareness_by_pair" {
						times[row.ID()] = row.Sums[1].Amount
					}
				}
			}
			return times
		}
		full, single := blackouts("full"), blackouts("single-hop")
		for pair, ours := range blackouts(c.Strategy) {
			if ours < full[pair]-1e-9 || ours > single[pair]+1e-9 {
				rt.Fatalf("pair %s is in blackout for %g s, against %g s under full and %g s under single-hop", pair, ours, full[pair], single[pair])
			}
		}
	})
}

// Over perfect links between neighbours alone, each further hop waits for the
// relay's next beacon: half a period on average.
func TestFullOverAChainOfRelays(t *testing.T) {
	r := simtest.Run(t, replay.Setup{Trace: platoon(5, 2*time.Second), Channel: byHop(t, perfectHop),
		Protocol: using("full"), Warmup: time.Second}, 200)
	for hop := 1; hop <= 4; hop++ {
		r.Want("awareness_by_hop", "mean_age_s", 0.05*float64(hop), 0.004, hop)
	}
	r.Want("forwarding_summary", "latency_s", 0.05, 0.002)
	r.Want("forwarding_summary", "records_per_beacon", 4, 0)
	r.Want("forwarding_summary", "beacon_bytes", 32+4*34, 0)
}

func TestMoreThan255VehiclesStayApart(t *testing.T) {
	r := simtest.Run(t, replay.Setup{Trace: platoon(270, time.Second), Channel: byHop(t, perfectHop),
		Protocol: using("nc-n"), Warmup: 500 * time.Millisecond}, 1)
	r.Want("awareness_by_pair", "never_heard_fraction", 0, 0, "256", "258")
	r.Want("awareness_by_hop", "never_heard_fraction", 1, 0, 256)
}
