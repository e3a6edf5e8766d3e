package report

import (
	"math"
	"testing"

	"beaconry/analysis/report/internal/chart"
)

const summary = "awareness_summary"

func TestTheBoundDoesNotWinAndTheDeafDoNotHaveTheLowestAge(t *testing.T) {
	f := newFolder("strategy", "alpha")
	f.run("single-hop", nil)(summary, aware(about(0.6, 0.01), about(0.06, 0.01), 0.5))
	f.run("random", nil)(summary, aware(about(0.3, 0.02), about(0.9, 0.1), 0))
	f.run("owl", 3.0)(summary, aware(about(0.1, 0.01), about(0.4, 0.1), 0))
	f.run("full", nil)(summary, aware(about(0.002, 0.001), about(0.1, 0.01), 0))
	f.wants(t, "owl (alpha 3) has the lowest blackout fraction, 0.1 [0.09, 0.11].",
		"It leads random, the next best, by 0.2 [0.17, 0.23].",
		"Of the 2 runs with the best never-heard fraction, owl (alpha 3) has the lowest mean age, 0.4 s [0.3, 0.5].",
		"It leads random, the next best, by 0.5 s [0.3, 0.7]. This leaves out single-hop",
		"The ideal bound full, which is not ranked, has a blackout fraction of 0.002 [0.001, 0.003].")
}

func TestMeanAgeIsNotRankedIfAllHearDifferently(t *testing.T) {
	f := newFolder("strategy")
	f.run("a")(summary, aware(about(0.6, 0.01), about(0.1, 0.01), 0.5))
	f.run("b")(summary, aware(about(0.3, 0.01), about(0.9, 0.01), 0.2))
	f.wants(t, "Mean age is not ranked", "!lowest mean age")
}

func TestALeadMustBeResolvedFromEveryRival(t *testing.T) {
	f := newFolder("strategy")
	f.run("a")(summary, aware(about(0.10, 0.01), about(1, 0.1), 0))
	f.run("b")(summary, aware(about(0.15, 0.01), about(1, 0.1), 0))
	f.run("c")(summary, aware(about(0.20, 0.15), about(1, 0.1), 0))
	f.wants(t, "a has the lowest blackout fraction, 0.1 [0.09, 0.11], but these replications cannot tell it from c.", "a, b and c tie for the lowest mean age, 1 s.")
}

func TestOneReplicationResolvesNothing(t *testing.T) {
	f := newFolder("strategy")
	f.run("a")(summary, aware(about(0.1, math.NaN()), about(1, math.NaN()), 0))
	f.run("b")(summary, aware(about(0.9, math.NaN()), about(2, math.NaN()), 0))
	f.wants(t, "a has the lowest blackout fraction, 0.1, but without an interval that may be chance.", noInterval)
}

func TestPairingResolvesWhatOverlaps(t *testing.T) {
	for _, c := range []struct {
		other float64
		want  []string
	}{
		{0.25, []string{"other has the lowest blackout fraction, 0.25 [0.05, 0.45].", "It leads base, the next best, by 0.25 [0.24, 0.27], paired.",
			"That is 0.5 times as much as with base (0.4 to 0.6)."}},
		{0.75, []string{"base has the lowest blackout fraction, 0.5 [0.3, 0.7].", "It leads other, the next best, by 0.25 [0.23, 0.26], paired."}},
	} {
		f := newFolder("strategy")
		f.run("base")(summary, aware(about(0.5, 0.2), about(1, 0.1), 0))
		add, d := f.run("other"), c.other-0.5
		add(summary, aware(about(c.other, 0.2), about(1, 0.1), 0))
		add("comparison", cells{"table": "awareness_by_hop", "figure": "blackout_fraction", "baseline_value": 0.5, "difference": about(9, 1)})
		add("comparison", cells{"table": summary, "figure": "blackout_fraction", "baseline_value": 0.5,
			"difference": estimate{d, d - 0.02, d + 0.01}, "ratio": about(c.other/0.5, 0.1)})
		f.wants(t, c.want...)
	}
}

func TestTwoLuckyFloodsProveNothing(t *testing.T) {
	f := newFolder("scheme")
	f.run("a")("flood_summary", cells{"reachability": estimate{0, 0, 0.66}})
	add := f.run("b")
	add("flood_summary", cells{"reachability": estimate{1, 0.34, 1}})
	add("comparison", cells{"table": "flood_summary", "figure": "reachability", "baseline_value": 0.0, "difference": about(1, 0)})
	f.wants(t, "b has the highest reachability, 1 [0.34, 1], but these replications cannot tell it from a.")
}

func TestConditionsDoNotCompete(t *testing.T) {
	for _, column := range []string{"channel", "equipment", "density_per_m"} {
		f := newFolder(column, "scheme")
		f.manifest.Traces = append(f.manifest.Traces, tracePart("density_per_m"))
		f.run(0.02, "a")("flood_summary", cells{"reachability": about(0.1, 0.01)})
		f.run(0.02, "b")("flood_summary", cells{"reachability": about(0.2, 0.01)})
		f.run(0.05, "a")("flood_summary", cells{"reachability": about(0.9, 0.01)})
		f.run(0.05, "b")("flood_summary", cells{"reachability": about(0.5, 0.01)})
		f.wants(t, "b has the highest reachability, 0.2 [0.19, 0.21].", "a has the highest reachability, 0.9 [0.89, 0.91].")
	}
}

func TestManySettingsAreCounted(t *testing.T) {
	f := newFolder("equipment", "scheme")
	for i, b := range []float64{0.1, 0.49, 0.6, 0.7, 0.8} {
		f.run(float64(i+1)/10, "a")("flood_summary", cells{"reachability": about(0.5, 0.02)})
		f.run(float64(i+1)/10, "b")("flood_summary", cells{"reachability": about(b, 0.02)})
	}
	f.wants(t, "b has the highest reachability in 3 of 5 settings.", "Elsewhere the best is a in 1.", "In 1 setting the best is not resolved.")
}

func TestASweepOfConditionsHasARangeAndNoWinner(t *testing.T) {
	f := newFolder("equipment")
	f.run(0.05)("hazard_summary", cells{"max_i": about(0.3, 0.1)})
	f.run(0.5)("hazard_summary", cells{"max_i": about(0.8, 0.1)})
	f.wants(t, "ranges from 0.3 [0.2, 0.4] with equipment 5% to 0.8 [0.7, 0.9] with equipment 50%.", "!highest")
}

func TestNumbers(t *testing.T) {
	for want, e := range map[string]estimate{
		"0.9999":                     about(0.9999, math.NaN()),
		"0.05002 [0.05001, 0.05003]": about(0.05002, 0.00001),
		"12346 [12246, 12446]":       about(12345.6, 100),
		"0 [0, 0]":                   about(0, 0).negated(),
		"–":                          about(math.NaN(), 1),
	} {
		if got := e.in(""); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestAStrategyKeepsItsColour(t *testing.T) {
	series := func(names ...string) (all []group) {
		for _, name := range names {
			all = append(all, group{runs: []*run{{values: map[string]any{"strategy": name}}}})
		}
		return all
	}
	a, b := styles(series("owl", "mine", "random")), styles(series("mine", "single-hop", "owl", "owl"))
	if a[0] != b[2] || a[1] != b[0] || a[0] == a[1] || b[2] == b[3] || b[2] != b[3]%len(chart.Palette) {
		t.Errorf("the styles are %v and %v", a, b)
	}
}
