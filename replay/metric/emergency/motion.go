package emergency

import (
	"math"
	"slices"
)

// A motion keeps a speed until it brakes evenly to a stand. Its position leaves out the lengths of
// the vehicles ahead, so two vehicles touch where their positions are equal. Times are seconds.
type motion struct{ position, speed, braking, brakesAt float64 }

func (m motion) standsAt() float64 { return m.brakesAt + m.speed/m.braking }

func (m motion) at(t float64) (position, speed, acceleration float64) {
	if t < m.brakesAt {
		return m.position + m.speed*t, m.speed, 0
	}
	braked := min(t-m.brakesAt, m.speed/m.braking)
	position = m.position + m.speed*(m.brakesAt+braked) - m.braking*braked*braked/2
	if t >= m.standsAt() {
		return position, 0, 0
	}
	return position, m.speed - m.braking*braked, -m.braking
}

// meets returns when a motion first runs into one ahead of it, and at what closing speed.
func (m motion) meets(ahead motion) (when, closing float64, hit bool) {
	const graze = 1e-6 // m
	times := [...]float64{0, m.brakesAt, ahead.brakesAt, m.standsAt(), ahead.standsAt()}
	slices.Sort(times[:])
	for i, from := range times[:len(times)-1] {
		x, v, a := m.at(from)
		aheadX, aheadV, aheadA := ahead.at(from)
		gap, v, a := max(0, aheadX-x+graze), v-aheadV, a-aheadA
		// The gap closes at a speed whose square is v² + 2·a·gap.
		if squared := v*v + 2*a*gap; squared > 0 {
			closing = math.Sqrt(squared)
			if after := 2 * gap / (v + closing); after >= 0 && after <= times[i+1]-from {
				return from + after, closing, true
			}
		}
	}
	return 0, 0, false
}

// impact returns the closing speed at which the last of some motions runs into the one before it. A vehicle
// cannot pass through another, so after a collision it moves as the one that it has hit.
func impact(motions []motion) (closing float64, hit bool) {
	last, first := len(motions)-1, math.Inf(1)
	for _, ahead := range motions[:last] {
		if when, speed, meets := motions[last].meets(ahead); meets && when < first {
			first, closing, hit = when, speed, true
		}
	}
	return closing, hit
}
