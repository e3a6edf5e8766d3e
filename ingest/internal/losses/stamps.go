package losses

import (
	"math"
	"time"
)

// placeByTime numbers the rows of a series without a counter.
func (s *Series) placeByTime(t Timing, r *Repairs) []int {
	s.Slots = make([]int32, s.Len)
	period := t.Period
	if t.twins > 0 && t.twins < period/2 {
		r.Duplicates += s.remove(func(i, kept int) bool { return kept > 0 && math.Abs(float64(s.Times[i]-s.Times[kept-1])) <= t.twins })
	}
	s.dropCopies(period, r)
	batched := s.hasBatches(period)
	var starts []int
	for _, part := range s.orderByTime(period, r) {
		from, to := part[0], part[1]
		if batched {
			r.Late += moveBack(s.Times[from:to], time.Duration(math.Round(period)))
		}
		starts = append(starts, from)
		for i := from + 1; i < to; i++ {
			periods := math.Ceil(float64(s.Times[i]-s.Times[i-1])/period - 0.5) // a tie is a late stamp, not a loss
			slot := float64(s.Slots[i-1]) + max(periods, 1)
			if slot > maxSlot {
				starts, slot = append(starts, i), 0
			}
			s.Slots[i] = int32(slot)
		}
	}
	return starts
}

// dropCopies removes rows that were logged twice.
func (s *Series) dropCopies(period float64, r *Repairs) {
	gaps := s.gaps()
	if all := hasCopies(gaps, period); all || hasCopiesAmongBatches(gaps, period) {
		gap := func(from, to int) float64 { return float64(s.Times[to] - s.Times[from]) }
		r.Duplicates += s.remove(func(i, kept int) bool {
			return kept > 0 && math.Abs(gap(kept-1, i)) < copyGap*period && (all || kept > 1 && onTime(gap(kept-2, kept-1), period))
		})
	}
}

// hasBatches reports whether some gaps are too short to be periods. If none is, no stamp is late
// enough to matter, and moving them back would only let a sender's drift swallow losses.
func (s *Series) hasBatches(period float64) bool {
	for i := 1; i < s.Len; i++ {
		if gap := float64(s.Times[i] - s.Times[i-1]); gap >= 0 && gap < 0.6*period {
			return true
		}
	}
	return false
}

// orderByTime moves each row that was logged too late back into the hole that it left.
// A step back into no hole is a step of the clock. It returns the stretches between those.
func (s *Series) orderByTime(period float64, r *Repairs) (parts [][2]int) {
	const reach = 128 // rows
	t, from := s.Times, 0
	for i := 1; i < s.Len; i++ {
		if t[i] >= t[i-1] {
			continue
		}
		j := i - 1
		for j > max(from, i-reach) && t[j-1] > t[i] {
			j--
		}
		slight := float64(t[i-1]-t[i]) < period/2
		hole := j > from && t[j-1] <= t[i] && float64(t[j]-t[j-1]) > 1.5*period || j == from && float64(t[j]-t[i]) < 3*period && i-from < 3
		alone := i+1 < s.Len && t[i+1] > t[i-1] && float64(t[i+1]-t[i]) > 1.5*period
		switch {
		case slight || hole:
			for k := i; k > j; k-- {
				s.swap(k, k-1)
			}
			r.Reordered++
		case alone: // a late copy, which keeps the stamp before it so that the order holds
			t[i], s.Slots[i] = t[i-1], dropped
			r.Duplicates++
		default:
			parts, from = append(parts, [2]int{from, i}), i
			r.ClockSteps++
		}
	}
	return s.closeUp(append(parts, [2]int{from, s.Len}))
}

// closeUp removes the dropped rows, and returns where the parts then lie.
func (s *Series) closeUp(parts [][2]int) [][2]int {
	removed := 0
	for k, part := range parts {
		parts[k][0] -= removed
		for _, slot := range s.Slots[part[0]:part[1]] {
			if slot == dropped {
				removed++
			}
		}
		parts[k][1] -= removed
	}
	s.remove(func(i, _ int) bool { return s.Slots[i] == dropped })
	return parts
}

// moveBack undoes batching: a stamp can be late but not early, so each beacon came
// at least a period before the next. It returns how many stamps moved by over half a period.
func moveBack(t []time.Duration, period time.Duration) (moved int) {
	for i := len(t) - 2; i >= 0; i-- {
		latest := t[i+1] - period
		if t[i]-latest > period/2 {
			moved++
		}
		t[i] = min(t[i], latest)
	}
	return moved
}
