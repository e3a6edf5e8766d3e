package analysis

import (
	"math"

	"beaconry/table"
)

var comparisonFigures = floats("value", "baseline_value",
	"difference", "difference_lo", "difference_hi", "ratio", "ratio_lo", "ratio_hi")

// addComparison sets each figure beside the baseline's. Both met the same
// losses in a replication, so the intervals are of the paired errors.
func (s *sheets) addComparison(r *Run, p, baseline *pool, refits refitted) {
	if baseline == nil || len(p.figures) != len(baseline.figures) {
		return
	}
	keys := append([]table.Column{{Name: "baseline"}, {Name: "table"}, {Name: "figure"}}, p.keys...)
	b := block{labels: r.Labels, keys: keys, figures: comparisonFigures}
	for i, f := range p.figures {
		if f.Estimate == table.Quantile || f.Estimate == table.Total {
			continue
		}
		for _, row := range p.rows {
			if other := baseline.index[row.id]; other != nil {
				cells := append([]any{r.BaselineName, p.name, f.Name}, row.key...)
				c := refits.comparison(compare(row.samples, other.samples, i, f), row.id, i, f)
				b.rows = append(b.rows, append(cells, c.value, c.baseline, c.difference.value, c.difference.low, c.difference.high, c.ratio.value, c.ratio.low, c.ratio.high))
			}
		}
	}
	if len(b.rows) > 0 {
		s.add("comparison", b)
	}
}

type comparison struct {
	value, baseline   float64
	difference, ratio estimate
}

func compare(ours, theirs []sample, figure int, f table.Figure) comparison {
	a, b := pooled(ours, figure), pooled(theirs, figure)
	var differences, logRatios float64
	for len(ours)+len(theirs) > 0 {
		var x, y float64
		next := min(firstReplication(ours), firstReplication(theirs))
		if firstReplication(ours) == next {
			x, ours = a.influence(ours[0].sums[figure]), ours[1:]
		}
		if firstReplication(theirs) == next {
			y, theirs = b.influence(theirs[0].sums[figure]), theirs[1:]
		}
		differences += square(x - y)
		logRatios += square(x/a.value - y/b.value)
	}
	n, value, base := min(a.n, b.n), bound(a.value, f), bound(b.value, f)
	difference, half := value-base, margin(differences, n)
	quotient, factor := value/base, math.Exp(margin(logRatios, n))
	if neverSeen(value, half, f) && neverSeen(base, half, f) {
		half, factor = math.NaN(), math.NaN()
	}
	if f.Estimate == table.Signed {
		quotient = math.NaN()
	}
	return comparison{value, base, estimate{difference, difference - half, difference + half}, estimate{quotient, quotient / factor, quotient * factor}}
}

func firstReplication(samples []sample) int {
	if len(samples) == 0 {
		return math.MaxInt
	}
	return samples[0].replication
}
