package chain

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Estimate fits a chain of the counts' order, with an outage tail if asked for
// and the order is not 0. There must be at least one burst in the counts.
//
// Rare histories lean on their suffixes. That alone would shift the delivery ratio
// of a short log, so the result is then scaled until outages of each length end
// as often as they did in the log.
func (c *Counts) Estimate(tail bool) Chain {
	levels := shrink(c.byOrder())
	fitted := Chain{P: levels[len(levels)-1]}
	order := fitted.Order()
	if order == 0 || len(c.Outages) == 1 {
		return fitted
	}
	for s, n := range c.Next {
		margin := leastCount / (n[0] + n[1] + 1)
		fitted.P[s] = min(max(fitted.P[s], margin), 1-margin)
	}
	fitted.P[0] = lean(c.Next[0], fitted.P[0], leastCount)
	reached := c.Reached()
	if tail && len(reached) > order {
		fitted.Tail = c.tail(order, reached)
	}
	fitted.scaleTo(c.hazards(order, reached, func(a int) float64 { return levels[a+1][1<<a] }))
	return fitted
}

// hazards returns how often the outages end that are shorter than the order.
func (c *Counts) hazards(order int, reached []float64, prior func(a int) float64) Hazards {
	hazards := make(Hazards, min(order, len(reached)))
	for a := range hazards {
		hazards[a] = lean([2]float64{reached[a] - c.Outages[a], c.Outages[a]}, prior(a), leastCount)
		hazards[a] = min(max(hazards[a], 1e-9), 1-1e-9)
	}
	return hazards
}

// Refit returns the chain scaled to other counts of the outages from which it was
// estimated, as Counts.Outages has them. How outages cluster stays as it was.
func (c Chain) Refit(outages []float64) Chain {
	if len(outages) <= 1 {
		return c
	}
	counts, order := Counts{Outages: outages}, c.Order()
	refit, reached := Chain{P: slices.Clone(c.P)}, counts.Reached()
	if len(reached) > order {
		refit.P[0] = reached[order] / floats.Sum(reached[order:])
	}
	if len(reached) > order && len(c.Tail) > 0 {
		refit.Tail = counts.lifeTable(order, reached)
		refit.Tail[len(refit.Tail)-1] = c.Tail[len(c.Tail)-1]
	}
	if order > 0 {
		refit.scaleTo(counts.hazards(order, reached, func(a int) float64 { return c.P[1<<a] }))
	}
	return refit
}

// leastCount is the weight, in observations, that keeps a probability off 0 and 1
// where the log is to decide it.
const leastCount = 0.01

// lifeTable returns how often the outages end that have reached each length from the order on.
func (c *Counts) lifeTable(order int, reached []float64) []float64 {
	hazards := make([]float64, min(len(reached), MaxTail)-order)
	for j := range hazards {
		hazards[j] = c.Outages[order+j] / reached[order+j]
	}
	return hazards
}

func (c *Counts) tail(order int, reached []float64) []float64 {
	tail := c.lifeTable(order, reached)
	if len(reached) > MaxTail { // the longest outages share a constant rate
		periods := c.Next[0][0] + c.Next[0][1]
		for _, n := range reached[order : MaxTail-1] {
			periods -= n
		}
		tail[len(tail)-1] = reached[MaxTail-1] / periods
	}
	return tail
}

// lean returns the share of receptions in n, with weight more observations at the rate prior.
func lean(n [2]float64, prior, weight float64) float64 {
	return (n[1] + weight*prior) / (n[0] + n[1] + weight)
}

// shrink returns the probabilities for each order. Each leans on the order
// below, which lacks the oldest bit, by the weight that predicts best.
func shrink(levels [][][2]float64) [][]float64 {
	all := levels[0][0]
	p := [][]float64{{all[1] / (all[0] + all[1])}}
	var seen []int
	for _, counts := range levels[1:] {
		shorter := p[len(p)-1]
		longer := slices.Concat(shorter, shorter)
		seen = seen[:0]
		for s, n := range counts {
			if n[0]+n[1] > 0 {
				seen = append(seen, s)
			}
		}
		weight := bestWeight(func(weight float64) (score float64) {
			for _, s := range seen {
				score += leaveOneOut(counts[s], longer[s], weight)
			}
			return score
		})
		for _, s := range seen {
			longer[s] = lean(counts[s], longer[s], weight)
		}
		p = append(p, longer)
	}
	return p
}

func bestWeight(score func(weight float64) float64) float64 {
	best, bestScore := 1.0, math.Inf(-1)
	for weight := 1.0; weight <= 4096; weight *= 4 {
		if s := score(weight); s > bestScore {
			best, bestScore = weight, s
		}
	}
	return best
}

// leaveOneOut returns the log-likelihood of each observation given all the others.
func leaveOneOut(n [2]float64, prior, weight float64) (score float64) {
	if n[0] > 0 {
		score += n[0] * math.Log(lean([2]float64{n[1], n[0] - 1}, 1-prior, weight))
	}
	if n[1] > 0 {
		score += n[1] * math.Log(lean([2]float64{n[0], n[1] - 1}, prior, weight))
	}
	return score
}

// scaleTo multiplies the odds of all the histories that end in a losses by one
// factor for each a, until the chain's hazards are the targets.
func (c Chain) scaleTo(targets Hazards) {
	const rounds, tolerance = 200, 1e-5
	order, flow := c.Order(), c.firstFlow()
	factors, misses, gains := make([]float64, len(targets)), make([]float64, len(targets)), make([]float64, len(targets))
	for a := range gains {
		gains[a] = 1
	}
	for range rounds {
		c.settle(flow, tolerance)
		hazards, worst := c.shortHazards(c.distribution(flow)), 0.0
		for a, target := range targets {
			miss := min(max(logOdds(target)-logOdds(hazards[a]), -1), 1)
			if miss*misses[a] < 0 && math.Abs(miss) > math.Abs(misses[a])/2 {
				gains[a] /= 2 // it overshot
			}
			misses[a], factors[a], worst = miss, math.Exp(gains[a]*miss), max(worst, math.Abs(miss))
		}
		if worst < tolerance {
			return
		}
		for s, p := range c.P {
			if a := outage(s, order); a < len(targets) {
				c.P[s] = min(p*factors[a]/(p*factors[a]+1-p), 1-1e-10)
			}
		}
	}
}

func logOdds(p float64) float64 { return math.Log(p / (1 - p)) }
