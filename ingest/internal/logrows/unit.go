package logrows

import (
	"math"
	"slices"
	"time"

	"beaconry/ingest/internal/columns"
	"beaconry/internal/fault"
)

// findTimeUnit settles what a plain number in the time or PIR column counts.
func (p *Plan) findTimeUnit() error {
	in, r := p.in, stamp
	if p.has(pir) {
		r = pir
	}
	if p.unit = in.TimeUnit; p.unit != 0 || !p.has(r) {
		return nil
	}
	if unit, ok := columns.UnitNamed("time", p.chosen[r].Unit); ok {
		p.unit = time.Duration(math.Round(unit.Scale * 1e9))
		return nil
	}
	values := numbers(p.cells(r))
	gaps := values
	if r == stamp {
		gaps = p.stampGaps()
		if p.unit = unixUnit(values, gaps); p.unit != 0 {
			return nil
		}
	}
	if r == pir && countsPeriods(values) && in.Period != time.Second {
		if p.unit = in.Period; p.unit == 0 {
			return fault.Usage("%w", in.File.Errorf(1, "the PIR values are whole numbers from 1, so they may count periods or seconds; give --period for periods, or --time-unit 1s"))
		}
		in.Warn("the PIR values are whole numbers from 1 and are taken to count periods; --time-unit says otherwise")
		return nil
	}
	if p.unit = unitByGap(typical(gaps), in.Period); p.unit != time.Second {
		in.Warn("column %s names no unit, and by its steps of about %.4g it is taken to count in %v; --time-unit says otherwise",
			p.header.Columns[p.at[r]].Name, math.Round(typical(gaps)), p.unit)
	}
	return nil
}

func numbers(cells columns.Cells) (values []float64) {
	for _, c := range cells {
		if columns.IsNumber(c) {
			values = append(values, c.Number)
		}
	}
	return values
}

// stampGaps returns the gaps between the plain stamps of each link.
func (p *Plan) stampGaps() (gaps []float64) {
	byLink := map[string]columns.Cells{}
	for row, link := range p.links() {
		byLink[link] = append(byLink[link], p.cells(stamp)[row])
	}
	for _, cells := range byLink {
		values := slices.Sorted(slices.Values(numbers(cells)))
		for i := 1; i < len(values); i++ {
			gaps = append(gaps, values[i]-values[i-1])
		}
	}
	return gaps
}

// isClock reports that a lone column holds times of reception and not the gaps between them.
func isClock(cells columns.Cells) bool {
	values, rising := numbers(cells), 1
	n := len(values)
	for i := 1; i < n; i++ {
		rising += count(values[i] >= values[i-1])
	}
	return n < len(cells)/2 || n > 3 && rising >= n-n/50 && len(slices.Compact(values)) > n/2
}

// typical returns a gap that neither batches nor outages move far, or 0.
func typical(gaps []float64) float64 {
	if len(gaps) == 0 {
		return 0
	}
	sorted, sum := slices.Sorted(slices.Values(gaps)), 0.0
	sorted = sorted[:len(sorted)-len(sorted)/50]
	for _, g := range sorted {
		sum += g
	}
	return min(sum/float64(len(sorted)), max(sorted[len(sorted)*9/10], sorted[len(sorted)-1]/50))
}

var plainUnits = []time.Duration{time.Second, time.Millisecond, time.Microsecond, time.Nanosecond}

// unixUnit returns the unit in which the values are a date between 2000 and 2100, if the gaps allow it, or 0.
func unixUnit(values, gaps []float64) time.Duration {
	if len(values) == 0 {
		return 0
	}
	middle := slices.Sorted(slices.Values(values))[len(values)/2]
	for _, unit := range plainUnits {
		if seconds := middle * unit.Seconds(); seconds > 0.9e9 && seconds < 4.1e9 && typical(gaps)*unit.Seconds() < 1000 {
			return unit
		}
	}
	return 0
}

// unitByGap returns the largest unit in which a typical gap is plausible between beacons.
func unitByGap(gap float64, period time.Duration) time.Duration {
	longest := 15.0
	if period > 0 {
		longest = 300 * period.Seconds()
	}
	for _, unit := range plainUnits {
		if gap*unit.Seconds() < longest {
			return unit
		}
	}
	return time.Second
}

// countsPeriods reports that the values are whole numbers from 1 up.
func countsPeriods(values []float64) bool {
	return slices.Contains(values, 1) && !slices.ContainsFunc(values, func(v float64) bool { return v < 1 || v != math.Trunc(v) })
}
