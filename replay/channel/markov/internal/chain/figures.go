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

// Sums add up measured gaps into Figures.
type Sums struct {
	Slots, Received, Age, Dark, Long float64
}

// Add counts a burst.
func (s *Sums) Add(b Burst, tau float64) {
	s.addGaps(float64(b.Received-1), 1, tau)
	s.addGaps(1, float64(b.Lost)+1, tau)
}

func (s *Sums) addGaps(count, length, tau float64) {
	s.Received += count
	s.Slots += count * length
	s.Age += count * length * length / 2
	s.Dark += count * max(length-tau, 0)
	if length >= tau {
		s.Long += count
	}
}

// Merge adds other sums.
func (s *Sums) Merge(o Sums) {
	*s = Sums{s.Slots + o.Slots, s.Received + o.Received, s.Age + o.Age, s.Dark + o.Dark, s.Long + o.Long}
}

// Without returns the sums less a part of them.
func (s Sums) Without(o Sums) Sums {
	return Sums{s.Slots - o.Slots, s.Received - o.Received, s.Age - o.Age, s.Dark - o.Dark, s.Long - o.Long}
}

// Figures returns the figures of what was added, and of unheard further periods on
// links that never delivered. Those are in blackout and have no age.
func (s Sums) Figures(unheard float64) Figures {
	all := s.Slots + unheard
	return Figures{s.Received / all, s.Age / s.Slots, (s.Dark + unheard) / all, s.Long / s.Received}
}
