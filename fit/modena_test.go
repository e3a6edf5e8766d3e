package fit_test

import (
	"math"
	"path/filepath"
	"testing"
	"time"

	"beaconry/fit"
	"beaconry/ingest"
	"beaconry/internal/fittest"
	"beaconry/internal/testenv"
)

func modenaFiles(t *testing.T, kind, ride string) []string {
	t.Helper()
	paths, err := filepath.Glob(testenv.FieldData(t, "logs", "modena", "LOG_"+kind+"_*"+ride+".txt"))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no %s log of ride %s: %v", kind, ride, err)
	}
	return paths
}

func modenaOptions(t *testing.T, ride string) ingest.LogOptions {
	o := ingest.DefaultLogOptions()
	o.TransmitLog, o.ReceiverTrack = modenaFiles(t, "TX", ride), modenaFiles(t, "GPS", ride)
	return o
}

func modenaClasses() fit.ChainOptions {
	o := fittest.Options("10", "distance")
	o.Edges = []float64{50, 100, 150, 200, 300, 450, 700}
	return o
}

// The expected delivery and blackout come from a separate implementation, and stand in the README of the logs.
func TestModenaMeetsTheReference(t *testing.T) {
	for ride, classes := range map[string][][2]float64{
		"12_10": {{1, 0}, {0.986, 0.005}, {0.813, 0.149}, {0.596, 0.300}, {0.351, 0.563}, {0.041, 0.945}, {0.025, 0.958}},
		"13_58": {{1, 0}, {0.998, 0}, {0.828, 0.097}, {0.801, 0.167}, {0.545, 0.383}, {0.255, 0.579}, {0.041, 0.906}},
	} {
		f := fittest.Chain(t, fittest.Ingested(t, modenaOptions(t, ride), modenaFiles(t, "RX", ride)...), modenaClasses())
		for i, want := range classes {
			name := f.Model.Classes[i].Name
			for tolerance, got := range map[float64]fittest.Figures{0.002: f.Measured(name), 0.03: f.Predicted(name)} {
				if !(math.Abs(got.Delivery-want[0]) <= tolerance && math.Abs(got.Blackout-want[1]) <= tolerance) {
					t.Errorf("ride %s, class %s: %+v, want %v within %v", ride, name, got, want, tolerance)
				}
			}
		}
	}
}

// The test prints the figures for the manual.
func TestHeldOutIntervalsCoverMeasuredDrives(t *testing.T) {
	for name, c := range map[string]struct {
		log     string
		classes fit.ChainOptions
	}{
		"Modena":     {fittest.Ingested(t, modenaOptions(t, "*"), modenaFiles(t, "RX", "*")...), modenaClasses()},
		"Penn State": {fittest.Ingested(t, fieldOptions(10*time.Second), fieldLogs(t, "*.csv")...), fieldClasses()},
	} {
		o := fit.DefaultRadioOptions()
		o.Edges = c.classes.Edges
		_, radio := calibrate(t, c.log, o)
		for kind, f := range map[string]fittest.Fitted{"chain": fittest.Chain(t, c.log, c.classes), "radio": radio} {
			for _, figure := range []string{"delivery_ratio", "blackout_fraction"} {
				cell := func(suffix string) float64 { return f.Cell("fit_errors", figure+suffix) }
				t.Logf("%s, %s, %s: error %.3f; %.0f%% of %v intervals cover, width %.2f", name, kind, figure,
					cell("_error"), 100*cell("_coverage"), f.Cell("fit_errors", "intervals"), cell("_width"))
				if !(cell("_coverage") >= 0.85 && cell("_width") < 0.5) {
					t.Error("the intervals cover too seldom, or are too wide to say anything")
				}
			}
		}
	}
}
