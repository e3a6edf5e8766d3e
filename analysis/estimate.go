package analysis

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/stat/distuv"

	"beaconry/table"
)

// An estimate is a figure with its 95% interval. What is unknown is NaN.
type estimate struct{ value, low, high float64 }

func bare(value float64) estimate { return estimate{value, math.NaN(), math.NaN()} }

var criticalValues sync.Map

// critical returns the 97.5% point of Student's t for n replications.
func critical(n int) float64 {
	t, ok := criticalValues.Load(n)
	if !ok {
		t = distuv.StudentsT{Sigma: 1, Nu: float64(n - 1)}.Quantile(0.975)
		criticalValues.Store(n, t)
	}
	return t.(float64)
}

// A ratio is summed amounts over summed weights. Replications are independent
// but the instants within one are not, so its error comes from how the
// replications differ (the delta method).
type ratio struct {
	value, weight float64
	n             int // replications with any weight
}

func pooled(samples []sample, figure int) ratio {
	var r ratio
	for _, s := range samples {
		if sum := s.sums[figure]; sum.Weight > 0 {
			r.value += sum.Amount
			r.weight += sum.Weight
			r.n++
		}
	}
	r.value /= r.weight
	return r
}

// influence returns one replication's part in the ratio's error.
func (r ratio) influence(s table.Sum) float64 {
	if s.Weight <= 0 {
		return 0
	}
	return (s.Amount - r.value*s.Weight) / r.weight
}

// margin returns half the interval, from the summed squares of n influences.
func margin(squares float64, n int) float64 {
	if n < 2 {
		return math.NaN()
	}
	return critical(n) * math.Sqrt(max(0, squares)*float64(n)/float64(n-1))
}

func (row *pooledRow) estimate(figure int, f table.Figure) estimate {
	switch f.Estimate {
	case table.Quantile:
		return row.ages.quantile(f.Level)
	case table.Total:
		total := 0.0
		for _, s := range row.samples {
			total += s.sums[figure].Amount
		}
		return bare(total)
	}
	r, squares := pooled(row.samples, figure), 0.0
	for _, s := range row.samples {
		squares += square(r.influence(s.sums[figure]))
	}
	half := margin(squares, r.n)
	e := estimate{r.value, r.value - half, r.value + half}
	switch {
	case r.n < 2:
	case f.Outages != table.NoOutages:
		e.low, e.high = row.outageInterval(r, half, f)
	case f.Estimate == table.Chance:
		e.low, e.high = wilson(r, squares)
	case neverSeen(r.value, half, f):
		e = bare(r.value)
	case f.Estimate == table.Share && e.low < 0 && r.value < 0.5:
		_, e.high = gamma(r.value, half, r.value/float64(row.replicationsOff(figure, 0)))
	case f.Estimate == table.Share && e.high > 1:
		_, missed := gamma(1-r.value, half, (1-r.value)/float64(row.replicationsOff(figure, 1)))
		e.low = 1 - missed
	}
	e.low, e.high = min(e.low, e.value), max(e.high, e.value)
	return estimate{bound(e.value, f), bound(e.low, f), bound(e.high, f)}
}

// neverSeen reports whether a figure is 0, or a share is whole, in every replication. Their
// agreement then says nothing about how rare the exception is.
func neverSeen(value, half float64, f table.Figure) bool {
	const rounding = 1e-9
	return value == 0 && half == 0 || (f.Estimate == table.Share || f.Estimate == table.Signed) && half < rounding && math.Abs(1-value) < rounding
}

// replicationsOff returns in how many replications a figure differs from a value, and at least 1.
func (row *pooledRow) replicationsOff(figure int, value float64) (n int) {
	for _, s := range row.samples {
		if sum := s.sums[figure]; math.Abs(sum.Amount-value*sum.Weight) > 1e-12*sum.Weight {
			n++
		}
	}
	return max(n, 1)
}

// bound keeps a number within what its figure can be.
func bound(v float64, f table.Figure) float64 {
	switch f.Estimate {
	case table.Share, table.Chance:
		return min(1, max(0, v))
	case table.Mean:
		return max(0, v)
	}
	return v
}

// wilson returns the score interval, which does not shrink to a point when every
// trial succeeds. Trials of one replication may be alike, so their number is
// cut to what the spread between replications supports (Korn and Graubard), but
// not below one for each replication.
func wilson(r ratio, squares float64) (low, high float64) {
	z := distuv.UnitNormal.Quantile(0.975)
	p, trials := r.value, float64(r.n)
	if p > 0 && p < 1 {
		supported := p * (1 - p) * square(z/margin(squares, r.n))
		trials = max(trials, min(supported, r.weight*square(z/critical(r.n))))
	}
	scale := 1 + z*z/trials
	centre, half := (p+z*z/(2*trials))/scale, z*math.Sqrt(p*(1-p)/trials+square(z/(2*trials)))/scale
	return min(p, centre-half), max(p, centre+half)
}

func square(v float64) float64 { return v * v }
