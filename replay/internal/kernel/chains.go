package kernel

import "math"

// Unstarted is the State of a link that has no history yet, or is out of reach.
const Unstarted = math.MaxUint32

// Chains steps the Markov chains of a group's links. It is the assembly twin of
// the loop in package markov, which says what states and classes mean.
type Chains struct {
	thresholds []uint32 // for each class: by history, and then by the length of an outage

	// Each of these is one value in every lane.
	classes, stride, histories, lastTail [lanes]uint32
	reach                                [lanes]float32

	byHop bool
	edges [][edgesAtOnce][lanes]float32 // infinite after the last
}

const (
	edgesAtOnce   = 3
	maxThresholds = 1 << 24 // every class takes the room of the longest
)

// A Thresholds is one class's chain. A uniform 32-bit number below a threshold is a
// reception, and so is any number if the threshold has all bits set.
type Thresholds struct{ History, Tail []uint32 }

// NewChains takes classes of one order, which the edges divide by distance, unless
// they go by hop. It returns nil if the assembly cannot serve.
func NewChains(classes []Thresholds, edges []float32, byHop bool) *Chains {
	histories, tail := len(classes[0].History), 0
	for _, class := range classes {
		tail = max(tail, len(class.Tail))
	}
	if !vector || len(classes)*(histories+tail) > maxThresholds {
		return nil
	}
	c := &Chains{thresholds: make([]uint32, 0, len(classes)*(histories+tail)), byHop: byHop}
	for _, class := range classes {
		c.thresholds = append(c.thresholds, class.History...)
		for i := range tail {
			c.thresholds = append(c.thresholds, class.Tail[min(i, len(class.Tail)-1)])
		}
	}
	for k := range lanes {
		c.classes[k], c.stride[k] = uint32(len(classes)), uint32(histories+tail)
		c.histories[k], c.lastTail[k] = uint32(histories), uint32(tail-1)
	}
	c.edges = make([][edgesAtOnce][lanes]float32, max(1, (len(edges)+edgesAtOnce-1)/edgesAtOnce))
	for i := range edgesAtOnce * len(c.edges) {
		edge := float32(math.Inf(1))
		if i < len(edges) {
			edge = edges[i]
		}
		for k := range lanes {
			c.edges[i/edgesAtOnce][i%edgesAtOnce][k] = edge
		}
	}
	return c
}

// Reaching returns the chains with the distance beyond which nothing is delivered.
func (c *Chains) Reaching(metres float32) *Chains {
	if c == nil {
		return nil
	}
	limited := *c
	for k := range lanes {
		limited.reach[k] = metres
	}
	return &limited
}

// Step steps the links that it can, with the draws replay.Mix(key, serial). It returns
// those that receive, and those that it has left as they were.
func (c *Chains) Step(g *Group, key uint64) (received, left uint64) {
	if c == nil {
		return 0, g.All()
	}
	return stepAVX2(c, g, key)
}
