package air

import (
	"math"
	"time"

	"beaconry/replay"
)

// A level is all that most frames need to know of a radio.
type level struct {
	power     float64       // of all signals on the air
	calm      float64       // up to this power, the frame being received suffers no errors
	deafUntil time.Duration // the end of the last frame sent or locked on to; forever while it lasts
	busy      bool
}

var infinity = math.Inf(1)

// A sweep changes the power at every radio that a frame reaches, and lists the
// signals that need more than that. Its loops call nothing, so they keep all in
// registers: each stops before a signal that changes a troubled reception.
type sweep struct {
	levels []level
	nodes  []replay.Node
	powers []float32
	at     int
	alerts []int32 // has room for all
	count  int
}

func (m *medium) newSweep(t *transmission) sweep {
	return sweep{levels: m.levels, nodes: t.Nodes, powers: t.Powers, alerts: t.alerts[:len(t.Nodes)]}
}

// raise lists the signals that may lock a radio or make it busy.
func (s *sweep) raise(sensitivity, carrierSense float64) {
	levels, nodes, powers, from, i := s.levels, s.nodes, s.powers[:len(s.nodes)], uint(s.at), uint(s.at)
	for ; i < uint(len(nodes)); i++ {
		l, power := &levels[uint32(nodes[i])], float64(powers[i])
		sum := l.power + power
		if sum > l.calm && i != from {
			break
		}
		if l.power = sum; power >= sensitivity || sum >= carrierSense && !l.busy {
			s.alerts[s.count] = int32(i)
			s.count++
		}
	}
	s.at = int(i)
}

// lower lists the signals whose radio finds the medium idle again.
func (s *sweep) lower(carrierSense float64, now time.Duration) {
	levels, nodes, powers, from, i := s.levels, s.nodes, s.powers[:len(s.nodes)], uint(s.at), uint(s.at)
	for ; i < uint(len(nodes)); i++ {
		l := &levels[uint32(nodes[i])]
		if l.power > l.calm && i != from {
			break
		}
		if l.power -= float64(powers[i]); l.busy && l.power < carrierSense && l.deafUntil <= now {
			s.alerts[s.count] = int32(i)
			s.count++
		}
	}
	s.at = int(i)
}
