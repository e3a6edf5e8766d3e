package piggyback

import (
	"reflect"
	"strconv"
	"strings"
	"testing"
	"time"

	"beaconry/internal/simtest"
	"beaconry/replay"
	"beaconry/replay/channel/disk"
	"beaconry/replay/channel/dot11p"
	"beaconry/replay/mobility"
)

const owlScript = `def my_owl(records, me):
    young = [r for r in records if r.periods <= me.alpha]
    old = [r for r in records if r.periods > me.alpha]
    return sorted(young, key=lambda r: -r.periods) + sorted(old, key=lambda r: r.periods)
`

func written(text string) func(*Config) { return func(c *Config) { c.Script = text } }

func ruled(rule string) *Config {
	return using("single-hop", written("def rule(records, me):\n    "+rule), func(c *Config) { c.RateRule = "rule" })
}

func scriptSetups(t testing.TB) map[string]replay.Setup {
	highway := mobility.DefaultHighway()
	highway.Length, highway.Duration = 1000, 4*time.Second
	return map[string]replay.Setup{
		"platoon": {Trace: platoon(16, time.Minute), Channel: byHop(t, clearClasses), Measure: replay.DefaultMeasure()},
		"highway": {Trace: highway, Channel: dot11p.Default(), Measure: replay.DefaultMeasure()},
	}
}

func TestOwlAsAScriptGivesTheSameTables(t *testing.T) {
	for name, s := range scriptSetups(t) {
		tables := func(c *Config) any {
			s.Protocol = c
			return simtest.Run(t, s, 2).Tables
		}
		builtIn := tables(using("owl", alpha(2)))
		if !reflect.DeepEqual(tables(using("my_owl", alpha(2), written(owlScript))), builtIn) {
			t.Errorf("%s: the script's tables differ from owl's", name)
		}
		if reflect.DeepEqual(tables(using("my_owl", alpha(3), written(owlScript))), builtIn) {
			t.Errorf("%s: the script does not read alpha", name)
		}
	}
}

func BenchmarkScript(b *testing.B) {
	for name, s := range scriptSetups(b) {
		for _, strategy := range []string{"owl", "my_owl"} {
			s.Protocol = using(strategy, written(owlScript))
			b.Run(name+"/"+strategy, func(b *testing.B) {
				for b.Loop() {
					if _, err := replay.Run(b.Context(), s, replay.Seed{Seed: 1}); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

func TestAScriptCodesAPair(t *testing.T) {
	// The middle one of three has one field. Each end holds its own record, and so reads the other's.
	const text = "def both(records, me):\n    return [(records[0], records[1])] if len(records) == 2 else []"
	r := simtest.Run(t, replay.Setup{Trace: platoon(3, 11*time.Second), Channel: byHop(t, perfectHop), Warmup: time.Second,
		Protocol: using("both", written(text), func(c *Config) { c.C = 2 })}, 1)
	r.Want("awareness_by_hop", "blackout_fraction", 0, 0, int64(2))
}

func TestARateRuleSetsTheRate(t *testing.T) {
	p := platoon(3, 62*time.Second)
	p.Speed = 20
	for rule, want := range map[string]float64{
		"return me.speed / 5":     4,
		"return 1 + len(records)": (2 + 3 + 2) / 3.0,
		// Pauses of 0.5 s and 0.25 s take turns.
		"me.memory['n'] = me.memory.get('n', 0) + 1\n    return 2 if me.memory['n'] % 2 else 4": 2 / 0.75,
		"return round(2.5) + sum([r.ahead or not r.ahead for r in records]) - len(records)":     2,
	} {
		r := simtest.Run(t, replay.Setup{Trace: p, Channel: byHop(t, perfectHop), Warmup: 2 * time.Second, Protocol: ruled(rule)}, 1)
		r.Want("forwarding_summary", "beacon_rate_hz", want, 0.02)
	}
}

func TestARateRuleReadsTheBusyRatio(t *testing.T) {
	// Over one period, the ratio that a rule reads lies within a tenth of the one that the channel tallies.
	s := replay.Setup{Trace: platoon(2, 62*time.Second), Channel: disk.Default(), Warmup: 2 * time.Second, Protocol: using("single-hop")}
	busy := simtest.Run(t, s, 1).Get("channel_load", "busy_ratio")
	for factor, want := range map[string]float64{"0.9": 10, "1.1": 1} {
		s.Protocol = ruled("me.memory[0] = me.memory.get(0, 0) + 1\n    ratio = me.busy_ratio\n    if me.memory[0] <= 5: me.memory[1] = ratio\n    " +
			"return 10 if me.memory[0] < 5 or me.memory[1] > " + factor + " * " + strconv.FormatFloat(busy, 'f', -1, 64) + " else 1")
		simtest.Run(t, s, 1).Want("forwarding_summary", "beacon_rate_hz", want, 0.02)
	}
}

func TestAScriptsMistakesNameTheirLine(t *testing.T) {
	for body, want := range map[string]string{
		"return [r for r in records if r.agee > 1]":          "line 3 of the script, `return [r for r in records if r.agee > 1]`: record has no .agee field or method (did you mean .age?)",
		"while True:\n        pass":                          "line 3 of the script, `while True:`: it has not finished",
		"return [max(range(1000000000000))]":                 "line 3 of the script, `return [max(range(1000000000000))]`: range(1000000000000) is longer",
		"return f(records, me)":                              "called recursively",
		"return recods":                                      "line 3 of the script, `return recods`: undefined: recods",
		"return me.x ** 2":                                   "line 3 of the script, `return me.x ** 2`: got '**'",
		"seen.append(1)":                                     "line 3 of the script, `seen.append(1)`: append: cannot append to frozen list; keep what changes in me.memory",
		"print(me.x)":                                        "fail(value) shows a value",
		"return [getattr(me, 'alpha')]":                      "write me.alpha",
		"return [me.busy_ratio]":                             "this channel has no busy ratio",
		"records":                                            "line 2 of the script, `def f(records, me):`: f returned None; return a list",
		"return [r.age for r in records]":                    "f returned [0.",
		"return me.memory.setdefault(len(records), records)": "f returned [record(",
	} {
		s := replay.Setup{Trace: platoon(3, time.Second), Channel: byHop(t, perfectHop), Measure: replay.DefaultMeasure(),
			Protocol: using("f", written("seen = []\ndef f(records, me):\n    "+body))}
		if _, err := replay.Run(t.Context(), s, replay.Seed{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", body, err, want)
		}
	}
	for want, c := range map[string]*Config{
		"rule returned 0; return a rate in Hz": ruled("return 0"),
		"rule returned None":                   ruled("pass"),
		`did you mean "my_owl"`:                using("my_ow", written(owlScript)),
		"rename the function":                  using("owl", written("def owl(records, me): return records")),
		"must take two arguments":              using("f", written("def f(records): return records")),
	} {
		s := replay.Setup{Trace: platoon(3, time.Second), Channel: byHop(t, perfectHop), Measure: replay.DefaultMeasure(), Protocol: c}
		if _, err := replay.Run(t.Context(), s, replay.Seed{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
