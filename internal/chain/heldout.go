package chain

import (
	"math"
	"math/bits"
)

// HeldOutBits returns, for each order up to that of the counts, the bits that a chain
// estimated from c needs to encode test. The hazards of a tail are smoothed here,
// since a life table gives no chance to an outage of a length that it has not seen.
func (c *Counts) HeldOutBits(test *Counts, tail bool) []float64 {
	train, tested := c.byOrder(), test.byOrder()
	train[0] = [][2]float64{{train[0][0][0] + 0.5, train[0][0][1] + 0.5}} // either outcome may come
	p := shrink(train)
	trainedOutages, testedOutages := c.binnedOutages(), test.binnedOutages()
	total := make([]float64, len(p))
	for order := range total {
		for s, n := range tested[order] {
			if s == 0 && tail && order > 0 {
				total[order] += tailBits(trainedOutages[order:], testedOutages[order:], p[order][0])
			} else {
				total[order] += codeLength(n, p[order][s])
			}
		}
	}
	return total
}

// tailBits lets each bin's hazard lean on that of the bin before, and the first on the constant rate.
func tailBits(train, test [][2]float64, constant float64) (total float64) {
	weight := bestWeight(func(weight float64) (score float64) {
		hazard := constant
		for _, n := range train {
			score, hazard = score+leaveOneOut(n, hazard, weight), lean(n, hazard, weight)
		}
		return score
	})
	hazard := constant
	for bin, n := range test {
		hazard = lean(train[bin], hazard, weight)
		total += codeLength(n, hazard)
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
