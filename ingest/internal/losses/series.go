// Package losses works out which beacons a link lost from those that it logged.
// It gives each row of a Series a slot: the number of the beacon period in which it was sent.
package losses

import (
	"math"
	"slices"
	"sort"
	"time"

	"beaconry/ingest/internal/position"
)

// A Series is the rows of one link as parallel columns. A column that the log lacks is nil.
type Series struct {
	Len      int
	Times    []time.Duration
	Counters []uint32
	Modulus  int64 // at which the counters wrap

	// These ride along as rows are moved and dropped.
	Distances []int32             // cm; negative if unknown
	Points    [2][]position.Point // of the sender and the receiver
	Codes     [][]uint16
	origins   []int32 // of a merged series

	Slots []int32 // set by Place and Match; rising within a Segment
}

// A Segment is a stretch of a Series over which the slots are known.
type Segment struct {
	From, To    int   // rows; To is excluded
	First, Last int32 // slots, both included; those without a row were lost
}

// Repairs count what had to be put right.
type Repairs struct {
	Duplicates, Reordered, Garbage int
	CounterJumps, ClockSteps       int
	Late                           int // stamps that were moved back by over half a period
	Breaks                         int // gaps whose losses cannot be counted
}

// Add adds other counts.
func (r *Repairs) Add(o Repairs) {
	*r = Repairs{r.Duplicates + o.Duplicates, r.Reordered + o.Reordered, r.Garbage + o.Garbage,
		r.CounterJumps + o.CounterJumps, r.ClockSteps + o.ClockSteps, r.Late + o.Late, r.Breaks + o.Breaks}
}

const (
	// dropped is the slot of a row that is to be removed.
	dropped = math.MinInt32
	// maxSlot ends a segment, well before slots overflow.
	maxSlot = 1 << 30
)

func swapIn[T any](column []T, i, j int) {
	if column != nil {
		column[i], column[j] = column[j], column[i]
	}
}

func (s *Series) swap(i, j int) {
	swapIn(s.Times, i, j)
	swapIn(s.Counters, i, j)
	swapIn(s.Distances, i, j)
	swapIn(s.Points[0], i, j)
	swapIn(s.Points[1], i, j)
	swapIn(s.origins, i, j)
	swapIn(s.Slots, i, j)
	for _, c := range s.Codes {
		swapIn(c, i, j)
	}
}

func shorten[T any](column []T, n int) []T { return column[:min(n, len(column))] }

func (s *Series) truncate(n int) {
	s.Len, s.Times, s.Counters = n, shorten(s.Times, n), shorten(s.Counters, n)
	s.Distances, s.origins, s.Slots = shorten(s.Distances, n), shorten(s.origins, n), shorten(s.Slots, n)
	s.Points = [2][]position.Point{shorten(s.Points[0], n), shorten(s.Points[1], n)}
	for i, c := range s.Codes {
		s.Codes[i] = shorten(c, n)
	}
}

// remove drops the rows for which bad holds, and returns their number. When bad is
// asked about row i, the rows before kept have been kept and those from i on are untouched.
func (s *Series) remove(bad func(i, kept int) bool) int {
	kept := 0
	for i := range s.Len {
		if !bad(i, kept) {
			if kept != i {
				s.swap(kept, i)
			}
			kept++
		}
	}
	removed := s.Len - kept
	s.truncate(kept)
	return removed
}

// rowsBy sorts the rows from an offset on.
type rowsBy struct {
	*Series
	from, n int
	less    func(i, j int) bool
}

func (r rowsBy) Len() int           { return r.n }
func (r rowsBy) Less(i, j int) bool { return r.less(r.from+i, r.from+j) }
func (r rowsBy) Swap(i, j int)      { r.swap(r.from+i, r.from+j) }

// segments removes the dropped rows and the duplicates, and puts the rest in order.
// Each of starts is the row at which a segment begins.
func (s *Series) segments(starts []int, r *Repairs) (segments []Segment) {
	kept := 0
	for k, from := range starts {
		to := s.Len
		if k+1 < len(starts) {
			to = starts[k+1]
		}
		if !slices.IsSorted(s.Slots[from:to]) {
			to = s.sortBySlot(from, to)
		}
		first := kept
		for i := from; i < to; i++ {
			switch {
			case s.Slots[i] == dropped:
			case kept > first && s.Slots[i] == s.Slots[kept-1]:
				r.Duplicates++
			default:
				if kept != i {
					s.swap(kept, i)
				}
				kept++
			}
		}
		if kept > first {
			segments = append(segments, Segment{first, kept, s.Slots[first], s.Slots[kept-1]})
		}
	}
	s.truncate(kept)
	return segments
}

// sortBySlot sorts the rows that are not dropped, and returns where they end.
func (s *Series) sortBySlot(from, to int) int {
	end := from
	for i := from; i < to; i++ {
		if s.Slots[i] != dropped {
			s.swap(end, i)
			end++
		}
	}
	sort.Stable(rowsBy{s, from, end - from, func(i, j int) bool { return s.Slots[i] < s.Slots[j] }})
	return end
}

// forward returns how far the counter has to advance from a to show b.
func (s *Series) forward(a, b uint32) int64 {
	d := int64(b) - int64(a)
	if d < 0 || d >= s.Modulus {
		d = (d%s.Modulus + s.Modulus) % s.Modulus
	}
	return d
}

// nearest returns the advance from a to b, with whole wraps added or taken, that is nearest to an estimate.
func (s *Series) nearest(a, b uint32, estimate float64) int64 {
	d := s.forward(a, b)
	return d + s.Modulus*int64(math.Round((estimate-float64(d))/float64(s.Modulus)))
}

// quantile estimates a quantile from a few hundred values, picked so that no rhythm in them is followed.
func quantile(values []float64, q float64) float64 {
	const most = 400
	if len(values) == 0 {
		return math.NaN()
	}
	sample := slices.Clone(values[:min(len(values), most)])
	for i := 0; i < most && len(values) > most; i++ {
		_, position := math.Modf(float64(i) * math.Phi)
		sample[i] = values[int(position*float64(len(values)))]
	}
	slices.Sort(sample)
	return sample[int(q*float64(len(sample)-1))]
}

func where(values []float64, keep func(float64) bool) []float64 {
	return slices.DeleteFunc(slices.Clone(values), func(v float64) bool { return !keep(v) })
}

// share returns the fraction of the values for which holds is true, and 0 if there are none.
func share(values []float64, holds func(float64) bool) float64 {
	n := 0
	for _, v := range values {
		if holds(v) {
			n++
		}
	}
	return float64(n) / float64(max(len(values), 1))
}

func mean(values []float64) float64 {
	sum := 0.0
	for _, v := range values {
		sum += v
	}
	return sum / float64(len(values))
}
