// Package delivery measures the share of beacons that arrive, and the packet
// inter-reception time (PIR), by distance. It gives delivery_by_distance, and unit_coverage for roadside units.
package delivery

import (
	"cmp"
	"maps"
	"slices"
	"sync"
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

// A total holds whole numbers, so it does not depend on how the pairs were divided into classes.
type total struct{ expected, received, pirs, longPIRs, pirTime float64 }

func (m *meter) report() {
	m.addClasses()
	totals := map[records.Class]*total{}
	for class, k := range m.tracker.All {
		if k.Ends == records.BetweenUnits {
			continue
		}
		row := records.Class{Bin: k.Bin, Ends: k.Ends}
		if k.Ends != records.Vehicles {
			row.Source, row.Receiver = k.Source, k.Receiver
		}
		if totals[row] == nil {
			totals[row] = new(total)
		}
		t, c, sums := totals[row], m.classes[class], m.tracker.Totals[class]
		t.expected += float64(sums.Beacons)
		t.received += float64(c.received) + sums.Runs.Count
		t.pirs += float64(c.pirs) + sums.Runs.Count
		t.longPIRs += float64(c.longPIRs)
		t.pirTime += c.pirTime + sums.Runs.Old - sums.Runs.Young
	}
	vehicles := m.truth.Tally("delivery_by_distance", records.DistanceKeys, figures...)
	units := sync.OnceValue(func() *table.Tally {
		return m.truth.Tally("unit_coverage", slices.Concat(records.UnitKeys, records.DistanceKeys), figures...)
	})
	for _, k := range slices.SortedFunc(maps.Keys(totals), func(a, b records.Class) int {
		return cmp.Or(a.Bin-b.Bin, cmp.Compare(a.Source, b.Source), cmp.Compare(a.Receiver, b.Receiver))
	}) {
		switch t := totals[k]; {
		case t.expected == 0:
		case k.Ends == records.Vehicles:
			t.addTo(vehicles.Row(m.tracker.Edges(k.Bin)...))
		default:
			t.addTo(units().Row(append(k.UnitOf(), m.tracker.Edges(k.Bin)...)...))
		}
	}
}

func (t *total) addTo(row *table.TallyRow) {
	row.Add(0, t.received, t.expected)
	row.Add(1, t.pirTime*1e-9, t.pirs)
	row.Add(2, t.longPIRs, t.pirs)
	row.Add(3, t.expected, 1)
	row.Add(4, t.received, 1)
}
