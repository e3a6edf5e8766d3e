package chain

import (
	"math"
	"slices"
)

// A State is a link's history in its low 16 bits, and above them for how long
// the history has been all losses.
type State uint32

// A Sampler draws from a chain. The states of samplers of one order are interchangeable.
type Sampler struct {
	// A uniform 32-bit number below a threshold is a reception, and so is any if all its bits are set.
	History, Tail []uint32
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

func thresholds(p []float64) []uint32 {
	t := make([]uint32, len(p))
	for i := range p {
		t[i] = uint32(min(p[i]*(1<<32)+0.5, math.MaxUint32))
	}
	return t
}

// passes returns 1 for a reception and 0 for a loss, without a branch.
func passes(random, threshold uint32) State {
	t := uint64(threshold)
	return State((uint64(random) - t - (t+1)>>32) >> 63)
}

// Start turns a uniform number into a state of the stationary distribution.
func (s *Sampler) Start(random uint64) State {
	u := float64(random>>11+1) / (1 << 53) * s.cumulative[len(s.cumulative)-1]
	i, _ := slices.BinarySearch(s.cumulative, u)
	if i < len(s.History) {
		return State(i)
	}
	return State(i-len(s.History)) << MaxOrder
}

// Step turns a uniform number into the next state, whose lowest bit says whether the beacon is received.
func (s *Sampler) Step(state State, random uint32) State {
	if history := state & (1<<MaxOrder - 1); history != 0 {
		return (history<<1 | passes(random, s.History[history])) & State(len(s.History)-1)
	}
	if passes(random, s.Tail[min(int(state>>MaxOrder), len(s.Tail)-1)]) != 0 {
		return 1
	}
	return max(state, state+1<<MaxOrder)
}
