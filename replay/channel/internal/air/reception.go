package air

import (
	"math"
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
	signals    []Signal
	alerts     []int32 // the signals that may lock a radio or make it busy
	locks      []int32 // those that have locked one
	receivers  []replay.Node
}

// A reception is the frame on which a radio has locked.
type reception struct {
	signal float64
	since  time.Duration // errors are accounted for up to here
	errors float64       // the expected number so far
	luck   uint64        // random bits
}

// spoils reports whether a frame with some luck meets an error. They are a Poisson process.
func spoils(errors float64, luck uint64) bool {
	return errors > 0 && errors > lookup.Exponential.Draw(luck)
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
	t.Frame, t.locks, t.receivers = f, t.locks[:0], t.receivers[:0]
	t.signals = m.survey(t.signals, f.From)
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
	sender.deafUntil, sender.sentUntil = forever, t.end
	m.Propagate(&t.Frame, t.signals)
	radios, alerts := m.radios, t.alerts[:0]
	for i := range t.signals {
		s := &t.signals[i]
		r, power := &radios[s.Node], float64(s.Power)
		if r.power+power > r.calm {
			m.suffer(r, now)
		}
		if r.power += power; power >= m.Sensitivity || r.power >= m.CarrierSense && !r.busy {
			alerts = append(alerts, int32(i))
		}
	}
	t.alerts = alerts
	m.schedule(now+m.SensingDelay, frameNoticed, t.index)
	m.schedule(t.end, frameEnded, t.index)
}

// suffer accounts for the errors of a reception up to now, before the power changes.
func (m *medium) suffer(r *radio, now time.Duration) {
	if now <= r.since {
		return
	}
	if r.power > r.calm {
		r.errors += m.ErrorRate(r.signal/(1+r.power-r.signal)) * float64(now-r.since) * 1e-9
		if r.errors >= hopeless {
			r.calm = math.Inf(1) // nothing more can happen to it
		}
	}
	r.since = now
}

// notice lets the radios react to a frame's preamble.
func (m *medium) notice(t *transmission) {
	now, key := m.w.Now(), replay.Mix(^m.radios[t.From].key, uint64(t.Seq))
	for _, i := range t.alerts {
		s := &t.signals[i]
		r := &m.radios[s.Node]
		if float64(s.Power) >= m.Sensitivity && m.lock(t, s, r, key) {
			t.locks = append(t.locks, i)
		}
		if !r.busy && (r.deafUntil > now || r.power >= m.CarrierSense) {
			m.freeze(r, now)
		}
	}
}

// lock gives a signal the fate that it has so far, and reports whether the radio
// locks on to it. A radio does not switch to a later frame, however strong.
func (m *medium) lock(t *transmission, s *Signal, r *radio, key uint64) bool {
	signal, free := float64(s.Power), r.deafUntil <= t.start
	luck := replay.Mix(key, uint64(r.serial))
	locks := free && signal >= m.LockSINR*(1+r.power-signal)
	switch {
	case signal < m.LockSINR, signal < m.CleanSINR && spoils(m.ErrorRate(signal)*float64(t.end-t.start-m.Preamble)*1e-9, luck):
		s.fate = weak
	case r.sentUntil > t.start:
		s.fate = sending
	case !free:
		s.fate = receiving
	default:
		s.fate = interfered
	}
	if locks {
		r.deafUntil, r.reception = forever, reception{signal, t.start + m.Preamble, 0, luck}
		if s.fate == weak {
			r.errors = hopeless
		} else {
			r.calm = signal + signal/m.CleanSINR - 1
		}
	}
	return locks
}

// end takes a frame off the air. Agents get it when all radios are up to date.
func (m *medium) end(t *transmission) {
	radios, now := m.radios, t.end
	for _, i := range t.locks {
		s := &t.signals[i]
		r := &radios[s.Node]
		if r.power > r.calm {
			m.suffer(r, now)
		}
		if r.calm = math.Inf(1); !r.on {
			continue
		}
		if r.deafUntil = now; r.errors >= hopeless || spoils(r.errors, r.luck) {
			r.heldUntil = now + m.ErrorHold
		} else {
			s.fate, t.receivers = received, append(t.receivers, s.Node)
		}
	}
	for i := range t.signals {
		s := &t.signals[i]
		r := &radios[s.Node]
		if r.power > r.calm {
			m.suffer(r, now)
		}
		if r.power -= float64(s.Power); r.busy && r.power < m.CarrierSense && r.deafUntil <= now {
			m.resume(s.Node, r, now)
		}
	}
	if r := &radios[t.From]; r.on {
		if r.deafUntil = now; r.power < m.CarrierSense {
			m.resume(t.From, r, now)
		}
	}
	m.finish(t)
}

func (m *medium) finish(t *transmission) {
	if m.w.Counts(&t.Frame) {
		m.losses.count(t.signals)
	}
	m.w.Deliver(&t.Frame, t.receivers)
	t.Payload = nil
	m.spare = append(m.spare, t)
}
