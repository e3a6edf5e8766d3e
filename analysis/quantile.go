package analysis

import (
	"math"
	"sort"

	"beaconry/table"
)

// A distribution pools histograms of age. For the upper edge of each bin it
// holds the moments, over replications, of the time spent above that edge.
type distribution struct {
	above        []moments
	total        float64
	totalSquares float64
	n            int
}

type moments struct{ sum, squares, timesTotal float64 }

func (d *distribution) add(times []float64) {
	total := 0.0
	for _, t := range times {
		total += t
	}
	if total <= 0 {
		return
	}
	d.above = append(d.above, make([]moments, max(0, len(times)-len(d.above)))...)
	above := 0.0
	for bin := len(times) - 1; bin >= 0; bin-- {
		m := &d.above[bin]
		m.sum += above
		m.squares += above * above
		m.timesTotal += above * total
		above += times[bin]
	}
	d.total += total
	d.totalSquares += total * total
	d.n++
}

// quantile has Woodruff's interval: that of the share of time above the
// quantile, turned back into ages.
func (d *distribution) quantile(level float64) estimate {
	if d.n == 0 {
		return bare(math.NaN())
	}
	value, bin := d.invert(level)
	if d.n < 2 {
		return bare(value)
	}
	half := d.margin(bin)
	if bin > 0 {
		half = max(half, d.margin(bin-1))
	}
	low, _ := d.invert(max(0, level-half))
	high, _ := d.invert(min(1, level+half))
	return estimate{value, low, high}
}

func (d *distribution) margin(bin int) float64 {
	m := d.above[bin]
	share := m.sum / d.total
	return margin((m.squares-2*share*m.timesTotal+share*share*d.totalSquares)/square(d.total), d.n)
}

// invert returns the age below which a share of the time lies, and its bin.
func (d *distribution) invert(level float64) (float64, int) {
	target := (1 - level) * d.total
	bin := sort.Search(len(d.above)-1, func(b int) bool { return d.above[b].sum <= target })
	before := d.total
	if bin > 0 {
		before = d.above[bin-1].sum
	}
	low, high := table.AgeEdge(bin), table.AgeEdge(bin+1)
	if within := before - d.above[bin].sum; within > 0 {
		return low + (high-low)*min(1, (before-target)/within), bin
	}
	return low, bin
}
