package pipeline_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"beaconry/analysis"
	"beaconry/pipeline/internal/digest"
	"beaconry/replay"
	"beaconry/replay/channel/markov"
	"beaconry/replay/mobility"
	"beaconry/replay/protocol/piggyback"
	"beaconry/table"
)

func TestIndependentLossesMatchTheClosedForm(t *testing.T) {
	p := newProject(t, `
traces: {q: {platoon: {vehicles: 2, duration: 200s}}}
channels: {c: {markov: {classes: {any: [0.25]}}}}
experiments: {e: {trace: q, channel: c, protocol: piggyback, replications: 40, warmup: 10s}}`).run()
	hop := p.table("awareness_by_hop")
	for figure, want := range map[string]float64{"mean_age_s": 0.05 + 0.1*0.75/0.25, "blackout_fraction": math.Pow(0.75, 10)} {
		cell := func(suffix string) float64 { return hop.Rows[0][hop.Index(figure+suffix)].(float64) }
		if width := cell("_hi") - cell("_lo"); math.Abs(cell("")-want) > width || width > want/5 {
			t.Errorf("%s is %v [%v, %v], want %v", figure, cell(""), cell("_lo"), cell("_hi"), want)
		}
	}
}

func TestIgnoredParametersMakeNoRuns(t *testing.T) {
	p := newProject(t, experiment("with: {strategy: [single-hop, owl], alpha: [3, 4.5], rate: 5Hz}"))
	p.wantTasks(3, "single-hop has no alpha")
	equal(t, p.rows("awareness_summary", "experiment", "trace", "channel", "protocol", "strategy", "alpha", "c", "rate_hz"),
		[]string{"e q c piggyback single-hop <nil> <nil> 5", "e q c piggyback owl 3 3 5", "e q c piggyback owl 4.5 3 5"})
	equal(t, p.manifest().Experiments[0].Swept, []string{"strategy", "alpha"})

	p = newProject(t, experiment("with: {alpha: [3, 4]}"))
	if p.wantTasks(1, "no run has an alpha"); !strings.Contains(p.stderr, "pipeline.yaml:6: alpha has no effect") {
		t.Errorf("no warning in:\n%s", p.stderr)
	}
}

func TestSweepsOfTracesAndChannels(t *testing.T) {
	p := newProject(t, `
traces:
  q: {platoon: {vehicles: 3, gaps: fixed, mean_gap: 100m, duration: 3s}}
  jam: {idm: {length: 300m, duration: 2s, settle: 0s, slow: {from: 0m, to: 100m, speed: 5m/s}}}
channels: {c: {markov: {classes: {any: [1]}}}, d: {disk: {}}}
experiments:
  reach: {trace: q, channel: c, protocol: piggyback, warmup: 1s, with: {range: [50m, 150m, 250m], trace.speed: 36km/h}}
  mixed: {trace: [q, jam], channel: d, protocol: [flood, hazard], with: {scheme: slotted, range: 99m, slow.speed: [1m/s, 2m/s]}}`).run()
	// Of the six directed pairs, four are 100 m apart and two 200 m.
	var unheard []string
	summary := p.table("awareness_summary")
	for _, row := range summary.Rows {
		unheard = append(unheard, fmt.Sprintf("%.3f", row[summary.Index("never_heard_fraction")]))
	}
	equal(t, unheard, []string{"1.000", "0.333", "0.000"})
	equal(t, p.rows("awareness_summary", "channel_range_m", "trace_speed_mps"), []string{"50 10", "150 10", "250 10"})
	equal(t, p.rows("channel_load", "trace", "protocol", "scheme", "range_m", "slow_speed_mps"), []string{
		"q flood slotted 99 <nil>", "q hazard <nil> 99 <nil>",
		"jam flood slotted 99 1", "jam flood slotted 99 2", "jam hazard <nil> 99 1", "jam hazard <nil> 99 2"})
}

func TestSweepOfAFit(t *testing.T) {
	p := newProject(t, strings.Replace(fromFiles, "replications: 3", "with: {order: [0, 2]}", 1)).withFiles()
	p.wantTasks(2+2+6, "two ingests, two fits, and each trace on three channels")
	equal(t, p.rows("fit_summary", "channel", "variant", "slots", "received"), []string{"fitted <nil> 1001 858", "fitted order=0 1001 858"})
	equal(t, p.glob("out/models/*"), []string{"out/models/fitted.json", "out/models/fitted_order=0.json"})
}

func TestBaselinePairsRuns(t *testing.T) {
	p := newProject(t, experiment("replications: 3, with: {strategy: [single-hop, quiet, owl], alpha: [3, 4], rate: [5Hz, 10Hz]}, baseline: {strategy: single-hop}")).run()
	var pairs []string
	for _, row := range p.rows("comparison", "table", "figure", "strategy", "alpha", "rate_hz", "baseline", "baseline_value") {
		if rest, ok := strings.CutPrefix(row, "awareness_summary mean_age_s "); ok {
			pairs = append(pairs, rest)
		}
	}
	ages := p.rows("awareness_summary", "mean_age_s")
	slow, fast := " 5 strategy=single-hop "+ages[0], " 10 strategy=single-hop "+ages[1]
	equal(t, pairs, []string{"quiet <nil>" + slow, "quiet <nil>" + fast, "owl 3" + slow, "owl 3" + fast, "owl 4" + slow, "owl 4" + fast})
	// A strategy that forwards nothing meets the same losses as single-hop.
	if !slices.Contains(p.rows("comparison", "strategy", "table", "figure", "difference", "difference_lo", "difference_hi"), "quiet awareness_summary mean_age_s 0 0 0") {
		t.Error("quiet differs from single-hop")
	}
}

func TestSeedAndEachReplication(t *testing.T) {
	text := experiment("replications: 3, each_replication: true")
	first, second := newProject(t, text).run(), newProject(t, "seed: 2\n"+text).run()
	equal(t, first.rows("awareness_summary_by_replication", "replication"), []string{"0", "1", "2"})
	ages := slices.Concat(first.rows("awareness_summary_by_replication", "mean_age_s"), second.rows("awareness_summary_by_replication", "mean_age_s"))
	equal(t, len(slices.Compact(slices.Sorted(slices.Values(ages)))), 6)
}

func TestPatternMakesOneTraceOfEachFile(t *testing.T) {
	p := projectIn(t, t.TempDir()+"/[a] b", `
traces: {city: {path: "days/*/*.csv"}}
channels: {c: {builtin: clear}}
experiments:
  all: {trace: city, channel: c, protocol: piggyback}
  one: {trace: city/tue/road.csv, channel: c, protocol: piggyback}`)
	p.write("days/mon/road.csv", roadCSV(30))
	p.write("days/tue/road.csv", roadCSV(40))
	p.write("days/tue/._road.csv", "what macOS leaves in an archive")
	p.wantTasks(4, "the second experiment repeats a run of the first")
	equal(t, p.rows("awareness_summary", "experiment", "trace"), []string{"all city/mon/road.csv", "all city/tue/road.csv", "one city/tue/road.csv"})
	p.write("days/wed/road.csv", roadCSV(50))
	p.wantTasks(2, "a new file matches")
}

func TestNamesStayText(t *testing.T) {
	p := newProject(t, `
traces: {"../../<b>'x'</b>": {path: road.csv}, Nul: {path: road.csv}, nul: {path: road.csv}}
channels: {c: {builtin: clear}}
experiments: {"a/\e[31m": {trace: "../../<b>'x'</b>", channel: c, protocol: piggyback, write_log: true}}`).withFiles().run()
	equal(t, p.glob("out/traces/*"), []string{"out/traces/_Nul.parquet", "out/traces/_nul-2.parquet", "out/traces/b_x_b.parquet"})
	equal(t, p.glob("out/logs/*"), []string{"out/logs/a_31m.csv.gz"})
	equal(t, p.rows("awareness_summary", "experiment", "trace"), []string{"a/\x1b[31m ../../<b>'x'</b>"})
	if strings.Contains(p.stdout, "\x1b") {
		t.Error("an escape sequence reaches the terminal")
	}
}

func TestWrittenLogCanBeFitted(t *testing.T) {
	p := newProject(t, strings.Replace(experiment("write_log: true"), "3s", "20s", 1)).run()
	q := newProject(t, fmt.Sprintf("channels: {again: {fit: {logs: %q, order: 1, by: hop}}}", p.path("out/logs/e.csv.gz"))).run()
	// Six directed pairs are one hop apart, and each sends 200 beacons.
	equal(t, q.rows("fit_summary", "class", "slots")[0], "1 1200")
	equal(t, q.table("fit_summary").Meta.Synthetic, true)
}

func TestTablesSayWhatTheyAreMadeFrom(t *testing.T) {
	p := newProject(t, strings.Replace(fromFiles, "trace: [road, q], channel: [fitted, c]", "trace: road, channel: fitted", 1)).withFiles().run()
	var want []table.Input
	for _, name := range []string{"road.csv", "log-1.csv"} {
		hash, err := digest.Path(t.Context(), p.path(name))
		p.must(err)
		want = append(want, table.Input{Name: name, SHA256: hash})
	}
	meta := p.table("awareness_by_hop").Meta
	equal(t, meta.Inputs, want)
	equal(t, []string{meta.Parameters["seed"], meta.Parameters["channels.fitted.fit.order"], meta.Parameters["experiments.e.replications"]}, []string{"1", "2", "3"})
	equal(t, meta.Synthetic, false)
	for _, text := range []string{"trace: q, channel: fitted", "trace: road, channel: c"} {
		p.write("pipeline.yaml", strings.Replace(fromFiles, "trace: [road, q], channel: [fitted, c]", text, 1))
		equal(t, p.run().table("awareness_by_hop").Meta.Synthetic, true)
	}
}

func TestUntilNarrowsTheInterval(t *testing.T) {
	text := func(until string) string {
		return experiment("until: {table: awareness_by_hop, figure: mean_age_s, where: {hop: 2}, " + until + "}")
	}
	p := newProject(t, text("relative: 4%")).run()
	hop := p.table("awareness_by_hop")
	cell := func(name string) float64 { return hop.Rows[1][hop.Index(name)].(float64) }
	n := p.manifest().Experiments[0].Runs[0].Replications
	if half := cell("mean_age_s_hi")/cell("mean_age_s") - 1; half > 0.04 || half < 0.02 || n <= 10 {
		t.Errorf("half the interval is %.3f of the figure after %d replications", half, n)
	}

	spoilt := newProject(t, text("relative: 0.1%, max_replications: 200")).run()
	if !strings.Contains(spoilt.stderr, "still wider than asked for after max_replications (200)") {
		t.Errorf("no warning in:\n%s", spoilt.stderr)
	}
	spoilt.write("pipeline.yaml", text("relative: 4%"))
	spoilt.wantTasks(0, "the cache has more replications than needed")
	spoilt.wantResultsOf(p)

	p.write("pipeline.yaml", strings.Replace(text("relative: 4%"), "mean_age_s", "mean_age", 1))
	p.wantError(p.try(), `pipeline.yaml:6: until: .*did you mean "mean_age_s"`)
}

func TestSummaryOfABigSweepIsShort(t *testing.T) {
	p := newProject(t, experiment("replications: 2, with: {vehicles: [3, 4, 5, 6, 7, 8], rate: [1Hz, 2Hz, 3Hz, 4Hz, 5Hz, 6Hz, 7Hz]}")).run()
	lines := strings.Split(p.stdout, "\n")
	equal(t, lines[0], "e (synthetic data): 42 runs of 2 replications")
	if len(lines) > 24 || !strings.Contains(p.stdout, "(12 of 42 runs)") {
		t.Errorf("this is not one screen:\n%s", p.stdout)
	}
}

func TestCacheKeepsTheFigures(t *testing.T) {
	p := newProject(t, `
traces: {q: {platoon: {vehicles: 16, duration: 5s}}}
channels: {c: {builtin: clear}}
experiments: {e: {trace: q, channel: c, protocol: piggyback, replications: 3, with: {strategy: random}}}`).run()
	platoon, protocol := mobility.DefaultPlatoon(), piggyback.Default()
	platoon.Duration, protocol.Strategy = 5*time.Second, "random"
	model, err := markov.Builtin("clear")
	p.must(err)
	channel, err := model.Channel(markov.ChannelOptions{})
	p.must(err)
	direct, err := analysis.Tables(t.Context(), []*analysis.Run{{Replications: 3, Tallies: func(i int) ([]*table.Tally, error) {
		result, err := replay.Run(t.Context(), replay.Setup{Trace: platoon, Channel: channel, Protocol: &protocol, Measure: replay.DefaultMeasure()},
			replay.Seed{Seed: 1, Replication: i})
		return result.Tallies, err
	}}})
	p.must(err)
	for _, want := range direct {
		got := p.table(want.Meta.Name)
		equal(t, len(got.Rows), len(want.Rows))
		for i, row := range want.Rows {
			for j, column := range want.Columns {
				cell := got.Rows[i][got.Index(column.Name)]
				x, _ := cell.(float64)
				y, _ := row[j].(float64)
				quantile := strings.HasPrefix(column.Name, "age_p")                      // from rounded histograms; its bounds may lie in a gap between ages
				bound := strings.HasSuffix(column.Name, "_hi") && math.Abs(x-y) < 1e-6*y // that of a rare outage uses them too
				if cell != row[j] && !bound && (!quantile || strings.HasSuffix(column.Name, "_s") && math.Abs(x-y) > 1e-4) {
					t.Fatalf("%s, row %d: %s is %v, and %v without the cache", want.Meta.Name, i, column.Name, cell, row[j])
				}
			}
		}
	}
}

func TestRangesSweep(t *testing.T) {
	for with, want := range map[string][]string{
		"rate: {from: 2Hz, to: 7Hz, step: 2Hz}":       {"2 1", "4 1", "6 1"},
		"rate: {from: 6Hz, to: 2Hz, step: -4Hz}":      {"6 1", "2 1"},
		"equipment: {from: 80%, to: 100%, step: 0.1}": {"10 0.8", "10 0.9", "10 1"},
	} {
		equal(t, newProject(t, experiment("with: {"+with+"}")).run().rows("forwarding_summary", "rate_hz", "equipment"), want)
	}
	for with, want := range map[string]string{
		"{from: 2Hz, to: 7Hz}":               "add step",
		"{from: 2Hz, to: 7Hz, stop: 1Hz}":    `did you mean "step"`,
		"{from: 2Hz, to: 7Hz, step: 0}":      "never reaches its end",
		"{from: 7Hz, to: 2Hz, step: 1Hz}":    "never reaches its end",
		"{from: 2, to: 7Hz, step: 1Hz}":      "rate.from: .* is not a frequency",
		"{from: 0Hz, to: 7Hz, step: 1Hz}":    "at least 0.01Hz",
		"{from: 1Hz, to: 7Hz, step: 1e-9Hz}": "take longer steps",
	} {
		p := newProject(t, experiment("with: {rate: "+with+"}"))
		p.wantError(p.try(), "pipeline.yaml:6: .*"+want)
	}
}

func TestPlainNumbersAreSIOnRequest(t *testing.T) {
	text := experiment("with: {rate: 5, jitter: 0.01, trace.speed: 36km/h}, warmup: 1")
	p := newProject(t, text)
	p.wantError(p.try(), "is not a time")
	equal(t, newProject(t, text+"si: true").run().rows("awareness_summary", "rate_hz", "jitter_s", "trace_speed_mps"), []string{"5 0.01 10"})
}

func TestAScriptIsKeyedByItsText(t *testing.T) {
	text := experiment(`with: {strategy: [owl, mine], script: "def mine(records, me): return records"}`)
	p := newProject(t, text)
	p.wantTasks(2, "nothing is there")
	p.write("pipeline.yaml", strings.Replace(text, "return records", "return []", 1))
	p.wantTasks(1, "owl does not depend on the script")
	equal(t, p.rows("forwarding_summary", "strategy", "records_per_beacon")[1], "mine 0")
}
