package sidelink

import (
	"slices"
	"time"

	"beaconry/internal/fault"
	"beaconry/replay"
)

// A grant is the resources that a radio keeps from period to period.
type grant struct {
	resources []resource // their next use: one, or two with a retransmission
	width     int
	counter   int     // the frames until it may be given up; 0 for no grant
	fresh     *packet // the first that uses it, until that has been sent
}

func (m *medium) Send(f *replay.Frame) {
	p := m.newPacket(f)
	if p.width == 0 {
		m.w.Fail(fault.Usage("a frame of %d B does not fit in the sidelink's %d sub-channels at mcs %d; shorten it, or raise mcs or bandwidth", f.Bytes, m.count, m.MCS))
		return
	}
	r, now := &m.radios[f.From], m.now()
	r.uses = slices.DeleteFunc(r.uses, func(u use) bool { return u.slot < now-m.window })
	p.deadline = now + m.budget()
	copies := m.allowedCopies(f.From, p.width)
	if copies > 0 {
		m.schedule(p, m.resourcesFor(r, p), copies)
	}
	if p.count == 0 {
		m.drop(p)
	}
}

// budget returns for how many slots a frame may wait.
func (m *medium) budget() int64 {
	if m.period == 0 {
		return m.slots(m.T2)
	}
	return max(m.slots(m.T1), min(m.slots(m.T2), m.period))
}

func (m *medium) newPacket(f *replay.Frame) *packet {
	if _, known := m.formats[f.Bytes]; !known {
		m.formats[f.Bytes] = m.formatOf(f.Bytes)
	}
	if len(m.spare) == 0 {
		m.spare = append(m.spare, new(packet))
	}
	p := m.spare[len(m.spare)-1]
	m.spare = m.spare[:len(m.spare)-1]
	p.Frame, p.format, p.count, p.left, p.announcesAgain = *f, m.formats[f.Bytes], 0, 0, false
	return p
}

// resourcesFor uses the radio's grant, or makes a new one. A frame that comes while the grant's
// next turn is taken by another gets resources of its own.
func (m *medium) resourcesFor(r *radio, p *packet) []resource {
	g, now := &r.grant, m.now()
	if m.period == 0 || g.counter > 0 && g.resources[0].slot-m.period > now && g.resources[0].slot > p.deadline {
		return m.choose(p, 0)
	}
	if g.counter > 0 {
		unused := max(0, now-g.resources[0].slot+m.period) / m.period
		g.advance(unused * m.period)
		taken := slices.ContainsFunc(g.resources, func(at resource) bool { return r.sendsIn(at.slot) })
		if unused >= int64(m.MaxUnused) || g.resources[len(g.resources)-1].slot > p.deadline || p.width > g.width || taken {
			g.counter = 0
		}
	}
	if g.counter == 0 {
		*g = grant{resources: append(g.resources[:0], m.choose(p, m.period)...), width: p.width, fresh: p}
		if len(g.resources) == 0 {
			return nil
		}
		g.counter = m.drawCounter(r)
	}
	m.chosen = append(m.chosen[:0], g.resources...)
	if g.counter--; g.counter == 0 && r.rand.Float64() < m.KeepProbability {
		g.counter = m.drawCounter(r)
	}
	g.advance(m.period)
	p.announcesAgain = g.counter > 0
	return m.chosen
}

func (g *grant) advance(slots int64) {
	for i := range g.resources {
		g.resources[i].slot += slots
	}
}

func (r *radio) sendsIn(slot int64) bool {
	return slices.ContainsFunc(r.uses, func(u use) bool { return u.slot == slot })
}

// drawCounter gives 5 to 15 frames, or as many more as make about a second.
func (m *medium) drawCounter(r *radio) int {
	period := max(20*time.Millisecond, time.Duration(m.period)*m.slotTime)
	times := int((100*time.Millisecond + period - 1) / period)
	return 5*times + r.rand.IntN(10*times+1)
}

// schedule plans up to so many copies of a packet.
func (m *medium) schedule(p *packet, resources []resource, copies int) {
	r := &m.radios[p.From]
	p.count = min(copies, len(resources))
	p.left = p.count
	for i, at := range resources[:p.count] {
		t := &p.copies[i]
		if t.packet, t.resource = p, at; m.planned[at.slot] == nil {
			m.at(at.slot+1, slotEnded, at.slot)
		}
		m.planned[at.slot], r.uses = append(m.planned[at.slot], t), append(r.uses, use{at.slot, p.width})
	}
	isNew := r.grant.fresh == p || m.period == 0
	if p.count > 0 && isNew && !m.lte() && m.Reevaluation && resources[0].slot-m.leadTime() > m.now() {
		m.at(resources[0].slot-m.leadTime(), slotNear, resources[0].slot)
	}
}

// leadTime is T3 of TS 38.214: how many slots before its first use a resource is checked again.
func (m *medium) leadTime() int64 { return 1 + 2*m.slots(time.Millisecond) }

// reevaluate moves the frames whose new resources in a slot have been reserved by others since they were chosen.
func (m *medium) reevaluate(slot int64) {
	for _, t := range slices.Clone(m.planned[slot]) {
		p, r := t.packet, &m.radios[t.From]
		if t != &p.copies[0] || !r.on || r.grant.fresh != p && m.period > 0 {
			continue
		}
		var old []resource
		for i := range p.count {
			t := &p.copies[i]
			m.planned[t.slot] = slices.DeleteFunc(m.planned[t.slot], func(other *transmission) bool { return other == t })
			r.uses, old = slices.DeleteFunc(r.uses, func(u use) bool { return u.slot == t.slot }), append(old, t.resource)
		}
		m.exclude(p, m.period)
		if slices.ContainsFunc(old, func(at resource) bool { return !slices.Contains(m.free, at) }) && len(m.free) > 0 {
			old = m.draw(r)
			if m.period > 0 {
				r.grant.resources = append(r.grant.resources[:0], old...)
				r.grant.advance(m.period)
			}
		}
		m.schedule(p, old, p.count)
	}
}

// crLimits hold the greatest channel occupancy ratio above each busy ratio, from ETSI TS 103 574 for the priority of CAMs.
var crLimits = []struct{ above, limit float64 }{{0.8, 0.003}, {0.65, 0.006}, {0.3, 0.03}}

// allowedCopies returns how often a radio may send a frame of some sub-channels now.
func (m *medium) allowedCopies(n replay.Node, width int) int {
	copies := 1
	if m.Retransmission {
		copies = 2
	}
	if !m.CRLimit {
		return copies
	}
	busy, used := m.busyRatio(n), 0
	for _, u := range m.radios[n].uses {
		if u.slot > m.now()+m.budget()-m.window {
			used += u.width
		}
	}
	for _, step := range crLimits {
		if busy > step.above {
			return max(0, min(copies, (int(step.limit*float64(m.window*int64(m.count))+1e-9)-used)/width))
		}
	}
	return copies
}
