package emergency

import (
	"math"
	"time"
)

// A stop is one vehicle that brakes, and its followers in order. Times are seconds since it began.
type stop struct {
	began    time.Duration
	vehicles []vehicle
	over     bool
}

// A vehicle's brakesAt is that with the radio, as far as the arrivals so far tell.
type vehicle struct {
	motion
	reaction float64
	serial   int
	equipped bool
	warnedAt float64 // infinite until a warning arrives
}

func (s *stop) since(t time.Duration) float64 { return (t - s.began).Seconds() }

// warn notes that a follower has a warning, and brings forward its braking and that of those behind it.
func (s *stop) warn(follower int, at float64) {
	s.vehicles[follower].warnedAt = at
	for i := follower; i < len(s.vehicles); i++ {
		v := &s.vehicles[i]
		v.brakesAt = min(s.vehicles[i-1].brakesAt, v.warnedAt) + v.reaction
	}
}

// decided reports whether no later arrival can change when a vehicle brakes.
func (s *stop) decided(now float64) bool {
	for i, v := range s.vehicles[1:] {
		if v.equipped && v.warnedAt > now && s.vehicles[i].brakesAt > now {
			return false
		}
	}
	return true
}

// The ways in which followers can be warned.
const (
	withRadio = iota
	unaided
	ideal
	ways
)

// motions appends how the vehicles move.
func (s *stop) motions(all []motion, way int) []motion {
	sent := math.Inf(1) // when the first equipped vehicle begins to brake
	for i, v := range s.vehicles {
		if way != withRadio && i > 0 {
			aware := all[len(all)-1].brakesAt
			if way == ideal && v.equipped {
				aware = min(aware, sent)
			}
			v.brakesAt = aware + v.reaction
		}
		if all = append(all, v.motion); v.equipped {
			sent = min(sent, v.brakesAt)
		}
	}
	return all
}
