package losses

import (
	"math"
	"slices"
	"time"
)

// Keeps returns why the stamps of a series without a counter do not keep to a period, or nil.
func (s *Series) Keeps(t Timing, period float64) error {
	if t.twins > 0 && t.twins < period/2 {
		return checkPeriod(withoutTwins(s.gaps(), t.twins), period)
	}
	return checkPeriod(s.gaps(), period)
}

func checkPeriod(gaps []float64, period float64) error {
	if len(gaps) < fewGaps {
		return nil
	}
	_, flushed := flushedPeriod(gaps)
	switch {
	case !flushed && alignment(gaps, period) < 0.5 && coherence(gaps, period, 40) < 0.12+1/float64(len(gaps)):
		return ErrIrregular
	case !flushed && triggered(gaps, period):
		return ErrTriggered
	case !flushed && interleaved(gaps, period), !hasCopies(gaps, period) && crowded(gaps, period):
		return ErrIrregular
	case !flushed && tooRegular(gaps, period):
		return ErrRegular
	}
	return nil
}

// triggered recognises gaps that a sender chose and no channel makes: long runs of
// one gap other than the period, hardly any single period, or a wall at the 1 s
// after which a CAM is sent in any case.
func triggered(gaps []float64, period float64) bool {
	n := float64(len(gaps))
	if otherRate(gaps, period) > 0.1 {
		return true
	}
	counts := histogram(gaps, period)
	if typical := quantile(gaps, 0.5) / period; n >= 50 && typical > 1.5 && typical < 12 && counts[1] < 0.05*n/typical {
		return true
	}
	wall := int(math.Round(float64(time.Second) / period))
	if n < 50 || wall < 5 || wall+4 > len(counts) {
		return false
	}
	below, above := counts[wall-2]+counts[wall-1]+counts[wall], counts[wall+1]+counts[wall+2]+counts[wall+3]
	expected := below * math.Pow(min(counts[wall]/counts[wall-2], 1), 1.5) // above the wall, if the counts went on falling as they do
	return below > max(0.1*n, 15) && expected > 12 && above < expected/4 && min(counts[wall-3], counts[wall-2], counts[wall-1]) > 0
}

// otherRate returns the share of the gaps that lie in runs of one length other than the
// period. A run of two periods may be a channel's doing, and a fast run that makes up
// for the silence before it is a batch.
func otherRate(gaps []float64, period float64) float64 {
	steady := 0
	for from := 0; from < len(gaps); {
		to := from + 1
		for to < len(gaps) && math.Abs(gaps[to]-gaps[from]) < min(0.3*period, 0.08*gaps[from]) {
			to++
		}
		g, n := gaps[from]/period, to-from
		batch := g < 1 && (from == 0 || gaps[from-1]/period > float64(n)*(1-g)/2)
		if n >= 5 && g > 0.08 && math.Abs(g-1) > 0.2 && math.Abs(g-2) > 0.2 && !batch {
			steady += n
		}
		from = to
	}
	return float64(steady) / float64(len(gaps))
}

// interleaved recognises two streams in one, by a second common gap that is sharp and no multiple of the first.
func interleaved(gaps []float64, period float64) bool {
	single := quantile(where(gaps, func(g float64) bool { return math.Round(g/period) == 1 }), 0.5)
	others := where(gaps, func(g float64) bool { return g > 1.5*period && g < 6*period })
	if len(others) < max(len(gaps)/5, fewGaps) {
		return false
	}
	other := commonGap(others)
	sharp := share(gaps, func(g float64) bool { return math.Abs(g-other) < 0.1*period }) > 0.2
	return sharp && math.Abs(math.Remainder(other/single, 1)) > 0.15
}

// crowded reports that there are more rows than the period has room for.
func crowded(gaps []float64, period float64) bool {
	pushes, push := make([]float64, len(gaps)), 0.0
	for i, g := range slices.Backward(gaps) {
		if push = max(push+1-g/period, 0); g < -10*period {
			push = 0
		}
		pushes[i] = push
	}
	return quantile(pushes, 0.75) > 100 || quantile(pushes, 0.5) > max(20, 2*quantile(gaps, 0.99)/period)
}

// hasCopies tells rows that were logged twice from stamps that are off. Both make
// gaps near zero, but a wrong stamp is made up for by a long gap: just before it in a
// batch, and close by where coarse stamps are rounded. A copy stands by a long gap no
// more often than any other row does.
func hasCopies(gaps []float64, period float64) bool {
	short := func(g float64) bool { return math.Abs(g) < copyGap*period }
	long := func(g float64) bool { return g > 1.5*period }
	var after, beside coincidence
	for i := 1; i < len(gaps); i++ {
		if !short(gaps[i-1]) {
			after.add(short(gaps[i]), long(gaps[i-1]))
			beside.add(short(gaps[i]), slices.ContainsFunc(gaps[max(i-2, 0):i], long) || slices.ContainsFunc(gaps[i+1:min(i+3, len(gaps))], long))
		}
	}
	return after.shortByLong < 0.9*after.short && !after.clear(0) && !beside.clear(3) && alignment(gaps, period) > 0.85
}

// hasCopiesAmongBatches finds copies in a log that also has late stamps. A batch follows a
// silence, so short gaps that often follow steady ones are copies, unless rounding made them.
func hasCopiesAmongBatches(gaps []float64, period float64) bool {
	short := func(g float64) bool { return math.Abs(g) < copyGap*period }
	runs, afterSteady := 0, 0
	for i := 2; i < len(gaps); i++ {
		if short(gaps[i]) && !short(gaps[i-1]) {
			if runs++; onTime(gaps[i-1], period) && onTime(gaps[i-2], period) {
				afterSteady++
			}
		}
	}
	rounded := share(gaps, func(g float64) bool { return math.Abs(math.Remainder(g/period, 0.5)) < 0.002 }) > 0.99
	return afterSteady >= max(5, runs/5) && !rounded
}

func onTime(gap, period float64) bool { return math.Abs(gap/period-1) < 0.1 }

// A coincidence counts gaps, the short ones among them, and those of each that stand by a long one.
type coincidence struct{ all, allByLong, short, shortByLong float64 }

func (c *coincidence) add(short, byLong bool) {
	c.all++
	if short {
		c.short++
	}
	if byLong {
		c.allByLong++
	}
	if short && byLong {
		c.shortByLong++
	}
}

// clear reports that short gaps stand by long ones well above chance, and by so many standard errors at least.
func (c *coincidence) clear(errors float64) bool {
	chance := c.allByLong / c.all
	return c.shortByLong/c.short-chance > max((1-chance)/4, errors*math.Sqrt(chance*(1-chance)/c.short))
}

// copyGap is the share of a period within which a second row may be a copy of the first.
const copyGap = 0.15
