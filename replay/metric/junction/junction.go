// Package junction measures whether vehicles on crossing paths know of each other before they would meet.
// It gives junction_warning.
package junction

import (
	"math"
	"time"

	"beaconry/replay/internal/events"
	"beaconry/replay/internal/random"
	"beaconry/replay/internal/records"
	"beaconry/replay/internal/space"
	"beaconry/replay/metric"
	"beaconry/table"
)

const (
	// The golden ratio in it spreads the looks evenly over the period of any beacons.
	between = 161803399 * time.Nanosecond

	longestLead = 6   // s
	together    = 2   // s; two that reach a point within this time of each other would meet
	slowest     = 1   // m/s
	leastSine   = 0.5 // paths cross at 30 to 150 degrees
	atJunction  = 20  // m, from the middle of one
)

// Metric counts if the run's Measure asks for junctions.
type Metric struct{}

type meter struct {
	truth     metric.Truth
	space     *space.Space
	tracker   *records.Tracker
	tau       time.Duration
	junctions map[[2]int][]table.Junction // by square; nil without a network
	counts    [longestLead + 1]struct{ all, both, either float64 }
	near      []space.Node
}

// Start begins a replication.
func (Metric) Start(t metric.Truth) (metric.Meter, error) {
	if measure := t.Measure(); !measure.Junctions || !measure.Wants("junction_warning") {
		return metric.Meter{}, nil
	}
	if !t.Traffic().Beacons {
		t.Warn("measure.junctions needs beacons, which this protocol does not send; use piggyback")
		return metric.Meter{}, nil
	}
	m := &meter{truth: t, space: space.Of(t), tracker: records.Of(t), tau: t.Measure().Tau}
	m.space.ObserveAll = true
	if network := t.Scene().Network; network != nil && len(network.Junctions) > 0 {
		m.junctions = map[[2]int][]table.Junction{}
		for _, j := range network.Junctions {
			for i := range 9 {
				square := squareOf(j.X+float64(i%3-1)*atJunction, j.Y+float64(i/3-1)*atJunction)
				m.junctions[square] = append(m.junctions[square], j)
			}
		}
	}
	from, _ := t.Window()
	t.Every(from+time.Duration(random.Uniform(t.Seed().Key("junctions"))*float64(between)), between, m.look)
	return metric.Meter{Report: m.report}, nil
}

func squareOf(x, y float64) [2]int {
	return [2]int{int(math.Floor(x / atJunction)), int(math.Floor(y / atJunction))}
}

func (m *meter) look() {
	measure := m.truth.Measure()
	for a := range m.truth.Nodes() {
		x, y := m.space.Position(a)
		if m.space.Speed(a) < slowest || !measure.Covers(x) {
			continue
		}
		m.near = m.space.Near(m.near[:0], x, y, m.truth.Scope())
		for _, b := range m.near {
			if lead := m.lead(a, b); lead > 0 {
				c, knowsA, knowsB := &m.counts[lead], m.knows(b, a), m.knows(a, b)
				if c.all++; knowsA && knowsB {
					c.both++
				}
				if knowsA || knowsB {
					c.either++
				}
			}
		}
	}
}

// lead returns in how many seconds, rounded, a would be the first of two at the point where their paths cross; or 0.
func (m *meter) lead(a, b space.Node) int {
	s := m.space
	p, q := &s.Shapes[a], &s.Shapes[b]
	sine := float64(p.East*q.North - p.North*q.East)
	if math.Abs(sine) < leastSine || s.Speed(b) < slowest {
		return 0
	}
	x, y := s.Position(a)
	bx, by := s.Position(b)
	toA, toB := ((bx-x)*float64(q.North)-(by-y)*float64(q.East))/sine, ((bx-x)*float64(p.North)-(by-y)*float64(p.East))/sine
	first, second := toA/s.Speed(a), toB/s.Speed(b)
	if first < 0.5 || first >= longestLead+0.5 || second < first || second == first && b < a || second > first+together {
		return 0
	}
	x, y = x+toA*float64(p.East), y+toA*float64(p.North)
	for _, j := range m.junctions[squareOf(x, y)] {
		if math.Hypot(j.X-x, j.Y-y) <= atJunction {
			return int(math.Round(first))
		}
	}
	if m.junctions != nil {
		return 0
	}
	return int(math.Round(first))
}

func (m *meter) knows(receiver, source space.Node) bool {
	generated := m.tracker.Newest(source, receiver)
	return generated != events.Never && m.truth.Now()-generated <= m.tau
}

func (m *meter) report() {
	t := m.truth.Tally("junction_warning", []table.Column{{Name: "lead_time_s", Type: table.Float}},
		table.Figure{Name: "aware_fraction", Estimate: table.Share},
		table.Figure{Name: "either_aware_fraction", Estimate: table.Share},
		table.Figure{Name: "pair_time_s", Estimate: table.Total})
	for lead, c := range m.counts {
		if c.all > 0 {
			row := t.Row(float64(lead))
			row.Add(0, c.both, c.all)
			row.Add(1, c.either, c.all)
			row.Add(2, c.all*between.Seconds(), 1)
		}
	}
	if len(t.Rows) == 0 {
		m.truth.Warn("measure.junctions: in a replication no two vehicles were on crossing paths; check that the trace has junctions and enough traffic")
	}
}
