package analysis

import (
	"cmp"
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
	oldest       float64
	n            int
}

type moments struct{ sum, squares, timesTotal float64 }

func (d *distribution) add(r *table.TallyRow) {
	times, total := r.Ages, 0.0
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
	d.oldest = max(d.oldest, cmp.Or(r.Limits.Oldest, table.AgeEdge(len(times))))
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

// timeIn returns the time spent in a bin.
func (d *distribution) timeIn(bin int) float64 {
	switch {
	case bin < 0 || bin >= len(d.above):
		return 0
	case bin == 0:
		return d.total - d.above[0].sum
	}
	return d.above[bin-1].sum - d.above[bin].sum
}

// invert returns the age below which a share of the time lies, and its bin.
func (d *distribution) invert(level float64) (float64, int) {
	target := (1 - level) * d.total
	bin := sort.Search(len(d.above)-1, func(b int) bool { return d.above[b].sum <= target })
	low, within := table.AgeEdge(bin), d.timeIn(bin)
	if within <= 0 {
		return min(low, d.oldest), bin
	}
	width, into := max(0, min(table.AgeEdge(bin+1), d.oldest)-low), min(within, max(0, d.above[bin].sum+within-target))
	// Where most gaps end inside the bin, as at a period that is no multiple of its width, time accrues
	// as in the bin before up to that age, and as in the next from there on.
	before, after := d.reaching(table.AgeEdge(max(0, bin-1))), d.reaching(table.AgeEdge(bin+1))
	const most = 2.01 // not 2, which small counts meet exactly, so that rounding would decide
	if before > most*after && before*width > within && within > after*width {
		early := before * (within - after*width) / (before - after)
		if into > early && after > 0 {
			return low + early/before + (into-early)/after, bin
		}
		return low + into/before, bin
	}
	return low + width*into/within, bin
}
