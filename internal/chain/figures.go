package chain

import "math"

// Hazards holds at a the probability of a reception after exactly a losses.
// The last entry holds from then on. Every single-hop figure follows from them.
type Hazards []float64

// Figures describe a link. Times are in beacon periods.
type Figures struct {
	Delivery float64
	MeanAge  float64 // NaN if nothing is ever received
	Blackout float64 // the share of time with an age above tau
	LongGaps float64 // the share of times between receptions that are tau or more
}

// Survival returns the probability that the time between two receptions is
// n periods or more, for n from 1 to count.
func (h Hazards) Survival(count int) []float64 {
	survival, left := make([]float64, count), 1.0
	for a := range survival {
		survival[a], left = left, left*(1-h[min(a, len(h)-1)])
	}
	return survival
}

// Figures returns the long-run figures. The age runs from a to a+1 in a period
// that follows a losses, and such periods are as frequent as gaps that reach them.
func (h Hazards) Figures(tau float64) Figures {
	survival := h.Survival(max(len(h), int(math.Ceil(tau))) + 1)
	last := len(survival) - 1
	var time, age, dark float64
	for a, s := range survival[:last] {
		time += s
		age += s * (float64(a) + 0.5)
		dark += s * min(max(float64(a+1)-tau, 0), 1)
	}
	if s, p := survival[last], h[len(h)-1]; s > 0 && p == 0 {
		return Figures{0, math.NaN(), 1, math.NaN()}
	} else if s > 0 { // a geometric series
		time += s / p
		age += s / p * (float64(last) + 0.5 + (1-p)/p)
		dark += s / p
	}
	return Figures{1 / time, age / time, dark / time, survival[max(int(math.Ceil(tau))-1, 0)]}
}

// CarryingLength returns the mean length in periods of the gaps between receptions, each weighted by the
// age that it adds to that of a perfect link. It is 1 if none is lost, and infinite if an outage never ends.
func (h Hazards) CarryingLength() float64 {
	var weighted, weight float64
	survival := h.Survival(len(h))
	last := len(h) - 1
	for a, s := range survival[:last] { // a gap of n weighs n·(n − 1)
		weighted, weight = weighted+s*float64(a*(3*a+1)), weight+s*float64(2*a)
	}
	if s, p := survival[last], h[last]; s > 0 && p == 0 {
		return math.Inf(1)
	} else if s > 0 { // the moments of a geometric series
		mean := float64(last) + (1-p)/p
		weighted, weight = weighted+s/p*(3*(mean*mean+(1-p)/(p*p))+mean), weight+s/p*2*mean
	}
	if weight == 0 {
		return 1
	}
	return weighted / weight
}

// Sums add up measured time into Figures.
type Sums struct {
	Slots, Received float64
	Time, Age, Dark float64 // of the slots that have an age
	Unheard         float64 // slots on links that never delivered, which are in blackout and have no age
	Long            float64
}

// Add counts a burst.
func (s *Sums) Add(b Burst, tau float64) {
	s.AddGaps(float64(b.Received-1), 1, 1, 1, tau)
	s.AddGaps(1, float64(b.Lost)+1, float64(b.Lost)+1, 1, tau)
}

// AddGaps counts receptions that the next one follows after length slots, and the
// first of those slots. Each slot lasts pace periods.
func (s *Sums) AddGaps(count, first, length, pace, tau float64) {
	s.Received += count
	s.AddSlots(count, 0, first, pace, tau)
	if length*pace >= tau {
		s.Long += count
	}
}

// AddSlots counts, count times, the slots over which the age rises from one number of slots to another.
func (s *Sums) AddSlots(count, from, to, pace, tau float64) {
	s.Slots += count * (to - from)
	from, to = from*pace, to*pace
	s.Time += count * (to - from)
	s.Age += count * (to - from) * (to + from) / 2
	s.Dark += count * max(to-max(from, tau), 0)
}

// Merge adds other sums, so many times.
func (s *Sums) Merge(o Sums, times float64) {
	*s = Sums{s.Slots + times*o.Slots, s.Received + times*o.Received, s.Time + times*o.Time, s.Age + times*o.Age,
		s.Dark + times*o.Dark, s.Unheard + times*o.Unheard, s.Long + times*o.Long}
}

// Figures returns the figures of what was added.
func (s Sums) Figures() Figures {
	return Figures{s.Received / s.Slots, s.Age / s.Time, (s.Dark + s.Unheard) / (s.Time + s.Unheard), s.Long / s.Received}
}
