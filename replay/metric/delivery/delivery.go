// Package delivery measures the share of beacons that arrive, and the packet
// inter-reception time (PIR), by distance. It gives delivery_by_distance.
package delivery

import (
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
	bins    []counts
}

type counts struct {
	expected, received, pirs, longPIRs int
	pirTime                            float64 // ns
}

// Start begins a replication.
func (Metric) Start(t metric.Truth) (metric.Meter, error) {
	if !t.Traffic().Beacons {
		return metric.Meter{}, nil
	}
	tracker := records.Of(t)
	m := &meter{t, tracker, tracker.Regular.LongGap, make([]counts, tracker.Bins())}
	tracker.Receptions.Readers = append(tracker.Receptions.Readers, m.add)
	return metric.Meter{Report: m.report}, nil
}

func (m *meter) add(receptions []records.Reception) {
	for _, r := range receptions {
		c := &m.bins[r.Bin]
		if c.received++; r.Previous != events.Never {
			c.pirs++
			c.pirTime += float64(r.At - r.Previous)
			if r.At-r.Previous >= m.longPIR {
				c.longPIRs++
			}
		}
	}
}

func (m *meter) report() {
	for class, totals := range m.tracker.Totals {
		c, runs := &m.bins[m.tracker.All[class].Bin], totals.Runs
		c.expected += totals.Beacons
		c.received += int(runs.Count)
		c.pirs += int(runs.Count)
		c.pirTime += runs.Old - runs.Young
	}
	t := m.truth.Tally("delivery_by_distance", records.DistanceKeys,
		table.Figure{Name: "delivery_ratio", Estimate: table.Share},
		table.Figure{Name: "mean_pir_s"},
		table.Figure{Name: "long_pir_fraction", Estimate: table.Share},
		table.Figure{Name: "expected", Estimate: table.Total},
		table.Figure{Name: "received", Estimate: table.Total})
	for bin, c := range m.bins {
		if c.expected > 0 {
			row := t.Row(m.tracker.Edges(bin)...)
			row.Add(0, float64(c.received), float64(c.expected))
			row.Add(1, c.pirTime*1e-9, float64(c.pirs))
			row.Add(2, float64(c.longPIRs), float64(c.pirs))
			row.Add(3, float64(c.expected), 1)
			row.Add(4, float64(c.received), 1)
		}
	}
}
