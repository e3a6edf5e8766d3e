package fit_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"beaconry/internal/fittest"
	"beaconry/table"
)

// stored writes a log at 10 Hz as the ingest would, and gives its rows their times unless they are irregular.
func stored(t *testing.T, rows ...table.Burst) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "log.parquet")
	file, err := os.Create(path)
	if err != nil {
		t.Fatal(err)
	}
	w, err := table.NewLogWriter(file, nil)
	for slot, i := 0, 0; i < len(rows) && err == nil; i++ {
		if !rows[i].Irregular {
			rows[i].Time = time.Duration(slot) * 100 * time.Millisecond
		}
		slot, err = slot+rows[i].Received+rows[i].Lost+rows[i].Cut, w.Write(&rows[i])
	}
	if err != nil || w.Close(table.Meta{Synthetic: true}, table.LogDetail{Period: 100 * time.Millisecond}) != nil || file.Close() != nil {
		t.Fatal("cannot write the log: ", err)
	}
	return path
}

func TestALossCountsWhereItWasSentWithTheAgeItHad(t *testing.T) {
	// One outage of 4 + 30 + 6 beacons goes out to 100 m and comes back. Its slots have the ages 1 to 5, 5 to 35, and 35 to 41.
	f := fittest.Chain(t, stored(t, table.Burst{Distance: 40, Received: 20, Lost: 3}, table.Burst{Distance: 45, Lost: 1},
		table.Burst{Distance: 60, Lost: 10}, table.Burst{Distance: 90, Lost: 20}, table.Burst{Distance: 50, Lost: 6}, table.Burst{Distance: 30, Received: 20}),
		fittest.Options("2", "distance"))
	for class, want := range map[string]fittest.Figures{
		"50m":  fittest.Want(40.0/50, 0.1*(40*0.5+4*3+6*38)/50, 6.0/50),
		"100m": fittest.Want(0, 0.1*20, 25.0/30),
	} {
		if got := f.Measured(class); !got.Near(want, 1e-9) {
			t.Errorf("class %s: %+v, want %+v", class, got, want)
		}
	}
	// The chain of the near class has one outage of 10, and the PIR is the whole gap.
	if got := f.Predicted("50m"); math.Abs(got.Delivery-0.8) > 0.005 || math.Abs(got.Blackout-1.0/50) > 0.003 || f.Cell("fit_pir", "measured_ccdf", "50m", 4.1) != 1.0/40 {
		t.Errorf("the chain gives %+v", got)
	}
	if f.Cell("fit_summary", "from_m", "100m") != 50 || f.Cell("fit_summary", "to_m", "100m") != 100 || f.Predicted("100m").Delivery != 0 {
		t.Errorf("%v", f.Tables["fit_summary"].Rows)
	}
}

func TestCutSilenceStandsInItsOwnRow(t *testing.T) {
	f := fittest.Chain(t, stored(t, table.Burst{Distance: 40, Received: 50}, table.Burst{Distance: 90, Received: 10}, table.Burst{Distance: 95, Cut: 180},
		table.Burst{Number: 1, Distance: 90, Received: 10}), fittest.Options("1", "distance"))
	cell := func(column string) float64 { return f.Cell("fit_summary", column, "100m") }
	// The ages of the silence run from 1 to 181 periods, of which 171 are above 10.
	if cell("measured_delivery_ratio") != 1 || cell("cut_slots") != 180 || cell("uncut_delivery_ratio") != 0.1 || cell("uncut_blackout_fraction") != 171.0/200 ||
		f.Cell("fit_summary", "cut_slots", "50m") != 0 || !math.IsNaN(f.Cell("fit_summary", "uncut_delivery_ratio", "50m")) {
		t.Errorf("%v", f.Tables["fit_summary"].Rows)
	}
	if !f.Warns("silence was cut away in class 100m (delivery 1.00, or 0.10 with it)") {
		t.Errorf("%q", f.Model.Warnings)
	}
}

func TestDeliveryThatRisesWithDistanceIsWarnedOf(t *testing.T) {
	for far, want := range map[float64]bool{0.8: true, 0.52: false, 0.3: false} {
		var links []fittest.Link
		for i, p := range []float64{0.9, 0.5, far} {
			links = append(links, fittest.Link{Fates: fittest.Draw([]float64{p}, 2000, uint64(i)), Cells: fmt.Sprint(50*i + 25)})
		}
		if f := fittest.Chain(t, fittest.LogOf(t, "distance", links...), fittest.Options("1", "distance")); f.Warns("rises with distance in class 150m") != want {
			t.Errorf("with %v at the far end: %q", far, f.Model.Warnings)
		}
	}
}

func TestAgesOfTriggeredMessagesComeFromTheirStamps(t *testing.T) {
	// Gaps of 0.05, 1.5 (with a loss) and 0.25 s, and one period after the last.
	rows := []table.Burst{{Time: 0}, {Time: 50e6, Lost: 1}, {Time: 1550e6}, {Time: 1800e6}}
	for i := range rows {
		rows[i].Received, rows[i].Irregular = 1, true
	}
	f := fittest.Chain(t, stored(t, rows...), fittest.Options("1", "none"))
	if want := fittest.Want(0.8, (0.05*0.05+1.5*1.5+0.25*0.25+0.1*0.1)/2/1.9, 0.5/1.9); !f.Measured("all").Near(want, 1e-6) || !f.Warns("come from the stamps") {
		t.Errorf("%+v, want %+v", f.Measured("all"), want)
	}
}

func TestNeighboursAreThoseHeardAtOnce(t *testing.T) {
	link := func(from, to int) fittest.Link {
		return fittest.Link{Fates: fittest.Pattern(strings.Repeat("0", from) + strings.Repeat("1", to-from))}
	}
	if f := fittest.Chain(t, fittest.LogOf(t, "", link(0, 100), link(50, 400), link(80, 120), link(200, 300), link(500, 600)), fittest.Options("1", "none")); f.Model.Neighbours != 3 {
		t.Errorf("%d neighbours, want 3", f.Model.Neighbours)
	}
}
