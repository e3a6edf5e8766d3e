package chain

import "math"

// A Distribution gives the share of time that a link spends in each state.
type Distribution struct {
	History []float64 // History[0] is 0, since Tail holds it
	Tail    []float64 // by entry of Recoveries
}

// Stationary returns the long-run distribution of a chain of order 1 or more that passes Check.
func (c Chain) Stationary() Distribution {
	flow := c.firstFlow()
	c.settle(flow, 1e-11)
	return c.distribution(flow)
}

func (c Chain) firstFlow() []float64 {
	flow := make([]float64, len(c.P))
	set, _ := c.closedSet()
	for _, s := range set {
		flow[s] = 1 / float64(len(set))
	}
	return flow
}

// settle iterates flow, the rate at which each history is entered, until no entry
// changes by more than the share tolerance. Part of the flow stays in each
// round, so that a chain that cycles settles too.
func (c Chain) settle(flow []float64, tolerance float64) {
	const stay, negligible, maxWork = 0.25, 1e-40, 1 << 28
	half := len(flow) / 2
	next := make([]float64, len(flow))
	first, last := c.leaving(0), c.leaving(len(flow)-1)
	for range maxWork / max(len(flow), 1<<10) {
		for s := range half { // s and s+half differ in the bit that drops out
			p, q := c.P[s], c.P[s+half]
			if s == 0 {
				p = first
			}
			if s == half-1 {
				q = last
			}
			next[2*s] = flow[s]*(1-p) + flow[s+half]*(1-q)
			next[2*s+1] = flow[s]*p + flow[s+half]*q
		}
		settled := true
		for s, f := range next {
			settled = settled && math.Abs(f-flow[s]) <= tolerance*f+negligible
			flow[s] = stay*flow[s] + (1-stay)*f
		}
		if settled {
			return
		}
	}
}

// distribution weighs each history's flow by how long a visit lasts.
func (c Chain) distribution(flow []float64) Distribution {
	tail := c.Recoveries()
	d := Distribution{append([]float64{0}, flow[1:]...), make([]float64, len(tail))}
	if ones := len(c.P) - 1; c.P[ones] < 1 {
		d.History[ones] /= 1 - c.P[ones]
	}
	left := flow[0]
	for j, p := range tail {
		d.Tail[j], left = left, left*(1-p)
	}
	if last := len(tail) - 1; tail[last] > 0 {
		d.Tail[last] /= tail[last]
	} else if c.endless() && flow[0] > 0 {
		clear(d.Tail)
		d.Tail[last] = 1
	}
	total := 0.0
	for _, shares := range [][]float64{d.History, d.Tail} {
		for _, share := range shares {
			total += share
		}
	}
	for _, shares := range [][]float64{d.History, d.Tail} {
		for i := range shares {
			shares[i] /= total
		}
	}
	return d
}

// Hazards returns the stationary probability of a reception by the length of the outage so far.
func (c Chain) Hazards() Hazards {
	c = c.Widen(1)
	d := c.Stationary()
	if c.endless() && d.Tail[len(d.Tail)-1] > 0 {
		return Hazards{0}
	}
	return append(c.shortHazards(d), c.Recoveries()...)
}

// shortHazards covers the outages that are shorter than the order. It gives 1 for one that never occurs.
func (c Chain) shortHazards(d Distribution) Hazards {
	order := c.Order()
	hazards, shares := make(Hazards, order), make([]float64, order)
	for s := 1; s < len(c.P); s++ {
		hazards[outage(s, order)] += d.History[s] * c.P[s]
		shares[outage(s, order)] += d.History[s]
	}
	for a, share := range shares {
		if hazards[a] /= share; share == 0 {
			hazards[a] = 1
		}
	}
	return hazards
}
