package replay

import (
	"time"

	"beaconry/replay/internal/kernel"
	"beaconry/table"
)

// A delivery counts the beacons of one distance bin. Its time is in nanoseconds.
type delivery struct {
	expected, received, pirs, longPIRs int
	pirTime                            float64
}

func (d *delivery) add(previous, now, long time.Duration) {
	d.received++
	if previous != never {
		d.pirs++
		d.pirTime += float64(now - previous)
		if now-previous >= long {
			d.longPIRs++
		}
	}
}

// teeth sums regular teeth of the sawtooth of ages: those that start in the first
// age bin and stop in that of one period.
//
// All links that receive two beacons of a sender in a row have the same tooth
// between them, so the sender sums such teeth once. A link's cell takes away the
// sender's sums when its streak of receptions starts, and adds them when it ends.
// The receptions in between cost nothing.
type teeth struct {
	count, young, old  float64 // whole numbers, with the ages in nanoseconds, so they cancel exactly
	ageArea, errorArea float64
}

func (t *teeth) add(u *teeth) {
	t.count, t.young, t.old = t.count+u.count, t.young+u.young, t.old+u.old
	t.ageArea, t.errorArea = t.ageArea+u.ageArea, t.errorArea+u.errorArea
}

func (t *teeth) subtract(u *teeth) {
	t.count, t.young, t.old = t.count-u.count, t.young-u.young, t.old-u.old
	t.ageArea, t.errorArea = t.ageArea-u.ageArea, t.errorArea-u.errorArea
}

// toothLimits says which teeth are regular.
type toothLimits struct {
	bin                          int // in which they stop
	youngBelow, oldFrom, oldUpTo time.Duration
}

func (m *awareness) newToothLimits() toothLimits {
	edge := func(bin int) time.Duration { return time.Duration(table.AgeEdge(bin)*1e9 + 0.5) }
	bin := table.AgeBin((m.w.traffic.Period + time.Microsecond).Seconds())
	return toothLimits{bin, edge(1), edge(bin), min(edge(bin+1), m.longPIR-1)}
}

// tooth returns the tooth that a frame ends for those who got the one before, if it is regular.
func (m *awareness) tooth(s *source, f *Frame) (t teeth, regular bool) {
	w, limits := m.w, &m.regular
	if s.last.generated < w.countFrom || f.Sent <= s.last.generated || w.now >= w.scene.End || !w.Counts(f) {
		return t, false
	}
	young, old := s.lastAt-s.last.generated, w.now-s.last.generated
	if young >= limits.youngBelow || old < limits.oldFrom || old > limits.oldUpTo {
		return t, false
	}
	area := float64(old-young) * float64(old+young) * 0.5e-18
	return teeth{1, float64(young), float64(old), area, area * s.last.distance(s.x, s.y) / (float64(old) * 1e-9)}, true
}

// endStreak brings the account of a link on a streak up to date.
func (m *awareness) endStreak(b *beaconing, g *kernel.Group, k int, a *account) {
	g.Streaks &^= 1 << k
	a.record, a.since, a.direct = b.last, b.lastAt, b.lastAt
	if g.Bin[k] != outOfScope {
		m.cells.all[a.cell].teeth.add(&b.teeth)
	}
}

// closeTeeth lets the regular teeth join the other sums, once no streak is open.
func (m *awareness) closeTeeth() {
	for i := range m.cells.all {
		if c := &m.cells.all[i]; c.teeth.count > 0 {
			c.addTeeth(m.regular.bin)
			d := &m.deliveries[m.cells.classes[i].bin]
			d.received += int(c.teeth.count)
			d.pirs += int(c.teeth.count)
			d.pirTime += c.teeth.old - c.teeth.young
		}
	}
}

func (m *awareness) sent(f *Frame) {
	m.survey(f.From)
	v := m.w.vehicles[f.From]
	if m.w.Counts(f) {
		if v.beacons++; v.beacons%(1<<15) == 0 {
			m.renew(f.From) // before the count can lap a link's
		}
	}
}

// deliveredTo notes that a beacon has reached some vehicles.
func (m *awareness) deliveredTo(f *Frame, receivers []Node) {
	w := m.w
	if !w.senderPresent(f) {
		return
	}
	s := w.source(f.From)
	heard := w.emptySets(&s.list)
	for j, place := range w.placesIn(&s.list, receivers) {
		if i := place - 1; i >= 0 {
			heard[uint(i)/kernel.GroupSize] |= 1 << (uint(i) % kernel.GroupSize)
		} else {
			m.updateDistant(&s, receivers[j], m.record(f.Sent, f.X, f.Y))
		}
	}
	m.delivered(f, heard)
}

func (m *awareness) record(generated time.Duration, x, y float64) record {
	r := record{generated: generated}
	r.x, r.y = m.local(x, y)
	return r
}

// delivered notes that a beacon has arrived over a set of links of each group.
func (m *awareness) delivered(f *Frame, heard []uint64) {
	w, s, r := m.w, m.w.source(f.From), m.record(f.Sent, f.X, f.Y)
	tooth, regular := m.tooth(&s, f)
	for i := range s.groups {
		g, accounts := &s.groups[i], s.accounts[i*kernel.GroupSize:]
		ended := g.Streaks
		if regular {
			ended &^= heard[i]
		}
		kernel.PrefetchSome(accounts, ended|heard[i]&^g.Streaks)
		for ; ended != 0; ended &= ended - 1 {
			m.endStreak(&s.beaconing, g, first(ended), &accounts[first(ended)])
		}
	}
	if s.last, s.lastAt = r, w.now; regular {
		s.teeth.add(&tooth)
	} else {
		s.teeth = teeth{}
	}
	counts, open := w.Counts(f), w.now < w.scene.End
	for i := range s.groups {
		g, accounts := &s.groups[i], s.accounts[i*kernel.GroupSize:]
		renewed := g.Streaks
		for set := heard[i] &^ g.Streaks; set != 0; set &= set - 1 {
			k := first(set)
			a, bin := &accounts[k], g.Bin[k]
			if counts && bin != outOfScope {
				m.deliveries[bin].add(a.direct, w.now, m.longPIR)
			}
			if a.direct = w.now; !open || r.generated <= a.generated {
				continue
			}
			if renewed |= 1 << k; bin != outOfScope {
				if m.accrue(&s, a, true); regular {
					m.cells.all[a.cell].teeth.subtract(&s.teeth)
				}
			}
			a.record = r
		}
		if regular {
			g.Streaks = renewed
		}
		for set := renewed & g.Watched; set != 0; set &= set - 1 {
			m.informWatch(g, first(set), int32(f.Serial), r.generated)
		}
	}
}

func (m *awareness) informWatch(g *kernel.Group, k int, serial int32, generated time.Duration) {
	if !m.inform(Node(g.Peer[k]), serial, generated) {
		g.Watched &^= 1 << k
	}
}

// generated returns when the newest record that has gone over link i was generated.
func (v *vehicle) generated(i int) time.Duration {
	if g, k := v.at(i); g.Streaks>>k&1 != 0 {
		return v.last.generated
	}
	return v.accounts[i].generated
}
