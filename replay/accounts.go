package replay

import (
	"time"

	"beaconry/replay/internal/kernel"
	"beaconry/table"
)

const outOfScope = kernel.OutOfScope

// A record is the newest state of a source that a receiver has ever held.
type record struct {
	generated time.Duration // never, if there is none
	x, y      float32       // from awareness.origin
}

func (r *record) distance(x, y float32) float64 {
	return float64(kernel.Root((x-r.x)*(x-r.x) + (y-r.y)*(y-r.y)))
}

// An account is what a link's receiver knows of its sender. While the link is on a
// streak, the sender's beaconing holds the record and both times instead.
type account struct {
	record
	since   time.Duration // the age has been integrated up to here
	direct  time.Duration // the last reception over this link
	cell    int32         // where the age accrues
	beacons uint16        // the sender's count when the link came into its cell
}

// beaconing is what the tallies keep of a vehicle as a sender.
type beaconing struct {
	covered bool   // by Measure.X, and equipped
	beacons uint16 // how many were counted; it wraps

	last   record // in its last beacon that has ended
	lastAt time.Duration
	teeth  teeth // of the links that are on a streak; see arrivals.go

	distant distant
}

// A source is a vehicle at this instant, as the accounts of its links see it.
type source struct {
	*vehicle
	node Node
	x, y float32 // from awareness.origin
}

func (w *World) source(n Node) source {
	s := source{vehicle: w.vehicles[n], node: n}
	if w.awareness != nil {
		s.x, s.y = w.awareness.local(w.Position(n))
	}
	return s
}

func (m *awareness) local(x, y float64) (float32, float32) {
	return float32(x - m.originX), float32(y - m.originY)
}

// classify measures n's links, and moves them to the bins of their distances.
func (m *awareness) classify(n Node, moved bool) {
	w, s := m.w, m.w.source(n)
	x, y := w.Position(n)
	covered := s.host != nil && m.measure.covers(x)
	if !moved && covered == s.covered {
		return
	}
	var bins kernel.Bins
	if s.covered = covered; covered {
		bins = m.bins
	}
	for i := range s.groups {
		g := &s.groups[i]
		set := g.Measure(w.motions, w.clock, x, y, bins)
		for kernel.PrefetchSome(s.accounts[i*kernel.GroupSize:], set); set != 0; set &= set - 1 {
			m.reassign(&s, i*kernel.GroupSize+first(set), bins.Of(g, first(set)))
		}
	}
	if s.builtAt == w.now {
		m.cutOutages(&s)
	}
}

// cutOutages renews the accounts that have long been open, since the position error
// is integrated as if the source kept its velocity.
func (m *awareness) cutOutages(s *source) {
	limit := m.w.now - listLife
	for i := range s.groups {
		g, accounts := &s.groups[i], s.accounts[i*kernel.GroupSize:]
		set := g.All()
		if s.lastAt > limit {
			set &^= g.Streaks
		}
		for ; set != 0; set &= set - 1 {
			k := first(set)
			if a := &accounts[k]; a.since <= limit && a.generated != never && g.Bin[k] != outOfScope {
				m.reassign(s, i*kernel.GroupSize+k, g.Bin[k])
			}
		}
	}
}

// renew closes the accounts of all of n's links, and opens them again.
func (m *awareness) renew(n Node) {
	s := m.w.source(n)
	for i := range s.accounts {
		if g, k := s.at(i); g.Bin[k] != outOfScope {
			m.reassign(&s, i, g.Bin[k])
		}
	}
}

// reassign closes a link's account in its cell, and opens one for its present class.
func (m *awareness) reassign(s *source, i int, bin int16) {
	g, k := s.at(i)
	a := &s.accounts[i]
	if g.Streaks>>k&1 != 0 {
		m.endStreak(&s.beaconing, g, k, a)
	}
	if old := g.Bin[k]; old != outOfScope {
		m.deliveries[old].expected += int(s.beacons - a.beacons)
		if a.since < m.w.now {
			m.accrue(s, a, false)
		}
	}
	g.Bin[k], a.since, a.beacons = bin, m.w.now, s.beacons
	if bin == outOfScope {
		a.direct = never
	} else {
		a.cell = m.cells.find(s.node, Node(g.Peer[k]), int(bin), int(g.Hop[k]))
	}
}

// accrue integrates an account's age up to now, which is a peak if a record has arrived.
func (m *awareness) accrue(s *source, a *account, arrived bool) {
	now, from := min(m.w.now, m.w.scene.End), max(a.since, m.w.countFrom)
	if a.since = now; now < from {
		return
	}
	c := &m.cells.all[a.cell]
	if a.generated == never {
		c.unheard += float64(now-from) * 1e-9
		return
	}
	young, old := float64(from-a.generated)*1e-9, float64(now-a.generated)*1e-9
	if arrived && old > 0 {
		c.peakTime += old
		c.peaks++
	}
	if now == from {
		return
	}
	span := old - young
	area := span * (young + old) * 0.5
	c.heard += span
	c.ageArea += area
	c.errorArea += area * a.distance(s.x, s.y) / old
	if old > m.tau {
		c.blackout += old - max(young, m.tau)
	}
	start, stop := table.AgeBin(young), table.AgeBin(old)
	if ofBin, ofHop := *c.ofBin, *c.ofHop; stop < len(ofBin) && stop < len(ofHop) && c.ofPair == nil {
		ofBin.add(start, stop, 1, young, old)
		ofHop.add(start, stop, 1, young, old)
	} else {
		c.addEnds(start, stop, 1, young, old)
	}
}
