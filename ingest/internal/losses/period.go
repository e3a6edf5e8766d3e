package losses

import (
	"math"
	"math/cmplx"
	"slices"
	"time"
)

// examineGaps finds the period from the stamps alone.
func examineGaps(gaps []float64) Timing {
	t := Timing{Sure: len(gaps) >= fewGaps}
	if guess, flushed := flushedPeriod(gaps); flushed && t.Sure {
		return Timing{Period: guess, Flushed: true}
	}
	tiny := tinyGap(gaps)
	positive := where(gaps, func(g float64) bool { return g > tiny })
	if len(positive) == 0 {
		return Timing{}
	}
	if !t.Sure {
		return Timing{Period: quantile(positive, 0.25)}
	}
	guess := divide(gaps, commonGap(positive))
	if t.twins = twinWindow(gaps, guess); t.twins > 0 {
		gaps = withoutTwins(gaps, t.twins)
		guess = divide(gaps, commonGap(gaps))
	}
	t.Period = sharpen(gaps, guess)
	t.Refusal, t.Doubtful = checkPeriod(gaps, t.Period), doubtful(gaps, t.Period)
	t.Sparse = quantile(gaps, 0.6) > 5.5*t.Period
	return t
}

// commonGap returns the middle of the densest cluster of gaps.
func commonGap(gaps []float64) float64 {
	sorted := slices.Sorted(slices.Values(gaps[:min(len(gaps), 2000)]))
	from, to := 0, 0
	for i, j := 0, 0; i < len(sorted); i++ {
		for j < len(sorted) && sorted[j] <= 1.25*sorted[i] {
			j++
		}
		if j-i > to-from {
			from, to = i, j
		}
	}
	return sorted[(from+to)/2]
}

// divide returns the period of a link that loses so much that its commonest gap is several periods long.
func divide(gaps []float64, common float64) float64 {
	gaps = gaps[:min(len(gaps), 2000)]
	if alignment(gaps, common) > 0.9 {
		return common
	}
	for parts := 2.0; parts <= 30; parts++ {
		period := common / parts
		counts := histogram(gaps, period)
		frequent := 2*counts[1] >= slices.Max(counts[:]) || parts <= 4 && counts[1] >= 0.05*float64(len(gaps))
		if frequent && counts[0] < counts[1]/4 && alignment(gaps, period) > 0.7 {
			return period
		}
	}
	return common
}

// histogram counts the short gaps by their length in periods.
func histogram(gaps []float64, period float64) (counts [32]float64) {
	for _, g := range gaps {
		if n := math.Round(g / period); n >= 0 && n < float64(len(counts)) {
			counts[int(n)]++
		}
	}
	return counts
}

// alignment is 1 if the gaps are whole numbers of periods, and about 0 if they bear no relation to the period.
func alignment(gaps []float64, period float64) float64 {
	var sum, n float64
	for _, g := range gaps[:min(len(gaps), 2000)] {
		if g > 0 && g < 40*period {
			sum, n = sum+math.Cos(2*math.Pi*g/period), n+1
		}
	}
	return sum / max(n, 1)
}

// sharpen turns a common gap into the period. Noisy stamps measure it only roughly, so a
// round figure such as 100 ms stands unless they keep clearly better to another.
func sharpen(gaps []float64, guess float64) float64 {
	const span = 400
	aligned := alignment(gaps, guess)
	if aligned > 0.95 {
		return refine(gaps, guess)
	}
	scale := math.Pow(10, math.Floor(math.Log10(guess)))
	round := math.Round(guess/scale) * scale
	near, kept := math.Abs(round/guess-1) < 0.15, coherence(gaps, round, span)
	if near && kept > max(0.7*aligned, 0.3) { // which spares the search
		return round
	}
	best := scan(gaps, scan(gaps, guess, 0.15, span/10), 0.005, span)
	score := coherence(gaps, best, span)
	switch {
	case aligned > 0.6 && score < 0.1: // the timer drifts, so only single gaps tell
		best = mean(where(gaps, func(g float64) bool { return math.Abs(g/guess-1) < 0.4 }))
	case near && kept >= 0.6*score && kept > 0.05:
		return round
	}
	if wanders := score < 0.8*alignment(gaps, best); wanders && math.Abs(best/round-1) < 0.015 {
		return round
	}
	return best
}

// refine measures a period over ever longer stretches, each of which the one before makes countable.
func refine(gaps []float64, period float64) float64 {
	for span := 4.0; span <= 256; span *= 4 {
		var estimates []float64
		sum := 0.0
		for _, g := range gaps {
			if sum += g; g < -period || sum > 2*span*period {
				sum = 0
			} else if n := math.Round(sum / period); n >= span {
				estimates, sum = append(estimates, sum/n), 0
			}
		}
		if len(estimates) >= 5 {
			period = quantile(estimates, 0.5)
		}
	}
	return period
}

// scan returns the period, within a share of a guess, to which the stamps keep best over span periods.
func scan(gaps []float64, guess, width, span float64) float64 {
	best, bestScore := guess, coherence(gaps, guess, span)
	for offset := -width; offset <= width; offset += 0.1 / span {
		if score := coherence(gaps, guess*(1+offset), span); score > bestScore {
			best, bestScore = guess*(1+offset), score
		}
	}
	return best
}

// coherence is the mean cosine between the phases of two stamps within span periods of each other.
func coherence(gaps []float64, period, span float64) float64 {
	var sum complex128
	var phase, n, agreement, pairs float64
	for _, g := range gaps[:min(len(gaps), 2000)] {
		if phase += g / period; phase > span || g < -period {
			sum, phase, n = 0, 0, 0
		}
		unit := cmplx.Rect(1, 2*math.Pi*phase)
		agreement, pairs = agreement+real(unit*cmplx.Conj(sum)), pairs+n
		sum, n = sum+unit, n+1
	}
	return agreement / max(pairs, 1)
}

// tinyGap returns the longest gap that is taken to lie within a batch.
func tinyGap(gaps []float64) float64 {
	limit := quantile(gaps, 0.99)
	usual := mean(append(where(gaps, func(g float64) bool { return g >= 0 && g <= limit }), 0))
	return min(0.15*usual, float64(15*time.Millisecond))
}

// flushedPeriod recognises stamps that mostly come in batches, and guesses the period from the fullest ones.
func flushedPeriod(gaps []float64) (period float64, flushed bool) {
	tiny := tinyGap(gaps)
	if share(gaps, func(g float64) bool { return g >= 0 && g <= tiny }) < 0.45 {
		return 0, false
	}
	var ratios []float64
	var sum, rows, large, batches float64
	size := 0
	for _, g := range gaps {
		if g > tiny {
			large, batches, size = large+float64(min(size/3, 1)), batches+1, 0
			if rows >= 8 {
				ratios, sum, rows = append(ratios, sum/rows), 0, 0
			}
		}
		sum, rows, size = sum+max(g, 0), rows+1, size+1
	}
	guess := quantile(ratios, 0.02)
	if large < 0.02*batches && !(math.Abs(guess/float64(100*time.Millisecond)-1) < 0.2) {
		return 0, false // pairs are more likely rows that were logged twice, unless they make the usual 10 Hz
	}
	for _, ms := range []float64{10, 20, 50, 100, 200, 500, 1000} {
		if math.Abs(guess/(ms*1e6)-1) < 0.2 {
			return ms * 1e6, true
		}
	}
	return 0, true
}
