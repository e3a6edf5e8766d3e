package age

import "beaconry/table"

// A histogram sums, by table.AgeBin, the ends of sawtooth segments: those that start
// in a bin, less those that stop there. The time spent in each bin follows from
// these, however many bins a segment crosses.
type histogram []struct{ count, ages float64 }

// add notes so many segments, whose ages sum to young in one bin and to old in the same or a later one.
func (h histogram) add(from, to int, count, young, old float64) {
	start, stop := &h[from], &h[to]
	start.count += count
	start.ages += young
	stop.count -= count
	stop.ages -= old
}

// reach makes room for a bin.
func (h *histogram) reach(bin int) histogram {
	if bin >= len(*h) {
		*h = append(*h, make(histogram, bin+1-len(*h))...)
	}
	return *h
}

func (h *histogram) merge(other histogram, times float64) {
	h.reach(len(other) - 1)
	for i, e := range other {
		(*h)[i].count += times * e.count
		(*h)[i].ages += times * e.ages
	}
}

// times returns the time spent in each bin.
func (h histogram) times() []float64 {
	times := make([]float64, len(h))
	crossing := 0.0
	for i, e := range h {
		low, high := table.AgeEdge(i), table.AgeEdge(i+1)
		times[i] = max(0, crossing*(high-low)+e.count*high-e.ages)
		crossing += e.count
	}
	return times
}
