package losses

import (
	"cmp"
	"errors"
	"math"
	"slices"
)

const (
	// Examined is how many of a link's rows Examine looks at.
	Examined = 20000
	// fewGaps is too few to tell a period from.
	fewGaps = 10
)

// A Timing is what a link's own rows say about how it was sent.
type Timing struct {
	// Period is in nanoseconds, and 0 if it cannot be told. For an Irregular link it is the mean.
	Period float64
	// Sure is false if there are too few rows, or they allow other periods too.
	Sure bool
	// Counted says that the counter is to be used, and Shared that it is not,
	// because it also counts frames that are not of this stream.
	Counted, Shared bool
	Irregular       bool // not periodic, but counted
	Strided         bool // the counter never steps by one
	Flushed         bool // stamped when a buffer was written, so that Period is a guess
	Doubtful        bool // its losses would be more regular than a channel's
	Sparse          bool // by the stamps alone, nearly all its beacons would be lost
	Refusal         error

	twins float64 // the nanoseconds within which further rows are copies of a beacon; 0 if there is no such window

	scatter float64 // of the gaps around the counter's steps, in periods
}

// The reasons for which a link is refused.
var (
	ErrIrregular = errors.New("is not periodic, or has stamps too coarse to show that it is, and has no counter of its own, so a lost message cannot be told from one that was never sent")
	ErrTriggered = errors.New("changes its rate as triggered CAMs do, so it is not periodic; without a counter of its own a lost message cannot be told from one that was never sent")
	ErrRegular   = errors.New("has gaps that are far more regular than losses, as triggered CAMs do, so it is not periodic; without a counter of its own a lost message cannot be told from one that was never sent")
	ErrMixed     = errors.New("has a counter that jumps back and forth, as when several senders, receivers or streams are mixed")
)

// Examine finds the period of a tidied series, and whether its counter can be used. A counter
// that keeps time but never steps by one shows losses if the sender has no other streams.
func (s *Series) Examine(otherStreams bool) Timing {
	if s.Times == nil {
		if s.Len > fewGaps && share(s.steps(), func(d float64) bool { return d < 0 }) > 0.4 {
			return Timing{Refusal: ErrMixed}
		}
		return Timing{Counted: true}
	}
	if s.Len < 2 {
		return Timing{Counted: s.Counters != nil}
	}
	gaps, steps := s.gaps(), s.steps()
	if s.Counters == nil || share(steps, func(d float64) bool { return d == 0 }) > 0.9 {
		return examineGaps(gaps)
	}
	if len(steps) >= fewGaps && share(steps, func(d float64) bool { return d < 0 }) > 0.4 {
		return Timing{Refusal: ErrMixed}
	}
	counted := examineSteps(s.bridge(gaps, steps))
	if counted.Sure && s.mixed(counted, steps) {
		return Timing{Refusal: ErrMixed}
	}
	if counted.Sure && (counted.Irregular || counted.scatter > 0.1 || skips(gaps, steps, counted.Period) > 0.03 || counted.Strided && otherStreams) {
		if timed := examineGaps(gaps); timed.Sure && timed.Refusal == nil && countsOthers(gaps, steps, timed.Period) {
			timed.Shared = true
			return timed
		}
	}
	// Where the stamps cannot confirm the counter, the pattern of its steps has to.
	counted.Doubtful = counted.Sure && !counted.Irregular && !counted.Strided && skipsUnseen(gaps, steps, counted.Period) && rhythmic(steps)
	return counted
}

// mixed recognises the counters of several streams in one link, by steps back that
// neither a long outage nor a late row explains. A periodic stream with a few rows of
// others among it is not mixed, since those are dropped as garbage.
func (s *Series) mixed(t Timing, steps []float64) bool {
	back := 0
	for i, d := range steps {
		if periods := float64(s.Times[i+1]-s.Times[i]) / t.Period; d < -smallStep && periods < (d+float64(s.Modulus))/2 {
			back++
		}
	}
	limit := 0.25
	if t.Irregular { // the clock cannot tell which rows belong
		limit = 0.05
	}
	return back > fewGaps && float64(back) > limit*float64(len(steps))
}

// steps returns the counter's steps between the first rows, taken as small as they can be.
func (s *Series) steps() []float64 {
	steps := make([]float64, max(min(len(s.Counters), Examined)-1, 0))
	for i := range steps {
		d := s.forward(s.Counters[i], s.Counters[i+1])
		if d > s.Modulus/2 {
			d -= s.Modulus
		}
		steps[i] = float64(d)
	}
	return steps
}

// bridge returns the gaps and steps without the rows whose counter leaps away and back.
func (s *Series) bridge(gaps, steps []float64) (g, d []float64) {
	g, d = make([]float64, 0, len(gaps)), make([]float64, 0, len(gaps))
	for i := 0; i < len(gaps); i++ {
		gap, step := gaps[i], steps[i]
		if i+1 < len(gaps) && min(step, steps[i+1]) < -2 && min(math.Abs(step), math.Abs(steps[i+1])) > 2 {
			i++
			gap, step = gap+gaps[i], math.Remainder(step+steps[i], float64(s.Modulus))
		}
		g, d = append(g, gap), append(d, step)
	}
	return g, d
}

// examineSteps finds the time that the counter takes for one step.
func examineSteps(gaps, steps []float64) Timing {
	t := Timing{Counted: true, Sure: len(gaps) >= fewGaps}
	ratios := make([]float64, 0, len(steps))
	for i, d := range steps {
		if d > 0 && gaps[i] >= 0 {
			ratios = append(ratios, gaps[i]/d)
		}
	}
	rough := quantile(ratios, 0.5)
	var time, count, tidy, exact float64
	for i, d := range steps {
		if math.Abs(gaps[i]-d*rough) < 0.3*rough {
			time, count, tidy = time+gaps[i], count+d, tidy+1
		}
		if math.Abs(gaps[i]-d*rough) < 0.05*rough {
			exact++
		}
	}
	if t.Period = time / count; tidy < 0.95*float64(len(steps)) && exact < 0.7*float64(len(steps)) || count <= 0 {
		t.Period = periodOverBlocks(gaps, steps)
	}
	if !(t.Period > 0) {
		return Timing{Counted: true}
	}
	residuals := make([]float64, len(gaps))
	for i := range gaps {
		residuals[i] = math.Abs(gaps[i]/t.Period - steps[i])
	}
	t.scatter, t.Strided = quantile(residuals, 0.75), t.Sure && !slices.Contains(steps, 1)
	if t.Irregular = t.Sure && (wanders(gaps, steps, t.Period) || pauses(gaps, steps, t.Period) || otherRate(ratios, t.Period) > 0.03); t.Irregular {
		t.Period = cmp.Or(meanInterval(gaps, steps), t.Period)
	}
	return t
}

// meanInterval returns the mean time for one step of the counter, or 0.
func meanInterval(gaps, steps []float64) float64 {
	times, counts := accumulate(gaps, steps, 0)
	if time, count := times[len(times)-1], counts[len(counts)-1]; time > 0 && count > 0 {
		return time / count
	}
	return 0
}

// periodOverBlocks measures over long stretches of rows, so that late stamps matter
// little. Each round measures between the rows of each stretch that the round before
// shows to be least late.
func periodOverBlocks(gaps, steps []float64) (period float64) {
	for range 3 {
		times, counts := accumulate(gaps, steps, period)
		size := min(max(len(times)/12, 1), 500)
		var ratios []float64
		for from, before := 0, 0; from+size <= len(times); from += size {
			best := from
			for i := from; i < from+size; i++ {
				if times[i]-counts[i]*period < times[best]-counts[best]*period {
					best = i
				}
			}
			if from > 0 && best-before > size/4 && counts[best] > counts[before] {
				ratios = append(ratios, (times[best]-times[before])/(counts[best]-counts[before]))
			}
			before = best
		}
		if len(ratios) > 0 {
			period = quantile(ratios, 0.5)
		}
	}
	return period
}

// accumulate sums the gaps and steps up to each row, without those that may hide a wrap or a jump.
func accumulate(gaps, steps []float64, period float64) (times, counts []float64) {
	long := 50 * max(quantile(gaps, 0.9), quantile(gaps, 0.995)/10)
	far := max(4*quantile(steps, 0.75), smallStep)
	times, counts = []float64{0}, []float64{0}
	for i, g := range gaps {
		if d := steps[i]; math.Abs(g) <= long && (math.Abs(d) <= far || period > 0 && math.Abs(g/period-d) < d/2) {
			times, counts = append(times, times[len(times)-1]+g), append(counts, counts[len(counts)-1]+d)
		}
	}
	return times, counts
}

// wanders reports that the least delay moves from one stretch of rows to the next, either
// far, or a little and then far in sum. It stays put on a periodic link, however late some stamps are.
func wanders(gaps, steps []float64, period float64) bool {
	size := min(max(len(gaps)/8, 4), 48)
	var moves []float64
	delay, before, lowest, highest := 0.0, math.NaN(), math.Inf(1), math.Inf(-1)
	for from := 0; from+size <= len(gaps); from += size {
		least := math.Inf(1)
		for i := from; i < from+size; i++ {
			if change := gaps[i]/period - steps[i]; math.Abs(change) < 30 {
				delay += change
			}
			least = min(least, delay)
		}
		if from > 0 {
			moves = append(moves, math.Abs(least-before))
		}
		before, lowest, highest = least, min(lowest, least), max(highest, least)
	}
	usual := quantile(moves, 0.5)
	return usual > 0.75 || usual > 0.3 && highest-lowest > max(2, 3*usual)
}

// pauses reports that the sender often lets periods pass without counting them. Late stamps
// make such gaps too, but short ones make up for them, and a clock steps only now and then.
func pauses(gaps, steps []float64, period float64) bool {
	var long, passed, counted float64
	for i, g := range gaps {
		if extra := g/period - steps[i]; math.Abs(extra) < 30 && steps[i] >= 0 {
			if passed, counted = passed+extra, counted+steps[i]; extra > 0.7 {
				long++
			} else if extra < -0.7 {
				long--
			}
		}
	}
	return long >= fewGaps && passed > 0.05*counted
}

// skips returns the share of the gaps of one period in which the counter took several steps.
func skips(gaps, steps []float64, period float64) float64 {
	var single []float64
	for i, g := range gaps {
		if math.Abs(g/period-1) < 0.2 {
			single = append(single, steps[i])
		}
	}
	return share(single, func(d float64) bool { return d > 1 })
}

// skipsUnseen reports that the stamps often do not show the time that the counter's steps should have taken.
func skipsUnseen(gaps, steps []float64, period float64) bool {
	off := 0
	for i, g := range gaps {
		if math.Abs(g/period-steps[i]) > 0.3 {
			off++
		}
	}
	return 20*off > len(gaps)
}

// countsOthers reports whether the counter runs ahead of stamps that keep to a period.
// If rows with different counters share those periods, it is the tick of a coarse clock or of a logger's flush.
func countsOthers(gaps, steps []float64, period float64) bool {
	var periods, counted, sharing float64
	for i, g := range gaps {
		if math.Abs(g) < copyGap*period && steps[i] > 0 {
			sharing++
		}
		if math.Abs(g) < 5*period && math.Abs(steps[i]) < 100 {
			periods, counted = periods+g/period, counted+steps[i]
		}
	}
	if sharing > 0.02*float64(len(gaps)) && hasCopies(gaps, period) {
		return false
	}
	return counted > 1.02*periods && skips(gaps, steps, period) > 0.03
}

// Steady reports whether most gaps are one period long.
func (s *Series) Steady(period float64) bool {
	return share(s.gaps(), func(g float64) bool { return math.Abs(g/period-1) < 0.15 }) >= 0.4
}
