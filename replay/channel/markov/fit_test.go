package markov_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"beaconry/ingest"
	"beaconry/internal/fault"
	"beaconry/replay/channel/markov"
)

func TestAWorkedExample(t *testing.T) {
	// Round the loop there are 16 gaps of one period, two of 3 and one of 13: 35 periods.
	log := logOf(t, "", link{fates: pattern("111111" + "00" + "11111" + "000000000000" + "1111" + "00" + "1111")})
	want := figures{19.0 / 35, 0.1 * (16*0.5 + 2*4.5 + 84.5) / 35, 3.0 / 35}
	for _, order := range []string{"1", "3", "10"} {
		f := fit(t, log, options(order, "none"))
		if !f.measured("all").near(want, 1e-12) || !f.predicted("all").near(want, 0.03) || !f.warns("thin data in class all (35 beacons, 3 outages)") {
			t.Errorf("order %s: measured %v, model %v, want %v; %q", order, f.measured("all"), f.predicted("all"), want, f.model.Warnings)
		}
		for pir, share := range map[float64]float64{0.1: 1, 0.2: 3.0 / 19, 0.3: 3.0 / 19, 0.4: 1.0 / 19, 1.3: 1.0 / 19, 1.4: 0} {
			if a, b := f.cell("fit_pir", "measured_ccdf", "all", pir), f.cell("fit_pir", "model_ccdf", "all", pir); a != share || math.Abs(b-share) > 0.003 {
				t.Errorf("order %s: P(PIR >= %g) is %g and %g, want %g", order, pir, a, b, share)
			}
		}
	}
	independent := fit(t, log, options("0", "none"))
	if got := independent.predicted("all").blackout; math.Abs(got/math.Pow(16.0/35, 10)-1) > 1e-6 {
		t.Errorf("order 0 predicts a blackout of %g", got)
	}
}

func TestHistoriesCrossNeitherLinksNorCutGaps(t *testing.T) {
	// In each contact a loss follows just the history 01. Run together, two contacts would show 11 before a loss.
	contact := strings.Repeat("10", 40) + "1"
	o := ingest.DefaultLogOptions()
	o.Period = 1e8
	steady := strings.Repeat("1", 50)
	f := fit(t, ingested(t, o, writeLog(t, "site", link{pattern(steady + strings.Repeat("0", 200) + steady), "a"}, link{pattern(contact), "b"}, link{pattern(steady), "a"})), options("2", "site"))
	if a := f.model.Classes[0]; a.Slots != 150 || slices.Min(a.P) != 1 || a.Tail != nil {
		t.Errorf("the class without losses: %+v", a)
	}
	if b := f.model.Classes[1]; b.Slots != 81 || b.Received != 41 || b.P[0b10] < 0.99 || b.P[0b01] > 0.05 {
		t.Errorf("the class that alternates: %+v", b)
	}
}

func TestTheTailKeepsLongOutages(t *testing.T) {
	// Most outages that last 1 s end soon after, and one in ten lasts 9 s.
	bits := strings.Repeat(strings.Repeat(strings.Repeat("1", 50)+strings.Repeat("0", 11), 9)+strings.Repeat("1", 50)+strings.Repeat("0", 89), 20) + "1"
	log, o := logOf(t, "", link{fates: pattern(bits)}), markov.DefaultFitOptions()
	age := 0.1 * (490*0.5 + 9*72 + 4050) / 688
	if f := fit(t, log, o); math.Abs(f.predicted("all").age/age-1) > 0.005 || f.warns("misses") {
		t.Errorf("with the tail: %v, want an age of %g", f.predicted("all"), age)
	}
	o.Tail = "none"
	if f := fit(t, log, o); f.predicted("all").age > 0.7*age || f.model.Classes[0].Tail != nil || !f.warns("misses the measured figures") {
		t.Errorf("without: %v, %q", f.predicted("all"), f.model.Warnings)
	}
}

func TestAutoFindsTheOrder(t *testing.T) {
	for want, p := range map[int][]float64{0: {0.7}, 1: {0.2, 0.9}, 3: {0.2, 0.5, 0.4, 0.6, 0.5, 0.8, 0.7, 0.95}} {
		var links []link
		for seed := range uint64(6) {
			links = append(links, link{fates: draw(p, 6000, seed)})
		}
		f := fit(t, logOf(t, "", links...), options("auto", "none"))
		if f.model.Order != want || f.tables["fit_orders"].Rows[0][1] != "links" || len(f.model.Warnings) > 0 {
			t.Errorf("order %d, want %d; %q", f.model.Order, want, f.model.Warnings)
		}
		entropy := -0.7*math.Log2(0.7) - 0.3*math.Log2(0.3)
		if got := f.cell("fit_orders", "bits_per_slot", 0); want == 0 && math.Abs(got-entropy) > 0.01 {
			t.Errorf("%g bits for each beacon, want %g", got, entropy)
		}
	}
}

func TestUnlikeLinksAreFoundAndDivided(t *testing.T) {
	log := logOf(t, "hop,distance,congestion",
		link{draw([]float64{0.95}, 4000, 1), "1,50,low"}, link{draw([]float64{0.5}, 4000, 2), "2,50.1,low"},
		link{draw([]float64{0.8}, 4000, 3), "1,20,high"}, link{draw([]float64{0.3}, 4000, 4), "2,260,high"})
	if f := fit(t, log, options("2", "none")); !f.warns("unlike links are pooled in class all") {
		t.Errorf("warnings: %q", f.model.Warnings)
	}
	edges := options("2", "distance")
	edges.Edges = []float64{30, 55}
	for want, o := range map[string]markov.FitOptions{
		"1 2": options("2", "hop"), "high low": options("2", "Congestion"), "50m 100m 300m": options("2", "distance"),
		"30m 55m": edges, "high/1 high/2 low/1 low/2": options("2", "hop,congestion"),
	} {
		f := fit(t, log, o)
		var names []string
		for _, c := range f.model.Classes {
			names = append(names, c.Name)
		}
		if strings.Join(names, " ") != want || f.warns("4000 of 16000 beacons have no class") != (o.Edges != nil) {
			t.Errorf("by %s: classes %v; %q", o.By, names, f.model.Warnings)
		}
		if len(names) == 4 && (f.warns("unlike") || math.Abs(f.predicted("high/2").delivery-0.3) > 0.025) {
			t.Errorf("divided: %v; %q", f.predicted("high/2"), f.model.Warnings)
		}
	}
}

func TestLossesAtTheEndsAndOnSilentLinksCount(t *testing.T) {
	o := ingest.DefaultLogOptions()
	all := pattern(strings.Repeat("1", 40))
	o.TransmitLog = []string{writeLog(t, "", link{fates: all}, link{fates: all})}
	f := fit(t, ingested(t, o, writeLog(t, "", link{fates: pattern(strings.Repeat("0", 12) + strings.Repeat("1", 14) + strings.Repeat("0", 14))})), options("2", "none"))
	// The link that was heard has gaps of 13 and 15 periods and twelve of 1. The other is 40 periods of blackout.
	if want := (figures{14.0 / 80, 0.1 * (84.5 + 112.5 + 6) / 40, (3 + 5 + 40) / 80.0}); !f.measured("all").near(want, 1e-12) ||
		math.Abs(f.predicted("all").delivery-want.delivery) > 0.005 || !f.warns("never delivered") {
		t.Errorf("%v, want %v; %q", f.measured("all"), want, f.model.Warnings)
	}
}

func TestImpossibleFitsAreRefused(t *testing.T) {
	log := logOf(t, "site", link{draw([]float64{0.9}, 100, 1), "a"})
	for want, o := range map[string]markov.FitOptions{
		"from 0 to 16": options("17", "none"), `did you mean "site"`: options("1", "sit"), "a column named hop": options("1", "hop"),
		"names too much": options("1", "hop,distance"), "--receiver-at": options("1", "distance"),
	} {
		if _, _, err := markov.Fit(t.Context(), log, o); !fault.IsUsage(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%v, want %q", err, want)
		}
	}
}
