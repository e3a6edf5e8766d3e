// Package roster numbers a changing set of vehicles, by Node or serial number. It is
// several times faster than a map, since those of neighbours seldom collide.
package roster

import (
	"math/bits"
	"slices"

	"beaconry/replay/internal/kernel"
)

// A Roster gives places from 1 up to keys that are not negative, in the order in
// which they are added. Any other key has place 0. The zero Roster is empty.
type Roster[Key ~int32] struct {
	index  []int32 // of places, by open addressing
	keys   []Key   // by place, less 1
	hashed bool    // some key may not be at its own index
}

const (
	// The index has at least this many slots for each key.
	sparse = 3
	// It takes up to about this many, if every key then has the slot of its own number.
	sparsest = 16
)

// Keys returns the keys in the order of their places.
func (r *Roster[Key]) Keys() []Key { return r.keys }

// Reset makes the roster hold some keys, which it takes over.
func (r *Roster[Key]) Reset(keys []Key) {
	size, highest := 1<<bits.Len(uint(sparse*len(keys))), 0
	for _, key := range keys {
		highest = max(highest, int(key))
	}
	if highest < sparsest*(len(keys)+1) {
		size = max(size, 1<<bits.Len(uint(highest)))
	}
	r.index, r.keys, r.hashed = slices.Grow(r.index[:0], size)[:size], keys, highest >= size
	clear(r.index)
	for i, key := range keys {
		r.index[r.slot(key)] = int32(i + 1)
	}
}

// slot returns where the index has a key, or would put it.
func (r *Roster[Key]) slot(key Key) int {
	for i := int(key); ; i++ {
		i &= len(r.index) - 1
		if place := r.index[i]; place == 0 || r.keys[place-1] == key {
			return i
		}
	}
}

// Place returns a key's place.
func (r *Roster[Key]) Place(key Key) int {
	switch {
	case r.hashed:
		return int(r.index[r.slot(key)])
	case uint(key) < uint(len(r.index)):
		return int(r.index[key])
	}
	return 0
}

// Places sets the place of each key.
func (r *Roster[Key]) Places(places []int32, keys []Key) {
	places = places[:len(keys)]
	if r.hashed {
		for i, key := range keys {
			places[i] = r.index[r.slot(key)]
		}
		return
	}
	kernel.Gather(places, r.index, keys)
}

// Add gives the next place to a key that has none.
func (r *Roster[Key]) Add(key Key) {
	r.keys = append(r.keys, key)
	switch {
	case sparse*len(r.keys) >= len(r.index) || !r.hashed && int(key) >= len(r.index):
		r.Reset(r.keys)
	case r.hashed:
		r.index[r.slot(key)] = int32(len(r.keys))
	default:
		r.index[key] = int32(len(r.keys))
	}
}

// Delete drops the key at a place, and gives that to the last one.
func (r *Roster[Key]) Delete(place int) {
	last := len(r.keys) - 1
	gap, moved := int(r.keys[place-1]), int(r.keys[last])
	if r.hashed {
		gap, moved = r.slot(Key(gap)), r.slot(Key(moved))
	}
	r.index[moved] = int32(place)
	r.keys[place-1], r.keys = r.keys[last], r.keys[:last]
	// A later key moves into the gap if its search would pass there.
	mask := len(r.index) - 1
	for i := (gap + 1) & mask; r.hashed && r.index[i] != 0; i = (i + 1) & mask {
		if (i-int(r.keys[r.index[i]-1]))&mask >= (i-gap)&mask {
			r.index[gap], gap = r.index[i], i
		}
	}
	r.index[gap] = 0
}

// Prefetch announces calls of Place for some keys.
func (r *Roster[Key]) Prefetch(keys []Key) {
	if r.hashed {
		kernel.Prefetch(r.keys)
	}
	kernel.PrefetchEach(r.index, keys, 0, len(r.index)-1)
}
