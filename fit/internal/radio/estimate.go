package radio

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"beaconry/internal/sequence"
	"beaconry/table"
)

// A Choice says whether a part of the model is fitted.
type Choice int

// With IfShown a part is fitted if the log clearly shows it.
const (
	IfShown Choice = iota
	Always
	Never
)

// A Shape says which parts a model has.
type Shape struct{ SecondSlope, Shadowing Choice }

// An Estimator fits radios to the stretches of one log.
type Estimator struct {
	*likelihood
	shape Shape
}

// NewEstimator needs counts with at least one beacon.
func NewEstimator(c *Counts, shape Shape) *Estimator { return &Estimator{newLikelihood(c), shape} }

// A Fit is a radio with what it was fitted to.
type Fit struct {
	problem *problem
	point
}

// Propagation returns what was fitted.
func (f *Fit) Propagation() table.Propagation { return f.propagation() }

// Fit fits a radio to the training stretches, and to nothing else. It returns nil if they have no beacon.
func (e *Estimator) Fit(training []bool) *Fit {
	const firstOvercount = 10
	weights := make([]float64, len(training))
	for i, used := range training {
		if used {
			weights[i] = 1
		}
	}
	p := e.problem(weights, firstOvercount)
	if floats.Sum(p.weights) == 0 {
		return nil
	}
	at := p.maximise(p.start().with(e.shape.Shadowing != Never, shadowing, shadowingDistance))
	p.measureOvercount(at)
	at = p.maximise(at.model)
	if e.shape.SecondSlope != Never { // one that flattens out comes from a few good places far away, or from silence that was cut
		if bent := p.bend(at); e.shape.SecondSlope == Always || bent.x[farExponent] > bent.x[exponent] && p.clearlyBetter(bent, at) {
			at = bent
		}
	}
	if lossy := p.maximise(at.with(true, residualLoss)); p.clearlyBetter(lossy, at) {
		at = lossy
		if at.has[breakpoint] && e.shape.SecondSlope == IfShown {
			at = p.without(at, breakpoint, farExponent)
		}
	}
	if e.shape.Shadowing == IfShown {
		at = p.without(at, shadowing, shadowingDistance)
	}
	if p.measureOvercount(at); at.value(nakagamiM) > weakestFading {
		at.has[nakagamiM] = false
	}
	return &Fit{p, p.maximise(at.model)}
}

// weakestFading is the m above which fading, at under 0.5 dB, is taken to be none.
const weakestFading = 80

// start returns usual values, with the level at which they fit best.
func (p *problem) start() model {
	m := model{x: usual(), pivot: p.distanceAt(0.5)}.with(true, margin, exponent, shadowing, shadowingDistance, nakagamiM).with(p.WithRSSI, threshold, softness)
	if p.WithRSSI {
		readings, n := map[int]int{}, 0
		for i, s := range p.singles {
			if s.outcome != lost && s.outcome != received {
				readings[int(s.outcome)], n = readings[int(s.outcome)]+int(math.Ceil(p.weights[i])), n+int(math.Ceil(p.weights[i]))
			}
		}
		if n > 0 {
			m.x[threshold] = parameters[threshold].clamp(fromTop(readings, n*995/1000))
		}
	}
	best := p.evaluate(m)
	for m.x[margin] = -20; m.x[margin] <= 70; m.x[margin] += 5 {
		if at := p.evaluate(m); at.score > best.score {
			best = at
		}
	}
	return best.model
}

// distanceAt returns the distance below which a share of the beacons were sent.
func (p *problem) distanceAt(share float64) float64 {
	byBin := make([]float64, len(p.distances))
	for i, s := range p.singles {
		byBin[s.bin] += p.weights[i]
	}
	floats.CumSum(byBin, byBin)
	bin, _ := slices.BinarySearch(byBin, share*byBin[len(byBin)-1])
	return p.distances[bin]
}

// bend adds a second slope. The likelihood may have several peaks in the breakpoint, so it is tried near and far.
func (p *problem) bend(straight point) (best point) {
	for i, share := range []float64{0.15, 0.6} {
		m := straight.with(true, breakpoint, farExponent)
		m.x[breakpoint], m.x[farExponent] = parameters[breakpoint].clamp(math.Log(p.distanceAt(share))), m.x[exponent]
		if at := p.maximise(m); i == 0 || at.score > best.score {
			best = at
		}
	}
	return best
}

// without takes parameters away, unless the model is clearly better with them.
func (p *problem) without(at point, which ...int) point {
	if simpler := p.maximise(at.with(false, which...)); !p.clearlyBetter(at, simpler) {
		return simpler
	}
	return at
}

// clearlyBetter reports whether a model with more parameters gains enough, beside how its gain differs between stretches.
// A parameter that lies z standard errors from making no difference gains z/2 times the error of the gain, and z is to be 3.
func (p *problem) clearlyBetter(richer, simpler point) bool {
	gains := p.sumsByStretch(floats.SubTo(make([]float64, p.cells()), richer.logs, simpler.logs))
	gain := floats.Sum(gains)
	return len(gains) > 1 && gain > p.overcount && gain > 1.5*stat.StdDev(gains, nil)*math.Sqrt(float64(len(gains)))
}

// Refits fits the same parameters again to the log with random weights. The usual values are drawn
// anew too, so that a parameter of which the log says nothing spreads as widely as its penalty allows.
func (f *Fit) Refits(ctx context.Context, stretches []int, count int) ([]*Fit, error) {
	refits := make([]*Fit, count)
	for k := range refits {
		p, random := f.problem.problem(sequence.Weights(stretches, k), f.problem.overcount), rand.New(rand.NewPCG(uint64(k), 2))
		for i := range p.centre {
			p.centre[i] += parameters[i].spread * random.NormFloat64()
		}
		if refits[k] = (&Fit{p, p.maximise(f.model)}); ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	return refits, nil
}

// Estimates returns the parameters with intervals from the refits. The log determines
// a parameter if the refits spread by less than a sixth of what its penalty alone would allow.
func (f *Fit) Estimates(refits []*Fit) (estimates []table.RadioParameter) {
	add := func(p parameter, of func(*Fit) float64) {
		squares := 0.0
		for _, refit := range refits {
			squares += math.Pow(of(refit)-of(f), 2)
		}
		deviation := math.Sqrt(squares / float64(len(refits)))
		half := 2.1 * deviation // Student's t for the 20 stretches of one recording
		estimates = append(estimates, table.RadioParameter{Name: p.name, Value: p.value(of(f)), Low: p.value(p.clamp(of(f) - half)), High: p.value(p.clamp(of(f) + half)),
			Determined: deviation < p.spread/6 && p.clamp(of(f)+1e-6) > of(f)})
	}
	add(parameter{name: "range_m", least: 1, top: 1e6, spread: 0.75}, func(f *Fit) float64 { return math.Log(Range(f.propagation())) })
	add(parameter{name: "reference_loss_db", least: -200, top: 200, spread: 15, linear: true}, func(f *Fit) float64 { return f.propagation().ReferenceLoss })
	for _, i := range f.free()[1:] { // the margin is in those two
		add(parameters[i], func(f *Fit) float64 { return f.x[i] })
	}
	return estimates
}

// Range returns the distance at which the mean power meets the threshold.
func Range(p table.Propagation) float64 { return p.Distance(table.RadioPower - table.RadioThreshold) }
