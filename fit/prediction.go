package fit

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// pieces are the training data of one class. Their misses show how far off a new recording may be.
type pieces struct {
	stretches, recordings []trial
	all                   trial
}

// piecesOf is given a trial for each stretch, and the number of each stretch's recording.
func piecesOf(trials []trial, training []bool, recordings []int) (p pieces) {
	last := -1
	for stretch, t := range trials {
		if !training[stretch] || t.measured.Slots == 0 {
			continue
		}
		if recordings[stretch] != last {
			p.recordings, last = append(p.recordings, trial{}), recordings[stretch]
		}
		p.stretches = append(p.stretches, t)
		p.recordings[len(p.recordings)-1].merge(t)
		p.all.merge(t)
	}
	return p
}

// angle returns the angle whose squared sine is a share. It varies about equally near 0, 1/2 and 1.
func angle(share float64) float64 { return math.Asin(math.Sqrt(min(share, 1))) }

// miss returns by what angle the prediction of figure i is off.
func (t trial) miss(i int) float64 {
	measured, predicted := t.figure(i)
	return angle(measured) - angle(predicted)
}

// interval returns where figure i of a new recording lies with a chance of 95%. Its variance is the sum of
// chance in that recording and in the training data, of how recordings differ, and of the model's own misfit.
func (p pieces) interval(t trial, i int, tau float64) interval {
	if len(p.stretches) < 2 {
		return interval{math.NaN(), math.NaN()}
	}
	chance := p.chance(i, tau)
	within, between := chance/t.measured.Slots+chance/p.all.measured.Slots+math.Pow(p.all.miss(i), 2), p.between(i, chance)
	// Satterthwaite's degrees of freedom, of which a few recordings give few.
	freedom := square(within+between) / (within*within/float64(len(p.stretches)-1) + between*between/float64(max(len(p.recordings)-1, 1)))
	half := distuv.StudentsT{Sigma: 1, Nu: freedom}.Quantile(0.975) * math.Sqrt(within+between)
	share := func(angle float64) float64 { return math.Pow(math.Sin(min(max(angle, 0), math.Pi/2)), 2) }
	_, predicted := t.figure(i)
	return interval{share(angle(predicted) - half), share(angle(predicted) + half)}
}

// chance returns the variance of the angle times the number of beacons, from how the stretches differ.
// It is at least what it would be if each blackout limit's worth of beacons were one independent trial.
func (p pieces) chance(i int, tau float64) float64 {
	share, predicted := p.all.figure(i)
	squares, n := 0.0, float64(len(p.stretches))
	for _, s := range p.stretches {
		m, q := s.figure(i)
		squares += square(s.measured.Slots * (m - q - (share - predicted)))
	}
	alike := max(tau, 1) // beacons that make one trial
	if share > 0 && share < 1 {
		alike = max(alike, squares*n/(n-1)/p.all.measured.Slots/(share*(1-share)))
	}
	return alike / 4
}

// between returns the variance between recordings, beyond that which chance explains.
func (p pieces) between(i int, chance float64) float64 {
	if len(p.recordings) < 2 {
		return 0
	}
	// Weights that level off keep the shortest recordings, whose misses are mostly chance, from deciding it.
	var excess, weights float64
	n, mean := float64(len(p.recordings)), p.all.measured.Slots/float64(len(p.recordings))
	for _, r := range p.recordings {
		weight := min(r.measured.Slots, mean)
		excess, weights = excess+weight*(math.Pow(r.miss(i)-p.all.miss(i), 2)*n/(n-1)-chance/r.measured.Slots), weights+weight
	}
	return max(excess/weights, 0) * (1 + 1/n)
}

func square(v float64) float64 { return v * v }
