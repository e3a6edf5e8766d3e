package fit_test

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"beaconry/fit"
	"beaconry/ingest"
	"beaconry/internal/fittest"
	"beaconry/table"
)

// recordings returns a log with a recording for each first-order chain.
func recordings(t *testing.T, seed uint64, beacons int, chains ...[]float64) string {
	var rows []table.Burst
	for i, p := range chains {
		contact := table.Contact{Recording: string(rune('a' + i))}
		for slot, received := range fittest.Draw(p, beacons, 100*seed+uint64(i)) {
			if slot == 0 || received && rows[len(rows)-1].Lost > 0 {
				rows = append(rows, table.Burst{Contact: contact, Number: i})
			}
			if last := &rows[len(rows)-1]; received {
				last.Received++
			} else {
				last.Lost++
			}
		}
	}
	return stored(t, rows...)
}

func TestARecordingIsPredictedFromTheOthersAlone(t *testing.T) {
	// Rounds of 20 beacons with an outage of 2, 4 and 12. The last has 3 periods of blackout.
	var rows []table.Burst
	for i, lost := range []int{2, 4, 12} {
		for range 50 {
			rows = append(rows, table.Burst{Contact: table.Contact{Recording: "abc"[i : i+1]}, Number: i, Received: 20 - lost, Lost: lost})
		}
	}
	log := stored(t, rows...)
	for _, tail := range []string{"outage", "none"} {
		o := fittest.Options("13", "none")
		o.Tail = tail
		f := fittest.Chain(t, log, o)
		for recording, want := range map[string][4]float64{"a": {0.9, 0.6, 0, 0.075}, "b": {0.8, 0.65, 0, 0.075}, "c": {0.4, 0.85, 0.15, 0}} {
			for i, column := range []string{"measured_delivery_ratio", "predicted_delivery_ratio", "measured_blackout_fraction", "predicted_blackout_fraction"} {
				if got := f.Cell("fit_heldout", column, recording, "all"); math.Abs(got-want[i]) > 0.01 {
					t.Errorf("tail %s, recording %s: %s is %.4f, want %v", tail, recording, column, got, want[i])
				}
			}
		}
		if got := f.Cell("fit_errors", "delivery_ratio_error"); math.Abs(got-0.3) > 0.01 || !(f.Cell("fit_heldout", "predicted_blackout_fraction_hi", "c") < 0.15) {
			t.Errorf("a mean error of %v, want 0.3, and an interval that misses c: %v", got, f.Tables["fit_heldout"].Rows)
		}
	}
}

func TestHeldOutIntervalsCoverRecordingsThatDiffer(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for _, c := range []struct {
		recordings int
		spread     float64 // of the chance to stay in reception
		widest     float64
	}{{1, 0, 0.35}, {2, 0, 0.2}, {4, 0.04, 0.55}, {8, 0.04, 0.4}} {
		const logs = 20
		var covered, width float64
		for seed := range uint64(logs) {
			var chains [][]float64
			for range c.recordings {
				chains = append(chains, []float64{0.15, 0.93 + c.spread*(2*random.Float64()-1)})
			}
			f := fittest.Chain(t, recordings(t, seed, 5000, chains...), fittest.Options("1", "none"))
			covered += (f.Cell("fit_errors", "delivery_ratio_coverage") + f.Cell("fit_errors", "blackout_fraction_coverage")) / 2 / logs
			width += f.Cell("fit_errors", "delivery_ratio_width") / logs
		}
		if t.Logf("%+v: %.2f cover, at a width of %.2f", c, covered, width); covered < 0.85 || width > c.widest {
			t.Error("the intervals cover too seldom, or are too wide")
		}
	}
}

func TestARadioThatChangedBetweenDrivesIsCaught(t *testing.T) {
	usual := fittest.Radio{Range: 300, Exponent: 2.5, M: 3, Threshold: -91}
	weak := usual
	weak.Range, weak.Farthest = 150, 480
	o := fit.DefaultRadioOptions()
	o.Edges, o.Slopes, o.Shadowing = []float64{100, 200, 300}, "1", "off"
	log := fittest.Ingested(t, ingest.DefaultLogOptions(), usual.Drive(t, 240, 1), usual.Drive(t, 240, 2), weak.Drive(t, 240, 3))
	_, f := calibrate(t, log, o)
	rows := f.Tables["fit_heldout"].Rows
	name := rows[len(rows)-1][0].(string)
	cell := func(column string) float64 { return f.Cell("fit_heldout", column, name, "200m") }
	want := usual.LongRun(100, 3600)[1].Delivery
	if math.Abs(cell("predicted_delivery_ratio")-want) > 0.03 || !(cell("measured_delivery_ratio") < cell("predicted_delivery_ratio_lo")) {
		t.Errorf("want a prediction of %.3f that misses: %v", want, rows[len(rows)-3:])
	}
	if verdict := f.Tables["fit_errors"].Rows[0]; !strings.Contains(verdict[len(verdict)-1].(string), "each of the 3 recordings") {
		t.Errorf("%v", verdict)
	}
}
