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
	boost       float32                // of the control message over the data
	sensitivity float32                // for a whole frame
	noiseLevel  float64                // dBm in one subcarrier
	rsrpPowers  [math.MaxUint8]float64 // of each whole RSRP, from noReservation up

	places []int32 // scratch, by Node: 1 + its place among the arrivals of a packet's first copy
	ended  []*packet
}

func (c *Channel) newReceiver() receiver {
	r := receiver{busyAbove: float32(propagation.Linear(busyLevel-c.blockNoise())/float64(c.SubchannelSize) - 1),
		controlSINR: float32(propagation.Linear(c.ControlSINR)), boost: 1, noiseLevel: c.blockNoise() - 10*math.Log10(subcarriers)}
	for i := range r.rsrpPowers {
		r.rsrpPowers[i] = propagation.Linear(float64(i+noReservation) - r.noiseLevel)
	}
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

// wholeRSRP is rsrpOf, rounded up and kept within an int8. It needs no logarithm, since a float's bits nearly are one.
func (r *receiver) wholeRSRP(power float32) int8 {
	const dBPerBit, bitsOfOne = 10 * math.Ln2 / math.Ln10 / (1 << 23), 127 << 23
	below := r.noiseLevel + float64(int32(math.Float32bits(power))-bitsOfOne)*dBPerBit // by at most 0.26 dB
	i := max(1, min(math.MaxUint8-1, int(below-noReservation+1)))
	if float64(power) > r.rsrpPowers[i] {
		i++
	}
	return int8(i + noReservation)
}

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
	if m.usesAverages() {
		m.keepPowers(slot, sensings)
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
	powers, count, perBlock := t.powers, m.count, t.share
	for i, n := range t.nodes {
		power := powers[i] * perBlock
		powers[i] = power
		at := sensings[int(n)*count:][:len(spectrum)]
		for subchannel, share := range spectrum {
			at[subchannel].power += share * power
		}
	}
	r := &m.radios[t.From]
	if r.grant.fresh == t.packet {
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
	reserves, count, first, width := claim.again || claim.copyAfter > 0, m.count, t.first, t.width
	powers, sinrs, outcomes := t.powers[:len(t.nodes)], t.sinrs[:len(t.nodes)], t.outcomes[:len(t.nodes)]
	clear(sinrs)
	control := m.controlOf(t)
	for i, n := range t.nodes {
		all, signal := sensings[int(n)*count:], powers[i]
		if all[0].deaf {
			outcomes[i] = losses.Sending
			continue
		}
		if outcomes[i] = losses.Interfered; !control.readable(signal, positive(all[first].power-signal)) {
			continue
		}
		var others float32
		rsrp, own := m.wholeRSRP(signal), all[first:][:width]
		for k := range own {
			s := &own[k]
			if others += positive(s.power - signal); reserves && rsrp > s.rsrp {
				s.rsrp, s.again, s.copyAfter, s.copyShift = rsrp, claim.again, claim.copyAfter, claim.copyShift
			}
		}
		sinrs[i] = signal / (1 + others/float32(width))
	}
}

// positive is max(0, x) without the cost of heeding NaN.
func positive(x float32) float32 {
	bits := math.Float32bits(x)
	return math.Float32frombits(bits &^ uint32(int32(bits)>>31))
}

// A control says what a transmission's control message needs.
type control struct{ boost, sinr, sensitivity float32 }

func (m *medium) controlOf(t *transmission) control {
	return control{m.boost, m.controlSINR, m.sensitivity * t.share}
}

func (c control) readable(signal, others float32) bool {
	return c.boost*signal >= c.sinr*(1+c.boost*others) && signal >= c.sensitivity
}

// snr returns the SINR that a signal would have had on an empty medium.
func (c control) snr(signal float32) float32 {
	if c.readable(signal, 0) {
		return signal
	}
	return 0
}

// decode gives the outcomes of a packet's last copy. A radio adds up the SINRs of the copies that it has noticed.
func (m *medium) decode(p *packet) {
	t, first := &p.copies[p.count-1], &p.copies[0]
	m.places = append(m.places, make([]int32, len(m.radios)-len(m.places))...)
	for i := 0; t != first && i < len(first.nodes); i++ {
		m.places[first.nodes[i]] = int32(i + 1)
	}
	key, control := replay.Mix(replay.Mix(m.lossKey, uint64(p.Serial)), uint64(p.Seq)), m.controlOf(t)
	for i, n := range t.nodes {
		sinr, alone := t.sinrs[i], control.snr(t.powers[i])
		if k := int(m.places[n]) - 1; k >= 0 {
			sinr, alone = sinr+first.sinrs[k], alone+control.snr(first.powers[k])
		}
		if alone == 0 {
			t.outcomes[i] = losses.Weak
			continue
		}
		draw := float32(replay.Mix(key, uint64(m.radios[n].serial))>>40) / (1 << 24)
		switch {
		case sinr > 0 && m.decodes(sinr, draw):
			t.outcomes[i], t.receivers = losses.Received, append(t.receivers, n)
		case !m.decodes(alone, draw):
			t.outcomes[i] = losses.Weak
		}
	}
	for i := 0; t != first && i < len(first.nodes); i++ {
		m.places[first.nodes[i]] = 0
	}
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
