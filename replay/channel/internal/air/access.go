package air

import (
	"time"

	"beaconry/replay"
)

// Access holds the rules of 802.11's distributed coordination for broadcast,
// which has no acknowledgements, no retries and a fixed window.
type Access struct {
	Slot          time.Duration
	DIFS          time.Duration // the idle time before a frame leaves or a backoff counts down
	ErrorHold     time.Duration // EIFS minus DIFS: the further wait after a spoilt frame
	Window        int           // a backoff is 0 to this many slots
	AlwaysBackoff bool          // also on an idle medium
	Lifetime      time.Duration // a frame that has waited longer is dropped
}

// A station is a radio's queue and backoff.
type station struct {
	queue     []replay.Frame
	backoff   int           // slots left at countFrom
	countFrom time.Duration // while the medium is idle
	heldUntil time.Duration // by ErrorHold
	due       time.Duration // when the first frame leaves if the medium stays idle
	key       uint64
	draws     uint64
}

func (m *medium) Send(f *replay.Frame) {
	now := m.w.Now()
	m.dropOlder(f.From, now-m.Lifetime)
	r := &m.radios[f.From]
	if r.queue = append(r.queue, *f); len(r.queue) > 1 {
		return
	}
	switch {
	case m.levels[f.From].busy:
		if r.backoff == 0 {
			m.drawBackoff(r)
		}
		return
	case m.slotsLeft(r, now) == 0:
		if r.backoff, r.countFrom = 0, max(r.countFrom, now+m.DIFS); m.AlwaysBackoff {
			m.drawBackoff(r)
		}
	}
	m.contend(f.From)
}

func (m *medium) drawBackoff(r *radio) {
	r.draws++
	r.backoff = int(replay.Mix(r.key, r.draws) % uint64(m.Window+1))
}

// slotsLeft returns the backoff of a radio whose medium has been idle until now.
func (m *medium) slotsLeft(r *radio, now time.Duration) int {
	if r.backoff == 0 || now <= r.countFrom {
		return r.backoff
	}
	return r.backoff - int(min((now-r.countFrom)/m.Slot, time.Duration(r.backoff)))
}

func (m *medium) contend(n replay.Node) {
	r := &m.radios[n]
	r.due = r.countFrom + time.Duration(r.backoff)*m.Slot
	m.schedule(r.due, accessDue, int(n))
}

// freeze notes that an idle radio finds the medium busy.
func (m *medium) freeze(r *radio, l *level, now time.Duration) {
	l.busy, r.busySince, r.due, r.backoff = true, now, never, m.slotsLeft(r, now)
}

// resume notes that a busy radio finds the medium idle, and reports whether it has to contend.
func (m *medium) resume(n replay.Node, now time.Duration) bool {
	r := &m.radios[n]
	m.levels[n].busy, r.countFrom = false, max(now, r.heldUntil)+m.DIFS
	r.busyBefore += now - r.busySince
	return len(r.queue) > 0
}

// access sends a radio's first frame, unless its turn has been put off.
// The backoff that follows runs whether or not another frame waits.
func (m *medium) access(n replay.Node) {
	r, now := &m.radios[n], m.w.Now()
	if r.due != now {
		return
	}
	r.due = never
	if m.dropOlder(n, now-m.Lifetime); len(r.queue) == 0 {
		return
	}
	m.freeze(r, &m.levels[n], now)
	m.drawBackoff(r)
	m.transmit(r.dequeue())
}

func (s *station) dequeue() replay.Frame {
	f := s.queue[0]
	if s.queue[0].Payload = nil; len(s.queue) == 1 {
		s.queue = s.queue[:0] // keeps its room for the next
	} else {
		s.queue = s.queue[1:]
	}
	return f
}

// dropOlder ends the waiting frames that were handed over before a time.
func (m *medium) dropOlder(n replay.Node, before time.Duration) {
	for r := &m.radios[n]; len(r.queue) > 0 && r.queue[0].Sent < before; {
		t := m.prepare(r.dequeue())
		for i := range t.fates {
			t.fates[i] = dropped
		}
		m.finish(t)
	}
}
