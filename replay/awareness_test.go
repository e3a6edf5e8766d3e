package replay_test

import (
	"math"
	"strings"
	"testing"
	"time"

	"beaconry/internal/fault"
	"beaconry/internal/simtest"
	"beaconry/replay"
)

const summary = "awareness_summary"

func TestPerfectLinkIsAUniformSawtooth(t *testing.T) {
	for _, delay := range []time.Duration{0, 20 * time.Millisecond} {
		r := simtest.Run(t, replay.Setup{Trace: platoon(2, 30, 11*time.Second), Channel: ideal{reach: 100, delay: delay},
			Protocol: beaconing("single-hop"), Warmup: time.Second}, 3)
		d := delay.Seconds()
		for column, want := range map[string]float64{"mean_age_s": 0.05 + d, "peak_age_s": 0.1 + d, "blackout_fraction": 0,
			"never_heard_fraction": 0, "age_p50_s": 0.05 + d, "age_p95_s": 0.095 + d, "age_p99_s": 0.099 + d, "pair_time_s": 60} {
			r.Want(summary, column, want, 1e-9)
		}
		r.Want(summary, "position_error_m", (0.05+d)*80/3.6, 1e-4)
		r.Want("delivery_by_distance", "delivery_ratio", 1, 0, 25) // frames under way at the end included
		r.Want("delivery_by_distance", "expected", 3*2*100, 0, 25)
		r.Want("delivery_by_distance", "mean_pir_s", 0.1, 1e-9, 25)
	}
}

func TestIndependentLossesMeetTheClosedForms(t *testing.T) {
	const p = 0.2
	r := simtest.Run(t, replay.Setup{Trace: platoon(4, 5, 300*time.Second), Channel: ideal{reach: 100, lose: independent(p)},
		Protocol: beaconing("single-hop"), Warmup: 20 * time.Second,
		Measure: measuring(func(m *replay.Measure) { m.AgeAt = []string{"2"} })}, 20)
	check := func(table, column string, want float64, keys ...any) {
		t.Helper()
		half := r.Get(table, column+"_hi", keys...) - r.Get(table, column, keys...)
		if !(half < 0.05*want) {
			t.Errorf("the interval of %s is ±%g, too wide to tell", column, half)
		}
		r.Want(table, column, want, 1.7*half, keys...) // 3.5 standard errors
	}
	check(summary, "mean_age_s", 0.05+0.1*(1-p)/p)
	check(summary, "blackout_fraction", math.Pow(1-p, 10))
	check(summary, "peak_age_s", 0.1/p)
	// P(age > 0.3) is 0.512, and it falls by a fifth of that over the next period.
	check(summary, "age_p50_s", 0.3+0.1*0.012/0.1024)
	check("delivery_by_distance", "delivery_ratio", p, 0)
	check("delivery_by_distance", "mean_pir_s", 0.1/p, 0)
	check("delivery_by_distance", "long_pir_fraction", math.Pow(1-p, 9), 0)
	check("fcw_reliability", "reliability", 1-math.Pow(1-p, 10), 1)
	check("age_distribution", "exceeded_fraction", math.Pow(1-p, 5), "2", 0.5)
}

func TestNeverHeardIsBlackoutWithoutAMeanAge(t *testing.T) {
	r := simtest.Run(t, replay.Setup{Trace: platoon(3, 60, 5*time.Second), Channel: ideal{reach: 100},
		Protocol: beaconing("single-hop"), Warmup: time.Second}, 2)
	r.Want("awareness_by_hop", "blackout_fraction", 1, 0, 2)
	r.Want("awareness_by_hop", "never_heard_fraction", 1, 0, 2)
	r.Want("awareness_by_pair", "never_heard_fraction", 0, 0, "1", "2")
	r.Want("fcw_reliability", "reliability", 0, 0, 2)
	for _, column := range []string{"mean_age_s", "mean_age_s_lo", "age_p50_s", "peak_age_s"} {
		if v := r.Get("awareness_by_hop", column, 2); !math.IsNaN(v) {
			t.Errorf("%s = %g, want null", column, v)
		}
	}
}

func TestAnOutageOpenAtTheEndCounts(t *testing.T) {
	silent := func(_ *replay.World, f *replay.Frame, _ *replay.Link) bool { return f.Sent >= 10*time.Second }
	r := simtest.Run(t, replay.Setup{Trace: platoon(2, 30, 20*time.Second), Channel: ideal{reach: 100, lose: silent},
		Protocol: beaconing("single-hop"), Warmup: 10 * time.Second}, 50)
	r.Want(summary, "blackout_fraction", 0.905, 0.002)
	r.Want(summary, "mean_age_s", 5.05, 0.02)
}

// Two vehicles meet, part by 3 km and meet again. What they knew has aged meanwhile.
func TestARecordOutlivesItsLink(t *testing.T) {
	away := func(t float64) (float64, float64) { return 10 + 30*math.Min(t, 200-t), 0 }
	early := func(_ *replay.World, f *replay.Frame, _ *replay.Link) bool { return f.Sent >= time.Second }
	r := simtest.Run(t, replay.Setup{Trace: sampled(drive{"a", 0, 200, straight(0, 0, 0, 0)}, drive{"b", 0, 200, away}),
		Channel: ideal{reach: 100, lose: early}, Protocol: beaconing("single-hop"), Warmup: 198 * time.Second}, 10)
	r.Want(summary, "never_heard_fraction", 0, 0)
	r.Want(summary, "mean_age_s", 199-0.95, 0.05)
}

func TestPairsAreBinnedByInterpolatedDistance(t *testing.T) {
	// They close at 50 m/s from 1,010 m and pass, so each 25 m bin holds each of the two pairs twice for 0.5 s.
	r := simtest.Run(t, replay.Setup{Trace: sampled(drive{"a", 0, 40, straight(0, 0, 25, 0)}, drive{"b", 0, 40, straight(1010, 0.1, -25, 0)}),
		Channel: ideal{reach: 200}, Protocol: beaconing("single-hop")}, 10)
	for _, from := range []float64{0, 100, 200, 475} {
		r.Want("awareness_by_distance", "pair_time_s", 10*2*2*0.5, 1e-6, from)
	}
	r.Want("delivery_by_distance", "delivery_ratio", 1, 0, 175)
	r.Want("delivery_by_distance", "delivery_ratio", 0, 0, 200)
	r.Want("awareness_by_distance", "never_heard_fraction", 0.5, 1e-6, 300) // unknown before, stale after
	r.Want("awareness_by_distance", "mean_age_s", 112.5/50+0.1, 0.02, 300)
	if r.Row("awareness_by_distance", 500) != nil {
		t.Error("a pair beyond the range was counted")
	}
}

func TestOnlyTheTimeOnTheRoadCounts(t *testing.T) {
	r := simtest.Run(t, replay.Setup{Channel: ideal{reach: 200}, Protocol: beaconing("single-hop"),
		Trace: sampled(drive{"a", 0, 30, straight(5e6, 5e6, 20, 0)}, drive{"b", 3, 10, straight(5e6+20, 5e6, 20, 0)},
			drive{"c", 14, 20, straight(5e6+40, 5e6, 20, 0)}), // takes the place that b left
		Measure: measuring(func(m *replay.Measure) { m.Pairs = true })}, 1)
	r.Want("awareness_by_pair", "pair_time_s", 7, 1e-9, "a", "b")
	r.Want("awareness_by_pair", "pair_time_s", 7, 1e-9, "b", "a")
	r.Want("awareness_by_pair", "pair_time_s", 6, 1e-9, "a", "c")
	r.Want(summary, "pair_time_s", 26, 1e-9)
	r.Want(summary, "position_error_m", 20*0.05, 0.02)
	if heard := r.Get("awareness_by_pair", "never_heard_fraction", "a", "c"); heard <= 0 || heard > 0.1/6 {
		t.Errorf("c went without a record of a for %g of its time, want up to one period", heard)
	}
}

func TestYearsOfEmptyRoadAreSkipped(t *testing.T) {
	const later = 1e9 // s; ten billion surveys
	still := func(id string, from int, x float64) drive { return drive{id, from, from + 2, straight(x, 0, 0, 0)} }
	r := simtest.Run(t, replay.Setup{Channel: ideal{reach: 200}, Protocol: beaconing("single-hop"),
		Trace: sampled(still("a", 0, 0), still("b", 0, 10), still("c", later, 0), still("d", later, 10))}, 1)
	r.Want(summary, "pair_time_s", 8, 1e-9)
	r.Want("delivery_by_distance", "received", 80, 0, 0)
}

func TestMeasureXCountsSendersThere(t *testing.T) {
	r := simtest.Run(t, replay.Setup{Channel: ideal{reach: 200}, Protocol: beaconing("single-hop"),
		Trace:   sampled(drive{"a", 0, 10, straight(0, 0, 0, 0)}, drive{"b", 0, 10, straight(60, 0, 0, 0)}),
		Measure: measuring(func(m *replay.Measure) { m.Pairs, m.X = true, []float64{50, 70} })}, 1)
	if r.Row("awareness_by_pair", "a", "b") != nil {
		t.Error("a sender outside x was counted")
	}
	r.Want("awareness_by_pair", "pair_time_s", 10, 1e-9, "b", "a")
	r.Want("delivery_by_distance", "expected", 100, 0, 50)
}

func TestEquipment(t *testing.T) {
	c := beaconing("single-hop")
	c.Equipment = 0.5
	const replications = 200
	r := simtest.Run(t, replay.Setup{Trace: platoon(11, 10, 2*time.Second), Channel: ideal{reach: 200}, Protocol: c,
		Warmup: time.Second}, replications)
	r.Want(summary, "blackout_fraction", 0, 0)
	r.Want("awareness_by_hop", "pair_time_s", replications*20*0.25, 150, 1) // the unequipped still stand between
	r.Want("fcw_reliability", "reliability", 0.5, 0.05, 1)
	r.Want("fcw_reliability", "equipped_reliability", 1, 1e-9, 1)
}

func TestAWarmupAsLongAsTheTraceIsRefused(t *testing.T) {
	_, err := replay.Run(t.Context(), replay.Setup{Trace: platoon(2, 30, time.Second), Channel: ideal{},
		Protocol: beaconing("single-hop"), Warmup: time.Second, Measure: replay.DefaultMeasure()}, replay.Seed{})
	if !fault.IsUsage(err) || !strings.Contains(err.Error(), "shorten the warmup") {
		t.Errorf("got %v", err)
	}
}

func TestBeaconsDoNotAllocate(t *testing.T) {
	allocations := func(duration time.Duration) float64 {
		s := replay.Setup{Trace: platoon(8, 30, duration), Channel: ideal{reach: 70}, Protocol: beaconing("nc-owl"), Measure: replay.DefaultMeasure()}
		return testing.AllocsPerRun(1, func() {
			if _, err := replay.Run(t.Context(), s, replay.Seed{}); err != nil {
				t.Fatal(err)
			}
		})
	}
	if extra := allocations(110*time.Second) - allocations(10*time.Second); extra > 80 {
		t.Errorf("8,000 more beacons made %g more allocations", extra)
	}
}
