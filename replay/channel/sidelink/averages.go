package sidelink

// averages hold what one radio has sensed in the last second, summed over the slots that lie a step apart.
// Such slots are one turn.
type averages struct {
	sums  []float32 // by turn and sub-channel
	heard []float32 // by turn: the slots that it listened to
}

// whileSending stands for the first power of a slot in which a radio was deaf.
const whileSending = -1

func (c *Channel) usesAverages() bool { return c.lte() || c.RSRP == "total" }

// keepPowers copies a slot's powers to each radio. In the history, a radio's slots lie so far apart
// that reading a second of them would cost a sixth of a run.
func (m *medium) keepPowers(slot int64, sensings []sensing) {
	width, at, least := m.count, int(slot)%len(m.ring)*m.count, float32(1)
	if m.SenseWeak {
		least = 0
	}
	for n := range m.radios {
		r := &m.radios[n]
		if r.powers == nil {
			r.powers = make([]float32, len(m.ring)*width)
		}
		own, powers := sensings[n*width:][:width], r.powers[at:][:width]
		for i := range own {
			if powers[i] = own[i].power; own[i].power < least {
				powers[i] = 0
			}
		}
		if own[0].deaf {
			powers[0] = whileSending
		}
	}
}

// average prepares meanPower for a radio.
func (m *medium) average(r *radio, step int64) {
	now, width := m.now(), m.count
	m.sums, m.heard = resize(m.sums, int(step)*width), resize(m.heard, int(step))
	clear(m.sums)
	clear(m.heard)
	from := max(r.entered, now-m.window)
	turn, place := int(from%step), int(from)%len(m.ring)
	for slot := from; slot < now; slot++ {
		if m.ring[place].slot != slot || r.powers == nil { // nobody sent
			m.heard[turn]++
		} else if powers := r.powers[place*width:][:width]; powers[0] != whileSending {
			m.heard[turn]++
			sums := m.sums[turn*width:][:len(powers)]
			for i, power := range powers {
				sums[i] += power
			}
		}
		if turn++; turn == len(m.heard) {
			turn = 0
		}
		if place++; place == len(m.ring) {
			place = 0
		}
	}
}

// meanPower returns the mean power on a resource's earlier turns.
func (m *medium) meanPower(at resource, width int) (mean float32) {
	turn := int(at.slot) % len(m.heard)
	for _, sum := range m.sums[turn*m.count+at.first:][:width] {
		mean += sum
	}
	return mean / (max(1, m.heard[turn]) * float32(width))
}
