package replay

import "time"

// A delivery counts the beacons of one distance bin. Its time is in nanoseconds.
type delivery struct {
	expected, received, pirs, longPIRs int
	pirTime                            float64
}

func (d *delivery) add(previous, now, long time.Duration, count int) {
	d.received += count
	if previous != never {
		d.pirs += count
		d.pirTime += float64(now-previous) * float64(count)
		if now-previous >= long {
			d.longPIRs += count
		}
	}
}

// update gives a link's receiver a newer record of the source with that serial
// number, which is now at x, y.
func (m *awareness) update(l *Link, r record, serial int32, x, y float32) {
	if l.bin != outOfScope {
		if c, peak := m.accrue(l, x, y); peak > 0 {
			c.peakTime += peak
			c.peaks++
		}
	}
	l.record = r
	if l.watched {
		l.watched = m.inform(l.Peer, serial, r.generated)
	}
}

func (m *awareness) sent(f *Frame) {
	m.survey(f.From)
	v := m.w.vehicles[f.From]
	if m.w.Counts(f) {
		if v.beacons++; v.beacons%(1<<15) == 0 {
			m.reassignBefore(f.From, forever) // before the count can lap a link's
		}
	}
}

// delivered runs for every reception. Most of them, on a channel without delay,
// end a tooth of exactly one period, and those are only counted.
func (m *awareness) delivered(f *Frame, receivers []Node) {
	w := m.w
	if !w.Present(f.From) || w.Serial(f.From) != f.Serial {
		return
	}
	v, now, counts, open := w.vehicles[f.From], w.now, w.Counts(f), w.now < w.scene.End
	r := record{generated: f.Sent}
	r.x, r.y = m.local(f.X, f.Y)
	x, y := m.local(w.Position(f.From))
	previous, moved := forever, v.last.distance(x, y)
	if counts && now == f.Sent && v.last.generated >= w.countFrom && now-v.last.generated == w.traffic.Period {
		previous = v.last.generated
	}
	v.last = r
	links, next := v.links, 0
	var unordered directory
	for _, to := range receivers {
		// Receivers mostly come in the order of the links.
		for next < len(links) && links[next].Peer != to {
			next++
		}
		var l *Link
		if next < len(links) {
			l = &links[next]
			next++
		} else {
			if unordered.at == nil {
				unordered = w.directory(links)
			}
			l = unordered.find(to)
		}
		switch {
		case l == nil:
			m.updateDistant(f.From, to, r)
		case (l.since^previous)|(l.direct^previous)|(l.generated^previous) == 0 && !l.watched && l.bin != outOfScope:
			c := &m.cells.all[l.cell]
			c.teeth++
			c.teethMoved += moved
			l.record, l.since, l.direct = r, now, now
		default:
			if counts && l.bin != outOfScope {
				m.deliveries[l.bin].add(l.direct, now, m.longPIR, 1)
			}
			if l.direct = now; open && r.generated > l.generated {
				m.update(l, r, int32(f.Serial), x, y)
			}
		}
	}
}

func (m *awareness) learn(serial int, to Node, generated time.Duration, x, y float64) {
	w := m.w
	from, ok := w.NodeOf(serial)
	if !ok || from == to {
		return
	}
	r := record{generated: generated}
	r.x, r.y = m.local(x, y)
	if l := w.vehicles[from].find(to); l == nil {
		m.updateDistant(from, to, r)
	} else if generated > l.generated {
		x, y := m.local(w.Position(from))
		m.update(l, r, int32(serial), x, y)
	}
}
