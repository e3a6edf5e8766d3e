package radio

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// A problem is the likelihood of a log whose stretches have weights.
type problem struct {
	*likelihood
	stretchWeights []float64
	weights        []float64 // by cell
	centre         vector    // of the penalty
	// overcount is how many times the composite likelihood overstates what the log says,
	// since its beacons are not independent. The penalty is multiplied by it.
	overcount float64
}

func (l *likelihood) problem(stretchWeights []float64, overcount float64) *problem {
	p := &problem{l, stretchWeights, make([]float64, l.cells()), usual(), overcount}
	for stretch, shares := range l.byStretch {
		for _, s := range shares {
			p.weights[s.cell] += stretchWeights[stretch] * s.weight
		}
	}
	return p
}

// A point is a model with its cells' log chances, and its penalised log-likelihood.
type point struct {
	model
	logs  []float64
	score float64
}

func (p *problem) stiffness(i int) float64 {
	return p.overcount / (parameters[i].spread * parameters[i].spread)
}

func (p *problem) evaluate(m model) point {
	at := point{model: m, logs: make([]float64, p.cells())}
	p.logChances(at.logs, &m)
	at.score = floats.Dot(at.logs, p.weights)
	for _, i := range m.free() {
		at.score -= p.stiffness(i) * (m.x[i] - p.centre[i]) * (m.x[i] - p.centre[i]) / 2
	}
	return at
}

// A slope is the derivatives at a point, by its free parameters.
type slope struct {
	ofCells     [][]float64 // of their log chances
	gradient    []float64
	information *mat.SymDense // the penalty's included
}

func (p *problem) slopeAt(at point) slope {
	const step = 1e-3
	free := at.free()
	s := slope{make([][]float64, len(free)), make([]float64, len(free)), mat.NewSymDense(len(free), nil)}
	weighted := make([]float64, p.cells())
	for k, i := range free {
		moved := at.model
		moved.x[i] += step
		d := make([]float64, p.cells())
		p.logChances(d, &moved)
		floats.Sub(d, at.logs)
		floats.Scale(1/step, d)
		s.ofCells[k] = d
		s.gradient[k] = floats.Sum(floats.MulTo(weighted, d, p.weights)) - p.stiffness(i)*(at.x[i]-p.centre[i])
		for j := range k {
			s.information.SetSym(k, j, floats.Dot(weighted, s.ofCells[j]))
		}
		s.information.SetSym(k, k, floats.Dot(weighted, d)+p.stiffness(i))
	}
	return s
}

// maximise climbs from a model by Fisher scoring, damped as Levenberg and Marquardt do. It needs
// a tenth of the evaluations of a quasi-Newton search, since the cells give the curvature for nothing.
func (p *problem) maximise(from model) point {
	const mostSteps, mostDamping = 60, 1e4
	at, damping := p.evaluate(from), 1e-4
	for range mostSteps {
		s, before := p.slopeAt(at), at.score
		for at.score == before && damping < mostDamping {
			if next := p.climb(at, s, damping); next.score > at.score {
				at, damping = next, max(damping/10, 1e-8)
			} else {
				damping *= 10
			}
		}
		if at.score-before < 0.002*p.overcount {
			break
		}
	}
	return at
}

// climb takes one step. A parameter that is pressed against its bound stays there.
func (p *problem) climb(at point, s slope, damping float64) point {
	free := at.free()
	damped := mat.NewSymDense(len(free), nil)
	damped.CopySym(s.information)
	for k, i := range free {
		factor := 1 + damping
		if parameters[i].clamp(at.x[i]+math.Copysign(1e-9, s.gradient[k])) == at.x[i] {
			factor = 1e9
		}
		damped.SetSym(k, k, factor*damped.At(k, k))
	}
	var factors mat.Cholesky
	var step mat.VecDense
	if !factors.Factorize(damped) {
		return at
	}
	_ = factors.SolveVecTo(&step, mat.NewVecDense(len(free), s.gradient)) // a poor condition gives a poor step, which is not taken
	best := at
	for length := 1.0; length <= 8; length *= 2 { // where the model is wrong, the curvature is overstated
		moved := at.model
		for k, i := range free {
			moved.x[i] = parameters[i].clamp(at.x[i] + length*step.AtVec(k))
		}
		next := p.evaluate(moved)
		if !(next.score > best.score) {
			break
		}
		best = next
	}
	return best
}

// sumsByStretch returns the sum that each stretch with any weight has of a number by cell.
func (p *problem) sumsByStretch(ofCells []float64) (sums []float64) {
	for stretch, shares := range p.byStretch {
		sum := 0.0
		for _, s := range shares {
			sum += s.weight * ofCells[s.cell]
		}
		if p.stretchWeights[stretch] > 0 && len(shares) > 0 {
			sums = append(sums, p.stretchWeights[stretch]*sum)
		}
	}
	return sums
}

// measureOvercount compares how the stretches' gradients differ with how they would if all beacons were independent.
func (p *problem) measureOvercount(at point) {
	s := p.slopeAt(at)
	var gradients *mat.Dense
	for k, d := range s.ofCells {
		sums := p.sumsByStretch(d)
		if gradients == nil {
			gradients = mat.NewDense(len(s.ofCells), len(sums), nil)
		}
		gradients.SetRow(k, sums)
	}
	var spread, ratio mat.Dense
	if spread.Mul(gradients, gradients.T()); ratio.Solve(s.information, &spread) == nil {
		p.overcount = max(1, ratio.Trace()/float64(len(s.ofCells)))
	}
}
