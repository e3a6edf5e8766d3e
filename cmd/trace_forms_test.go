package cmd

import (
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"beaconry/internal/testenv"
	"beaconry/table"
)

// The forms differ by their rounding, 0.08 m at most, which moves the instant at which a pair changes bins.
func TestFormsOfOneRunGiveTheSameAwareness(t *testing.T) {
	dir, written := t.TempDir(), filepath.Join(testenv.Root(t), "ingest", "testdata", "crossing", "written")
	beaconry := func(args ...string) {
		var stderr strings.Builder
		if run(t.Context(), args, nil, io.Discard, &stderr) != 0 {
			t.Fatal(&stderr)
		}
	}
	beaconry("export", filepath.Join(written, "fcd.xml.gz"), "-o", filepath.Join(dir, "script"), "--activity-out", filepath.Join(dir, "activity"))
	forms := strings.Fields("fcd.xml clock.xml geo.xml utm.xml lanes.xml positions.xml xml2csv.csv native.csv plain.csv geo.csv " +
		"native.parquet clock.parquet geo.parquet exported.trj")
	pipeline, names := "traces:\n", ""
	for i, form := range forms {
		pipeline += fmt.Sprintf("  t%d: {path: %q, net: %q}\n", i, filepath.Join(written, form+".gz"), filepath.Join(written, "net.xml.gz"))
		names += fmt.Sprintf("t%d, ", i)
	}
	pipeline += `  script: {path: script, activity: activity}
channels:
  near: {markov: {by: distance, classes: {200m: [0.5, 0.95], 400m: [0.1, 0.7]}}}
experiments:
  forms: {trace: [` + names + `script], channel: near, protocol: piggyback, with: {strategy: single-hop},
          replications: 2, warmup: 0s, measure: {bin: 100m, range: 400m}}
`
	if err := os.WriteFile(filepath.Join(dir, "pipeline.yaml"), []byte(pipeline), 0o600); err != nil {
		t.Fatal(err)
	}
	beaconry("run", filepath.Join(dir, "pipeline.yaml"), "--out", filepath.Join(dir, "out"))
	got, err := table.Read(filepath.Join(dir, "out", "tables", "awareness_by_distance.parquet"))
	const bins = 4
	if err != nil || len(got.Rows) != bins*(len(forms)+1) {
		t.Fatalf("%v, %v", got, err)
	}
	for i, row := range got.Rows {
		for _, name := range []string{"from_m", "mean_age_s", "blackout_fraction"} {
			if v, want := row[got.Index(name)].(float64), got.Rows[i%bins][got.Index(name)].(float64); math.Abs(v-want) > 0.01*want {
				t.Errorf("%v has %s %g in bin %d, and the XML %g", row[got.Index("trace")], name, v, i%bins, want)
			}
		}
	}
}
