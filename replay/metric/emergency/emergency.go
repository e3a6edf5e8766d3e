// Package emergency counts the collisions behind a vehicle that brakes as hard as it can: with the
// replay's messages, without any, and with instant ones. The motion is worked out beside the trace,
// which stays as it is. It gives emergency_stop and emergency_stop_summary.
package emergency

import (
	"math"
	"slices"
	"time"

	"beaconry/replay/internal/random"
	"beaconry/replay/internal/records"
	"beaconry/replay/internal/space"
	"beaconry/replay/metric"
)

const (
	maxFollowers = 10
	slowest      = 1 // m/s, of a vehicle that starts a stop

	// A stop counts the vehicles that stay in the trace for this long, and so could hear and be heard.
	horizon = 5 * time.Second
	// The golden ratio in it spreads the stops evenly over the period of any beacons.
	between = 1061803399 * time.Nanosecond
)

// Metric counts if the run's Measure asks for the emergency stop.
type Metric struct{}

type meter struct {
	truth   metric.Truth
	space   *space.Space
	measure metric.Measure
	scope   float64

	open   []*stop
	places [][]place              // by Node: where the vehicle is in the open stops
	sums   [1 + maxFollowers]sums // of all followers, and of each

	// Scratch buffers.
	behind  []space.Node // by Node; -1 for none
	heard   []int        // by Node: the last arrival that it had
	arrival int
	motions []motion
}

type place struct {
	*stop
	index int
}

// Start begins a replication.
func (Metric) Start(t metric.Truth) (metric.Meter, error) {
	if measure := t.Measure(); !measure.EmergencyStop || !measure.Wants("emergency_stop", "emergency_stop_summary") {
		return metric.Meter{}, nil
	}
	if !t.Traffic().Beacons {
		t.Warn("measure.emergency_stop needs beacons, which this protocol does not send; use piggyback")
		return metric.Meter{}, nil
	}
	m := &meter{truth: t, space: space.Of(t), measure: t.Measure(), scope: t.Scope()}
	m.space.FollowLanes(t.Scene().Network)
	m.space.SurveyAll = true
	tracker := records.Of(t)
	tracker.Watchers = append(tracker.Watchers, m)
	from, _ := t.Window()
	t.Every(from+time.Duration(random.Uniform(t.Seed().Key("emergency stop"))*float64(between)), between, m.sample)
	return metric.Meter{Enter: m.enter, Leave: m.leave, Learned: m.arrive, Report: m.report,
		Delivered: func(f *metric.Frame, receivers []space.Node) {
			if f.Beacon {
				m.arrive(receivers, f.Serial, f.Sent)
			}
		}}, nil
}

// Surveyed keeps the leaders up to date. The meter watches no pair through the tracker.
func (m *meter) Surveyed(nodes []space.Node) {
	for _, n := range nodes {
		m.space.FindLeader(n, m.scope)
	}
}
func (*meter) Informed(space.Node, int32, time.Duration) bool { return false }
func (*meter) Prefetch(space.Node)                            {}

func (m *meter) enter(n space.Node) {
	space.Set(&m.places, n, nil)
	space.Set(&m.behind, n, -1)
	space.Set(&m.heard, n, 0)
}

// leave cuts the young stops short at a vehicle that leaves. This does not depend on what was received.
func (m *meter) leave(n space.Node) {
	for _, p := range m.places[n] {
		if m.truth.Now()-p.began < horizon && p.index < len(p.vehicles) {
			p.vehicles = p.vehicles[:max(1, p.index)]
		}
	}
}

// sample counts the stops that are decided, and begins one at each moving vehicle.
func (m *meter) sample() {
	now := m.truth.Now()
	m.open = slices.DeleteFunc(m.open, func(s *stop) bool {
		if s.over = now-s.began >= horizon && s.decided(s.since(now)); s.over {
			m.count(s)
		}
		return s.over
	})
	for n := range m.places {
		m.places[n], m.behind[n] = slices.DeleteFunc(m.places[n], func(p place) bool { return p.over }), -1
	}
	if _, end := m.truth.Window(); end-now < horizon {
		return
	}
	s := m.space
	for n := range s.Nodes() {
		if ahead, found := s.Leader(n); found && (m.behind[ahead] < 0 || s.Gap(n, ahead) < s.Gap(m.behind[ahead], ahead)) {
			m.behind[ahead] = n
		}
	}
	for n := range s.Nodes() {
		if x, _ := s.Position(n); m.behind[n] >= 0 && s.Speed(n) >= slowest && m.measure.Covers(x) {
			m.begin(n)
		}
	}
}

func (m *meter) begin(first space.Node) {
	s, position, reach := &stop{began: m.truth.Now()}, 0.0, 0.0
	for n := first; len(s.vehicles) <= maxFollowers && reach < m.scope; {
		v := m.vehicle(n)
		if v.position = position; len(s.vehicles) > 0 {
			v.brakesAt = s.vehicles[len(s.vehicles)-1].brakesAt + v.reaction
		}
		m.places[n], s.vehicles = append(m.places[n], place{s, len(s.vehicles)}), append(s.vehicles, v)
		next := m.behind[n]
		if next < 0 || next == first { // on a ring, the followers lead back to the first
			break
		}
		gap := max(0, m.space.Gap(next, n))
		n, position, reach = next, position-gap, reach+gap+float64(m.space.Shapes[n].Length)
	}
	m.open = append(m.open, s)
}

// vehicle draws a driver, who is the same in all stops and under every channel.
func (m *meter) vehicle(n space.Node) vehicle {
	b := &m.space.Bodies[n]
	slow, hard := random.Normals(m.truth.Seed().Key("driver", int(b.Serial)))
	return vehicle{motion: motion{speed: max(0, m.space.Speed(n)), braking: logNormal(m.measure.Braking, m.measure.BrakingSpread, hard)},
		reaction: logNormal(m.measure.Reaction.Seconds(), m.measure.ReactionSpread.Seconds(), slow),
		serial:   int(b.Serial), equipped: b.Equipped, warnedAt: math.Inf(1)}
}

// logNormal turns a standard normal number into a positive one with a mean and a standard deviation.
func logNormal(mean, deviation, normal float64) float64 {
	if mean == 0 {
		return 0
	}
	variance := math.Log1p(deviation * deviation / (mean * mean))
	return mean * math.Exp(math.Sqrt(variance)*normal-variance/2)
}

// arrive warns those of some receivers that are behind a record's source, if it was braking when it generated the record.
func (m *meter) arrive(receivers []space.Node, serial int, generated time.Duration) {
	source, present := m.space.NodeOf(serial)
	if !present || len(m.places[source]) == 0 {
		return
	}
	m.arrival++
	for _, n := range receivers {
		m.heard[n] = m.arrival
	}
	for _, p := range m.places[source] {
		if p.index >= len(p.vehicles) || p.since(generated) < p.vehicles[p.index].brakesAt {
			continue
		}
		for i := p.index + 1; i < len(p.vehicles); i++ {
			if v := &p.vehicles[i]; math.IsInf(v.warnedAt, 1) {
				if n, present := m.space.NodeOf(v.serial); present && m.heard[n] == m.arrival {
					p.warn(i, p.since(m.space.Clock().Now))
				}
			}
		}
	}
}
