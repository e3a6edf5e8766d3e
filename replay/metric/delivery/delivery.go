// Package delivery measures the share of beacons that arrive, and the packet
// inter-reception time (PIR), by distance. It gives delivery_by_distance, and unit_coverage for roadside units.
package delivery

import (
	"slices"
	"time"

	"beaconry/replay/internal/events"
	"beaconry/replay/internal/records"
	"beaconry/replay/metric"
	"beaconry/table"
)

// Metric counts as the run's Measure says, if the protocol sends beacons.
type Metric struct{}

type meter struct {
	truth   metric.Truth
	tracker *records.Tracker
	longPIR time.Duration
	classes []counts
}

type counts struct {
	received, pirs, longPIRs int
	pirTime                  float64 // ns
}

// Start begins a replication.
func (Metric) Start(t metric.Truth) (metric.Meter, error) {
	if !t.Traffic().Beacons || !new(t.Measure()).Wants("delivery_by_distance", "unit_coverage") {
		return metric.Meter{}, nil
	}
	tracker := records.Of(t)
	m := &meter{t, tracker, tracker.Regular.LongGap, nil}
	tracker.Receptions.Readers = append(tracker.Receptions.Readers, m.add)
	return metric.Meter{Report: m.report}, nil
}

func (m *meter) add(receptions []records.Reception) {
	m.addClasses()
	for _, r := range receptions {
		c := &m.classes[r.Class]
		if c.received++; r.Previous != events.Never {
			c.pirs++
			c.pirTime += float64(r.At - r.Previous)
			if r.At-r.Previous >= m.longPIR {
				c.longPIRs++
			}
		}
	}
}

func (m *meter) addClasses() {
	m.classes = append(m.classes, make([]counts, len(m.tracker.All)-len(m.classes))...)
}

var figures = []table.Figure{
	{Name: "delivery_ratio", Estimate: table.Share},
	{Name: "mean_pir_s"},
	{Name: "long_pir_fraction", Estimate: table.Share},
	{Name: "expected", Estimate: table.Total},
	{Name: "received", Estimate: table.Total},
}

func (m *meter) report() {
	m.addClasses()
	t, rows := m.truth.Tally("delivery_by_distance", records.DistanceKeys, figures...), make([]*table.TallyRow, m.tracker.Bins())
	var coverage *table.Tally
	for class, k := range m.tracker.All {
		c, totals := m.classes[class], m.tracker.Totals[class]
		var row *table.TallyRow
		switch unit := k.UnitOf(); {
		case totals.Beacons+c.received == 0 || k.Ends == records.BetweenUnits:
			continue
		case unit != nil:
			if coverage == nil {
				coverage = m.truth.Tally("unit_coverage", slices.Concat(records.UnitKeys, records.DistanceKeys), figures...)
			}
			row = coverage.Row(append(unit, m.tracker.Edges(k.Bin)...)...)
		case rows[k.Bin] == nil:
			rows[k.Bin] = t.Row(m.tracker.Edges(k.Bin)...)
			fallthrough
		default:
			row = rows[k.Bin]
		}
		received, pirs := float64(c.received)+totals.Runs.Count, float64(c.pirs)+totals.Runs.Count
		row.Add(0, received, float64(totals.Beacons))
		row.Add(1, (c.pirTime+totals.Runs.Old-totals.Runs.Young)*1e-9, pirs)
		row.Add(2, float64(c.longPIRs), pirs)
		row.Add(3, float64(totals.Beacons), 1)
		row.Add(4, received, 1)
	}
	t.Rows = slices.DeleteFunc(t.Rows, func(row *table.TallyRow) bool { return row.Sums[0].Weight == 0 })
}
