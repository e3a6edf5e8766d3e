package pipeline_test

import (
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"beaconry/internal/testenv"
	"beaconry/pipeline"
)

// onTheHighway plays a SUMO trace, in which vehicles enter, leave and change lanes.
func onTheHighway(t *testing.T, channel, keys string) *project {
	return newProject(t, fmt.Sprintf(`traces: {h: {path: %q, end: 309s, units: {gantry: [1500m, 10m]}}}
channels: {c: %s}
experiments: {e: {trace: h, channel: c, protocol: piggyback, warmup: 1s, %s}}
`, filepath.Join(testenv.Root(t), "traces", "highway.fcd.xml.gz"), channel, keys))
}

// wantFiguresOf compares the tables of two projects. Sums in another order differ in their last digits.
func (p *project) wantFiguresOf(other *project, names ...string) {
	p.Helper()
	for _, name := range names {
		got, want := p.table(name), other.table(name)
		equal(p, len(got.Rows), len(want.Rows))
		for i, row := range want.Rows[:min(len(got.Rows), len(want.Rows))] {
			for j, column := range want.Columns {
				x, isFloat := got.Rows[i][j].(float64)
				y, _ := row[j].(float64)
				if got.Rows[i][j] != row[j] && (!isFloat || math.Abs(x-y) > 1e-9+1e-5*math.Abs(y)) {
					p.Fatalf("%s, row %d: %s is %v, want %v", name, i, column.Name, got.Rows[i][j], row[j])
				}
			}
		}
	}
}

func TestShardsAddUpToTheWhole(t *testing.T) {
	for _, c := range []struct{ channel, measure string }{
		{"{builtin: modena}", "range: 300m, place: 500m, interval: 2s"},
		{"{builtin: clear}", "range: 150m, sample: 30%"},
	} {
		play := func(shards int) *project {
			return onTheHighway(t, c.channel, fmt.Sprintf("replications: 2, with: {equipment: 80%%}, measure: {%s}, shards: %d", c.measure, shards)).run()
		}
		whole := play(1)
		for _, shards := range []int{2, 5} {
			split := play(shards)
			equal(t, split.manifest().Tables, whole.manifest().Tables)
			equal(t, split.manifest().Warnings, whole.manifest().Warnings)
			split.wantFiguresOf(whole, whole.manifest().Tables...)
		}
	}
}

func TestShardsNeedIndependentSenders(t *testing.T) {
	for _, c := range [][3]string{
		{"{dot11p: {}}", "", "the senders affect each other"},
		{"{builtin: clear}", "with: {strategy: owl},", "the senders affect each other"},
		{"{builtin: clear}", "measure: {emergency_stop: true},", "need all senders at once"},
	} {
		p := onTheHighway(t, c[0], c[1]+"shards: 2")
		p.wantError(p.try(), "pipeline.yaml:3: shards: .*"+c[2])
	}
}

func TestASampleChangesNothingThatHappens(t *testing.T) {
	for channel, strategy := range map[string]string{"{builtin: clear}": "nc-owl", "{dot11p: {}}": "single-hop", "{builtin: modena}": "single-hop"} {
		play := func(measure string) *project {
			return onTheHighway(t, channel, "with: {strategy: "+strategy+"}, measure: {range: 100m, pairs: true, "+measure+"}").run()
		}
		exact, sampled := play(""), play("sample: 20%")
		columns := []string{"source", "receiver", "pair_time_s", "blackout_fraction"}
		want := map[string]bool{}
		for _, row := range exact.rows("awareness_by_pair", columns...) {
			want[rounded(row)] = true
		}
		rows := sampled.rows("awareness_by_pair", columns...)
		for _, row := range rows {
			if !want[rounded(row)] {
				t.Fatalf("%s: the exact run has no pair %s", channel, row)
			}
		}
		if share := float64(len(rows)) / float64(len(want)); share < 0.1 || share > 0.3 {
			t.Errorf("%s: the sample has %.2f of the pairs", channel, share)
		}
		play("sample: 20%, emergency_stop: true").wantFiguresOf(play("emergency_stop: true"), "emergency_stop")
	}
}

func rounded(row string) string {
	var source, receiver string
	var seconds, fraction float64
	_, _ = fmt.Sscan(row, &source, &receiver, &seconds, &fraction)
	return fmt.Sprintf("%s %s %.6f %.6f", source, receiver, seconds, fraction)
}

func TestOnlyTheTablesWantedAreWritten(t *testing.T) {
	all := onTheHighway(t, "{dot11p: {}}", "").run()
	for _, name := range []string{"delivery_by_distance", "fcw_reliability", "outage_durations", "channel_load"} {
		p := onTheHighway(t, "{dot11p: {}}", "measure: {tables: "+name+"}").run()
		equal(t, p.manifest().Tables, []string{name})
		p.wantFiguresOf(all, name)
	}
	p := onTheHighway(t, "{dot11p: {}}", "measure: {tables: [awareness_by_distanse]}")
	p.wantError(p.try(), `pipeline.yaml:3: tables: .*did you mean "awareness_by_distance"`)
	if p := onTheHighway(t, "{builtin: clear}", "measure: {tables: [awareness_summary, channel_load]}").run(); !strings.Contains(p.stderr, "names channel_load, which") {
		t.Errorf("no warning in:\n%s", p.stderr)
	}
}

func TestCheckSuggestsASample(t *testing.T) {
	for length, want := range map[string]bool{"1km": false, "1000km": true} {
		p := newProject(t, strings.Replace(experiment(""), "platoon: {vehicles: 4, duration: 3s", "road: {density: 90/km, duration: 60s, length: "+length, 1))
		p.options.Jobs = 2
		p.must(p.do(func(l *pipeline.Pipeline, o pipeline.Options) error { return l.Check(t.Context(), o) }))
		if strings.Contains(p.stdout, "measure: {sample: 5%}") != want || strings.Contains(p.stdout, "shards: 2") != want {
			t.Errorf("%s:\n%s", length, p.stdout)
		}
	}
}

func TestATinySampleIsNamedAndWarnedOf(t *testing.T) {
	p := newProject(t, experiment("measure: {sample: 40%}")).run()
	if !strings.Contains(p.stdout, "counting 40% of the senders") || !strings.Contains(p.stderr, "fewer than 5 senders") {
		t.Errorf("it prints:\n%s%s", p.stdout, p.stderr)
	}
}
