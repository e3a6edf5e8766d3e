package fit

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"beaconry/internal/chain"
	"beaconry/internal/sequence"
)

const (
	resamples    = 1000
	fewestBlocks = 5
)

// blocksOf cuts each link into blocks that are long beside the channel's memory:
// a fiftieth of the class, but 100 to 3,000 beacons. No block ends inside a gap.
func blocksOf(c *sequence.Class, tau float64) [][]chain.Sums {
	length := float64(min(max(c.Slots/50, 100), 3000))
	links := make([][]chain.Sums, len(c.Links))
	for i := range links {
		for _, r := range c.LinkRuns(i) {
			if n := len(links[i]); n == 0 || links[i][n-1].Slots >= length {
				links[i] = append(links[i], chain.Sums{})
			}
			r.AddTo(&links[i][len(links[i])-1], tau)
		}
	}
	return links
}

func total(blocks []chain.Sums) (sum chain.Sums) {
	for _, b := range blocks {
		sum.Merge(b, 1)
	}
	return sum
}

// An interval is a 95% confidence interval. Both ends are NaN if there is none.
type interval struct{ lo, hi float64 }

// bootstrap returns the intervals of the figures, in the order of figureNames.
func bootstrap(blocks []chain.Sums) (intervals [len(figureNames)]interval) {
	var resampled, jackknifed [len(figureNames)][]float64
	collect := func(into *[len(figureNames)][]float64, sum chain.Sums) {
		for i, v := range figureList(sum.Figures()) {
			into[i] = append(into[i], v)
		}
	}
	random := rand.New(rand.NewPCG(1, 1)) // the same log gives the same intervals
	for r := 0; r < resamples && len(blocks) >= fewestBlocks; r++ {
		var sum chain.Sums
		for range blocks {
			sum.Merge(blocks[random.IntN(len(blocks))], 1)
		}
		collect(&resampled, sum)
	}
	all := total(blocks)
	for _, b := range blocks {
		rest := all
		rest.Merge(b, -1)
		collect(&jackknifed, rest)
	}
	for i, estimate := range figureList(all.Figures()) {
		intervals[i] = correctedInterval(estimate, resampled[i], jackknifed[i])
	}
	return intervals
}

// correctedInterval is Efron's bias-corrected and accelerated interval, widened by
// Student's t. A few long outages skew these figures too much for plain percentiles.
func correctedInterval(estimate float64, resampled, jackknifed []float64) interval {
	slices.Sort(resampled)
	if len(resampled) == 0 || !(resampled[len(resampled)-1] > resampled[0]+1e-12) {
		return interval{math.NaN(), math.NaN()} // resampling cannot bound what the log never saw vary
	}
	n := float64(len(jackknifed))
	below, _ := slices.BinarySearch(resampled, estimate)
	bias := distuv.UnitNormal.Quantile(min(max(float64(below)/resamples, 0.25), 0.75))
	acceleration := -stat.Moment(3, jackknifed, nil) / math.Pow(stat.Moment(2, jackknifed, nil), 1.5) / (6 * math.Sqrt(n))
	if math.IsNaN(acceleration) {
		acceleration = 0
	}
	end := func(z float64) float64 {
		share := distuv.UnitNormal.CDF(bias + (bias+z)/max(1-acceleration*(bias+z), 0.1))
		return stat.Quantile(share, stat.Empirical, resampled, nil)
	}
	z := distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(0.975) * math.Sqrt(n/(n-1))
	return interval{min(end(-z), estimate), max(end(z), estimate)}
}

func squaredMiss(part, whole chain.Sums) float64 {
	miss := part.Received/part.Slots - whole.Received/whole.Slots
	return miss * miss
}

// unlike reports whether the links' delivery ratios differ both by more than the
// variation between one link's blocks explains, and by enough to matter.
func unlike(links [][]chain.Sums) bool {
	const significance, leastSpread = 0.001, 0.03
	all := total(slices.Concat(links...))
	var between, within, freedom float64
	for _, blocks := range links {
		link := total(blocks)
		between += link.Slots * squaredMiss(link, all)
		for _, b := range blocks {
			within += b.Slots * squaredMiss(b, link)
		}
		freedom += float64(len(blocks) - 1)
	}
	groups := float64(len(links) - 1)
	if groups < 1 || freedom < 1 || math.Sqrt(between/all.Slots) < leastSpread {
		return false
	}
	return within == 0 || distuv.F{D1: groups, D2: freedom}.Survival(between/groups/(within/freedom)) < significance
}
