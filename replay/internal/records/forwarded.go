package records

import (
	"time"

	"beaconry/replay/internal/kernel"
	"beaconry/replay/internal/space"
)

// A forwarded is a record that some vehicles have got at second hand.
type forwarded struct {
	from space.Node
	record
	start, end int // of its receivers, and their places
}

// postponed holds the forwarded records of one frame.
type postponed struct {
	on        bool
	all       []forwarded
	receivers []space.Node
}

// Forwarded notes that some vehicles have got the record that another generated at a time and place.
func (t *Tracker) Forwarded(receivers []space.Node, serial int, generated time.Duration, x, y float64) {
	from, present := t.space.NodeOf(serial)
	switch p, r := &t.postponed, t.record(generated, x, y); {
	case !present || !t.space.Observed(from):
	case p.on:
		p.all = append(p.all, forwarded{})
		f := &p.all[len(p.all)-1] // filled in place, since a copy would wait for the stores to its fields
		f.from, f.generated, f.x, f.y, f.start, f.end = from, r.generated, r.x, r.y, len(p.receivers), len(p.receivers)+len(receivers)
		p.receivers = append(p.receivers, receivers...)
		kernel.PrefetchOne(&t.senders[from])
		kernel.PrefetchOne(&t.space.Vehicles[from].List)
	default:
		t.updateAll(from, r, receivers, t.placesOf(&t.senders[from], receivers))
	}
}

// Postpone makes Forwarded records wait for Flush. Among many vehicles their sources are
// seldom in the cache, and taken together they wait for memory once at each step.
func (t *Tracker) Postpone() { t.postponed.on = true }

// Flush ends Postpone.
func (t *Tracker) Flush() {
	p := &t.postponed
	t.places = append(t.places[:0], make([]int32, len(p.receivers))...)
	for i := range p.all {
		f := &p.all[i]
		t.senders[f.from].ByPeer().Prefetch(p.receivers[f.start:f.end])
	}
	for i := range p.all {
		f := &p.all[i]
		s, places := &t.senders[f.from], t.places[f.start:f.end]
		s.ByPeer().Places(places, p.receivers[f.start:f.end])
		kernel.PrefetchEach(s.pairs, places, -1, -1)
	}
	for i := range p.all {
		f := &p.all[i]
		t.updateAll(f.from, f.record, p.receivers[f.start:f.end], t.places[f.start:f.end])
	}
	p.on, p.all, p.receivers = false, p.all[:0], p.receivers[:0]
}

func (t *Tracker) updateAll(from space.Node, r record, receivers []space.Node, places []int32) {
	s := t.locate(from)
	for i, place := range places {
		if place > 0 {
			t.updateLinked(s, int(place)-1, r)
		} else if receivers[i] != from {
			t.updateUnlinked(s, receivers[i], r)
		}
	}
}

// updateLinked gives a record to the receiver of a link, if it is news.
func (t *Tracker) updateLinked(s *sender, link int, r record) {
	if r.generated <= s.generated(link) {
		return
	}
	g, k := s.At(link)
	p := &s.pairs[link]
	if g.InRun>>k&1 != 0 {
		t.endRun(s, g, k, p)
	}
	if g.Bin[k] != kernel.OutOfScope {
		t.endSpan(s, p, true)
	}
	if p.record, p.delay = r, delayOf(t.clock.Now-r.generated, g.Bin[k]); g.Watched>>k&1 != 0 {
		t.informLink(s, g, k, r.generated)
	}
}
