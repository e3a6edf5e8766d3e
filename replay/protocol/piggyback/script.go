package piggyback

import (
	"cmp"
	"slices"
	"time"

	"go.starlark.net/starlark"

	"beaconry/internal/fault"
	"beaconry/internal/param"
	"beaconry/replay/protocol/internal/script"
)

// The rates that a rule may choose, which are those of Config.Rate.
const lowestRate, highestRate = 0.01, 1000

// scriptParameters are the protocol's parameters that a script can read.
var scriptParameters = []string{"alpha", "congested", "p"}

// checkScript refuses a script that does not compile, or lacks a function that the settings name.
func (c *Config) checkScript() error {
	s, err := script.Compile(c.Script)
	if err != nil {
		return param.Errorf("script", "%v", err)
	}
	_, builtIn := strategies[c.Strategy]
	switch strategy := s.Function(c.Strategy); {
	case builtIn && strategy != nil:
		return param.Errorf("script", "%v", s.Blame(strategy, "is also the name of a built-in strategy; rename the function"))
	case !builtIn && strategy == nil:
		return param.Errorf("strategy", "unknown strategy %q; %s", c.Strategy, fault.Suggest(c.Strategy, append(strategyNames(), s.Functions()...)))
	case c.RateRule == "":
	case s.Function(c.RateRule) == nil:
		return param.Errorf("rate_rule", "there is no function %q; define it under the key script", c.RateRule)
	case c.Generation != "periodic" || c.DCC || c.Jitter > 0:
		return param.Errorf("rate_rule", "the rule alone times the beacons; remove generation, dcc and jitter")
	}
	for _, name := range []string{c.Strategy, c.RateRule} {
		if f := s.Function(name); f != nil && f.NumParams() != 2 {
			return param.Errorf("script", "%v", s.Blame(f, "must take two arguments, as in def %s(records, me)", name))
		}
	}
	return nil
}

// strategy returns the registered strategy of that name, or else the script's. Its Uses include those of the rate rule.
func (c *Config) strategy() Strategy {
	s, builtIn := strategies[c.Strategy]
	if !builtIn {
		s = Strategy{Name: c.Strategy, Uses: []string{"m"}, Select: scriptedSelect}
	}
	if !c.scripted() {
		return s
	}
	if text, err := script.Compile(c.Script); err == nil {
		s.Uses = slices.Concat(s.Uses, slices.DeleteFunc(slices.Clone(scriptParameters), func(key string) bool { return !text.Mentions(key) }))
	}
	return s
}

func (c *Config) scripted() bool {
	_, builtIn := strategies[c.Strategy]
	return !builtIn || c.RateRule != ""
}

// call calls a function of the script with the vehicle's records and the vehicle. It returns nil after a failure.
func (a *agent) call(name string) starlark.Value {
	f := a.fleet
	if a.me == nil {
		a.me = &scriptVehicle{agent: a, memory: new(starlark.Dict), since: a.entered}
	}
	a.takeSides()
	a.me.calls++
	records, list := make([]scriptRecord, len(a.entries)), make([]starlark.Value, len(a.entries))
	for i, e := range f.sides[:len(a.entries)] {
		records[i] = scriptRecord{Entry: *e, entry: e, holder: a.me, call: a.me.calls}
		list[i] = &records[i]
	}
	result, err := f.script.Call(f.script.Function(name), starlark.NewList(list), a.me)
	if err != nil {
		f.world.Fail(fault.Usage("%w", err))
	}
	return result
}

// refuse fails the replication because of what a function has returned.
func (a *agent) refuse(name string, result starlark.Value, remedy string) {
	s := a.fleet.script
	a.fleet.world.Fail(fault.Usage("%w", s.Blame(s.Function(name), "returned %.60s; %s", result.String(), remedy)))
}

// scriptedSelect fills the beacon from the front of the list that the script returns. A pair is coded.
func scriptedSelect(v *View) {
	const remedy = "return a list of the records that it was given, or of pairs of them"
	a, name := v.fleet.sending, v.Config.Strategy
	result := a.call(name)
	if result == nil {
		return
	}
	list, ok := result.(starlark.Indexable)
	if !ok {
		a.refuse(name, result, remedy)
		return
	}
	for i := 0; i < list.Len() && v.free > 0; i++ {
		item := list.Index(i)
		first, second := a.me.entryOf(item), (*Entry)(nil)
		if pair, ok := item.(starlark.Indexable); ok && pair.Len() == 2 {
			if second = a.me.entryOf(pair.Index(1)); second != nil {
				first = a.me.entryOf(pair.Index(0))
			}
		}
		if first == nil {
			a.refuse(name, starlark.NewList([]starlark.Value{item}), remedy)
			return
		}
		if second != nil || !first.chosen {
			v.AddCoded(first, second)
		}
	}
}

// ruledPause asks the rate rule for the time to the next beacon.
func (a *agent) ruledPause() time.Duration {
	name := a.Config.RateRule
	result := cmp.Or(a.call(name), starlark.Value(starlark.Float(a.Config.Rate)))
	rate, _ := starlark.AsFloat(result)
	if rate >= lowestRate && rate <= highestRate {
		return periodOf(rate)
	}
	a.refuse(name, result, "return a rate in Hz, from 0.01 to 1000")
	return a.fleet.period
}
