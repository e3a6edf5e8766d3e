package chain

import (
	"math"
	"math/bits"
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
	targets := make(Hazards, min(order, len(reached)))
	for a := range targets {
		targets[a] = lean([2]float64{reached[a] - c.Outages[a], c.Outages[a]}, levels[a+1][1<<a], leastCount)
		targets[a] = min(max(targets[a], 1e-9), 1-1e-9)
	}
	fitted.scaleTo(targets)
	return fitted
}

// leastCount is the weight, in observations, that keeps a probability off 0 and 1
// where the log is to decide it.
const leastCount = 0.01

// tail is the life table of the outages of order losses or more.
func (c *Counts) tail(order int, reached []float64) []float64 {
	tail := make([]float64, min(len(reached), MaxTail)-order)
	for j := range tail {
		tail[j] = c.Outages[order+j] / reached[order+j]
	}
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
	for _, counts := range levels[1:] {
		shorter, longer := p[len(p)-1], make([]float64, len(counts))
		weight := bestWeight(counts, shorter)
		for s, n := range counts {
			longer[s] = lean(n, shorter[s%len(shorter)], weight)
		}
		p = append(p, longer)
	}
	return p
}

// bestWeight maximises the likelihood of each observation given all the others.
func bestWeight(counts [][2]float64, prior []float64) float64 {
	best, bestScore := 1.0, math.Inf(-1)
	for weight := 1.0; weight <= 4096; weight *= 4 {
		score := 0.0
		for s, n := range counts {
			p := prior[s%len(prior)]
			if n[0] > 0 {
				score += n[0] * math.Log(lean([2]float64{n[1], n[0] - 1}, 1-p, weight))
			}
			if n[1] > 0 {
				score += n[1] * math.Log(lean([2]float64{n[0], n[1] - 1}, p, weight))
			}
		}
		if score > bestScore {
			best, bestScore = weight, score
		}
	}
	return best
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

// HeldOutBits returns, for each order up to that of the counts, the bits that a chain
// estimated from c needs to encode test. The hazards of a tail are smoothed here,
// since a life table gives no chance to an outage of a length that it has not seen.
func (c *Counts) HeldOutBits(test *Counts, tail bool) []float64 {
	train, tested := c.byOrder(), test.byOrder()
	train[0] = [][2]float64{{train[0][0][0] + 0.5, train[0][0][1] + 0.5}} // either outcome may come
	p := shrink(train)
	outageBits, trained := make([]float64, outageBins+1), c.binnedOutages()
	hazard := p[0][0]
	for bin, n := range test.binnedOutages() {
		hazard = lean(trained[bin], hazard, 2)
		for order := range bin + 1 {
			outageBits[order] += codeLength(n, hazard)
		}
	}
	total := make([]float64, len(p))
	for order := range total {
		for s, n := range tested[order] {
			if s == 0 && tail && order > 0 {
				total[order] += outageBits[order]
			} else {
				total[order] += codeLength(n, p[order][s])
			}
		}
	}
	return total
}

// outageBins has a bin for each length below MaxOrder, and then one for each doubling up to MaxTail.
const outageBins = MaxOrder + 13

// binnedOutages counts the losses and receptions by the length of the outage before them.
func (c *Counts) binnedOutages() (bins [outageBins][2]float64) {
	for a, n := range c.Reached() {
		bin := min(a, MaxOrder-1) + bits.Len(uint(a/MaxOrder))
		bins[bin][0] += n - c.Outages[a]
		bins[bin][1] += c.Outages[a]
	}
	return bins
}

func codeLength(n [2]float64, p float64) float64 {
	if n[0]+n[1] == 0 {
		return 0
	}
	p = min(max(p, 1e-9), 1-1e-9)
	return -n[0]*math.Log2(1-p) - n[1]*math.Log2(p)
}
