package fit_test

import (
	"flag"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"beaconry/fit"
	"beaconry/ingest"
	"beaconry/internal/fittest"
	"beaconry/table"
)

func calibrate(t testing.TB, log string, o fit.RadioOptions) (*table.Radio, fittest.Fitted) {
	t.Helper()
	r, tables, err := fit.Radio(t.Context(), log, o)
	if err != nil {
		t.Fatal(err)
	}
	return r, fittest.Of(t, tables)
}

func withoutRSSI() ingest.LogOptions {
	o := ingest.DefaultLogOptions()
	o.Columns = map[string]string{"rssi": ""}
	return o
}

func randomRadio(random *rand.Rand) fittest.Radio {
	between := func(low, high float64) float64 { return low + (high-low)*random.Float64() }
	r := fittest.Radio{Range: between(150, 600), Exponent: between(1.8, 3.8), M: math.Exp(between(math.Log(0.8), math.Log(8))), Threshold: between(-98, -82)}
	if random.IntN(3) > 0 {
		r.Shadowing, r.ShadowingDistance = between(2, 7), between(15, 80)
	}
	if random.IntN(3) == 0 {
		r.Breakpoint, r.NearExponent = r.Range*between(0.25, 0.5), r.Exponent-between(0.8, 1.5)*(r.Exponent-1)/2.8
	}
	return r
}

// The truth is 10 hours of the same radio on the same kind of route. The test prints the figures for the manual.
func TestRadiosDrawnAtRandomAreRecovered(t *testing.T) {
	random := rand.New(rand.NewPCG(14, 1))
	var covered, checked int
	var worst [2]fittest.Figures
	for trial := range *radios {
		truth := randomRadio(random)
		path, o := truth.Drive(t, 30*60, uint64(trial)), fit.DefaultRadioOptions()
		o.Bin = math.Round(truth.Range / 4)
		want := truth.LongRun(o.Bin, 10*3600)
		for i, reading := range []ingest.LogOptions{ingest.DefaultLogOptions(), withoutRSSI()} {
			r, f := calibrate(t, fittest.Ingested(t, reading, path), o)
			for _, row := range f.Tables["fit_summary"].Rows[:6] {
				got, class := f.Predicted(row[0].(string)), want[int(math.Round(f.Cell("fit_summary", "from_m", row[0])/o.Bin))]
				miss := fittest.Figures{Delivery: math.Abs(got.Delivery - class.Delivery), Blackout: math.Abs(got.Blackout - class.Blackout)}
				worst[i].Delivery, worst[i].Blackout = max(worst[i].Delivery, miss.Delivery), max(worst[i].Blackout, miss.Blackout)
				if !(miss.Delivery <= 0.05 && miss.Blackout <= 0.07) {
					t.Errorf("%+v, fitted as %+v, class %s: %+v, want %+v", truth, r.Propagation, row[0], got, class)
				}
			}
			values := map[string]float64{"range_m": truth.Range, "nakagami_m": truth.M, "shadowing_db": truth.Shadowing, "shadowing_distance_m": truth.ShadowingDistance}
			if truth.Breakpoint == 0 {
				values["exponent"] = truth.Exponent
			}
			for _, e := range r.Estimates {
				if value := values[e.Name]; value > 0 {
					if checked++; e.Low <= value && value <= e.High {
						covered++
					} else {
						t.Logf("radio %d, reading %d: %+v misses %.4g", trial, i, e, value)
					}
				}
			}
			if (r.Propagation.Shadowing > 0) != (truth.Shadowing > 0) {
				t.Errorf("%+v, fitted as %+v", truth, r.Propagation)
			}
		}
	}
	t.Logf("largest misses with the RSSI %.3f, and without %.3f; the parameters' intervals cover %d of %d", worst[0], worst[1], covered, checked)
	if covered < checked*8/10 {
		t.Error("the intervals cover too seldom")
	}
}

var radios = flag.Int("radios", 2, "how many radios to draw at random")

func TestTheRSSIShowsASecondSlopeAndAResidualLoss(t *testing.T) {
	truth := fittest.Radio{Range: 350, Exponent: 4, NearExponent: 2, Breakpoint: 150, M: 4, Threshold: -85, Residual: 0.05}
	r, f := calibrate(t, fittest.Ingested(t, ingest.DefaultLogOptions(), truth.Drive(t, 15*60, 1)), fit.DefaultRadioOptions())
	// The range is where the mean meets the threshold, whatever the logger calls that level.
	p := r.Propagation
	if math.Abs(p.Exponent-2) > 0.15 || math.Abs(p.FarExponent-4) > 0.15 || math.Abs(p.Breakpoint-150) > 10 || math.Abs(p.ResidualLoss-0.05) > 0.01 ||
		math.Abs(p.NakagamiM-4) > 0.4 || p.Shadowing != 0 || math.Abs(20-p.Loss(350)+90.98) > 0.3 || math.Abs(f.Cell("fit_radio", "value", "rssi_threshold_dbm")+85) > 0.3 {
		t.Errorf("%+v", r.Estimates)
	}
	if !r.Synthetic || f.Warns("does not determine range") || r.NS3["ns3::ThreeLogDistancePropagationLossModel::Distance0"] != "1" {
		t.Errorf("%+v, %v", r.Meta, r.NS3)
	}
}

func TestWhatALogCannotShowIsSaid(t *testing.T) {
	near := fittest.Radio{Range: 300, Exponent: 2.5, M: 3, Threshold: -91, Farthest: 60}
	path := near.Drive(t, 120, 1)
	if _, f := calibrate(t, fittest.Ingested(t, ingest.DefaultLogOptions(), path), fit.DefaultRadioOptions()); !f.Warns("does not determine range_m") || !f.Warns("is extrapolated") {
		t.Errorf("within range: %q", f.Tables["fit_radio"].Meta.Warnings)
	}
	for want, log := range map[string]string{
		"drive out of range": fittest.Ingested(t, withoutRSSI(), path),
		"needs distances":    fittest.LogOf(t, "", fittest.Link{Fates: fittest.Draw([]float64{0.8}, 500, 1)}),
		"log for longer":     fittest.LogOf(t, "distance", fittest.Link{Fates: fittest.Draw([]float64{0.8}, 100, 1), Cells: "200"}),
	} {
		if _, _, err := fit.Radio(t.Context(), log, fit.DefaultRadioOptions()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v, want %q", err, want)
		}
	}
	_, f := calibrate(t, fittest.LogOf(t, "distance", fittest.Link{Fates: fittest.Draw([]float64{0.8}, 5000, 1), Cells: "200"}), fit.DefaultRadioOptions())
	if !f.Warns("exponent") || math.Abs(f.Predicted("200m").Delivery-0.8) > 0.02 {
		t.Errorf("at one distance: %+v, %q", f.Predicted("200m"), f.Tables["fit_radio"].Meta.Warnings)
	}
}
