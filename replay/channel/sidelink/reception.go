package sidelink

import (
	"math"
	"slices"
	"time"

	"beaconry/replay"
	"beaconry/replay/channel/internal/losses"
	"beaconry/replay/channel/internal/propagation"
)

// busyLevel is the power in dBm above which a sub-channel is busy.
const busyLevel = -94

// A receiver holds the levels with which signals are compared.
type receiver struct {
	busyAbove   float32
	controlSINR float32
	boost       float32 // of the control message over the data
	sensitivity float32 // for a whole frame
	noiseLevel  float64 // dBm in one subcarrier

	places []int32 // scratch, by Node: 1 + its place among the arrivals of a packet's first copy
	ended  []*packet
}

func (c *Channel) newReceiver() receiver {
	r := receiver{busyAbove: float32(propagation.Linear(busyLevel-c.blockNoise())/float64(c.SubchannelSize) - 1),
		controlSINR: float32(propagation.Linear(c.ControlSINR)), boost: 1, noiseLevel: c.blockNoise() - 10*math.Log10(subcarriers)}
	if c.lte() {
		r.boost = 2
	}
	if c.Sensitivity != nil {
		r.sensitivity = float32(propagation.Linear(*c.Sensitivity - c.blockNoise()))
	}
	return r
}

// rsrpOf returns a power in dBm for one subcarrier.
func (r *receiver) rsrpOf(power float32) float64 { return r.noiseLevel + 10*math.Log10(float64(power)) }

// arrivals are one transmission at each radio within its reach.
type arrivals struct {
	nodes     []replay.Node
	squares   []float32 // of the distances
	powers    []float32
	sinrs     []float32 // 0 where the control message was lost
	outcomes  []losses.Outcome
	receivers []replay.Node
}

func resize[T any](values []T, n int) []T { return slices.Grow(values[:0], n)[:n] }

func (m *medium) reach(t *transmission) {
	t.nodes, t.squares = m.neighbours.Reached(t.From, t.nodes, t.squares)
	n := len(t.nodes)
	t.powers, t.sinrs, t.outcomes, t.receivers = resize(t.powers, n), resize(t.sinrs, n), resize(t.outcomes, n), t.receivers[:0]
}

// play works out a slot that has ended. Agents get its frames when all radios are up to date.
func (m *medium) play(slot int64) {
	sent := m.planned[slot]
	delete(m.planned, slot)
	sensings := m.begin(slot, len(m.radios))
	for _, t := range sent {
		if t.nodes, t.squares = t.nodes[:0], t.squares[:0]; m.radios[t.From].on {
			m.radiate(t, sensings)
		}
	}
	for n := range m.radios {
		m.radios[n].busy += time.Duration(m.countBusy(sensings[n*m.count:][:m.count])) * m.slotTime / time.Duration(m.count)
	}
	m.ended = m.ended[:0]
	for _, t := range sent {
		m.receive(t, sensings)
		if t.left--; t.left == 0 {
			m.ended = append(m.ended, t.packet)
		}
	}
	for _, p := range m.ended {
		m.decode(p)
		m.finish(&p.copies[p.count-1])
	}
}

// radiate adds a transmission's power at every radio, its sender included.
func (m *medium) radiate(t *transmission, sensings []sensing) {
	m.reach(t)
	m.signals.PowersOfCopy(&t.Frame, t.count-t.left, t.nodes, t.squares, t.powers)
	spectrum := m.spectrumOf(t)
	for i, n := range t.nodes {
		t.powers[i] *= t.share
		at := sensings[int(n)*m.count:][:len(spectrum)]
		for subchannel, share := range spectrum {
			at[subchannel].power += share * t.powers[i]
		}
	}
	r := &m.radios[t.From]
	if r.sending = t.slot + 1; r.grant.fresh == t.packet {
		r.grant.fresh = nil
	}
	own := sensings[int(t.From)*m.count:][:m.count]
	own[0].deaf = true
	for i := range t.width {
		own[t.first+i].power += 2 * max(1, m.busyAbove)
	}
}

// receive finds the SINR of a transmission at each radio, and notes its reservations at those that can read them.
func (m *medium) receive(t *transmission, sensings []sensing) {
	claim := sensing{again: t.announcesAgain}
	if t.left > 1 {
		claim.copyAfter, claim.copyShift = int8(t.copies[1].slot-t.slot), int8(t.copies[1].first-t.first)
	}
	for i, n := range t.nodes {
		own, signal := sensings[int(n)*m.count+t.first:][:t.width], t.powers[i]
		if t.sinrs[i], t.outcomes[i] = 0, losses.Interfered; m.radios[n].sending == t.slot+1 {
			t.outcomes[i] = losses.Sending
			continue
		}
		if !m.readsControl(t, signal, own[0].power-signal) {
			continue
		}
		var others float32
		claim.rsrp = int8(max(noReservation+1, min(math.MaxInt8, math.Ceil(m.rsrpOf(signal)))))
		for k := range own {
			s := &own[k]
			if others += max(0, s.power-signal); claim.rsrp > s.rsrp && (claim.again || claim.copyAfter > 0) {
				claim.power = s.power
				*s = claim
			}
		}
		t.sinrs[i] = signal / (1 + others/float32(t.width))
	}
}

func (m *medium) readsControl(t *transmission, signal, others float32) bool {
	return m.boost*signal >= m.controlSINR*(1+m.boost*max(0, others)) && signal >= m.sensitivity*t.share
}

// decode gives the outcomes of a packet's last copy. A radio adds up the SINRs of the copies that it has noticed.
func (m *medium) decode(p *packet) {
	t, first := &p.copies[p.count-1], &p.copies[0]
	m.places = append(m.places, make([]int32, len(m.radios)-len(m.places))...)
	for i := 0; t != first && i < len(first.nodes); i++ {
		m.places[first.nodes[i]] = int32(i + 1)
	}
	key := replay.Mix(replay.Mix(m.lossKey, uint64(p.Serial)), uint64(p.Seq))
	for i, n := range t.nodes {
		sinr, alone := t.sinrs[i], m.snr(t, i)
		if k := int(m.places[n]) - 1; k >= 0 {
			sinr, alone = sinr+first.sinrs[k], alone+m.snr(first, k)
		}
		draw := float32(replay.Mix(key, uint64(m.radios[n].serial))>>40) / (1 << 24)
		switch {
		case sinr > 0 && m.decodes(sinr, draw):
			t.outcomes[i], t.receivers = losses.Received, append(t.receivers, n)
		case alone == 0 || !m.decodes(alone, draw):
			t.outcomes[i] = losses.Weak
		}
	}
	for i := 0; t != first && i < len(first.nodes); i++ {
		m.places[first.nodes[i]] = 0
	}
}

// snr returns the SINR that an arrival would have had on an empty medium.
func (m *medium) snr(t *transmission, i int) float32 {
	if m.readsControl(t, t.powers[i], 0) {
		return t.powers[i]
	}
	return 0
}

// drop ends a packet that has no resource.
func (m *medium) drop(p *packet) {
	t := &p.copies[0]
	t.packet = p
	m.reach(t)
	for i := range t.outcomes {
		t.outcomes[i] = losses.Dropped
	}
	m.finish(t)
}

func (m *medium) finish(t *transmission) {
	if m.w.Counts(&t.Frame) {
		m.losses.Count(t.squares, t.outcomes)
	}
	m.w.Deliver(&t.Frame, t.receivers)
	if g := &m.radios[t.From].grant; g.fresh == t.packet {
		g.fresh = nil
	}
	t.Payload, m.spare = nil, append(m.spare, t.packet)
}
