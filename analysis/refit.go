package analysis

import (
	"math"

	"beaconry/table"
)

// A refitted holds a run's pools of one tally on each refit of its channel, and those of its baseline. A pool may be nil.
type refitted struct{ pools, baselines []*pool }

func refittedOf(name string, own, baseline [][]*pool) (r refitted) {
	for i, pools := range own {
		r.pools, r.baselines = append(r.pools, findPool(pools, name)), append(r.baselines, nil)
		if i < len(baseline) {
			r.baselines[i] = findPool(baseline[i], name)
		}
	}
	return r
}

func (p *pool) row(id string) *pooledRow {
	if p == nil {
		return nil
	}
	return p.index[id]
}

// widen adds to an interval how far the figure moves when the channel is refitted. The replications'
// error and the fit's are independent, so their squares add up. More replications narrow only the first.
func (e estimate) widen(others []float64) estimate {
	squares, n := 0.0, 0
	for _, v := range others {
		if miss := square(v - e.value); !math.IsNaN(miss) && !math.IsInf(miss, 0) {
			squares, n = squares+miss, n+1
		}
	}
	if squares == 0 {
		return e
	}
	half := critical(n+1) * math.Sqrt(squares/float64(n))
	return estimate{e.value, e.value - math.Hypot(e.value-e.low, half), e.value + math.Hypot(e.high-e.value, half)}
}

// figure returns a row's estimate, with the fit's uncertainty in its interval.
func (r refitted) figure(row *pooledRow, i int, f table.Figure) estimate {
	var values []float64
	for _, p := range r.pools {
		if other := p.row(row.id); other != nil {
			values = append(values, other.estimate(i, f).value)
		}
	}
	e := row.estimate(i, f).widen(values)
	if f.Estimate == table.Quantile {
		e.low = max(e.low, 0)
	}
	return estimate{e.value, bound(e.low, f), bound(e.high, f)}
}

// comparison widens a comparison with the baseline. Where the two runs share their channel, much of its uncertainty cancels.
func (r refitted) comparison(c comparison, id string, i int, f table.Figure) comparison {
	var differences, logRatios []float64
	for k, p := range r.pools {
		if ours, theirs := p.row(id), r.baselines[k].row(id); ours != nil && theirs != nil {
			other := compare(ours.samples, theirs.samples, i, f)
			differences, logRatios = append(differences, other.difference.value), append(logRatios, math.Log(other.ratio.value))
		}
	}
	if differences != nil {
		log := estimate{math.Log(c.ratio.value), math.Log(c.ratio.low), math.Log(c.ratio.high)}.widen(logRatios)
		c.difference, c.ratio.low, c.ratio.high = c.difference.widen(differences), math.Exp(log.low), math.Exp(log.high)
	}
	return c
}
