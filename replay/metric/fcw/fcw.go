// Package fcw measures for how much of the time a forward collision warning would know
// of the vehicles ahead in the lane. It gives fcw_reliability and fcw_by_place.
package fcw

import (
	"time"

	"beaconry/replay/internal/events"
	"beaconry/replay/internal/kernel"
	"beaconry/replay/internal/records"
	"beaconry/replay/internal/space"
	"beaconry/replay/metric"
)

const (
	leaders  = 4 // how many vehicles ahead a warning watches
	noLeader = -1
)

// Metric counts as the run's Measure says, if the protocol sends beacons.
type Metric struct{}

type meter struct {
	truth     metric.Truth
	tracker   *records.Tracker
	space     *space.Space
	clock     *events.Clock
	measure   metric.Measure
	scope     float64
	countFrom time.Duration
	watches   [][leaders]watch // by the follower's Node
	sums      [leaders]sums
	byPlace   map[[2]int32]*[leaders]sums // nil unless the Measure has a Place
	places    []*[leaders]sums            // by Node: those of its square
	weight    float64                     // of the time that is counted now
	turns
}

// A watch is what a follower knows of one leader.
type watch struct {
	serial    int32
	equipped  bool
	linked    bool // the leader's link knows of the watch
	generated time.Duration
	since     time.Duration
	budget    time.Duration // the time that the follower has if this leader brakes
}

// sums holds nanoseconds.
type sums struct {
	time, aware                  float64
	equippedTime                 float64
	avoidable, awareWhileItHelps float64
}

// Start begins a replication.
func (Metric) Start(t metric.Truth) (metric.Meter, error) {
	if !t.Traffic().Beacons || !new(t.Measure()).Wants("fcw_reliability", "fcw_by_place") {
		return metric.Meter{}, nil
	}
	m := &meter{truth: t, tracker: records.Of(t), space: space.Of(t), clock: space.Of(t).Clock(), measure: t.Measure(), scope: t.Scope(), weight: 1}
	m.countFrom, _ = t.Window()
	if m.measure.Place > 0 {
		m.byPlace = map[[2]int32]*[leaders]sums{}
	}
	m.space.FollowLanes(t.Scene().Network)
	if m.key = t.Seed().Key("fcw"); m.measure.Sampled() {
		t.Every(m.countFrom, turnLength, m.nextTurn)
	} else {
		m.space.SurveyAll = true // a follower looks for its leaders whether it is counted or not
	}
	m.tracker.Watchers = append(m.tracker.Watchers, m)
	return metric.Meter{Enter: m.enter, Leave: m.leave, Report: m.report, End: func() {
		for n := range t.Nodes() {
			m.leave(n)
		}
	}}, nil
}

func (m *meter) enter(n space.Node) {
	space.Set(&m.searched, n, 0)
	space.Set(&m.watches, n, [leaders]watch{})
	for k := range leaders {
		m.watches[n][k].serial = noLeader
	}
}

func (m *meter) leave(n space.Node) {
	for k := range leaders {
		m.accrue(n, k, &m.watches[n][k])
		m.watches[n][k].serial = noLeader
	}
}

func (m *meter) Prefetch(n space.Node) { kernel.PrefetchOne(&m.watches[n]) }

// Surveyed finds the leaders of some vehicles anew.
func (m *meter) Surveyed(nodes []space.Node) {
	if m.takesTurns() {
		return
	}
	for _, n := range nodes {
		m.space.FindLeader(n, m.scope)
	}
	for _, n := range nodes {
		if m.space.Bodies[n].Equipped {
			m.follow(n)
		}
	}
}

// follow brings n's watches up to date. Its k-th leader is the leader of the one before.
func (m *meter) follow(n space.Node) {
	s, watches := m.space, &m.watches[n]
	x, y := s.Position(n)
	speed, ahead, found, gap := s.Speed(n), n, true, 0.0
	for k := range watches {
		wt, behind := &watches[k], ahead
		if m.accrue(n, k, wt); found {
			ahead, found = s.Leader(ahead)
		}
		if found = found && ahead != n; !found { // on a ring, the leaders lead back to n
			wt.serial = noLeader
			continue
		}
		gap += s.Gap(behind, ahead) // the vehicles in between take up road too
		if ax, ay := s.Position(ahead); (ax-x)*(ax-x)+(ay-y)*(ay-y) >= m.scope*m.scope || !m.measure.Covers(ax) || !s.Bodies[ahead].Counted {
			wt.serial = noLeader
			continue
		}
		b := &s.Bodies[ahead]
		if wt.serial != b.Serial || !wt.linked {
			wt.serial = b.Serial
			wt.generated, wt.linked = m.tracker.Watch(ahead, n)
		}
		wt.equipped, wt.budget = b.Equipped, m.budget(gap, s.Speed(ahead), speed)
	}
	if m.byPlace != nil {
		square := m.measure.Square(x, y)
		if m.byPlace[square] == nil {
			m.byPlace[square] = new([leaders]sums)
		}
		space.Set(&m.places, n, m.byPlace[square])
	}
}

// ample is a budget that no record outlives, and far from overflowing.
const ample = events.Forever / 4

// budget returns the time that a follower has to learn that its leader brakes, or 0 if it has none.
func (m *meter) budget(gap, leader, follower float64) time.Duration {
	left := (gap*(2*m.measure.Braking)+leader*leader-follower*follower)/(2*m.measure.Braking*follower)*1e9 - float64(m.measure.Reaction)
	switch {
	case follower <= 0 || left > float64(ample):
		return ample
	case left > 0:
		return time.Duration(left)
	}
	return 0
}

// Informed notes a new record at a follower, and reports whether it is of a leader.
func (m *meter) Informed(follower space.Node, source int32, generated time.Duration) (watched bool) {
	watches := &m.watches[follower]
	for k := range watches {
		if wt := &watches[k]; wt.serial == source {
			// If the old record is still good enough, the new one can answer for its time too.
			if good := min(m.measure.Tau, wt.budget); wt.generated == events.Never || m.clock.Now-wt.generated > good {
				m.accrue(follower, k, wt)
			}
			wt.generated, watched = generated, true
		}
	}
	return watched
}

func (m *meter) accrue(follower space.Node, k int, wt *watch) {
	now, from := m.clock.Now, max(wt.since, m.countFrom)
	wt.since = now
	if wt.serial == noLeader || now <= from {
		return
	}
	if m.sums[k].add(wt, from, now-from, m.measure.Tau, m.weight); m.places != nil {
		m.places[follower][k].add(wt, from, now-from, m.measure.Tau, m.weight)
	}
}

func (sums *sums) add(wt *watch, from, span, tau time.Duration, weight float64) {
	sums.time += weight * float64(span)
	if wt.equipped {
		sums.equippedTime += weight * float64(span)
	}
	if wt.budget > 0 {
		sums.avoidable += weight * float64(span)
	}
	if wt.generated != events.Never {
		age := from - wt.generated
		sums.aware += weight * float64(max(0, min(tau-age, span)))
		sums.awareWhileItHelps += weight * float64(max(0, min(wt.budget-age, span)))
	}
}
