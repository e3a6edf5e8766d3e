// Package fit turns stored beacon logs into models of the channel, a Markov chain or
// a calibrated radio, and tests each on data that it was not fitted to.
package fit

import (
	"context"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"beaconry/internal/chain"
	"beaconry/internal/fault"
	"beaconry/internal/param"
	"beaconry/internal/sequence"
	"beaconry/internal/unit"
	"beaconry/table"
)

// ClassOptions divide the beacons of a log into classes: By, and for classes by distance Bin or Edges.
type ClassOptions = sequence.ClassOptions

// ChainOptions are the settings of Chain.
type ChainOptions struct {
	Order string `key:"order" doc:"how many past beacons the chain remembers: 0 to 16, or auto for the lowest that predicts held-out links as well as any"`
	ClassOptions
	Tail string        `key:"tail" oneof:"outage|none" doc:"with outage, recovery depends on how long an outage has lasted beyond the order; none gives the plain chain"`
	Tau  time.Duration `key:"tau" above:"0" max:"1h" doc:"an age above this is a blackout, in the validation tables"`
}

// DefaultChainOptions returns the settings that apply when none is given.
func DefaultChainOptions() ChainOptions {
	return ChainOptions{Order: "10", ClassOptions: sequence.DefaultClassOptions(), Tail: "outage", Tau: time.Second}
}

// Check refuses settings that cannot be.
func (o *ChainOptions) Check() error {
	if n, err := strconv.Atoi(o.Order); !o.auto() && (err != nil || n < 0 || n > chain.MaxOrder) {
		return param.Errorf("order", "%q is impossible; give a whole number from 0 to %d, or auto", o.Order, chain.MaxOrder)
	}
	if o.Tau <= 0 {
		return param.Errorf("tau", "it must be above 0")
	}
	return o.ClassOptions.Check()
}

func (o *ChainOptions) auto() bool { return strings.EqualFold(o.Order, "auto") }

// Chain estimates a Markov model from an ingested log. The tables, fit_summary first, say
// how far to trust it. The model and the tables carry the log's warnings and the fit's own.
func Chain(ctx context.Context, logPath string, o ChainOptions) (*table.Model, []*table.Table, error) {
	if err := o.Check(); err != nil {
		return nil, nil, fault.Usage("%w", err)
	}
	log, err := sequence.Divide(ctx, logPath, o.ClassOptions)
	if err != nil {
		return nil, nil, err
	}
	e := estimator{tail: o.Tail != "none"}
	orders, err := compareOrders(ctx, log.Classes, e.tail)
	if err != nil {
		return nil, nil, err
	}
	if e.order = orders.choose(); !o.auto() {
		e.order, _ = strconv.Atoi(o.Order) // checked above
	}
	m := &table.Model{Meta: describe(log.Meta, &o), Period: log.Period.Seconds(), By: log.By, Label: log.Label, Order: e.order,
		Neighbours: log.Neighbours, Stretches: log.Stretches()}
	s, pir := newSummary(log, o.Tau), newPIRTable()
	for _, c := range log.Classes {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		runs, class := sequence.Spliced(c.Runs), c.Class
		fitted := e.estimate(runs)
		class.P, class.Tail, class.Outages = fitted.P, fitted.Tail, outagesByStretch(runs, len(m.Stretches))
		m.Classes = append(m.Classes, class)
		hazards := fitted.Hazards()
		s.add(c, hazards.Figures(s.tau))
		s.checkChain(c, runs, hazards.Figures(s.tau))
		addPIRs(pir, c, hazards, s.period, s.tau)
	}
	held, err := holdOut(ctx, log, measuredByStretch(log, s.tau), s.tau, e.predictor(log, s.tau))
	if err != nil {
		return nil, nil, err
	}
	m.Warnings = append(m.Warnings, s.warnings()...)
	places, err := byPlace(ctx, logPath)
	return m, labelled(m.Meta, append([]*table.Table{s.classes, pir, orders.table(m.Order), s.links, held.table(), held.errors()}, places...)...), err
}

// describe returns the description of what is fitted to a log with some options.
func describe(log table.Meta, options any) table.Meta {
	meta := table.Meta{Inputs: log.Inputs, Synthetic: log.Synthetic, Notes: log.Notes, Warnings: log.Warnings, Parameters: map[string]string{}}
	maps.Copy(meta.Parameters, log.Parameters)
	for _, f := range param.Fields(options) {
		if value := f.String(); value != "" {
			meta.Parameters[f.Key] = value
		}
	}
	return meta
}

// labelled gives tables a fit's description.
func labelled(meta table.Meta, tables ...*table.Table) []*table.Table {
	for _, t := range tables {
		meta.Name = t.Meta.Name
		t.Meta = meta
	}
	return tables
}

type estimator struct {
	order int
	tail  bool
}

// estimate fits a chain to spliced runs.
func (e estimator) estimate(runs []sequence.Run) chain.Chain {
	if len(runs) == 0 {
		return chain.Chain{P: make([]float64, 1<<e.order)}
	}
	counts := chain.NewCounts(e.order)
	for _, r := range runs {
		counts.Add(r.Burst)
	}
	fitted := counts.Estimate(e.tail)
	for _, list := range [][]float64{fitted.P, fitted.Tail} {
		for i, p := range list { // shorter in the file, and the same after loading
			list[i] = unit.Round(p, 12)
		}
	}
	return fitted
}

// figures returns the long-run figures of the chain for some spliced runs. With
// a tail they are those of the runs themselves, which spares the estimate.
func (e estimator) figures(runs []sequence.Run, tau float64) chain.Figures {
	if e.tail && e.order > 0 && len(runs) > 0 {
		return periodicSums(runs, tau).Figures()
	}
	return e.estimate(runs).Hazards().Figures(tau)
}

// periodicSums adds up spliced runs as a chain sees them.
func periodicSums(runs []sequence.Run, tau float64) (sums chain.Sums) {
	for _, r := range runs {
		sums.Add(r.Burst, tau)
	}
	return sums
}

// predictor predicts the long-run figures of a class's chain for all its stretches.
func (e estimator) predictor(log *sequence.Log, tau float64) predictor {
	var runs []sequence.Run
	return func(training []bool, wanted []bool) func(class, stretch int) chain.Figures {
		figures := make([]chain.Figures, len(log.Classes))
		for i, c := range log.Classes {
			if !wanted[i] {
				continue
			}
			runs = slices.DeleteFunc(append(runs[:0], c.Runs...), func(r sequence.Run) bool { return !training[r.Stretch] })
			if figures[i] = unknown; len(runs) > 0 {
				figures[i] = e.figures(sequence.Spliced(runs), tau)
			}
		}
		return func(class, _ int) chain.Figures { return figures[class] }
	}
}

func measuredByStretch(log *sequence.Log, tau float64) [][]chain.Sums {
	measured := make([][]chain.Sums, len(log.Classes))
	for i, c := range log.Classes {
		measured[i] = make([]chain.Sums, len(log.Stretches()))
		for _, r := range c.Runs {
			r.AddTo(&measured[i][r.Stretch], tau)
		}
	}
	return measured
}

// outagesByStretch returns the Outages of a table.Class.
func outagesByStretch(runs []sequence.Run, stretches int) [][]int {
	counts, lists := make([]map[int]int, stretches), make([][]int, stretches)
	for _, r := range runs {
		if counts[r.Stretch] == nil {
			counts[r.Stretch] = map[int]int{}
		}
		if r.Received > 1 {
			counts[r.Stretch][0] += int(r.Received) - 1
		}
		counts[r.Stretch][min(int(r.Lost), chain.MaxTail)]++
	}
	for i, byLength := range counts {
		lists[i] = []int{}
		for _, length := range slices.Sorted(maps.Keys(byLength)) {
			lists[i] = append(lists[i], length, byLength[length])
		}
	}
	return lists
}
