package fit_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"beaconry/fit"
	"beaconry/ingest"
	"beaconry/internal/fittest"
	"beaconry/table"
)

// A synthetic car drives to and fro along y = 100, and a receiver stands at the origin. A building between
// y = 45 and 55 hides the car while its x is above 0. Its walls take half the usual 9 dB, and its metres half of 0.4 dB.
func driveRoundABuilding(t *testing.T) string {
	dir, random := t.TempDir(), rand.New(rand.NewPCG(1, 2))
	log := []string{"time,seq,received,tx_x,tx_y,rx_x,rx_y"}
	for i := range 12000 {
		x := math.Abs(math.Mod(float64(i), 2000)-1000) - 499.5
		margin := 25 * math.Log10(400/math.Hypot(x, 100))
		if x > 0 {
			margin -= 9 + 0.2*math.Hypot(x, 100)/10
		}
		received := 0
		if margin+10*math.Log10(random.ExpFloat64()) > 0 {
			received = 1
		}
		log = append(log, fmt.Sprintf("%.1f,%d,%d,%g,100,0.001,0", float64(i)/10, i, received, x))
	}
	for name, text := range map[string]string{"log.csv": strings.Join(log, "\n"),
		"town.poly.xml": `<additional><poly type="building" shape="0,45 900,45 900,55 0,55"/></additional>`} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	o := ingest.DefaultLogOptions()
	o.Buildings, o.Place = filepath.Join(dir, "town.poly.xml"), 100
	return fittest.Ingested(t, o, filepath.Join(dir, "log.csv"))
}

func TestACalibrationTellsBuildingsFromDistance(t *testing.T) {
	r, _ := calibrate(t, driveRoundABuilding(t), fit.DefaultRadioOptions())
	p := r.Propagation
	if reach := p.Distance(table.RadioPower - table.RadioThreshold); math.Abs(reach-400) > 40 || math.Abs(p.WallLoss-4.5) > 0.5 {
		t.Errorf("the range is %.0f m, and the radio %+v", reach, p)
	}
}

func TestAChainHasClassesBySightAndAMapOfItsLosses(t *testing.T) {
	o := fit.DefaultChainOptions()
	o.By, o.Edges = "distance,sight", []float64{141.4}
	m, tables, err := fit.Chain(t.Context(), driveRoundABuilding(t), o)
	if err != nil || m.Label != table.SightLabel || len(m.Classes) != 2 {
		t.Fatalf("error %v, model %+v", err, m)
	}
	// Rayleigh fading delivers exp(−(d/400 m)^2.5 · the building's loss). For x from 0 to 100 m that averages 0.956 and 0.55.
	f := fittest.Of(t, tables)
	for x, want := range map[float64]float64{-50: 0.956, 50: 0.55} {
		if got := f.Cell("fit_by_place", "measured_delivery_ratio", x); math.Abs(got-want) > 0.035 {
			t.Errorf("around x = %g m, %.3f arrived; want %g", x, got, want)
		}
	}
	for _, row := range f.Tables["fit_summary"].Rows {
		want := map[bool]float64{false: 0.956, true: 0.55}[strings.Contains(row[0].(string), table.Blocked)]
		if got := f.Cell("fit_summary", "measured_delivery_ratio", row[0]); math.Abs(got-want) > 0.035 {
			t.Errorf("in class %s, %.3f arrived; want %g", row[0], got, want)
		}
	}
}
