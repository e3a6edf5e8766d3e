package air

import (
	"slices"
	"time"

	"beaconry/internal/fault"
	"beaconry/replay"
	"beaconry/replay/channel/internal/lookup"
)

// maxAirtime keeps a frame from outlasting the Nodes that it reaches.
const maxAirtime = time.Second

// A transmission is a frame on the air.
type transmission struct {
	replay.Frame
	index      int
	start, end time.Duration
	key        uint64 // of its luck at each radio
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

// hopeless is an expected number of errors that no frame survives.
const hopeless = 40

// prepare finds the radios within reach of a frame's sender.
func (m *medium) prepare(f replay.Frame) *transmission {
	if len(m.spare) == 0 {
		t := &transmission{index: len(m.transmissions)}
		m.transmissions, m.spare = append(m.transmissions, t), append(m.spare, t)
	}
	t := m.spare[len(m.spare)-1]
	m.spare = m.spare[:len(m.spare)-1]
	m.survey(&t.Signals, f.From)
	room := len(t.Nodes)
	t.Frame, t.alerts, t.locks, t.receivers = f, slices.Grow(t.alerts[:0], room), slices.Grow(t.locks[:0], room), slices.Grow(t.receivers[:0], room)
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
	m.levels[f.From].deafUntil, sender.sentUntil = forever, t.end
	m.Propagate(&t.Frame, &t.Signals)
	s := m.newSweep(t)
	for ; s.at < len(t.Nodes); s.raise(m.Sensitivity, m.CarrierSense) {
		if n := t.Nodes[s.at]; m.levels[n].power+float64(t.Powers[s.at]) > m.levels[n].calm {
			m.suffer(n, now)
		}
	}
	t.alerts = s.alerts[:s.count]
	m.schedule(now+m.SensingDelay, frameNoticed, t.index)
	m.schedule(t.end, frameEnded, t.index)
}

// suffer accounts for the errors of a reception up to now, before the power changes.
func (m *medium) suffer(n replay.Node, now time.Duration) {
	r, l := &m.radios[n], &m.levels[n]
	if now <= r.since {
		return
	}
	if l.power > l.calm {
		r.errors += m.ErrorRate(r.signal/(1+l.power-r.signal)) * float64(now-r.since) * 1e-9
		if r.errors >= hopeless {
			l.calm = infinity // nothing more can happen to it
		}
	}
	r.since = now
}

// notice lets the radios react to a frame's preamble.
func (m *medium) notice(t *transmission) {
	t.key = replay.Mix(^m.radios[t.From].key, uint64(t.Seq))
	m.lock(t)
	// A signal that the noise alone would spoil is weak, whatever else befalls it.
	doubtful, count := m.room(len(t.alerts)), 0
	for _, i := range t.alerts {
		doubtful[count] = i
		count += one(float64(t.Powers[i]) < m.CleanSINR) & one(t.fates[i] != weak)
	}
	spoilt := 0
	for _, i := range doubtful[:count] {
		doubtful[spoilt] = i
		spoilt += one(t.spoils(&m.radios[t.Nodes[i]], m.ErrorRate(float64(t.Powers[i]))*float64(t.end-t.start-m.Preamble)*1e-9))
	}
	for _, i := range doubtful[:spoilt] {
		r, l := &m.radios[t.Nodes[i]], &m.levels[t.Nodes[i]]
		if t.fates[i] = weak; r.locked == t.index && l.deafUntil == forever {
			r.errors, l.calm = hopeless, infinity
		}
	}
}

func (m *medium) room(signals int) []int32 {
	m.doubtful = slices.Grow(m.doubtful[:0], signals)
	return m.doubtful[:signals]
}

// one lets a loop count without a branch, where chance decides.
func one(b bool) int {
	if b {
		return 1
	}
	return 0
}

// lock gives each signal the fate that it has so far. A radio does not switch to a
// later frame, however strong.
func (m *medium) lock(t *transmission) {
	now, least := m.w.Now(), max(m.Sensitivity, m.LockSINR)
	locks, count := t.locks[:len(t.alerts)], 0
	for _, i := range t.alerts {
		n, signal := uint32(t.Nodes[i]), float64(t.Powers[i])
		r, l := &m.radios[n], &m.levels[n]
		switch {
		case signal < least:
		case r.sentUntil > t.start:
			t.fates[i] = sending
		case l.deafUntil > t.start:
			t.fates[i] = receiving
		default:
			if t.fates[i] = interfered; signal >= m.LockSINR*(1+l.power-signal) {
				l.deafUntil, l.calm = forever, signal+signal/m.CleanSINR-1
				r.reception, locks[count] = reception{t.index, signal, t.start + m.Preamble, 0}, i
				count++
			}
		}
		if !l.busy && (l.deafUntil > now || l.power >= m.CarrierSense) {
			m.freeze(r, l, now)
		}
	}
	t.locks = locks[:count]
}

// end takes a frame off the air. Agents get it when all radios are up to date.
func (m *medium) end(t *transmission) {
	now, s := t.end, m.newSweep(t)
	m.decode(t)
	for ; s.at < len(t.Nodes); s.lower(m.CarrierSense, now) {
		if n := t.Nodes[s.at]; m.levels[n].power > m.levels[n].calm {
			m.suffer(n, now)
		}
	}
	for _, i := range s.alerts[:s.count] {
		if n := t.Nodes[i]; m.resume(n, now) {
			m.contend(n)
		}
	}
	if l := &m.levels[t.From]; m.radios[t.From].on {
		if l.deafUntil = now; l.power < m.CarrierSense && m.resume(t.From, now) {
			m.contend(t.From)
		}
	}
	m.finish(t)
}

// decode finds which of the radios that have locked on to a frame receive it.
func (m *medium) decode(t *transmission) {
	doubtful, count := m.room(len(t.locks)), 0
	for _, i := range t.locks {
		n := t.Nodes[i]
		doubtful[count] = i
		count += one(m.levels[n].power > m.levels[n].calm) | one(m.radios[n].errors > 0)
	}
	for _, i := range doubtful[:count] {
		n := t.Nodes[i]
		m.suffer(n, t.end)
		r := &m.radios[n]
		r.errors = hopeless * float64(one(r.errors >= hopeless)|one(t.spoils(r, r.errors)))
	}
	receivers, count := t.receivers[:len(t.locks)], 0
	for _, i := range t.locks {
		n := t.Nodes[i]
		r, l := &m.radios[n], &m.levels[n]
		if l.calm = infinity; !r.on {
			continue
		}
		if l.deafUntil = t.end; r.errors > 0 {
			r.heldUntil = t.end + m.ErrorHold
		} else {
			t.fates[i], receivers[count] = received, n
			count++
		}
	}
	t.receivers = receivers[:count]
}

func (m *medium) finish(t *transmission) {
	if m.w.Counts(&t.Frame) {
		m.losses.count(&t.Signals)
	}
	m.w.Deliver(&t.Frame, t.receivers)
	t.Payload = nil
	m.spare = append(m.spare, t)
}
