package csma

import (
	"slices"
	"time"

	"beaconry/internal/fault"
	"beaconry/replay"
	"beaconry/replay/channel/internal/lookup"
	"beaconry/replay/channel/internal/losses"
	"beaconry/replay/internal/kernel"
)

// maxAirtime keeps a frame from outlasting the Nodes that it reaches.
const maxAirtime = time.Second

// A transmission is a frame on the air.
type transmission struct {
	replay.Frame
	index      int
	start, end time.Duration
	key        uint64 // of its draws at each radio
	Signals
	alerts    []int32 // the signals that may lock a radio or make it busy
	locks     []int32 // those that have locked one
	receivers []replay.Node
}

// A reception is the frame on which a radio has locked.
type reception struct {
	locked int // the transmission's index
	signal float64
	since  time.Duration // errors are accounted for up to here
	errors float64       // the expected number so far
}

// spoils reports whether a frame meets an error at a radio. They are a Poisson process.
func (t *transmission) spoils(r *radio, errors float64) bool {
	return errors > lookup.Exponential.Draw(replay.Mix(t.key, uint64(r.serial)))
}

// certainLoss is an expected number of errors that no frame survives.
const certainLoss = 40

// prepare finds the radios within reach of a frame's sender.
func (m *medium) prepare(f replay.Frame) *transmission {
	if len(m.spare) == 0 {
		t := &transmission{index: len(m.transmissions)}
		m.transmissions, m.spare = append(m.transmissions, t), append(m.spare, t)
	}
	t := m.spare[len(m.spare)-1]
	m.spare = m.spare[:len(m.spare)-1]
	t.Nodes, t.Squares = m.neighbours.Reached(f.From, t.Nodes, t.Squares)
	count := len(t.Nodes)
	t.Powers, t.outcomes = slices.Grow(t.Powers[:0], count)[:count], slices.Grow(t.outcomes[:0], count)[:count]
	clear(t.outcomes)
	t.Frame, t.alerts, t.locks, t.receivers = f, slices.Grow(t.alerts[:0], count), slices.Grow(t.locks[:0], count), slices.Grow(t.receivers[:0], count)
	return t
}

func (m *medium) transmit(f replay.Frame) {
	airtime, now := m.Airtime(f.Bytes), m.w.Now()
	if airtime > maxAirtime || airtime <= m.SensingDelay {
		m.w.Fail(fault.Usage("a frame of %d B takes %v on this channel, but must take between the sensing delay and %v; change its size or the bitrate",
			f.Bytes, airtime, maxAirtime))
		return
	}
	t, sender := m.prepare(f), &m.radios[f.From]
	t.start, t.end = now, now+airtime
	sender.lockedUntil, sender.sentUntil = forever, t.end
	m.Propagate(&t.Frame, &t.Signals)
	s := m.newPowerPass(t)
	for ; s.at < len(t.Nodes); s.raise(m.Sensitivity, m.CarrierSense) {
		if r := &m.radios[t.Nodes[s.at]]; r.power+float64(t.Powers[s.at]) > r.cleanUpTo {
			m.addErrors(r, now)
		}
	}
	t.alerts = s.alerts[:s.count]
	m.noteLoads(t)
	m.schedule(now+m.SensingDelay, frameNoticed, t.index)
	m.schedule(t.end, frameEnded, t.index)
}

// addErrors accounts for the errors of a reception up to now, before the power changes.
func (m *medium) addErrors(r *radio, now time.Duration) {
	if now <= r.since {
		return
	}
	if r.power > r.cleanUpTo {
		r.errors += m.errorsIn(m.transmissions[r.locked], now-r.since, r.signal/(1+r.power-r.signal))
		if r.errors >= certainLoss {
			r.cleanUpTo = infinity // nothing more can happen to it
		}
	}
	r.since = now
}

// notice lets the radios react to a frame's preamble.
func (m *medium) notice(t *transmission) {
	t.key = replay.Mix(^m.stations[t.From].key, uint64(t.Seq))
	// A signal that the noise alone would spoil is weak, whatever else befalls it.
	faint, spoilt := m.lock(t), 0
	for _, i := range faint {
		faint[spoilt] = i
		spoilt += kernel.One(t.spoils(&m.radios[t.Nodes[i]], m.errorsIn(t, t.end-t.start-m.Preamble, float64(t.Powers[i]))))
	}
	for _, i := range faint[:spoilt] {
		r := &m.radios[t.Nodes[i]]
		if t.outcomes[i] = losses.Weak; r.locked == t.index && r.lockedUntil == forever {
			r.errors, r.cleanUpTo = certainLoss, infinity
		}
	}
}

// lock gives each signal the outcome that it has so far, and returns those that are
// decodable but not clean. A radio does not switch to a later frame, however strong.
func (m *medium) lock(t *transmission) []int32 {
	now, least := m.w.Now(), max(m.Sensitivity, m.LockSINR)
	radios, nodes, powers, outcomes := m.radios, t.Nodes, t.Powers[:len(t.Nodes)], t.outcomes[:len(t.Nodes)]
	locks, locked, faint := t.locks[:len(t.alerts)], 0, 0
	for _, i := range t.alerts {
		r, signal := &radios[uint32(nodes[i])], float64(powers[i])
		if signal >= least {
			switch {
			case r.sentUntil > t.start:
				outcomes[i] = losses.Sending
			case r.lockedUntil > t.start:
				outcomes[i] = losses.Receiving
			default:
				if outcomes[i] = losses.Interfered; signal >= m.LockSINR*(1+r.power-signal) {
					r.lockedUntil, r.cleanUpTo = forever, signal+signal/m.CleanSINR-1
					r.reception, locks[locked] = reception{t.index, signal, t.start + m.Preamble, 0}, i
					locked++
				}
			}
			if signal < m.CleanSINR {
				t.alerts[faint] = i
				faint++
			}
		}
		if !r.busy && (r.lockedUntil > now || r.power >= m.CarrierSense) {
			r.freeze(now, m.Slot)
		}
	}
	t.locks = locks[:locked]
	return t.alerts[:faint]
}

// end takes a frame off the air. Agents get it when all radios are up to date.
func (m *medium) end(t *transmission) {
	m.decode(t)
	now, s := t.end, m.newPowerPass(t)
	for ; s.at < len(t.Nodes); s.lower(m.CarrierSense, now, m.DIFS) {
		if r := &m.radios[t.Nodes[s.at]]; r.power > r.cleanUpTo {
			m.addErrors(r, now)
		}
	}
	m.noteLoads(t)
	for _, i := range s.alerts[:s.count] {
		m.contend(t.Nodes[i])
	}
	if r := &m.radios[t.From]; r.on {
		if r.lockedUntil = now; r.power < m.CarrierSense {
			if r.resume(now, m.DIFS); r.waiting {
				m.contend(t.From)
			}
		}
	}
	m.finish(t)
}

// decode finds which of the radios that have locked on to a frame receive it.
func (m *medium) decode(t *transmission) {
	radios, nodes, outcomes := m.radios, t.Nodes, t.outcomes[:len(t.Nodes)]
	for _, i := range t.unlock(radios) {
		r := &radios[nodes[i]]
		m.addErrors(r, t.end)
		lost := kernel.One(r.errors >= certainLoss) | kernel.One(t.spoils(r, r.errors))
		r.cleanUpTo, r.heldUntil = infinity, [2]time.Duration{r.heldUntil, t.end + m.ErrorHold}[lost&1]
		outcomes[i] = [2]losses.Outcome{losses.Received, outcomes[i]}[lost&1]
	}
	receivers, count := t.receivers[:len(t.locks)], 0
	for _, i := range t.locks {
		receivers[count] = nodes[i]
		count += kernel.One(outcomes[i] == losses.Received)
	}
	t.receivers = receivers[:count]
}

// unlock frees the radios that have locked on to a frame. It settles the receptions
// that have been free of errors throughout, and returns the others.
func (t *transmission) unlock(radios []radio) []int32 {
	nodes, outcomes, troubled, count := t.Nodes, t.outcomes[:len(t.Nodes)], t.alerts[:len(t.locks)], 0
	for _, i := range t.locks {
		switch r := &radios[uint32(nodes[i])]; {
		case !r.on:
			r.cleanUpTo = infinity
		case r.power > r.cleanUpTo || r.errors > 0:
			r.lockedUntil, troubled[count] = t.end, i
			count++
		default:
			r.lockedUntil, r.cleanUpTo, outcomes[i] = t.end, infinity, losses.Received
		}
	}
	return troubled[:count]
}

func (m *medium) finish(t *transmission) {
	if m.w.Counts(&t.Frame) {
		m.losses.Count(t.Squares, t.outcomes)
	}
	m.w.Deliver(&t.Frame, t.receivers)
	t.Payload = nil
	m.spare = append(m.spare, t)
}
