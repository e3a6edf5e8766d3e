package position

import (
	"slices"
	"sort"
)

// leastStep is the shortest move, in metres, that is not put down to the error of the fixes.
const leastStep = 5

// An Odometer gives the distance that a station has moved along a track.
//
// Adding up the steps between fixes would count their jitter, which is kilometres in an hour
// of standing. It therefore counts only from one fix to the next one that is clearly elsewhere.
type Odometer struct{ times, metres []float64 }

// NewOdometer measures a cleaned track.
func NewOdometer(t *Track) *Odometer {
	o := &Odometer{}
	step, from, total := max(leastStep, 5*t.jitter()), 0, 0.0
	for i, f := range t.Fixes {
		moved := 0.0
		if f.Point != t.Fixes[from].Point {
			moved = t.position(i).Distance(t.position(from))
		}
		endsDrive := i+1 == len(t.Fixes) && total > 0 // that last part counts, however short
		if i > 0 && moved < step && !endsDrive {
			continue
		}
		if start := t.lastAt(from, i); start > from {
			o.times, o.metres = append(o.times, t.Fixes[start].Time), append(o.metres, total)
		}
		from, total = i, total+moved
		o.times, o.metres = append(o.times, f.Time), append(o.metres, total)
	}
	return o
}

// lastAt returns the last fix before end that repeats the one at from.
func (t *Track) lastAt(from, end int) int {
	for from+1 < end && t.Fixes[from+1].Point == t.Fixes[from].Point {
		from++
	}
	return from
}

// jitter returns the median distance of a new fix from the line between its neighbours.
func (t *Track) jitter() float64 {
	const enough = 2000
	var offsets []float64
	for a, b, c := 0, 0, 1; c < len(t.Fixes) && len(offsets) < enough; c++ {
		if t.Fixes[c].Point == t.Fixes[b].Point {
			continue
		}
		if from, to := t.Fixes[a].Time, t.Fixes[c].Time; a < b && to > from && to-from <= 2*runPause {
			expected := between(t.position(a), t.position(c), (t.Fixes[b].Time-from)/(to-from))
			offsets = append(offsets, t.position(b).Distance(expected))
		}
		a, b = b, c
	}
	if len(offsets) < strayRun {
		return 0
	}
	slices.Sort(offsets)
	return offsets[len(offsets)/2]
}

// Total returns the metres of the whole track.
func (o *Odometer) Total() float64 {
	if len(o.metres) == 0 {
		return 0
	}
	return o.metres[len(o.metres)-1]
}

// At returns the metres moved by a time.
func (o *Odometer) At(time float64) float64 {
	switch i := sort.SearchFloat64s(o.times, time); i {
	case 0:
		return 0
	case len(o.times):
		return o.Total()
	default:
		return o.metres[i-1] + (o.metres[i]-o.metres[i-1])*(time-o.times[i-1])/(o.times[i]-o.times[i-1])
	}
}
