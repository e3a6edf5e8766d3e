// Package analysis pools the tallies of replications into tables with 95%
// confidence intervals.
package analysis

import (
	"context"
	"fmt"
	"slices"

	"beaconry/table"
)

// A Run is all the replications of one combination of settings.
type Run struct {
	// Labels start each of the run's rows: experiment, trace, channel, protocol
	// and the parameters.
	Labels       []Label
	Replications int
	// Tallies returns what a replication counted. It is called once for each, in order.
	Tallies func(replication int) ([]*table.Tally, error)

	// Baseline, if set, is another of the runs, with the same seed. The comparison
	// table sets the two side by side, replication by replication.
	Baseline     *Run
	BaselineName string
	// EachReplication adds a table NAME_by_replication beside each table.
	EachReplication bool
	// Refits are the same replications on other fits of the channel to its log.
	// How far they move a figure is added to its interval.
	Refits []*Run
}

// A Label is a column with its value in one run; nil is null.
type Label struct {
	table.Column
	Value any
}

// Tables returns one table for each name of a tally, sorted by name. A table has
// the labels of all the runs that have rows in it.
func Tables(ctx context.Context, runs []*Run) ([]*table.Table, error) {
	baselines := map[*Run][]*pool{}
	for _, r := range runs {
		if b := r.Baseline; b != nil && baselines[b] == nil {
			pools, err := gather(ctx, b)
			if err != nil {
				return nil, err
			}
			baselines[b] = pools
		}
	}
	var out sheets
	for _, r := range runs {
		pools := baselines[r]
		if pools == nil {
			var err error
			if pools, err = gather(ctx, r); err != nil {
				return nil, err
			}
		}
		own, err := gatherRefits(ctx, r, pools)
		if err != nil {
			return nil, err
		}
		baseline, err := gatherRefits(ctx, r.Baseline, baselines[r.Baseline])
		if err != nil {
			return nil, err
		}
		for _, p := range pools {
			refits := refittedOf(p.name, own, baseline)
			out.addPooled(r, p, refits)
			if r.EachReplication && len(p.figures) > 0 {
				out.addEach(r, p)
			}
			if r.Baseline != nil && r.Baseline != r {
				out.addComparison(r, p, findPool(baselines[r.Baseline], p.name), refits)
			}
		}
	}
	return out.tables()
}

// gatherRefits lets the run's own pools stand for a refit that counted nothing, as on a channel that was not fitted.
func gatherRefits(ctx context.Context, r *Run, own []*pool) (all [][]*pool, err error) {
	for i := 0; r != nil && i < len(r.Refits) && err == nil; i++ {
		all = append(all, nil)
		if all[i], err = gather(ctx, r.Refits[i]); all[i] == nil {
			all[i] = own
		}
	}
	return all, err
}

func gather(ctx context.Context, r *Run) ([]*pool, error) {
	var pools []*pool
	for replication := range r.Replications {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		tallies, err := r.Tallies(replication)
		if err != nil {
			return nil, err
		}
		for _, t := range tallies {
			p := findPool(pools, t.Name)
			if p == nil {
				p = newPool(t, r.EachReplication)
				pools = append(pools, p)
			}
			if !slices.Equal(p.keys, t.Keys) || !slices.Equal(p.figures, t.Figures) {
				return nil, fmt.Errorf("the replications of one run disagree on the columns of %s", t.Name)
			}
			p.add(replication, t)
		}
	}
	for _, p := range pools {
		p.sort()
	}
	return pools, nil
}

func findPool(pools []*pool, name string) *pool {
	if i := slices.IndexFunc(pools, func(p *pool) bool { return p.name == name }); i >= 0 {
		return pools[i]
	}
	return nil
}
