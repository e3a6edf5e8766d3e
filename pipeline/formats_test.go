package pipeline_test

import (
	"math"
	"os"
	"strings"
	"testing"

	"beaconry/table"
)

// testdata/v1 holds what the first release stored for roadCSV(30) and logCSV(7).
// Never write these files again: add a folder for each new format version.
func storedProject(t *testing.T) *project {
	p := newProject(t, `
traces: {old: {path: traces/road.parquet}}
channels:
  model: {model: models/fitted.json}
  log: {fit: {logs: logs/fitted.parquet, order: 0}}
experiments: {e: {trace: old, channel: model, protocol: piggyback, replications: 20, warmup: 1s}}`)
	p.must(os.CopyFS(p.dir, os.DirFS("testdata/v1")))
	return p
}

func TestFormatVersion1Opens(t *testing.T) {
	p := storedProject(t).run()
	equal(t, p.rows("fit_summary", "slots", "received"), []string{"1001 858"})
	equal(t, p.rows("delivery_by_distance", "from_m", "expected"), []string{"25 1600", "50 800"}) // pairs × 20 beacons × 20 replications
	delivery := p.table("delivery_by_distance")
	if got := delivery.Rows[0][delivery.Index("delivery_ratio")].(float64); math.Abs(got-6.0/7) > 0.03 {
		t.Errorf("the model delivers %v, and its log 6 of 7", got)
	}

	manifest, err := table.ReadManifest(p.dir)
	p.must(err)
	equal(t, manifest.Experiments[0].Runs, []table.ManifestRun{{Trace: "road", Channel: "fitted", Protocol: "piggyback", Replications: 2}})
	stored, err := table.Read(p.path("tables/awareness_by_hop.parquet"))
	p.must(err)
	equal(t, []any{len(stored.Rows), stored.Rows[1][stored.Index("hop")], stored.Meta.Parameters["seed"]}, []any{2, int64(2), "1"})
}

func TestNewerFormatsAreRefused(t *testing.T) {
	newer := strings.NewReplacer(`"format_version":1`, `"format_version":9`, `"format_version": 1`, `"format_version": 9`)
	const want = `format version 9.*upgrade Beaconry`
	for _, name := range []string{"traces/road.parquet", "logs/fitted.parquet", "models/fitted.json"} {
		p := storedProject(t)
		p.write(name, newer.Replace(p.read(name)))
		p.wantError(p.try(), want)
	}
	p := storedProject(t)
	for _, name := range []string{"manifest.json", "tables/awareness_by_hop.parquet"} {
		p.write(name, newer.Replace(p.read(name)))
	}
	_, err := table.ReadManifest(p.dir)
	p.wantError(err, want)
	_, err = table.Read(p.path("tables/awareness_by_hop.parquet"))
	p.wantError(err, want)
}
