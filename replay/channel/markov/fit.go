package markov

import (
	"context"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"beaconry/internal/fault"
	"beaconry/internal/param"
	"beaconry/replay/channel/markov/internal/chain"
	"beaconry/table"
)

// FitOptions are the settings of Fit.
type FitOptions struct {
	Order string `key:"order" doc:"how many past beacons the chain remembers: 0 to 16, or auto for the lowest that predicts held-out links as well as any"`
	ClassOptions
	Tail string        `key:"tail" oneof:"outage|none" doc:"with outage, recovery depends on how long an outage has lasted beyond the order; none gives the plain chain"`
	Tau  time.Duration `key:"tau" above:"0" max:"1h" doc:"an age above this is a blackout, in the validation tables"`
}

// DefaultFitOptions returns the settings that apply when none is given.
func DefaultFitOptions() FitOptions {
	return FitOptions{Order: "10", ClassOptions: DefaultClassOptions(), Tail: "outage", Tau: time.Second}
}

// Check refuses settings that cannot be.
func (o *ClassOptions) Check() error {
	if geometry, labels := o.split(); len(geometry) > 1 || len(labels) > 1 {
		return param.Errorf("by", "%q names too much; give hop or distance, one other column, or one of each", o.By)
	}
	if len(o.Edges) > 0 && o.geometry() != byDistance {
		return param.Errorf("edges", "only classes by distance have edges; set by to distance")
	}
	if !slices.IsSorted(o.Edges) {
		return param.Errorf("edges", "they must rise")
	}
	if len(o.Edges) == 0 && o.geometry() == byDistance && !(o.Bin > 0) {
		return param.Errorf("bin", "it must be above 0")
	}
	return nil
}

// Check refuses settings that cannot be.
func (o *FitOptions) Check() error {
	if n, err := strconv.Atoi(o.Order); !o.auto() && (err != nil || n < 0 || n > chain.MaxOrder) {
		return param.Errorf("order", "%q is impossible; give a whole number from 0 to %d, or auto", o.Order, chain.MaxOrder)
	}
	if o.Tau <= 0 {
		return param.Errorf("tau", "it must be above 0")
	}
	return o.ClassOptions.Check()
}

func (o *FitOptions) auto() bool { return strings.EqualFold(o.Order, "auto") }

// Fit estimates a model from an ingested log. The tables, fit_summary first, say how
// far to trust it. The model and the tables carry the log's warnings and Fit's own.
func Fit(ctx context.Context, logPath string, o FitOptions) (*Model, []*table.Table, error) {
	if err := o.Check(); err != nil {
		return nil, nil, fault.Usage("%w", err)
	}
	log, err := measure(ctx, logPath, o.ClassOptions)
	if err != nil {
		return nil, nil, err
	}
	tail := o.Tail != "none"
	orders, err := compareOrders(ctx, log.sequences, tail)
	if err != nil {
		return nil, nil, err
	}
	m := &Model{Meta: fitMeta(log.meta, &o), Period: log.period.Seconds(), By: o.geometry(), Label: o.Column(), Order: orders.choose()}
	if !o.auto() {
		m.Order, _ = strconv.Atoi(o.Order) // checked above
	}
	v := newValidation(log.period, o.Tau)
	for _, s := range log.sequences {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		fitted := s.estimate(m.Order, tail)
		s.P, s.Tail = fitted.P, fitted.Tail
		m.Classes = append(m.Classes, s.Class)
		v.add(s)
	}
	m.Warnings = append(m.Warnings, v.warnings()...)
	tables := []*table.Table{v.summary, v.pir, orders.table(m.Order), v.links}
	for _, t := range tables {
		name := t.Meta.Name
		t.Meta = m.Meta
		t.Meta.Name = name
	}
	return m, tables, nil
}

func fitMeta(log table.Meta, o *FitOptions) table.Meta {
	meta := table.Meta{Inputs: log.Inputs, Synthetic: log.Synthetic, Notes: log.Notes, Warnings: log.Warnings, Parameters: map[string]string{}}
	maps.Copy(meta.Parameters, log.Parameters)
	for _, f := range param.Fields(o) {
		if value := f.String(); value != "" {
			meta.Parameters[f.Key] = value
		}
	}
	return meta
}

func (s *sequence) estimate(order int, tail bool) chain.Chain {
	if len(s.bursts) == 0 {
		return chain.Chain{P: make([]float64, 1<<order)}
	}
	counts := chain.NewCounts(order)
	for _, b := range s.played() {
		counts.Add(b)
	}
	fitted := counts.Estimate(tail)
	for _, list := range [][]float64{fitted.P, fitted.Tail} {
		for i, p := range list { // shorter in the file, and the same after loading
			list[i], _ = strconv.ParseFloat(strconv.FormatFloat(p, 'g', 12, 64), 64)
		}
	}
	return fitted
}
