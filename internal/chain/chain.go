// Package chain is the mathematics of a binary Markov chain with an outage tail:
// its stationary distribution, the figures that follow from it, and its estimation.
//
// A history is a binary number in which 1 is a reception and the newest bit is the lowest.
package chain

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"
)

const (
	// MaxOrder is the longest history.
	MaxOrder = 16
	// MaxTail is the longest tail.
	MaxTail = 1 << 16
)

// A Chain gives the probability that the next beacon is received.
type Chain struct {
	// P is indexed by history, so a chain of order h has 2^h entries.
	P []float64
	// Tail, if there is one, replaces P[0]: Tail[j] holds when the outage has
	// lasted h+j periods, and the last entry holds from then on.
	Tail []float64
}

// Order returns the length of the history.
func (c Chain) Order() int { return bits.Len(uint(len(c.P))) - 1 }

// Check returns why c is no chain, or has no single stationary distribution.
func (c Chain) Check() error {
	switch n := len(c.P); {
	case n == 0 || n&(n-1) != 0 || n > 1<<MaxOrder:
		return fmt.Errorf("it has %d probabilities; a chain of order h has 2^h of them (1, 2, 4, 8, ...), up to order %d", n, MaxOrder)
	case len(c.Tail) > MaxTail:
		return fmt.Errorf("its tail has %d entries; the limit is %d", len(c.Tail), MaxTail)
	case n == 1 && len(c.Tail) > 0:
		return errors.New("a chain of order 0 cannot have a tail")
	}
	for _, p := range slices.Concat(c.P, c.Tail) {
		if !(p >= 0 && p <= 1) {
			return fmt.Errorf("%v is no probability; it must lie between 0 and 1", p)
		}
	}
	if _, only := c.Widen(1).closedSet(); !only {
		return errors.New("a link would stay for ever in whichever pattern it starts with; move a 0 or a 1 slightly inward")
	}
	return nil
}

// Widen returns the same process written with histories of at least the order given.
func (c Chain) Widen(order int) Chain {
	extra := order - c.Order()
	if extra <= 0 {
		return c
	}
	wide := Chain{P: make([]float64, 1<<order)}
	for s := range wide.P {
		if wide.P[s] = c.P[s%len(c.P)]; s%len(c.P) == 0 {
			wide.P[s] = c.recovery(outage(s, order) - c.Order())
		}
	}
	if len(c.Tail) > extra {
		wide.Tail = c.Tail[extra:]
	}
	return wide
}

// Memoryless reports whether the past makes no difference.
func (c Chain) Memoryless() bool {
	return !slices.ContainsFunc(slices.Concat(c.P, c.Tail), func(p float64) bool { return p != c.P[0] })
}

// Recoveries returns the tail, which for a plain chain is the one constant P[0].
func (c Chain) Recoveries() []float64 {
	if len(c.Tail) == 0 {
		return c.P[:1]
	}
	return c.Tail
}

func (c Chain) recovery(j int) float64 {
	tail := c.Recoveries()
	return tail[min(j, len(tail)-1)]
}

// outage returns the number of losses with which a history ends.
func outage(history, order int) int { return min(bits.TrailingZeros(uint(history)), order) }

// leaving returns the probability of a reception as the next bit that changes
// the history. The histories of all losses and of all receptions repeat themselves,
// and leaving that out makes the chain mix fast however long the runs are.
func (c Chain) leaving(s int) float64 {
	switch {
	case s == 0 && c.endless():
		return 0
	case s == 0:
		return 1
	case s == len(c.P)-1 && c.P[s] < 1:
		return 0
	}
	return c.P[s]
}

// endless reports whether an outage can last for ever.
func (c Chain) endless() bool {
	tail := c.Recoveries()
	return tail[len(tail)-1] == 0 && !slices.Contains(tail, 1)
}

// closedSet returns a set of histories that the chain never leaves and in which
// each leads to all others, and whether every history leads into it.
func (c Chain) closedSet() (set []int, only bool) {
	n := len(c.P)
	step := func(from, to int) bool { return c.leaving(from) != float64(1-to&1) }
	for s := n - 1; ; {
		ahead, _ := search(s, n, func(s, bit int) (int, bool) { to := (s<<1 | bit) % n; return to, step(s, to) })
		behind, leadsHere := search(s, n, func(s, bit int) (int, bool) { from := s>>1 + bit*n/2; return from, step(from, s) })
		slices.Reverse(ahead)
		i := slices.IndexFunc(ahead, func(s int) bool { return !leadsHere[s] })
		if i < 0 {
			return ahead, len(behind) == n
		}
		s = ahead[i]
	}
}

// search lists, nearest first, the nodes reached from start in a graph with two edges to a node.
func search(start, n int, edge func(node, bit int) (int, bool)) (found []int, seen []bool) {
	found, seen = []int{start}, make([]bool, n)
	seen[start] = true
	for i := 0; i < len(found); i++ {
		for bit := range 2 {
			if to, ok := edge(found[i], bit); ok && !seen[to] {
				found, seen[to] = append(found, to), true
			}
		}
	}
	return found, seen
}
