package fit_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"beaconry/fit"
	"beaconry/ingest"
	"beaconry/internal/fault"
	"beaconry/internal/fittest"
)

func TestAWorkedExample(t *testing.T) {
	// Round the loop there are 16 gaps of one period, two of 3 and one of 13: 35 periods.
	log := fittest.LogOf(t, "", fittest.Link{Fates: fittest.Pattern("111111" + "00" + "11111" + "000000000000" + "1111" + "00" + "1111")})
	want := fittest.Want(19.0/35, 0.1*(16*0.5+2*4.5+84.5)/35, 3.0/35)
	for _, order := range []string{"1", "3", "10"} {
		f := fittest.Chain(t, log, fittest.Options(order, "none"))
		if !f.Measured("all").Near(want, 1e-12) || !f.Predicted("all").Near(want, 0.03) || !f.Warns("thin data in class all (35 beacons, 3 outages)") {
			t.Errorf("order %s: measured %v, model %v, want %v; %q", order, f.Measured("all"), f.Predicted("all"), want, f.Model.Warnings)
		}
		for pir, share := range map[float64]float64{0.1: 1, 0.2: 3.0 / 19, 0.3: 3.0 / 19, 0.4: 1.0 / 19, 1.3: 1.0 / 19, 1.4: 0} {
			if a, b := f.Cell("fit_pir", "measured_ccdf", "all", pir), f.Cell("fit_pir", "model_ccdf", "all", pir); a != share || math.Abs(b-share) > 0.003 {
				t.Errorf("order %s: P(PIR >= %g) is %g and %g, want %g", order, pir, a, b, share)
			}
		}
	}
	independent := fittest.Chain(t, log, fittest.Options("0", "none"))
	if got := independent.Predicted("all").Blackout; math.Abs(got/math.Pow(16.0/35, 10)-1) > 1e-6 {
		t.Errorf("order 0 predicts a blackout of %g", got)
	}
}

func TestHistoriesCrossNeitherLinksNorCutGaps(t *testing.T) {
	// In each contact a loss follows just the history 01. Run together, two contacts would show 11 before a loss.
	contact := strings.Repeat("10", 40) + "1"
	o := ingest.DefaultLogOptions()
	o.Period = 1e8
	steady := strings.Repeat("1", 50)
	f := fittest.Chain(t, fittest.Ingested(t, o, fittest.WriteLog(t, "site", fittest.Link{Fates: fittest.Pattern(steady + strings.Repeat("0", 200) + steady), Cells: "a"}, fittest.Link{Fates: fittest.Pattern(contact), Cells: "b"}, fittest.Link{Fates: fittest.Pattern(steady), Cells: "a"})), fittest.Options("2", "site"))
	if a := f.Model.Classes[0]; a.Slots != 150 || slices.Min(a.P) != 1 || a.Tail != nil {
		t.Errorf("the class without losses: %+v", a)
	}
	if b := f.Model.Classes[1]; b.Slots != 81 || b.Received != 41 || b.P[0b10] < 0.99 || b.P[0b01] > 0.05 {
		t.Errorf("the class that alternates: %+v", b)
	}
}

func TestTheTailKeepsLongOutages(t *testing.T) {
	// Most outages that last 1 s end soon after, and one in ten lasts 9 s.
	bits := strings.Repeat(strings.Repeat(strings.Repeat("1", 50)+strings.Repeat("0", 11), 9)+strings.Repeat("1", 50)+strings.Repeat("0", 89), 20) + "1"
	log, o := fittest.LogOf(t, "", fittest.Link{Fates: fittest.Pattern(bits)}), fit.DefaultChainOptions()
	age := 0.1 * (490*0.5 + 9*72 + 4050) / 688
	if f := fittest.Chain(t, log, o); math.Abs(f.Predicted("all").Age/age-1) > 0.005 || f.Warns("misses") {
		t.Errorf("with the tail: %v, want an age of %g", f.Predicted("all"), age)
	}
	o.Tail = "none"
	if f := fittest.Chain(t, log, o); f.Predicted("all").Age > 0.7*age || f.Model.Classes[0].Tail != nil || !f.Warns("misses the measured figures") {
		t.Errorf("without: %v, %q", f.Predicted("all"), f.Model.Warnings)
	}
}

func TestAutoFindsTheOrder(t *testing.T) {
	for want, p := range map[int][]float64{0: {0.7}, 1: {0.2, 0.9}, 3: {0.2, 0.5, 0.4, 0.6, 0.5, 0.8, 0.7, 0.95}} {
		var links []fittest.Link
		for seed := range uint64(6) {
			links = append(links, fittest.Link{Fates: fittest.Draw(p, 6000, seed)})
		}
		f := fittest.Chain(t, fittest.LogOf(t, "", links...), fittest.Options("auto", "none"))
		if f.Model.Order != want || f.Tables["fit_orders"].Rows[0][1] != "links" || len(f.Model.Warnings) > 0 {
			t.Errorf("order %d, want %d; %q", f.Model.Order, want, f.Model.Warnings)
		}
		entropy := -0.7*math.Log2(0.7) - 0.3*math.Log2(0.3)
		if got := f.Cell("fit_orders", "bits_per_slot", 0); want == 0 && math.Abs(got-entropy) > 0.01 {
			t.Errorf("%g bits for each beacon, want %g", got, entropy)
		}
	}
}

func TestUnlikeLinksAreFoundAndDivided(t *testing.T) {
	log := fittest.LogOf(t, "hop,distance,congestion",
		fittest.Link{Fates: fittest.Draw([]float64{0.95}, 4000, 1), Cells: "1,50,low"}, fittest.Link{Fates: fittest.Draw([]float64{0.5}, 4000, 2), Cells: "2,50.1,low"},
		fittest.Link{Fates: fittest.Draw([]float64{0.8}, 4000, 3), Cells: "1,20,high"}, fittest.Link{Fates: fittest.Draw([]float64{0.3}, 4000, 4), Cells: "2,260,high"})
	if f := fittest.Chain(t, log, fittest.Options("2", "none")); !f.Warns("unlike links are pooled in class all") {
		t.Errorf("warnings: %q", f.Model.Warnings)
	}
	edges := fittest.Options("2", "distance")
	edges.Edges = []float64{30, 55}
	for want, o := range map[string]fit.ChainOptions{
		"1 2": fittest.Options("2", "hop"), "high low": fittest.Options("2", "Congestion"), "50m 100m 300m": fittest.Options("2", "distance"),
		"30m 55m": edges, "high/1 high/2 low/1 low/2": fittest.Options("2", "hop,congestion"),
	} {
		f := fittest.Chain(t, log, o)
		var names []string
		for _, c := range f.Model.Classes {
			names = append(names, c.Name)
		}
		if strings.Join(names, " ") != want || f.Warns("4000 of 16000 beacons have no class") != (o.Edges != nil) {
			t.Errorf("by %s: classes %v; %q", o.By, names, f.Model.Warnings)
		}
		if len(names) == 4 && (f.Warns("unlike") || math.Abs(f.Predicted("high/2").Delivery-0.3) > 0.025) {
			t.Errorf("divided: %v; %q", f.Predicted("high/2"), f.Model.Warnings)
		}
	}
}

func TestLossesAtTheEndsAndOnSilentLinksCount(t *testing.T) {
	o := ingest.DefaultLogOptions()
	all := fittest.Pattern(strings.Repeat("1", 40))
	o.TransmitLog = []string{fittest.WriteLog(t, "", fittest.Link{Fates: all}, fittest.Link{Fates: all})}
	f := fittest.Chain(t, fittest.Ingested(t, o, fittest.WriteLog(t, "", fittest.Link{Fates: fittest.Pattern(strings.Repeat("0", 12) + strings.Repeat("1", 14) + strings.Repeat("0", 14))})), fittest.Options("2", "none"))
	// The link that was heard has gaps of 13 and 15 periods and twelve of 1. The other is 40 periods of blackout.
	if want := (fittest.Want(14.0/80, 0.1*(84.5+112.5+6)/40, (3+5+40)/80.0)); !f.Measured("all").Near(want, 1e-12) ||
		math.Abs(f.Predicted("all").Delivery-want.Delivery) > 0.005 || !f.Warns("never delivered") {
		t.Errorf("%v, want %v; %q", f.Measured("all"), want, f.Model.Warnings)
	}
}

func TestImpossibleFitsAreRefused(t *testing.T) {
	log := fittest.LogOf(t, "site", fittest.Link{Fates: fittest.Draw([]float64{0.9}, 100, 1), Cells: "a"})
	for want, o := range map[string]fit.ChainOptions{
		"from 0 to 16": fittest.Options("17", "none"), `did you mean "site"`: fittest.Options("1", "sit"), "a column named hop": fittest.Options("1", "hop"),
		"names too much": fittest.Options("1", "hop,distance"), "--receiver-at": fittest.Options("1", "distance"),
	} {
		if _, _, err := fit.Chain(t.Context(), log, o); !fault.IsUsage(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%v, want %q", err, want)
		}
	}
}
