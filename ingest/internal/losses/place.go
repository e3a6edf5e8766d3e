package losses

import (
	"math"
	"time"
)

// Place sets the slots of a tidied series that has a period. It drops garbage and duplicates.
func (s *Series) Place(t Timing, maxGap time.Duration) (segments []Segment, r Repairs) {
	if s.Len == 0 {
		return nil, r
	}
	var starts []int
	switch {
	case !t.Counted:
		starts = s.placeByTime(t, &r)
	case s.Times == nil || t.Irregular:
		starts = s.placeByCounter(t.Period, maxGap, &r)
	default:
		starts = s.placeByBoth(t, &r)
	}
	return s.segments(starts, &r), r
}

// placeByCounter numbers the rows of a series whose stamps are missing or say little.
func (s *Series) placeByCounter(period float64, maxGap time.Duration, r *Repairs) []int {
	s.Slots = make([]int32, s.Len)
	starts, head := []int{0}, 0
	behind := min(s.Modulus/16, maxLate)
	pace := s.pace(period)
	for i := 1; i < s.Len; i++ {
		step, gap := s.forward(s.Counters[head], s.Counters[i]), time.Duration(0)
		if s.Times != nil {
			gap = max(s.Times[i]-s.Times[head], 0)
		}
		if back := (s.Modulus - step) % s.Modulus; back <= behind && gap <= maxGap && (s.Times == nil || float64(s.Modulus-back) > pace.most(gap)) {
			s.Slots[i] = s.Slots[head] - int32(back)
			if back > 0 {
				r.Reordered++
			}
			continue
		}
		if step > smallStep && i+1 < s.Len && s.forward(s.Counters[head], s.Counters[i+1]) < min(step-smallStep, 2*smallStep) {
			s.Slots[i] = dropped // the next row goes on from before this one
			r.Garbage++
			continue
		}
		possible := s.Modulus <= 256 || step < s.Modulus/2
		if s.Times != nil {
			if float64(step+s.Modulus) <= pace.most(gap) { // only the mean rate can tell the wraps
				step = max(step, s.nearest(s.Counters[head], s.Counters[i], float64(gap)/period))
			}
			// A counter that has gone too far has restarted. One that has hardly moved in a long silence shows a pause.
			possible = step > 0 && float64(step) <= pace.most(gap) && (gap <= maxGap || float64(gap) <= 2*pace.slowest*float64(step))
		}
		slot := int64(s.Slots[head]) + step
		if !possible || slot > maxSlot {
			starts, slot = append(starts, i), 0
			r.Breaks++
		}
		s.Slots[i], head = int32(slot), i
	}
	return starts
}

// A pace is the range of the nanoseconds that a counter takes for one step.
type pace struct{ fastest, slowest float64 }

// pace measures over several rows at a time, so that coarse and late stamps matter little.
func (s *Series) pace(period float64) pace {
	const rows = 8
	var intervals []float64
	if s.Times != nil && s.Len > rows {
		times, counts := accumulate(s.gaps(), s.steps(), 0)
		for i := rows; i < len(times); i++ {
			if n := counts[i] - counts[i-rows]; n > 0 {
				intervals = append(intervals, (times[i]-times[i-rows])/n)
			}
		}
	}
	if len(intervals) < fewGaps {
		return pace{period / 10, period * 10}
	}
	return pace{min(max(quantile(intervals, 0.02), period/20), period), max(quantile(intervals, 0.98), period)}
}

// most returns the most steps that a gap has room for.
func (p pace) most(gap time.Duration) float64 { return smallStep + 2*float64(gap)/p.fastest }

const (
	// smallStep is the most slots that the counter or the clock is believed over the other.
	smallStep = 10
	// maxLate is the most slots by which a row may be out of order.
	maxLate = 100
	// lookAhead is the most rows that a batch of late stamps is expected to last.
	lookAhead = 64
	// maxDrift is the share by which the period may be off over a gap.
	maxDrift = 0.01
)

// A tracker numbers rows by counter and clock together.
//
// A row's delay is its stamp less its slot, in periods. Stamps are never early, so
// the least recent delay predicts the highest slot that a row can have, and the counter
// picks one at or below that; this finds the wraps that a long gap hides. Where the two
// disagree, the rows that follow tell a passing fault from a lasting one.
type tracker struct {
	*Series
	*Repairs
	period, tolerance float64

	starts []int
	head   int        // the row with the highest slot
	least  [2]float64 // delay among the rows of this window and of the one before
	inView int        // rows in this window
}

func (s *Series) placeByBoth(t Timing, r *Repairs) []int {
	s.Slots = make([]int32, s.Len)
	k := tracker{Series: s, Repairs: r, period: t.Period, tolerance: min(0.5+2*t.scatter, 4), starts: []int{0}}
	k.rebase(0, 0)
	for i := 1; i < s.Len; i++ {
		k.place(i)
	}
	return k.starts
}

func (k *tracker) clock(i int) float64 { return float64(k.Times[i]-k.Times[0]) / k.period }

// read returns the slots from the head to row i by the clock and by both, and whether the two agree.
func (k *tracker) read(i int, drift float64) (elapsed float64, step int64, agree bool) {
	elapsed = k.clock(i) - min(k.least[0], k.least[1]) - float64(k.Slots[k.head])
	slack := min(k.tolerance+drift*math.Abs(elapsed), float64(k.Modulus)/2)
	step = k.forward(k.Counters[k.head], k.Counters[i])
	if over := elapsed + slack - float64(step); over < 0 || over >= float64(k.Modulus) {
		step += k.Modulus * int64(math.Floor(over/float64(k.Modulus)))
	}
	return elapsed, step, elapsed-float64(step) <= slack
}

// resumes reports whether one of the next rows goes on from the head as if nothing had happened.
func (k *tracker) resumes(i, rows int, beyond int64) bool {
	for j := i + 1; j < min(i+1+rows, k.Len); j++ {
		if _, step, agree := k.read(j, 0); agree && step > beyond {
			return true
		}
	}
	return false
}

func (k *tracker) place(i int) {
	elapsed, step, agree := k.read(i, maxDrift)
	switch {
	case step > maxLate && agree && elapsed-float64(step) > k.tolerance && int64(k.Slots[k.head])+step <= maxSlot:
		k.rebase(i, k.Slots[k.head]+int32(step))
	case step > 0 && (agree || k.resumes(i, lookAhead, step)):
		k.advance(i, step)
	case step <= 0 && step >= -maxLate && agree:
		k.fill(i, step)
	case step <= 0 && (k.resumes(i, smallStep, 0) || i+1 == k.Len && elapsed < smallStep):
		k.stray(i, elapsed, step)
	default:
		k.jump(i, elapsed)
	}
}

func (k *tracker) advance(i int, step int64) {
	slot := int64(k.Slots[k.head]) + step
	if slot > maxSlot {
		k.starts = append(k.starts, i)
		k.rebase(i, 0)
		return
	}
	k.Slots[i], k.head = int32(slot), i
	delay := k.clock(i) - float64(slot)
	if k.inView++; k.inView > lookAhead/2 {
		k.least, k.inView = [2]float64{delay, k.least[0]}, 0
	}
	k.least[0] = min(k.least[0], delay)
}

// fill places a row without making it the head.
func (k *tracker) fill(i int, step int64) {
	if k.Slots[i] = k.Slots[k.head] + int32(step); step != 0 {
		k.Reordered++
	}
}

// stray places a row that is out of line with those on both sides.
func (k *tracker) stray(i int, elapsed float64, step int64) {
	ahead := step + k.Modulus
	switch {
	case step >= -min(k.Modulus/8, maxLate):
		k.fill(i, step)
	case ahead > 0 && float64(ahead) < elapsed+8*k.tolerance:
		k.fill(i, ahead)
	default:
		k.Slots[i] = dropped
		k.Garbage++
	}
}

// jump places a row at which the clock or the counter has jumped for good. It
// believes the one that means fewer losses, and neither if both mean many.
func (k *tracker) jump(i int, elapsed float64) {
	a, b := k.Counters[k.head], k.Counters[i]
	counted, timed, unwrapped := k.forward(a, b), int64(math.Round(elapsed)), k.nearest(a, b, elapsed)
	var step int64
	switch {
	case counted >= 1 && counted <= smallStep && (counted <= timed || timed < 1):
		if step = counted; math.Abs(elapsed-float64(counted)) > smallStep || k.Times[i] < k.Times[k.head] {
			k.ClockSteps++
		}
	case unwrapped > 0 && math.Abs(float64(unwrapped)-elapsed) <= 0.15*elapsed: // the sender's rate drifted
		step = unwrapped
	case timed >= 0 && timed <= smallStep:
		step = max(timed, 1)
		k.CounterJumps++
	}
	slot := int64(k.Slots[k.head]) + step
	if step == 0 || slot > maxSlot {
		k.starts, slot = append(k.starts, i), 0
		k.Breaks++
	}
	k.rebase(i, int32(slot))
}

// rebase makes a row the head and forgets the delays before it.
func (k *tracker) rebase(i int, slot int32) {
	delay := k.clock(i) - float64(slot)
	k.Slots[i], k.head, k.least, k.inView = slot, i, [2]float64{delay, delay}, 0
}
