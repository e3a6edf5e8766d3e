package csma

import (
	"time"

	"beaconry/replay"
)

// A load is a radio's busy time as a congestion control counts it: while it sends, or the power is above Congested.
type load struct {
	time time.Duration // so far; while it is busy, less the time since which
	busy bool
}

// noteLoads is called when a frame has started or ended.
func (m *medium) noteLoads(t *transmission) {
	if m.loads == nil {
		return
	}
	m.noteLoad(t.From)
	for _, n := range t.Nodes {
		m.noteLoad(n)
	}
}

func (m *medium) noteLoad(n replay.Node) {
	r, l, now := &m.radios[n], &m.loads[n], m.w.Now()
	switch busy := r.power > m.Congested || r.sentUntil > now; {
	case busy && !l.busy:
		*l = load{l.time - now, true}
	case !busy && l.busy:
		*l = load{l.time + now, false}
	}
}

// Congestion serves replay.Host's method of that name.
func (m *medium) Congestion(n replay.Node, bytes int) (busy, airtime time.Duration) {
	switch {
	case m.loads == nil:
		busy = m.BusyTime(n)
	case m.loads[n].busy:
		busy = m.loads[n].time + m.w.Now()
	default:
		busy = m.loads[n].time
	}
	return busy, m.Airtime(bytes)
}
