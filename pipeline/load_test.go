package pipeline_test

import (
	"regexp"
	"strings"
	"testing"
	"unicode/utf16"

	"pgregory.net/rapid"

	"beaconry/internal/fault"
	"beaconry/internal/testenv"
	"beaconry/pipeline"
)

func TestRefusals(t *testing.T) {
	trace := func(text string) string { return "seed: 1\ntraces:\n  t: " + text }
	channel := func(text string) string { return "seed: 1\nchannels:\n  c: " + text }
	for text, want := range map[string]string{
		"":                                                            `1: there is nothing to do`,
		"- a\n- b":                                                    `1: a pipeline file needs keys and values`,
		"seed: 1\nsed: 2":                                             `2: unknown key "sed"; did you mean "seed"`,
		"seed: 1\n\nseed: 2":                                          `3: "seed" is given twice, first on line 1`,
		"seed: 1\nSeed: 2":                                            `2: "Seed" is given twice`,
		"seed: 1.5":                                                   `1: seed: 1.5 is not a whole number`,
		"seed: 1\n---\nseed: 2":                                       `3: a second document`,
		"seed: 1\ntraces: {a: [":                                      `2: not valid YAML`,
		"traces:\n\tt: {platoon: {}}":                                 `2: not valid YAML .*indent with spaces`,
		"seed: 1\nslurm: {options: [--wait]}":                         `2: options: --wait would keep`,
		"seed: 1\nslurm: {time: '02:00:00'}":                          `2: time: "02:00:00" is not a time`,
		trace("{platon: {}}"):                                         `3: unknown key "platon"; did you mean "platoon"`,
		trace("road.csv"):                                             `3: trace "t" needs one of the keys`,
		trace("{platoon: {}, road: {}}"):                              `3: trace "t" is both platoon and road`,
		trace("{platoon: {mean_gap: 30}}"):                            `3: mean_gap: "30" is not a length`,
		trace("{platoon: {mean_gap: 30s}}"):                           `3: mean_gap: "30s" is not a length`,
		trace("{platoon: {mean_gap: 30,5m}}"):                         `3: mean_gap: "30" is not a length`,
		trace("{platoon: {vehicles: 1,000}}"):                         `3: vehicles: 1 is impossible`,
		trace("{platoon: {vehicles: 2,000}}"):                         `3: "000" stands alone after a comma`,
		trace("{platoon: {vehicles: [4, 8]}}"):                        "3: vehicles takes one value here; a list sweeps only under",
		trace("{platoon: {vehicles: }}"):                              `3: vehicles needs a value`,
		trace("{idm: {slow: {from: 1km}}}"):                           `3: slow needs the key "to"`,
		trace("{path: raod.csv}"):                                     `3: path: there is no file .*raod.csv; did you mean "road.csv"`,
		trace("{path: 'x*.csv'}"):                                     `3: path: no file matches`,
		trace("{path: *.csv}"):                                        `3: .*put a pattern that starts with \* in quotes`,
		trace("{path: road.csv,\n   nett: x}"):                        `4: unknown key "nett"; did you mean "net"`,
		channel("{fit: {order: 2}}"):                                  `3: fit needs the key "logs"`,
		channel("{fit: {logs: []}}"):                                  `3: logs takes a file`,
		channel("{fit: {logs: log-1.csv,\n   order: 17}}"):            `4: order: "17" is impossible`,
		channel("{markov: {classes: {a: [1.5]}}}"):                    `3: classes: 1.5 is impossible`,
		channel("{markov: {classes: {a: [1, 1, 1]}}}"):                `3: classes: class a`,
		channel("{model: road.csv}"):                                  `3: model: `,
		channel("{builtin: clean}"):                                   `3: builtin: .*did you mean "clear"`,
		channel("{builtin: congested,\n   label: cbt19}"):             `4: label: .*did you mean "cbt18"`,
		basics + "experiments:\n  e: {trace: q, protocol: piggyback}": `6: experiment e needs the key "channel"`,
		basics + "experiments:\n  e: {trace: qq, channel: c, protocol: piggyback}":            `6: unknown trace "qq"; did you mean "q"`,
		basics + "experiments:\n  e: {trace: [], channel: c, protocol: piggyback}":            `6: trace: an empty list`,
		basics + "experiments:\n  e: {trace: q, channel: c, protocol: pigyback}":              `6: unknown protocol "pigyback"; did you mean "piggyback"`,
		basics + "experiments:\n  e: {trace: q, channel: c, protocol: flood}":                 `6: flood cannot run on channel c: .*not periodic`,
		strings.Replace(fromFiles, "piggyback", "flood", 1):                                   `8: flood cannot run on channel fitted`,
		strings.Replace(fromFiles, "replications: 3", "with: {period: 50ms}", 1):              `8: the protocol has no "period"; write channel.period`,
		experiment("replications: 0"):                                                         `6: replications: 0 is impossible`,
		experiment("\n    warmup: 3s"):                                                        `7: warmup: trace q lasts 3s`,
		experiment("measure: {x: [2m, 1m]}"):                                                  `6: x: give two values in rising order`,
		experiment("with: {alfa: 3}"):                                                         `6: unknown key "alfa"; did you mean "alpha"`,
		experiment("with: {trace.vehicle: 3}"):                                                `6: unknown key "trace.vehicle"; did you mean "trace.vehicles"`,
		experiment("with: {strategy: [owl,\n    nc-olw]}"):                                    `7: strategy: unknown strategy "nc-olw"; did you mean "nc-owl"`,
		experiment("with: {alpha: [1, -1]}"):                                                  `6: alpha: -1 is impossible`,
		experiment("with: {alpha: []}"):                                                       `6: alpha: an empty list`,
		experiment("with: {vehicles: 3, trace.vehicles: 4}"):                                  `6: "trace.vehicles" sets what "vehicles" does`,
		experiment("until: {table: t, figure: f}"):                                            `6: until: give relative or absolute`,
		experiment("baseline: {strategy: owl}"):                                               `6: the baseline must be one of the experiment's runs`,
		experiment("with: {strategy: [owl, full]}, baseline: {strategy: random}"):             `6: .*is not swept; use one of: owl, full`,
		experiment("with: {strategy: [owl, full], alpha: [3, 4]}, baseline: {strategy: owl}"): `6: e \(strategy=full\) could be compared with .*alpha=3.* or with .*alpha=4`,
	} {
		p := newProject(t, text).withFiles()
		err := p.try()
		if err == nil || !fault.IsUsage(err) || !regexp.MustCompile(`pipeline\.yaml:`+want).MatchString(err.Error()) {
			t.Errorf("%s\ngot the error %v\nwant a usage error like %s", text, err, want)
		}
		if exists(p.options.Dir) {
			t.Errorf("%s\nthe results folder was made", text)
		}
	}
}

func TestSpellingsGiveTheSameTables(t *testing.T) {
	plain := experiment("with: {strategy: owl, alpha: 4}, warmup: 1s")
	want := newProject(t, plain).run().read("out/tables/awareness_by_hop.parquet")
	wide := []byte{0xff, 0xfe}
	for _, unit := range utf16.Encode([]rune(plain)) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	for name, text := range map[string]string{
		"Windows":     "\ufeff" + strings.ReplaceAll(plain, "\n", "\r\n"),
		"UTF-16":      string(wide),
		"letter case": strings.NewReplacer("traces", "Traces", "platoon", "PLATOON", "alpha", "Alpha", "with", "With", "piggyback", "Piggyback").Replace(plain),
		"pasted":      strings.ReplaceAll(plain, " ", "\u00a0"),
		"units":       strings.NewReplacer("1s", "1000 ms", "0.8,", "80%,").Replace(plain),
		"beside":      strings.Replace(plain, "{vehicles: 4, duration: 3s}", "{vehicles: 4}, duration: 3s", 1),
		"document":    "%YAML 1.2\n---\n# a comment\n" + plain + "...\n",
		"merge": basics + "experiments:\n  e:\n    <<: {trace: q, channel: c, warmup: 2s}\n    protocol: piggyback\n" +
			"    warmup: 1s\n    with: {strategy: 'owl', alpha: &four 4, m: *four}\n",
	} {
		if newProject(t, text).run().read("out/tables/awareness_by_hop.parquet") != want {
			t.Errorf("%s: the table differs", name)
		}
	}
}

// TestMangledFiles checks that no slip of the keyboard gets past without a message that has a line.
func TestMangledFiles(t *testing.T) {
	testenv.SeedRapid(t)
	p := newProject(t, "").withFiles()
	whole := fromFiles + "  f:\n    trace: q\n    channel: c\n    protocol: [piggyback]\n    with: {strategy: [owl, full]}\n    baseline: {strategy: full}\n"
	slips := []string{"", " ", "\n", "\t", ":", ",", "[", "]", "{", "}", "- ", "&a ", "*a", "? ", "!", "|", "'", "~", "<<: ", "#", "%", "[]", "{}"}
	rapid.Check(t, func(r *rapid.T) {
		text := whole
		for range rapid.IntRange(1, 3).Draw(r, "slips") {
			at := rapid.IntRange(0, len(text)-1).Draw(r, "at")
			text = text[:at] + rapid.SampledFrom(slips).Draw(r, "slip") + text[min(len(text), at+rapid.IntRange(0, 12).Draw(r, "cut")):]
		}
		p.write("pipeline.yaml", text)
		if _, err := pipeline.Load(t.Context(), p.path("pipeline.yaml")); err != nil &&
			(!fault.IsUsage(err) || !regexp.MustCompile(`pipeline\.yaml:[1-9]`).MatchString(err.Error())) {
			r.Fatalf("%s\n%v", text, err)
		}
	})
}
