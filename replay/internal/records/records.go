// Package records follows which record of each vehicle every other one holds. A record is
// the state that a vehicle sent in a beacon. The metrics of awareness share one [Tracker],
// which exists only if one of them asks for it.
package records

import (
	"time"

	"beaconry/replay/internal/events"
	"beaconry/replay/internal/kernel"
	"beaconry/replay/internal/space"
	"beaconry/replay/metric"
)

// surveyPeriod is the longest time for which a pair keeps its distance bin. A vehicle
// is also surveyed at each of its beacons, and when another enters or leaves nearby.
const surveyPeriod = 100 * time.Millisecond

// A Watcher follows single pairs, which it names with Watch.
type Watcher interface {
	// Surveyed says that the links of some vehicles are up to date.
	Surveyed(nodes []space.Node)
	// Informed says that a receiver has got a newer record, and reports whether the pair is still watched.
	Informed(receiver space.Node, source int32, generated time.Duration) bool
	// Prefetch says that a vehicle will soon be Surveyed.
	Prefetch(n space.Node)
}

// A Tracker holds the newest record of each pair. It does work only when a record
// arrives out of the regular order, or the pair changes its class.
type Tracker struct {
	// A metric adds itself to these when it starts.
	Spans      Stream[Span]
	Receptions Stream[Reception]
	Watchers   []Watcher
	Classes
	Regular Limits

	truth          metric.Truth
	space          *space.Space
	clock          *events.Clock
	measure        metric.Measure
	countFrom, end time.Duration
	bins           kernel.Bins
	senders        []sender // by Node

	originX, originY float64 // near the vehicles, so that a float32 holds a position
	placed           bool

	postponed postponed

	// Scratch buffers.
	surveyed [1]space.Node
	places   []int32
	sets     []uint64
}

// Of returns the tracker of a replication whose protocol sends beacons, and starts it if need be.
func Of(truth metric.Truth) *Tracker {
	s := space.Of(truth)
	if t, ok := s.Observer.(*Tracker); ok {
		return t
	}
	t := &Tracker{truth: truth, space: s, clock: s.Clock(), measure: truth.Measure()}
	t.countFrom, t.end = truth.Window()
	t.Regular = newLimits(truth.Traffic().Period, t.measure.Tau)
	t.bins = kernel.Bins{Scope: float32(truth.Scope()), PerMetre: (1 + 1e-12) / t.measure.Bin} // a distance on an edge belongs above it
	t.Classes = newClasses(s, &t.measure, truth.Scope())
	s.Observer = t
	s.Reach(truth.Scope())
	truth.Every(truth.Now()+surveyPeriod, surveyPeriod, func() {
		for n := range s.Nodes() {
			if s.Surveyed(n) && s.Vehicles[n].Updated <= t.clock.Now-surveyPeriod {
				t.survey(n)
			}
		}
	})
	return t
}

// Meter returns the tracker's part in the events that every metric gets. It must come before theirs.
func (t *Tracker) Meter() metric.Meter {
	if t.Spans.Readers == nil && t.Receptions.Readers == nil {
		t.bins = kernel.Bins{} // no pair needs a class
	}
	return metric.Meter{Enter: t.enter, Leave: t.renew, Sent: t.sent, End: t.finish, Report: func() { t.flush(1) }}
}

func (t *Tracker) flush(least int) {
	t.Spans.flush(least)
	t.Receptions.flush(least)
}

func (t *Tracker) enter(n space.Node) {
	if !t.placed {
		t.originX, t.originY = t.space.Position(n)
		t.placed = true
	}
	space.Set(&t.senders, n, sender{Vehicle: t.space.Vehicles[n], node: n, last: record{generated: events.Never}})
}

// Forget frees what is kept of a vehicle that has left.
func (t *Tracker) Forget(n space.Node) { t.senders[n] = sender{} }

// finish counts the outages that are still open at the end.
func (t *Tracker) finish() {
	t.RenewAll()
	if len(t.All) == 0 && t.bins.Scope > 0 && !t.measure.Sampled() {
		t.truth.Warn("no two equipped vehicles came within the measured range, so a replication counted nothing; check measure.range, measure.x and equipment")
	}
}

// RenewAll brings the Totals and the readers of all pairs up to date.
func (t *Tracker) RenewAll() {
	for n := range t.space.Nodes() {
		t.renew(n)
	}
	t.flush(1)
}

func (t *Tracker) survey(n space.Node) {
	t.space.Update(n)
	t.flush(batchSize)
	t.surveyed[0] = n
	for _, w := range t.Watchers {
		w.Surveyed(t.surveyed[:])
	}
}

// Prefetch fetches into the cache what a vehicle's next beacon will need.
func (t *Tracker) Prefetch(n space.Node) {
	kernel.PrefetchOne(&t.senders[n])
	for _, w := range t.Watchers {
		w.Prefetch(n)
	}
}

// Settle surveys the neighbours of those that have just entered or left.
func (t *Tracker) Settle() {
	nodes := t.space.Settle()
	for _, w := range t.Watchers {
		w.Surveyed(nodes)
	}
}

// Watch returns when the newest record of one vehicle at another was generated. If the two have
// a link, the Watchers are told of each newer one while that lasts. Otherwise ask again later.
func (t *Tracker) Watch(source, receiver space.Node) (generated time.Duration, linked bool) {
	s, link := &t.senders[source], t.space.Link(source, receiver)
	if link < 0 {
		return s.unlinked.recall(t.space.Bodies[receiver].Serial).generated, false
	}
	g, k := s.At(link)
	g.Watched |= 1 << k
	return s.generated(link), true
}

// Newest returns when the newest record of one vehicle at another was generated.
func (t *Tracker) Newest(source, receiver space.Node) time.Duration {
	if link := t.space.Link(source, receiver); link >= 0 {
		return t.senders[source].generated(link)
	}
	return t.senders[source].unlinked.recall(t.space.Bodies[receiver].Serial).generated
}

func (t *Tracker) inform(s *sender, receiver space.Node, generated time.Duration) (watched bool) {
	for _, w := range t.Watchers {
		watched = w.Informed(receiver, t.space.Bodies[s.node].Serial, generated) || watched
	}
	return watched
}

func (t *Tracker) informLink(s *sender, g *kernel.Group, k int, generated time.Duration) {
	if !t.inform(s, space.Node(g.Peer[k]), generated) {
		g.Watched &^= 1 << k
	}
}
