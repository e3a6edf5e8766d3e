package replay

import (
	"time"

	"beaconry/table"
)

// load tallies the busy ratio. It reads every radio once a second, and counts
// that second if the vehicle then lies within Measure.X.
type load struct {
	w   *World
	row *table.TallyRow
}

// A reading is a radio's busy time at an instant.
type reading struct{ at, busy time.Duration }

func newLoad(w *World) *load {
	l := &load{w, w.Tally("channel_load", nil, table.Figure{Name: "busy_ratio", Estimate: table.Share}).Row()}
	w.At(w.countFrom, l, 0)
	return l
}

func (l *load) Fire(int) {
	for n := range l.w.Nodes() {
		l.read(n)
	}
	l.w.At(l.w.nextRound(time.Second), l, 0)
}

func (l *load) read(n Node) {
	w, v := l.w, l.w.vehicles[n]
	if v.host == nil {
		return
	}
	now := reading{w.now, w.sensor.BusyTime(n)}
	if x, _ := w.Position(n); v.reading.at >= w.countFrom && w.setup.Measure.covers(x) {
		l.row.Add(0, (now.busy - v.reading.busy).Seconds(), (now.at - v.reading.at).Seconds())
	}
	v.reading = now
}
