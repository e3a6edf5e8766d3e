package records

import (
	"beaconry/replay/internal/events"
	"beaconry/replay/internal/index"
	"beaconry/replay/internal/kernel"
	"beaconry/replay/internal/space"
)

// unlinked holds what vehicles beyond a sender's list know of it. A link's pair,
// while there is one, supersedes that.
type unlinked struct {
	receivers index.Index[int32] // by serial number
	records   []record           // by their place, less 1
}

func (u *unlinked) recall(receiver int32) record {
	if place := u.receivers.Place(receiver); place > 0 {
		return u.records[place-1]
	}
	return record{generated: events.Never}
}

// remember reports whether a record was news to a receiver.
func (t *Tracker) remember(u *unlinked, receiver int32, r record) bool {
	if place := u.receivers.Place(receiver); place > 0 {
		known := &u.records[place-1]
		if r.generated <= known.generated {
			return false
		}
		*known = r
		return true
	}
	if len(u.records) == cap(u.records) {
		t.forgetDeparted(u)
	}
	u.receivers.Add(receiver)
	u.records = append(u.records, r)
	return true
}

// forgetDeparted also leaves room for half as many again, so it is seldom needed.
func (t *Tracker) forgetDeparted(u *unlinked) {
	for i := len(u.records) - 1; i >= 0; i-- {
		if _, present := t.space.NodeOf(int(u.receivers.Keys()[i])); !present {
			last := len(u.records) - 1
			u.receivers.Delete(i + 1)
			u.records[i], u.records = u.records[last], u.records[:last]
		}
	}
	if room := 8 + len(u.records)*3/2; cap(u.records) < room {
		u.records = append(make([]record, 0, room), u.records...)
	}
}

// updateUnlinked notes a record for a pair that has no link, in case it gets one.
func (t *Tracker) updateUnlinked(s *sender, to space.Node, r record) {
	if b := &t.space.Bodies[to]; b.Present && t.clock.Now < t.end && t.remember(&s.unlinked, b.Serial, r) {
		t.inform(s, to, r.generated)
	}
}

// Linked gives the new links of a vehicle their pairs.
func (t *Tracker) Linked(n space.Node) {
	s := &t.senders[n]
	if s.Len > cap(s.pairs) { // with less room than append would leave, since every vehicle has a list
		s.pairs = append(make([]pair, 0, s.Len+s.Len/4), s.pairs...)
	}
	for link := len(s.pairs); link < s.Len; link++ {
		g, k := s.At(link)
		s.pairs = append(s.pairs, pair{record: s.unlinked.recall(g.Serial(k)), direct: events.Never})
	}
}

// Unlinking ends the pair of a link that leaves its list, and keeps its record.
func (t *Tracker) Unlinking(n space.Node, link int) {
	s := t.locate(n)
	t.reclassify(s, link, kernel.OutOfScope)
	g, k := s.At(link)
	if _, present := t.space.NodeOf(int(g.Serial(k))); present && s.pairs[link].generated != events.Never {
		t.remember(&s.unlinked, g.Serial(k), s.pairs[link].record)
	}
	s.pairs[link], s.pairs = s.pairs[s.Len-1], s.pairs[:s.Len-1]
}
