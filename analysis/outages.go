package analysis

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"beaconry/table"
)

// Outages are rare and differ widely in length, so a few replications mostly hold too few of the
// long ones, and their spread then understates the error. This file has the interval that allows for that.

// gamma returns the interval of a sum of rare amounts that has a margin by Student's t (Fay and Feuer).
// Its upper end allows for one more amount, of a given size.
func gamma(sum, half, more float64) (low, high float64) {
	variance := square(half / distuv.UnitNormal.Quantile(0.975))
	return gammaQuantile(0.025, sum, variance), gammaQuantile(0.975, sum+more, variance+more*more)
}

// gammaQuantile is that of the gamma distribution with a mean and a variance.
func gammaQuantile(level, mean, variance float64) float64 {
	const nearlyNormal, nearlyZero = 1e6, 0.01 // shapes
	switch shape := mean * mean / variance; {
	case math.IsNaN(variance):
		return math.NaN()
	case !(mean > 0) || variance == 0:
		return max(0, mean)
	case shape > nearlyNormal:
		return mean + distuv.UnitNormal.Quantile(level)*math.Sqrt(variance)
	default:
		shape = max(shape, nearlyZero)
		return distuv.Gamma{Alpha: shape, Beta: shape / mean}.Quantile(level)
	}
}

// outageInterval is the interval of a figure that outages carry. The one more outage is of the length
// that carries most of the mean age, and counts the less, the more of that length have been seen.
func (row *pooledRow) outageInterval(r ratio, half float64, f table.Figure) (low, high float64) {
	length, known := max(row.outages.Length, row.ages.carryingLength()), row.outages.Length > 0
	if !known {
		length *= 2 // the longest have probably not been seen
	}
	length = min(length, row.outages.Window)
	if f.Outages == table.AgeAbove {
		floor := min(f.Level, r.value)
		more := max(0, length*(length/2-r.value)) / (1 + row.ages.reaching(length))
		low, high = gamma(r.value-floor, half, more/r.weight)
		return floor + low, floor + high
	}
	length = max(length, 2*f.Level)
	more, seen := length-f.Level, row.ages.reaching(length)
	if blackouts := row.ages.reaching(f.Level); blackouts == 0 && !known {
		more = row.outages.Window
	} else if length == 2*f.Level {
		seen = blackouts
	}
	if r.value > 0.5 { // now it is the time outside outages that is rare
		if more = 0; r.value > 1-1e-9 {
			more = row.outages.Window
		}
		low, high = gamma(1-r.value, half, more/r.weight)
		return 1 - high, 1 - low
	}
	return gamma(r.value, half, more/(1+seen)/r.weight)
}

// moment returns the integral, over the time with an age above a limit, of a function of that age.
func (d *distribution) moment(above float64, f func(age float64) float64) (sum float64) {
	for bin := table.AgeBin(above); bin < len(d.above); bin++ {
		sum += d.timeIn(bin) * f((table.AgeEdge(bin)+table.AgeEdge(bin+1))/2)
	}
	return sum
}

// reaching returns how many outages reached an age, since each spends the same time in each bin that it crosses.
func (d *distribution) reaching(age float64) float64 {
	bin := table.AgeBin(age + 1e-9)
	return d.timeIn(bin) / (table.AgeEdge(bin+1) - table.AgeEdge(bin))
}

// carryingLength returns the mean length of the gaps, each weighted by the age that it adds above the median.
func (d *distribution) carryingLength() float64 {
	if d.n == 0 {
		return 0
	}
	median, _ := d.invert(0.5)
	usual := 2 * median // a gap of length L weighs L·(L − usual)
	weight := d.moment(usual, func(age float64) float64 { return 2*age - usual })
	if !(weight > 0) {
		return d.oldest
	}
	return min(d.oldest, d.moment(usual, func(age float64) float64 { return age * (3*age - 2*usual) })/weight)
}

// fewOutages is the effective number of outages below which a row is marked.
const fewOutages = 10

// restsOnFew reports whether a few outages carry a tenth or more of one of the row's figures.
// The effective number of some amounts is their sum squared, over the sum of their squares.
func (row *pooledRow) restsOnFew(figures []table.Figure) bool {
	d, tau := &row.ages, math.Inf(1)
	for _, f := range figures {
		if f.Outages == table.TimeAbove {
			tau = f.Level
		}
	}
	for i, f := range figures {
		if f.Outages == table.NoOutages || d.oldest <= tau {
			continue
		}
		sum, squares := d.moment(tau, func(float64) float64 { return 1 }), d.moment(tau, func(age float64) float64 { return 2 * (age - tau) })
		if f.Outages == table.AgeAbove {
			sum = d.moment(tau, func(age float64) float64 { return age })
			squares = d.moment(tau, func(age float64) float64 { return age * (age*age - tau*tau) })
		}
		if r := pooled(row.samples, i); sum > 0.1*r.value*r.weight && sum*sum < fewOutages*squares {
			return true
		}
	}
	return false
}
