// Package index numbers a changing set of vehicles, by Node or serial number. It is
// several times faster than a map, since those of neighbours seldom collide.
package index

import (
	"math/bits"
	"slices"

	"beaconry/replay/internal/kernel"
)

// An Index gives places from 1 up to keys that are not negative, in the order in
// which they are added. Any other key has place 0. The zero Index is empty.
type Index[Key ~int32] struct {
	slots  []int32 // of places, by open addressing
	keys   []Key   // by place, less 1
	hashed bool    // some key may not be at its own slot
}

const (
	// The index has at least this many slots for each key.
	sparse = 3
	// It takes up to about this many, if every key then has the slot of its own number.
	sparsest = 16
)

// Keys returns the keys in the order of their places.
func (x *Index[Key]) Keys() []Key { return x.keys }

// Reset makes the index hold some keys, which it takes over.
func (x *Index[Key]) Reset(keys []Key) {
	size, highest := 1<<bits.Len(uint(sparse*len(keys))), 0
	for _, key := range keys {
		highest = max(highest, int(key))
	}
	if highest < sparsest*(len(keys)+1) {
		size = max(size, 1<<bits.Len(uint(highest)))
	}
	x.slots, x.keys, x.hashed = slices.Grow(x.slots[:0], size)[:size], keys, highest >= size
	clear(x.slots)
	for i, key := range keys {
		x.slots[x.slot(key)] = int32(i + 1)
	}
}

// slot returns where the index has a key, or would put it.
func (x *Index[Key]) slot(key Key) int {
	for i := int(key); ; i++ {
		i &= len(x.slots) - 1
		if place := x.slots[i]; place == 0 || x.keys[place-1] == key {
			return i
		}
	}
}

// Place returns a key's place.
func (x *Index[Key]) Place(key Key) int {
	switch {
	case x.hashed:
		return int(x.slots[x.slot(key)])
	case uint(key) < uint(len(x.slots)):
		return int(x.slots[key])
	}
	return 0
}

// Places sets the place of each key.
func (x *Index[Key]) Places(places []int32, keys []Key) {
	places = places[:len(keys)]
	if x.hashed {
		for i, key := range keys {
			places[i] = x.slots[x.slot(key)]
		}
		return
	}
	slots := x.slots
	for i, key := range keys {
		if places[i] = 0; uint(key) < uint(len(slots)) {
			places[i] = slots[key]
		}
	}
}

// Add gives the next place to a key that has none.
func (x *Index[Key]) Add(key Key) {
	x.keys = append(x.keys, key)
	switch {
	case sparse*len(x.keys) >= len(x.slots) || !x.hashed && int(key) >= len(x.slots):
		x.Reset(x.keys)
	case x.hashed:
		x.slots[x.slot(key)] = int32(len(x.keys))
	default:
		x.slots[key] = int32(len(x.keys))
	}
}

// Delete drops the key at a place, and gives that to the last one.
func (x *Index[Key]) Delete(place int) {
	last := len(x.keys) - 1
	gap, moved := int(x.keys[place-1]), int(x.keys[last])
	if x.hashed {
		gap, moved = x.slot(Key(gap)), x.slot(Key(moved))
	}
	x.slots[moved] = int32(place)
	x.keys[place-1], x.keys = x.keys[last], x.keys[:last]
	// A later key moves into the gap if its search would pass there.
	mask := len(x.slots) - 1
	for i := (gap + 1) & mask; x.hashed && x.slots[i] != 0; i = (i + 1) & mask {
		if (i-int(x.keys[x.slots[i]-1]))&mask >= (i-gap)&mask {
			x.slots[gap], gap = x.slots[i], i
		}
	}
	x.slots[gap] = 0
}

// Prefetch announces calls of Place for some keys.
func (x *Index[Key]) Prefetch(keys []Key) {
	if x.hashed {
		kernel.Prefetch(x.keys)
	}
	kernel.PrefetchEach(x.slots, keys, 0, len(x.slots)-1)
}
