package records

import (
	"time"

	"beaconry/replay/internal/kernel"
	"beaconry/replay/metric"
	"beaconry/table"
)

// Sums add up regular intervals between two receptions.
//
// All links that receive two beacons of a sender in a row have the same ages between
// them, so the sender sums such intervals once. A link's class takes away the
// sender's sums when its run of receptions starts, and adds them when it ends.
// The receptions in between cost nothing.
type Sums struct {
	// The intervals, and the ages at their starts and ends in nanoseconds. These are whole numbers, so they cancel exactly.
	Count, Young, Old  float64
	AgeArea, ErrorArea float64 // s² and m·s
}

func (s *Sums) add(u *Sums) {
	s.Count, s.Young, s.Old = s.Count+u.Count, s.Young+u.Young, s.Old+u.Old
	s.AgeArea, s.ErrorArea = s.AgeArea+u.AgeArea, s.ErrorArea+u.ErrorArea
}

// Subtract takes other sums away.
func (s *Sums) Subtract(u *Sums) {
	s.Count, s.Young, s.Old = s.Count-u.Count, s.Young-u.Young, s.Old-u.Old
	s.AgeArea, s.ErrorArea = s.AgeArea-u.AgeArea, s.ErrorArea-u.ErrorArea
}

// Limits say which intervals are regular: the age starts in the first table.AgeBin
// and ends in that of one period, and stays below LongGap.
type Limits struct {
	AgeBin  int           // in which the age ends
	LongGap time.Duration // a little under tau, so that delays in channel access cannot hide a gap of tau

	youngBelow, oldFrom, oldUpTo time.Duration
}

func newLimits(period, tau time.Duration) Limits {
	edge := func(bin int) time.Duration { return time.Duration(table.AgeEdge(bin)*1e9 + 0.5) }
	bin, long := table.AgeBin((period + time.Microsecond).Seconds()), tau-min(period/2, tau/20)
	return Limits{bin, long, edge(1), edge(bin), min(edge(bin+1), long-1)}
}

// interval returns the interval that a counted frame ends for those who got the one before, if it is regular.
func (t *Tracker) interval(s *sender, f *metric.Frame) (sums Sums, regular bool) {
	if s.last.generated < t.countFrom || f.Sent <= s.last.generated {
		return sums, false
	}
	young, old := s.lastAt-s.last.generated, t.clock.Now-s.last.generated
	if limits := &t.Regular; young >= limits.youngBelow || old < limits.oldFrom || old > limits.oldUpTo {
		return sums, false
	}
	area := float64(old-young) * float64(old+young) * 0.5e-18
	return Sums{1, float64(young), float64(old), area, area * float64(s.moved(&s.last)) / (float64(old) * 1e-9)}, true
}

// endRun brings the pair of a link that is in a run up to date.
func (t *Tracker) endRun(s *sender, g *kernel.Group, k int, p *pair) {
	g.InRun &^= 1 << k
	p.record, p.since, p.direct = s.last, s.lastAt, s.lastAt
	p.delay = delayOf(s.lastAt-s.last.generated, g.Bin[k])
	if g.Bin[k] != kernel.OutOfScope {
		t.Totals[p.class].Runs.add(&s.run)
	}
}
