package losses

import (
	"math"
	"math/cmplx"
	"slices"
	"time"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/stat"
)

// This file tests a period against the losses that it implies.

// tooRegular reports that a gap of several periods is clearly more common than one of a single period.
// No channel does that: whether its losses are independent or come in bursts, longer gaps are rarer.
func tooRegular(gaps []float64, period float64) bool {
	counts := histogram(gaps, period)
	most := slices.Max(counts[2:])
	return most > 1.5*counts[1] && most-counts[1] > 4*math.Sqrt(most+counts[1])
}

// doubtful reports losses, by stamps alone, that a channel would hardly make and a sender that picks its
// intervals would. It takes less evidence where the short gaps imply as many losses as triggered CAMs do.
func doubtful(gaps []float64, period float64) bool {
	const cam = 10 // the most periods between two CAMs
	steps := make([]float64, len(gaps))
	for i, g := range gaps {
		steps[i] = math.Round(g / period)
	}
	short := where(steps, func(n float64) bool { return n >= 1 && n <= cam })
	if len(short) < 3*fewGaps {
		return false
	}
	if tick := float64(100 * time.Millisecond); period > 1.5*tick && alignment(gaps, tick) > max(alignment(gaps, period)+0.1, 0.6) && coherence(gaps, period, 40) < 0.5 {
		return true // they keep to the instants at which a CAM may be sent, and wander from the period
	}
	counts := histogram(gaps, period)
	if mean(short) < 1/0.6 {
		return endsTooSoon(counts, float64(len(gaps)), 0.2) || everySecond(steps)
	}
	follows := stat.Correlation(short[1:], short[:len(short)-1], nil) * math.Sqrt(float64(len(short)))
	return endsTooSoon(counts, float64(len(gaps)), 0) || follows > 3.5 || rhythmic(steps)
}

// endsTooSoon reports that an outage of some length is likelier to end, by a margin
// and beyond chance, than a beacon is to arrive after a reception. In a channel it is less likely.
func endsTooSoon(counts [32]float64, gaps, margin float64) bool {
	all := gaps - counts[0]
	first, left := counts[1]/all, all
	for n := 2; n <= 10; n++ {
		if left -= counts[n-1]; left < max(2*fewGaps, 0.05*all) {
			break
		}
		pooled := (counts[1] + counts[n]) / (all + left)
		if rise := counts[n]/left - first; rise > margin && rise > 3.5*math.Sqrt(pooled*(1-pooled)*(1/left+1/all)) {
			return true
		}
	}
	return false
}

// everySecond reports that over 3% of the steps lie in long runs in which just every second beacon is missing.
func everySecond(steps []float64) bool {
	const long = 10
	inRuns, run := 0, 0
	for _, n := range steps {
		if run++; n != 2 {
			run = 0
		} else if run == long {
			inRuns += long
		} else if run > long {
			inRuns++
		}
	}
	return 100*inRuns > 3*len(steps)
}

// rhythmic reports that the losses between rows so many slots apart recur at a fixed interval,
// which shows as a line in their spectrum. Such slots are more likely not the stream's at all.
func rhythmic(steps []float64) bool {
	const most, longest, around = 4096, 32, 32 // slots looked at, slots of a rhythm, and frequencies to compare with
	received := make([]float64, 0, most)
	for _, n := range steps {
		if n >= 1 && n <= longest && len(received)+int(n) <= most {
			received = append(append(received, make([]float64, int(n)-1)...), 1)
		}
	}
	slots, delivery := len(received), mean(received)
	if slots < 200 || delivery > 0.98 {
		return false
	}
	for i := range received {
		received[i] -= delivery
	}
	padding := most / slots
	var sizes []float64
	for _, c := range fourier.NewFFT(most).Coefficients(nil, received[:most]) {
		sizes = append(sizes, cmplx.Abs(c))
	}
	lowest := most / longest
	peak := lowest + slices.Index(sizes[lowest:], slices.Max(sizes[lowest:]))
	nearby := sizes[max(peak-around*padding, 1):min(peak+around*padding, len(sizes))]
	return sizes[peak] > 5.5*quantile(nearby, 0.5) && sizes[peak] > 0.015*float64(slots)
}

// maxTwinGap is the greatest share of a period by which a beacon's second frame may follow its first.
const maxTwinGap = 0.3

// twinWindow recognises beacons that come twice or more, a moment apart, by the gaps
// between the groups keeping to a period. It returns the time within which a group lies, or 0.
// The guess is the period that the gaps suggest as they stand.
func twinWindow(gaps []float64, guess float64) float64 {
	gaps = gaps[:min(len(gaps), 2000)]
	sorted := slices.Sorted(slices.Values(gaps))
	// Each gap that is far shorter than those next in length may be the longest within a group.
	skip, tries := 1+len(sorted)/200, 0
	for i := max(len(sorted)/50, 3); i+skip < len(sorted)*9/10 && tries < 4; i++ {
		if sorted[i] < 0 || sorted[i+skip] <= 1.5*sorted[i] {
			continue
		}
		if window := groupsKeepPeriod(gaps, (sorted[i]+sorted[i+skip])/2, guess); window > 0 {
			return window
		}
		i, tries = i+skip, tries+1
	}
	return 0
}

// groupsKeepPeriod joins the rows that are at most limit apart, and returns the window of twinWindow.
func groupsKeepPeriod(gaps []float64, limit, guess float64) (window float64) {
	var between, lengths []float64 // of the groups: from the start of one to that of the next, and from start to end
	sum := 0.0
	for _, g := range gaps {
		if g > limit {
			between, lengths = append(between, sum+g), append(lengths, sum)
			sum = 0
		} else {
			sum += g
		}
	}
	within := where(gaps, func(g float64) bool { return g <= limit })
	if len(between) < 2*fewGaps || len(within) < fewGaps {
		return 0
	}
	period := divide(between, commonGap(between))
	longest, counts := quantile(lengths, 0.99), histogram(between, period)
	if longest > maxTwinGap*period || alignment(between, period) < 0.5 || counts[1] < 0.2*float64(len(between)) {
		return 0
	}
	// Late stamps make groups too. But they do not hide the period, they leave
	// as many periods empty as they crowd, and their gaps are shorter or vary.
	empty := 0.0
	for _, g := range between {
		empty += min(max(math.Round(g/period)-1, 0), lookAhead)
	}
	shortest := quantile(within, 0.1)
	if guess > period/2 && float64(len(within)) < 1.3*empty+fewGaps && (shortest < 0.12*period || quantile(within, 0.9) > 1.3*shortest) {
		return 0
	}
	return min(1.5*longest+0.02*period, 0.45*period)
}

// withoutTwins returns the gaps between the rows that are not within a window after the last one kept.
func withoutTwins(gaps []float64, window float64) (kept []float64) {
	sum := 0.0
	for _, g := range gaps {
		if sum += g; math.Abs(sum) > window {
			kept, sum = append(kept, sum), 0
		}
	}
	return kept
}
