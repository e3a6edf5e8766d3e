package sidelink

import (
	"cmp"
	"math"
	"slices"
	"time"

	"beaconry/replay"
)

// A selector has the scratch buffers for choosing resources, as in TS 36.213, 14.1.1.6 and TS 38.214, 8.1.4.
type selector struct {
	ranks      []uint64
	reserved   []int8 // by slot of the window and sub-channel: the strongest RSRP that claims it
	deaf       []bool // by slot of the window
	all        []candidate
	free       []resource
	chosen     []resource
	wantedFree int
}

type candidate struct {
	resource
	level float32 // its RSRP
}

// choose returns new resources for a packet, which are to come again after a period unless that is 0.
func (m *medium) choose(p *packet, period int64) []resource {
	r := &m.radios[p.From]
	if m.exclude(p, period); m.lte() {
		m.keepQuietest(p)
	}
	return m.draw(r)
}

// exclude leaves the free resources: those in slots that the radio has listened to, and that nobody near has reserved.
func (m *medium) exclude(p *packet, period int64) {
	r, from := &m.radios[p.From], m.now()+m.slots(m.T1)
	slots := max(0, p.deadline-from+1)
	m.markReserved(p.From, from, slots, period)
	m.markDeaf(r, from, slots, period)
	if m.usesAverages() {
		m.average(r, m.stepOf(period))
	}
	step := 1
	if m.Disjoint {
		step = p.width
	}
	total := int(slots) * ((m.count-p.width)/step + 1)
	for _, heedDeafness := range [...]bool{true, false} {
		m.all = m.all[:0]
		for i := range slots {
			if m.deaf[i] && (heedDeafness || r.sendsIn(from+i)) {
				continue
			}
			for first := 0; first+p.width <= m.count; first += step {
				c := candidate{resource{from + i, first}, float32(slices.Max(m.reserved[int(i)*m.count+first:][:p.width]))}
				if c.level != noReservation && m.RSRP == "total" {
					c.level = float32(m.rsrpOf(m.meanPower(c.resource, p.width)))
				}
				m.all = append(m.all, c)
			}
		}
		if m.ShareOf == "heard" {
			total = len(m.all)
		}
		if m.wantedFree = int(math.Ceil(m.Candidates*float64(total) - 1e-9)); len(m.all) >= max(1, m.wantedFree) {
			break
		}
	}
	for threshold := float32(m.RSRPThreshold); ; threshold += 3 {
		m.free = m.free[:0]
		for _, c := range m.all {
			if c.level <= threshold {
				m.free = append(m.free, c.resource)
			}
		}
		if len(m.free) >= min(m.wantedFree, len(m.all)) {
			return
		}
	}
}

// markReserved notes the reservations that a radio has heard. All radios have one period,
// so only the frames of the last period reserve what is still to come.
func (m *medium) markReserved(n replay.Node, from, slots, period int64) {
	m.reserved = slices.Grow(m.reserved[:0], int(slots)*m.count)[:int(slots)*m.count]
	for i := range m.reserved {
		m.reserved[i] = noReservation
	}
	claim := func(slot int64, subchannel int, rsrp int8) {
		if period > 0 && slot >= from+slots {
			slot -= (slot - from) / period * period // a repetition would meet it
		}
		if from <= slot && slot < from+slots {
			at := &m.reserved[int(slot-from)*m.count+subchannel]
			*at = max(*at, rsrp)
		}
	}
	now := m.now()
	for slot := max(m.radios[n].entered, now-max(m.period, m.maxCopyGap())); slot < now; slot++ {
		for subchannel, s := range m.sensed(slot, n) {
			if s.rsrp != noReservation && s.again {
				claim(slot+m.period, subchannel, s.rsrp)
			}
			if s.rsrp != noReservation && s.copyAfter > 0 {
				claim(slot+int64(s.copyAfter), subchannel+int(s.copyShift), s.rsrp)
			}
		}
	}
}

// markDeaf notes the slots in which a radio sends, and those that a frame might have reserved while it was sending.
func (m *medium) markDeaf(r *radio, from, slots, period int64) {
	m.deaf = append(m.deaf[:0], make([]bool, slots)...)
	step, now := m.stepOf(period), m.now()
	for _, u := range r.uses {
		first := u.slot - from
		if u.slot >= now && 0 <= first && first < slots {
			m.deaf[first] = true
		}
		for i := (first%step + step) % step; u.slot <= now && m.period > 0 && i < slots; i += step {
			m.deaf[i] = true
		}
	}
}

// stepOf returns the slots between those that tell of one another: 100 ms, or a shorter period.
func (m *medium) stepOf(period int64) int64 {
	usual := m.slots(100 * time.Millisecond)
	return min(usual, cmp.Or(period, usual))
}

// keepQuietest keeps the share of the free resources on which the radio has sensed the least power. Chance decides between equals.
func (m *medium) keepQuietest(p *packet) {
	m.radios[p.From].rand.Shuffle(len(m.free), func(i, j int) { m.free[i], m.free[j] = m.free[j], m.free[i] })
	m.all, m.ranks = m.all[:0], m.ranks[:0]
	for i, at := range m.free {
		m.all = append(m.all, candidate{resource: at})
		m.ranks = append(m.ranks, uint64(math.Float32bits(m.meanPower(at, p.width)))<<32|uint64(i)) // powers sort as their bits do
	}
	slices.Sort(m.ranks)
	m.free = m.free[:min(len(m.free), m.wantedFree)]
	for i := range m.free {
		m.free[i] = m.all[uint32(m.ranks[i])].resource
	}
}

// maxCopyGap returns how many slots may lie between a frame and its copy.
func (m *medium) maxCopyGap() int64 {
	if m.lte() {
		return 15
	}
	return 31
}

// draw picks one of the free resources, and another for the copy if one is near enough. They are in order of time.
func (m *medium) draw(r *radio) []resource {
	if m.chosen = m.chosen[:0]; len(m.free) == 0 {
		return nil
	}
	first := m.free[r.rand.IntN(len(m.free))]
	if m.chosen = append(m.chosen, first); m.Retransmission {
		near := slices.DeleteFunc(m.free, func(at resource) bool {
			return at.slot == first.slot || max(at.slot-first.slot, first.slot-at.slot) > m.maxCopyGap()
		})
		if len(near) > 0 {
			m.chosen = append(m.chosen, near[r.rand.IntN(len(near))])
		}
	}
	slices.SortFunc(m.chosen, func(a, b resource) int { return cmp.Compare(a.slot, b.slot) })
	return m.chosen
}
