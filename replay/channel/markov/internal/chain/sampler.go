package chain

import "slices"

// A State is a link's history in its low 16 bits, and above them for how long
// the history has been all losses.
type State uint32

// A Sampler draws from a chain. The states of samplers of one order are interchangeable.
type Sampler struct {
	// A uniform 32-bit number below a threshold is a reception.
	history, tail []uint64
	cumulative    []float64 // the stationary distribution: the histories, then the tail
}

// NewSampler prepares a chain of order 1 or more.
func NewSampler(c Chain) *Sampler {
	d := c.Stationary()
	s := &Sampler{thresholds(c.P), thresholds(c.Recoveries()), slices.Concat(d.History, d.Tail)}
	for i := 1; i < len(s.cumulative); i++ {
		s.cumulative[i] += s.cumulative[i-1]
	}
	return s
}

func thresholds(p []float64) []uint64 {
	t := make([]uint64, len(p))
	for i := range p {
		t[i] = uint64(p[i]*(1<<32) + 0.5)
	}
	return t
}

// Start turns a uniform number into a state of the stationary distribution.
func (s *Sampler) Start(random uint64) State {
	u := float64(random>>11+1) / (1 << 53) * s.cumulative[len(s.cumulative)-1]
	i, _ := slices.BinarySearch(s.cumulative, u)
	if i < len(s.history) {
		return State(i)
	}
	return State(i-len(s.history)) << MaxOrder
}

// Step turns a uniform number into the next state, whose lowest bit says whether the beacon is received.
func (s *Sampler) Step(state State, random uint32) State {
	if history := uint64(uint16(state)); history != 0 {
		return State((history<<1 | (uint64(random)-s.history[history])>>63) & uint64(len(s.history)-1))
	}
	if uint64(random) < s.tail[min(int(state>>MaxOrder), len(s.tail)-1)] {
		return 1
	}
	return max(state, state+1<<MaxOrder)
}
