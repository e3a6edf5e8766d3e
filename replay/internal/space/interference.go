package space

import (
	"math"
	"slices"
	"time"

	"beaconry/replay/internal/events"
	"beaconry/replay/internal/kernel"
)

// An interference list reaches further than a frame by this many metres, and holds until two
// vehicles could have crossed that. It also ends after ListLife, so that no Node in it passes on.
const interferenceMargin = 100

// Interference lists, for a shared medium, the radios that each radio's frames reach. Links would
// serve, but interference goes much further than the metrics look, and a link costs far more than a Node.
type Interference struct {
	space       *Space
	reach       float64
	lists       []interferenceList // by Node
	listedUntil time.Duration      // when the newest list expires

	// Scratch buffers.
	nodes  []Node
	placed []placed
}

type interferenceList struct {
	radios  []Node // roughly from one side to the other
	expires time.Duration
	drift   float64 // when it was made
}

type placed struct {
	node  Node
	place int32
}

// NewInterference returns the lists for frames that reach so many metres.
func NewInterference(s *Space, reach float64) Interference {
	return Interference{space: s, reach: reach, listedUntil: events.Never}
}

// Enter adds a radio.
func (in *Interference) Enter(n Node) {
	in.amend(n, func(list []Node) []Node { return append(list, n) })
}

// Leave removes a radio.
func (in *Interference) Leave(n Node) {
	in.amend(n, func(list []Node) []Node { return slices.DeleteFunc(list, func(peer Node) bool { return peer == n }) })
}

// amend changes the lists around a radio that enters or leaves. Those further away
// expire before it could come within their reach.
func (in *Interference) amend(n Node, change func([]Node) []Node) {
	s := in.space
	if Set(&in.lists, n, interferenceList{expires: events.Never}); in.listedUntil <= s.clock.Now {
		return
	}
	x, y := s.Position(n)
	in.nodes = s.Near(in.nodes[:0], x, y, in.reach+interferenceMargin)
	for _, peer := range in.nodes {
		if s.Bodies[peer].Equipped && in.lists[peer].expires > s.clock.Now {
			in.lists[peer].radios = change(in.lists[peer].radios)
		}
	}
}

// Reached returns the radios within reach of n and their squared distances, in the memory of two slices.
func (in *Interference) Reached(n Node, nodes []Node, squares []float32) ([]Node, []float32) {
	s, l := in.space, &in.lists[n]
	if l.expires <= s.clock.Now || 2*(s.Drift()-l.drift) > interferenceMargin {
		in.rebuild(n)
	}
	nodes = append(nodes[:0], l.radios...)
	squares = s.SquaredDistances(squares[:0], n, nodes)
	count := kernel.KeepWithin(nodes, squares, float32(in.reach*in.reach))
	return nodes[:count], squares[:count]
}

// rebuild renews a list. Radios that are near each other are in the same
// state, so their order makes the branches of every later pass predictable.
func (in *Interference) rebuild(n Node) {
	const rings = 32
	s, l, radius := in.space, &in.lists[n], in.reach+interferenceMargin
	x, y := s.Position(n)
	in.nodes, in.placed = s.Near(in.nodes[:0], x, y, radius), in.placed[:0]
	var starts [2*rings + 1]int
	for _, peer := range in.nodes {
		if peer != n && s.Bodies[peer].Equipped {
			px, py := s.Position(peer)
			dx, dy := px-x, py-y
			place := int32(rings + math.Copysign(math.Sqrt(dx*dx+dy*dy), dx+dy)*((rings-1)/radius))
			in.placed = append(in.placed, placed{peer, place})
			starts[place+1]++
		}
	}
	for place := range 2 * rings {
		starts[place+1] += starts[place]
	}
	l.radios = slices.Grow(l.radios[:0], len(in.placed))[:len(in.placed)]
	for _, p := range in.placed {
		l.radios[starts[p.place]] = p.node
		starts[p.place]++
	}
	l.expires, l.drift = s.clock.Now+ListLife, s.Drift()
	in.listedUntil = l.expires
}
