package radio

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"beaconry/table"
)

// leastChance is added to every chance, so that one wild row cannot decide the fit.
const leastChance = 1e-6

// The shadowing that a pair shares is integrated over these many evenly spaced values.
const (
	nodes    = 37
	nodeStep = 0.25 // standard deviations
)

func node(i int) float64 { return float64(i-nodes/2) * nodeStep }

var nodeWeights = func() (weights [nodes]float64) {
	for i := range weights {
		weights[i] = math.Exp(-node(i) * node(i) / 2)
	}
	floats.Scale(1/floats.Sum(weights[:]), weights[:])
	return weights
}()

// A likelihood works out the chances of the cells.
type likelihood struct {
	*Counts
	gains   *gains
	margins []float64 // by bin
	heard   []float64 // by bin, the chance of a reception
	// passing holds, by lag and probe, the chance of passing it for each value of the shared shadowing.
	passing []conditional
	round   int
}

type conditional struct {
	round             int // in which it was worked out
	chances, weighted [nodes]float64
	mean              float64
}

func newLikelihood(c *Counts) *likelihood {
	return &likelihood{Counts: c, gains: newGains(), margins: make([]float64, len(c.distances)), heard: make([]float64, len(c.distances)),
		passing: make([]conditional, len(c.lags)*len(c.probes))}
}

func (l *likelihood) cells() int { return len(l.singles) + len(l.pairs) }

// logChances sets the logarithm of each cell's chance.
func (l *likelihood) logChances(into []float64, m *model) {
	p := m.propagation()
	for bin, distance := range l.distances {
		l.margins[bin] = marginOf(p, distance)
	}
	l.singleChances(into[:len(l.singles)], m, p)
	l.pairChances(into[len(l.singles):], m, p)
	for i, chance := range into {
		into[i] = math.Log(max(chance, 0) + leastChance)
	}
}

// singleChances treats a lost beacon as censored: its chance is that of all the levels at which it could have been lost.
func (l *likelihood) singleChances(into []float64, m *model, p table.Propagation) {
	gain, kept := l.gains.of(p.NakagamiM, p.Shadowing), 1-p.ResidualLoss
	limit, soft := m.value(threshold), m.value(softness)
	// The whole dBm from low to high are received with a chance between 0 and 1.
	low, high := math.Floor(limit-15*soft), math.Ceil(limit+15*soft)
	var decoded []float64
	for level := low; level <= high && l.WithRSSI; level++ {
		decoded = append(decoded, soft*(softplus((level+0.5-limit)/soft)-softplus((level-0.5-limit)/soft)))
	}
	above := func(bin int, level float64) float64 { return gain.at(level - limit - l.margins[bin]) }
	for bin, distance := range l.distances {
		switch {
		case math.IsNaN(distance):
		case !l.WithRSSI:
			l.heard[bin] = gain.at(-l.margins[bin])
		default:
			l.heard[bin] = above(bin, high+0.5)
			for i, chance := range decoded {
				l.heard[bin] += chance * (above(bin, low+float64(i)-0.5) - above(bin, low+float64(i)+0.5))
			}
		}
	}
	for i, s := range l.singles {
		switch level := float64(s.outcome); {
		case s.outcome == lost:
			into[i] = 1 - kept*l.heard[s.bin]
		case s.outcome == received:
			into[i] = kept * l.heard[s.bin]
		case level < low:
			into[i] = 0
		default:
			if into[i] = kept * (above(int(s.bin), level-0.5) - above(int(s.bin), level+0.5)); level <= high {
				into[i] *= decoded[int(level-low)]
			}
		}
	}
}

func softplus(x float64) float64 { return max(x, 0) + math.Log1p(math.Exp(-math.Abs(x))) }

// pairChances splits the shadowing of two beacons with the correlation r into a part
// that they share, with r of the variance, and parts of their own. Given the first, they are independent.
func (l *likelihood) pairChances(into []float64, m *model, p table.Propagation) {
	l.round++
	limit := m.value(threshold)
	given := func(lag, probe int16) *conditional {
		c := &l.passing[int(lag)*len(l.probes)+int(probe)]
		if c.round == l.round {
			return c
		}
		r := 0.0
		if p.Shadowing > 0 {
			r = math.Exp(-l.lags[lag] / p.ShadowingDistance)
		}
		own, shared := l.gains.of(p.NakagamiM, p.Shadowing*math.Sqrt(1-r)), p.Shadowing*math.Sqrt(r)
		needed := -l.margins[l.probes[probe].bin]
		if level := l.probes[probe].level; !math.IsNaN(level) {
			needed += level - limit
		}
		c.round, c.mean = l.round, 0
		for i := range nodes {
			c.chances[i] = (1 - p.ResidualLoss) * own.at(needed-shared*node(i))
			c.weighted[i] = c.chances[i] * nodeWeights[i]
			c.mean += c.weighted[i]
		}
		return c
	}
	for i, cell := range l.pairs {
		a, b := given(cell.lag, cell.first), given(cell.lag, cell.second)
		both := floats.Dot(a.chances[:], b.weighted[:])
		into[i] = [4]float64{1 - a.mean - b.mean + both, a.mean - both, b.mean - both, both}[cell.passed]
	}
}
