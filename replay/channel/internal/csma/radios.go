package csma

import (
	"math"
	"time"

	"beaconry/replay"
)

// A radio is what the frames of others read and change. Those that it only
// feels as interference stay within its first cache line.
type radio struct {
	power       float64       // of all signals on the air
	cleanUpTo   float64       // up to this power, the frame being received has no errors
	lockedUntil time.Duration // the end of the last frame sent or locked on to; forever while it lasts
	serial      int32
	on, busy    bool
	waiting     bool // its station has a frame
	reception

	sentUntil time.Duration
	busyTime  time.Duration // so far; while it is busy, less the time since which
	backoff   int           // slots left at countFrom
	countFrom time.Duration // while the medium is idle
	heldUntil time.Duration // by ErrorHold
	due       time.Duration // when the first frame leaves if the medium stays idle
	_         [16]byte
}

var infinity = math.Inf(1)

// A powerPass changes the power at every radio that a frame reaches, and lists the
// signals that need more than that. Its loops call nothing, so they keep all in
// registers: each stops before a signal that changes a troubled reception.
type powerPass struct {
	radios []radio
	nodes  []replay.Node
	powers []float32
	at     int
	alerts []int32 // has room for all
	count  int
}

func (m *medium) newPowerPass(t *transmission) powerPass {
	return powerPass{radios: m.radios, nodes: t.Nodes, powers: t.Powers, alerts: t.alerts[:len(t.Nodes)]}
}

// raise lists the signals that may lock a radio or make it busy.
func (s *powerPass) raise(sensitivity, carrierSense float64) {
	radios, nodes, powers, from, i := s.radios, s.nodes, s.powers[:len(s.nodes)], uint(s.at), uint(s.at)
	for ; i < uint(len(nodes)); i++ {
		r, power := &radios[uint32(nodes[i])], float64(powers[i])
		sum := r.power + power
		if sum > r.cleanUpTo && i != from {
			break
		}
		if r.power = sum; power >= sensitivity || sum >= carrierSense && !r.busy {
			s.alerts[s.count] = int32(i)
			s.count++
		}
	}
	s.at = int(i)
}

// lower lets radios find the medium idle again, and lists those that have to contend.
func (s *powerPass) lower(carrierSense float64, now, difs time.Duration) {
	radios, nodes, powers, from, i := s.radios, s.nodes, s.powers[:len(s.nodes)], uint(s.at), uint(s.at)
	for ; i < uint(len(nodes)); i++ {
		r := &radios[uint32(nodes[i])]
		if r.power > r.cleanUpTo && i != from {
			break
		}
		if r.power -= float64(powers[i]); r.busy && r.power < carrierSense && r.lockedUntil <= now {
			if r.resume(now, difs); r.waiting {
				s.alerts[s.count] = int32(i)
				s.count++
			}
		}
	}
	s.at = int(i)
}
