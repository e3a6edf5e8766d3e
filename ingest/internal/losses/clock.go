package losses

import (
	"fmt"
	"slices"
	"sort"
	"time"
)

// wildJump is how far a stamp must lie from both its neighbours to be garbage.
const wildJump = 10 * time.Second

// Tidy puts right what needs no knowledge of the period: clocks without a date that
// roll over, files that are not in order of time, and rows with a wild stamp.
func (s *Series) Tidy() (r Repairs) {
	t := s.Times
	if len(t) < 2 {
		return r
	}
	falls, back, farBack := 0, 0, 0 // back is those falls that are no rollover
	for i := 1; i < len(t); i++ {
		step := t[i] - t[i-1]
		if step >= 0 {
			continue
		}
		if falls++; rollover(t, i) == 0 {
			if back++; step < -time.Second {
				farBack++
			}
		}
	}
	// A single fall among stamps in the order of text is more likely a step of the clock.
	if back > 2 && (back*10 > len(t)*3 || farBack*10 > len(t)) || falls > 1 && sortedAsText(t) {
		sort.Stable(rowsBy{s, 0, s.Len, func(i, j int) bool { return t[i] < t[j] }})
		r.Reordered = max(back, 1)
	} else { // among rows in no order, a step back is no sign of a rollover
		unroll(t)
	}
	r.Garbage = s.remove(func(i, kept int) bool {
		if back == 0 || kept == 0 || i+1 == len(t) {
			return false
		}
		before, after := t[i]-t[kept-1], t[i]-t[i+1]
		beyond := min(before, after) > wildJump || max(before, after) < -wildJump
		return beyond && t[i+1] >= t[kept-1]-time.Second
	})
	return r
}

// sortedAsText recognises stamps in the order 1.9, 10.0, ..., 19.9, 2.0, which a
// spreadsheet or sort(1) gives them.
func sortedAsText(t []time.Duration) bool {
	return slices.ContainsFunc([]time.Duration{time.Second, time.Millisecond, time.Microsecond, 1}, func(unit time.Duration) bool {
		text := func(d time.Duration) string { return fmt.Sprintf("%d.%09d", d/unit, d%unit) }
		for i := 1; i < len(t); i++ {
			if text(t[i]) < text(t[i-1]) {
				return false
			}
		}
		return true
	})
}

// unroll adds to each reading of a clock the turns that it has made.
func unroll(t []time.Duration) {
	var added, before time.Duration // before is what the previous row still has to get
	for i := 1; i < len(t); i++ {
		if t[i] < t[i-1] {
			added += rollover(t, i)
		}
		t[i-1], before = t[i-1]+before, added
	}
	t[len(t)-1] += before
}

// rollover returns the length of the clock's turn if the step back to row i is the end of one.
// It is not if the next row is soon after the one before, as around a garbage stamp of 0.
func rollover(t []time.Duration, i int) time.Duration {
	reading, step := t[i-1], t[i]-t[i-1]
	for _, turn := range []time.Duration{time.Minute, time.Hour, 24 * time.Hour, 7 * 24 * time.Hour} {
		near := min(turn/4, 10*time.Minute)
		if reading <= turn && step+turn >= 0 && step+turn < near {
			if i+1 < len(t) && t[i+1] >= reading && t[i+1]-reading < near {
				return 0
			}
			return turn
		}
	}
	return 0
}

// gaps returns the times between the first rows, in nanoseconds.
func (s *Series) gaps() []float64 {
	gaps := make([]float64, 0, min(s.Len, Examined))
	for i := 1; i < min(s.Len, Examined); i++ {
		gaps = append(gaps, float64(s.Times[i]-s.Times[i-1]))
	}
	return gaps
}
