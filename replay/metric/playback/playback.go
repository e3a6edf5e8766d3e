// Package playback lists what happens in a part of the first replication, for the report to play.
// It gives playback_events.
package playback

import (
	"math"
	"time"

	"beaconry/replay/internal/events"
	"beaconry/replay/internal/records"
	"beaconry/replay/internal/space"
	"beaconry/replay/metric"
	"beaconry/table"
)

// These keep a playback small. Positions are listed less often and frames are left out to meet them.
const (
	mostPositions  = 30000
	mostBeacons    = 6000
	mostReceptions = 30000
	shortestStep   = 500 * time.Millisecond
	knownWithin    = 200 // m; a vehicle's colour is by the others this near
)

// Metric lists events if the run's Measure asks for a playback.
type Metric struct{}

type meter struct {
	truth    metric.Truth
	tracker  *records.Tracker // nil without beacons
	tally    *table.Tally
	from, to time.Duration
	next     time.Duration // when positions are due
	radios   int
	frames   int // that count towards the limits
	near     []space.Node
}

// Start begins a replication.
func (Metric) Start(t metric.Truth) (metric.Meter, error) {
	if measure := t.Measure(); measure.Playback == 0 || !measure.Wants("playback_events") || t.Seed().Replication > 0 {
		return metric.Meter{}, nil
	}
	m := &meter{truth: t}
	m.from, m.to = t.Window()
	if m.to = min(m.to, m.from+t.Measure().Playback); t.Traffic().Beacons {
		m.tracker, space.Of(t).ObserveAll = records.Of(t), true
	}
	m.tally = t.Tally("playback_events", []table.Column{{Name: "time_s", Type: table.Float}, {Name: "event"}, {Name: "vehicle"},
		{Name: "x_m", Type: table.Float}, {Name: "y_m", Type: table.Float}, {Name: "sender"}, {Name: "known_fraction", Type: table.Float}, {Name: "receivers", Type: table.Int}})
	t.Every(m.from, shortestStep, m.positions)
	var units []space.Node
	return metric.Meter{Delivered: m.delivered, End: m.positions, Report: func() {
		for _, n := range units {
			m.add(m.from, "unit", n, nil, nil, nil)
		}
	}, Equip: func(n space.Node) {
		if t.IsUnit(n) {
			units = append(units, n)
		}
	}}, nil
}

func (m *meter) add(at time.Duration, event string, n space.Node, sender, known, receivers any) {
	x, y := m.truth.Position(n)
	m.tally.Row(at.Round(time.Microsecond).Seconds(), event, m.truth.ID(n), math.Round(x*10)/10, math.Round(y*10)/10, sender, known, receivers)
}

func (m *meter) positions() {
	now, count := m.truth.Now(), 0
	if now < m.next || now > m.to {
		return
	}
	m.radios = 0
	for n := range m.truth.Nodes() {
		if count++; m.truth.Equipped(n) {
			m.add(now, "position", n, nil, m.known(n), nil)
			m.radios++
		} else {
			m.add(now, "unequipped", n, nil, nil, nil)
		}
	}
	m.next = now + time.Duration(float64(m.to-m.from)*float64(count)/mostPositions)
}

// known returns the share of the equipped vehicles nearby of which one has a record no older than tau, or nil if there are none.
func (m *meter) known(n space.Node) any {
	if m.tracker == nil {
		return nil
	}
	x, y := m.truth.Position(n)
	m.near = m.truth.Near(m.near[:0], x, y, min(knownWithin, m.truth.Scope()))
	all, fresh, oldest := 0.0, 0.0, m.truth.Now()-m.truth.Measure().Tau
	for _, other := range m.near {
		if other != n && m.truth.Equipped(other) && !m.truth.IsUnit(other) {
			all++
			if generated := m.tracker.Newest(other, n); generated != events.Never && generated >= oldest {
				fresh++
			}
		}
	}
	if all == 0 {
		return nil
	}
	return math.Round(100*fresh/all) / 100
}

// delivered lists some beacons with the number of their receivers, and other frames with each receiver.
func (m *meter) delivered(f *metric.Frame, receivers []space.Node) {
	now := m.truth.Now()
	if now < m.from || now > m.to || !m.truth.Present(f.From) {
		return
	}
	if f.Beacon {
		period := max(m.truth.Traffic().Period, 100*time.Millisecond)
		if m.frames++; m.frames%(1+m.radios*int((m.to-m.from)/period)/mostBeacons) == 0 {
			m.add(now, "frame", f.From, nil, nil, len(receivers))
		}
		return
	}
	if m.frames += 1 + len(receivers); m.frames > mostReceptions {
		m.truth.Warn("the playback leaves out the frames after its first %d receptions; shorten measure.playback", mostReceptions)
		return
	}
	m.add(now, "frame", f.From, nil, nil, len(receivers))
	for _, n := range receivers {
		if m.truth.Present(n) {
			m.add(now, "reception", n, m.truth.ID(f.From), nil, nil)
		}
	}
}
