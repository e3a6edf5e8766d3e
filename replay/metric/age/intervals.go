package age

import (
	"time"

	"beaconry/internal/fault"
	"beaconry/replay/internal/records"
	"beaconry/replay/internal/space"
	"beaconry/table"
)

// intervals gives awareness_by_time. Each row is what the sums of all pairs have grown by.
type intervals struct {
	tally  *table.Tally
	began  time.Duration
	before total
}

const mostIntervals = 100_000

func (m *meter) startIntervals() error {
	from, to := m.truth.Window()
	if (to-from)/m.measure.Interval > mostIntervals {
		return fault.Usage("measure.interval: steps of %v over %v make more than %d rows; lengthen them", m.measure.Interval, to-from, mostIntervals)
	}
	m.intervals = &intervals{tally: m.truth.Tally("awareness_by_time", []table.Column{{Name: "time_s", Type: table.Float}}, m.figures()...), began: from}
	space.Of(m.truth).Clock().At(from+m.measure.Interval, m, 0)
	return nil
}

// Fire ends an interval.
func (m *meter) Fire(int) {
	m.tracker.RenewAll()
	m.endInterval()
	m.intervals.began = m.truth.Now()
	space.Of(m.truth).Clock().At(m.truth.Now()+m.measure.Interval, m, 0)
}

// endInterval needs sums that are up to date.
func (m *meter) endInterval() {
	m.settleCells()
	var now total
	for i, k := range m.tracker.All {
		if k.Ends == records.Vehicles {
			now.include(&m.cells[i], m.cells[i].ofBin)
			m.cells[i].oldestEver, m.cells[i].oldest = max(m.cells[i].oldestEver, m.cells[i].oldest), 0
		}
	}
	in := m.intervals
	grown := total{cell: now.cell}
	grown.merge(&in.before.cell, -1)
	grown.oldest = now.oldest
	grown.ages.merge(now.ages, 1)
	grown.ages.merge(in.before.ages, -1)
	if in.before = now; grown.heard+grown.unheard > 1e-9 {
		grown.addTo(in.tally.Row(in.began.Seconds()), (m.truth.Now() - in.began).Seconds())
	}
}
