package piggyback

import (
	"math"
	"slices"

	"beaconry/replay/internal/kernel"
)

// Side returns the entries that are ahead, or those that are behind.
func (v *View) Side(ahead bool) []*Entry {
	if v.takeSides(); ahead {
		return v.ahead
	}
	return v.behind
}

// takeSides sorts the entries into ahead and behind, without a branch that would be hard to predict.
func (v *View) takeSides() {
	if v.sided {
		return
	}
	v.sided = true
	entries := v.entries
	v.fleet.sides = slices.Grow(v.fleet.sides[:0], len(entries))
	sides, front := v.fleet.sides[:len(entries)], 0
	for i := range entries {
		at, ahead := len(sides)-1-i+front, 0
		if entries[i].Ahead {
			at, ahead = front, 1
		}
		sides[at] = &entries[i]
		front += ahead
	}
	v.ahead, v.behind = sides[:front], sides[front:]
}

// Nearest fills near with the nearest entries ahead or behind, nearest first, and
// with nil where there are too few. In a platoon they are i-1, i-2, ... and i+1, i+2, ...
func (v *View) Nearest(near []*Entry, ahead bool) {
	if len(near) == 2 {
		v.pairUp()
		copy(near, v.nearestTwo[kernel.One(ahead)][:])
		return
	}
	clear(near)
	limit := float32(math.Inf(1))
	for _, e := range v.Side(ahead) {
		if e.Distance >= limit {
			continue
		}
		for k := 0; k < len(near) && e != nil; k++ {
			if near[k] == nil || e.Distance < near[k].Distance {
				near[k], e = e, near[k]
			}
		}
		if len(near) > 0 && near[len(near)-1] != nil {
			limit = near[len(near)-1].Distance
		}
	}
}

// pairUp finds the two nearest on both sides in one pass, which is the most frequent use of Nearest.
func (v *View) pairUp() {
	if v.paired {
		return
	}
	v.paired = true
	keys := [2][2]key{{none, none}, {none, none}}
	for i := range v.entries {
		e := &v.entries[i]
		k, two := keyOf(math.Float32bits(e.Distance), i, e.Ahead), &keys[kernel.One(e.Ahead)]
		two[0], two[1] = min(two[0], k), min(two[1], max(two[0], k))
	}
	for side, two := range keys {
		v.nearestTwo[side] = [2]*Entry{v.entry(two[0], side == 1), v.entry(two[1], side == 1)}
	}
}

// A key lets a pass find the least entry of each side without a branch. Entries of
// equal rank come in the order of their Side.
type key uint64

const none = key(math.MaxUint64)

// keyOf takes a rank below the highest, such as the bits of a number that is not negative.
func keyOf(rank uint32, index int, ahead bool) key {
	return key(rank)<<32 | key(uint32(index)^uint32(kernel.One(ahead)-1))
}

func (v *View) entry(k key, ahead bool) *Entry {
	if k>>32 == none>>32 {
		return nil
	}
	return &v.entries[uint32(k)^uint32(kernel.One(ahead)-1)]
}
