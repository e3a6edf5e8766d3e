package replay

import (
	"math/bits"
	"slices"

	"beaconry/replay/internal/kernel"
)

// room is what the passes over a list work in. A result is valid until the next of its kind.
type room struct {
	nearby  []Node
	squares []float32
	places  []int32
	sets    []uint64
	order   []kernel.Sight
	sights  kernel.Sights

	stamps []int // by Node: the last pass in which it was a peer
	pass   int
}

// emptySets returns a set of links for each group of a list.
func (r *room) emptySets(l *list) []uint64 {
	r.sets = r.sets[:0]
	for range l.groups {
		r.sets = append(r.sets, 0)
	}
	return r.sets
}

// placesIn returns 1 plus the index of the link to each peer, or 0.
func (r *room) placesIn(l *list, peers []Node) []int32 {
	r.places = slices.Grow(r.places[:0], len(peers))[:len(peers)]
	l.roster().Places(r.places, peers)
	return r.places
}

// strangers keeps, in place, the nodes to which a list has no link.
func (r *room) strangers(l *list, nodes []Node) []Node {
	r.pass++
	stamps, pass := r.stamps, r.pass
	for i := range l.groups {
		for _, peer := range l.groups[i].Peer[:l.groups[i].Len] {
			stamps[peer] = pass
		}
	}
	var count uint
	for _, n := range nodes {
		nodes[count] = n
		count += uint(stamps[n]-pass) >> (bits.UintSize - 1)
	}
	return nodes[:count]
}
