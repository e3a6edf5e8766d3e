package csma

import (
	"time"

	"beaconry/replay"
	"beaconry/replay/channel/internal/losses"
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

// A station is what only its own frames concern of a radio.
type station struct {
	queue      []replay.Frame
	key, draws uint64
}

func (m *medium) Send(f *replay.Frame) {
	now := m.w.Now()
	m.dropOlder(f.From, now-m.Lifetime)
	r, s := &m.radios[f.From], &m.stations[f.From]
	if s.queue, r.waiting = append(s.queue, *f), true; len(s.queue) > 1 {
		return
	}
	switch {
	case r.busy:
		if r.backoff == 0 {
			m.drawBackoff(f.From)
		}
		return
	case r.slotsLeft(now, m.Slot) == 0:
		if r.backoff, r.countFrom = 0, max(r.countFrom, now+m.DIFS); m.AlwaysBackoff {
			m.drawBackoff(f.From)
		}
	}
	m.contend(f.From)
}

func (m *medium) drawBackoff(n replay.Node) {
	s := &m.stations[n]
	s.draws++
	m.radios[n].backoff = int(replay.Mix(s.key, s.draws) % uint64(m.Window+1))
}

// slotsLeft returns the backoff of a radio whose medium has been idle until now.
func (r *radio) slotsLeft(now, slot time.Duration) int {
	if r.backoff == 0 || now <= r.countFrom {
		return r.backoff
	}
	return r.backoff - int(min((now-r.countFrom)/slot, time.Duration(r.backoff)))
}

func (m *medium) contend(n replay.Node) {
	r := &m.radios[n]
	r.due = r.countFrom + time.Duration(r.backoff)*m.Slot
	m.schedule(r.due, accessDue, int(n))
}

// freeze notes that an idle radio finds the medium busy.
func (r *radio) freeze(now, slot time.Duration) {
	r.busy, r.busyTime, r.due, r.backoff = true, r.busyTime-now, never, r.slotsLeft(now, slot)
}

// resume notes that a busy radio finds the medium idle. If it is waiting, it has to contend.
func (r *radio) resume(now, difs time.Duration) {
	r.busy, r.busyTime, r.countFrom = false, r.busyTime+now, max(now, r.heldUntil)+difs
}

// access sends a radio's first frame, unless its turn has been put off.
// The backoff that follows runs whether or not another frame waits.
func (m *medium) access(n replay.Node) {
	r, now := &m.radios[n], m.w.Now()
	if r.due != now {
		return
	}
	r.due = never
	if m.dropOlder(n, now-m.Lifetime); !r.waiting {
		return
	}
	r.freeze(now, m.Slot)
	m.drawBackoff(n)
	m.transmit(m.dequeue(n))
}

func (m *medium) dequeue(n replay.Node) replay.Frame {
	s := &m.stations[n]
	f := s.queue[0]
	if s.queue[0].Payload = nil; len(s.queue) == 1 {
		s.queue, m.radios[n].waiting = s.queue[:0], false // keeps its room for the next
	} else {
		s.queue = s.queue[1:]
	}
	return f
}

// dropOlder ends the waiting frames that were handed over before a time.
func (m *medium) dropOlder(n replay.Node, before time.Duration) {
	for s := &m.stations[n]; len(s.queue) > 0 && s.queue[0].Sent < before; {
		t := m.prepare(m.dequeue(n))
		for i := range t.outcomes {
			t.outcomes[i] = losses.Dropped
		}
		m.finish(t)
	}
}
