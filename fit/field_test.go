package fit_test

import (
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"beaconry/fit"
	"beaconry/ingest"
	"beaconry/internal/fittest"
	"beaconry/internal/testenv"
)

func fieldLogs(t *testing.T, pattern string) []string {
	t.Helper()
	paths, err := filepath.Glob(testenv.FieldData(t, "logs", "psu-cv2x", pattern))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no log matches %s: %v", pattern, err)
	}
	return paths
}

func fieldOptions(maxGap time.Duration) ingest.LogOptions {
	o := ingest.DefaultLogOptions()
	o.Columns, o.MaxGap = map[string]string{"time": "timediff", "sender": "OBUID"}, maxGap
	o.ReceiverAt = map[string]string{
		"TestTrack_RSU1": "40.86488 -77.83035", "TestTrack_RSU2": "40.863873 -77.837215", "TestTrack_RSU3": "40.863145 -77.83499",
		"Site1_RSU1": "40.43072 -79.87313", "Site1_RSU2": "40.43567 -79.86666", "Site1_RSU3": "40.44158 -79.85775",
		"Site1_RSU4": "40.44499 -79.85104", "Site1_RSU5": "40.44526 -79.84611", "Site1_RSU6": "40.44144 -79.83609"}
	return o
}

func fieldClasses() fit.ChainOptions {
	o := fit.DefaultChainOptions()
	o.By, o.Edges = "distance", []float64{100, 200, 300, 400, 500, 650}
	return o
}

func wantFigures(t *testing.T, what string, got, want fittest.Figures) {
	t.Helper()
	if !(math.Abs(got.Delivery-want.Delivery) <= 0.01 && math.Abs(got.Age-want.Age) <= 0.1*want.Age &&
		math.Abs(got.Blackout-want.Blackout) <= 0.1*want.Blackout+1e-5) {
		t.Errorf("%s: %+v, want %+v", what, got, want)
	}
}

// The expected figures come from a separate implementation, and stand in the README of the logs.
func TestFieldLogsMeetTheReference(t *testing.T) {
	for maxGap, want := range map[time.Duration][4]fittest.Figures{
		10 * time.Second: {fittest.Want(0.921, 0.145, 0.0267), fittest.Want(0.921, 0.083, 0.0066), fittest.Want(0.922, 0.108, 0.0211), fittest.Want(0.921, 0.137, 0.0259)},
		time.Minute:      {fittest.Want(0.859, 0.974, 0.089), fittest.Want(0.859, 0.159, 0.041), fittest.Want(0.858, 0.337, 0.082), fittest.Want(0.852, 0.650, 0.093)},
	} {
		log := fittest.Ingested(t, fieldOptions(maxGap), fieldLogs(t, "*.csv")...)
		f := fittest.Chain(t, log, fit.DefaultChainOptions())
		t.Logf("cut at %v: measured %.4g, model %.4g", maxGap, f.Measured("all"), f.Predicted("all"))
		wantFigures(t, "measured", f.Measured("all"), want[0])
		wantFigures(t, "order 10 with the tail", f.Predicted("all"), want[0])
		if got := f.Cell("fit_summary", "received", "all"); got != 71664 {
			t.Errorf("%v receptions, want all 71664", got)
		}
		for i, order := range []string{"1", "4", "10"} {
			o := fit.DefaultChainOptions()
			o.Order, o.Tail = order, "none"
			plain := fittest.Chain(t, log, o).Predicted("all")
			t.Logf("plain order %s: %.4g", order, plain)
			wantFigures(t, "plain order "+order, plain, want[i+1])
		}
	}
}

func TestFieldLinksMeetTheReference(t *testing.T) {
	reference, err := os.ReadFile(fieldLogs(t, "FIGURES.tsv")[0])
	if err != nil {
		t.Fatal(err)
	}
	links := fittest.Chain(t, fittest.Ingested(t, fieldOptions(10*time.Second), fieldLogs(t, "*.csv")...), fit.DefaultChainOptions()).Tables["fit_links"]
	for _, row := range links.Rows {
		name := strings.TrimSuffix(row[links.Index("recording")].(string), ".csv")
		if sender, ok := row[links.Index("sender")].(string); ok {
			name += " " + sender
		}
		_, line, _ := strings.Cut(string(reference), name+"\t")
		want, err := strconv.ParseFloat(strings.Fields(line)[2], 64)
		// One link has a gap of just 10 s, which the reference cuts and a max-gap of 10 s keeps.
		tolerance := map[bool]float64{false: 0.001, true: 0.03}[strings.Contains(name, "2nd_round")]
		if got := row[links.Index("delivery_ratio")].(float64); err != nil || math.Abs(got-want) > tolerance {
			t.Errorf("%s: delivery %.4f, want %.4f (%v)", name, got, want, err)
		}
	}
}

func TestEachFieldLogAloneShowsItsPeriod(t *testing.T) {
	for _, path := range fieldLogs(t, "*.csv") {
		report, err := ingest.Logs(t.Context(), []string{path}, filepath.Join(t.TempDir(), "log.parquet"), fieldOptions(time.Minute))
		if err != nil || report.Period != 100*time.Millisecond || len(report.Dropped) > 0 {
			t.Errorf("%s: %v\n%v", path, err, report)
		}
	}
}

func TestFieldSubsetsOfFourFiles(t *testing.T) {
	all := fieldLogs(t, "*.csv")
	subsets := [][]string{fieldLogs(t, "*InstallTest_*Lane*"), fieldLogs(t, "Site1*"), fieldLogs(t, "*TestTrack*")}
	random := rand.New(rand.NewPCG(1, 2))
	for range 4 {
		random.Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
		subsets = append(subsets, slices.Clone(all[:4]))
	}
	var worst fittest.Figures
	for _, paths := range subsets {
		for _, maxGap := range []time.Duration{10 * time.Second, time.Minute} {
			f := fittest.Chain(t, fittest.Ingested(t, fieldOptions(maxGap), paths...), fit.DefaultChainOptions())
			got, want := f.Predicted("all"), f.Measured("all")
			wantFigures(t, strings.Join(paths, " "), got, want)
			worst = fittest.Want(max(worst.Delivery, math.Abs(got.Delivery-want.Delivery)),
				max(worst.Age, math.Abs(got.Age/want.Age-1)), max(worst.Blackout, math.Abs(got.Blackout-want.Blackout)/max(want.Blackout, 1e-4)))
		}
	}
	t.Logf("the largest misses: %.2g in delivery, and shares of %.2g in age and %.2g in blackout", worst.Delivery, worst.Age, worst.Blackout)
}
