package mobility

import (
	"math"
	"math/rand/v2"
	"slices"
	"time"
)

// A ring is one lane of an IDM. Each car follows the one before it in cars, and
// the first follows the last.
type ring struct {
	lane
	model *IDM
	slow  *SlowZone // nil if the lane has none
	cars  []car
}

type car struct {
	driven float64 // from the lane's start, over all laps
	speed  float64
	lap    float64 // in which its track began
	track  int
	id     string
}

// newRing shares the free space out in uniform gaps. Each car starts at the
// speed that its gap and the limit allow.
func newRing(m *IDM, l lane, rng *rand.Rand) *ring {
	r := &ring{lane: l, model: m, cars: make([]car, m.perLane())}
	if z := m.Slow; z != nil && !l.westbound && (len(z.Lanes) == 0 || slices.Contains(z.Lanes, l.index)) {
		r.slow = z
	}
	gaps, sum := make([]float64, len(r.cars)), 0.0
	for i := range gaps {
		gaps[i] = 1 - rng.Float64()
		sum += gaps[i]
	}
	free, x := m.Length-float64(len(gaps))*m.VehicleLength, m.Length*(1+rng.Float64())
	for i := range r.cars {
		gap := gaps[i] / sum * free
		x -= gap + m.VehicleLength
		r.cars[i] = car{driven: x, speed: min(r.limit(x), max(0, gap-m.JamGap)/m.Headway.Seconds())}
	}
	return r
}

// limit returns the desired speed. It falls at the comfortable deceleration
// towards the slow zone, since the model would meet a step with 1000 m/s².
func (r *ring) limit(driven float64) float64 {
	z := r.slow
	if z == nil {
		return r.model.Speed
	}
	past := driven - z.From
	past -= r.length * math.Floor(past/r.length)
	if past < z.To-z.From {
		return z.Speed
	}
	return min(r.model.Speed, math.Sqrt(z.Speed*z.Speed+2*r.model.Deceleration*(r.length-past)))
}

// drive moves all cars on, each by the state that its leader had before the step.
func (r *ring) drive(d time.Duration) {
	m, dt := r.model, idmStep.Seconds()
	headway, braking := m.Headway.Seconds(), 2*math.Sqrt(m.Acceleration*m.Deceleration)
	for range d / idmStep {
		last := &r.cars[len(r.cars)-1]
		leaderAt, leaderSpeed := last.driven+r.length, last.speed
		for i := range r.cars {
			c := &r.cars[i]
			gap := max(leaderAt-c.driven-m.VehicleLength, 1e-9)
			crowding := (m.JamGap + max(0, c.speed*(headway+(c.speed-leaderSpeed)/braking))) / gap
			haste := c.speed / r.limit(c.driven)
			a := m.Acceleration * (1 - haste*haste*haste*haste - crowding*crowding)
			leaderAt, leaderSpeed = c.driven, c.speed
			if c.speed+a*dt < 0 { // it stops within the step
				c.driven, c.speed = c.driven-c.speed*c.speed/(2*a), 0
			} else {
				c.driven, c.speed = c.driven+(c.speed+a*dt/2)*dt, c.speed+a*dt
			}
		}
	}
}
