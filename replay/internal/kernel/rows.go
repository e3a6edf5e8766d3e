package kernel

import (
	"math/bits"
	"unsafe"
)

// Gather sets the value of each key in a table, and 0 for a key beyond it.
func Gather[Key ~int32](values, table []int32, keys []Key) {
	values = values[:len(keys)]
	if vector && len(keys) > 0 {
		gatherAVX2(&values[0], unsafe.SliceData(table), len(table), (*int32)(unsafe.Pointer(&keys[0])), len(keys))
		return
	}
	for i, key := range keys {
		if values[i] = 0; uint(key) < uint(len(table)) {
			values[i] = table[key]
		}
	}
}

// A Row is a number, the two that it has replaced, and a value of the caller's.
type Row struct {
	Newest uint32
	Older  [2]uint32
	Value  int32
}

// Match looks at the rows in the first count places. It returns the set of those that have
// a number, and that of those whose Newest is below it.
func Match(rows []Row, places *[64]int32, count int, number uint32) (have, below uint64) {
	if vector {
		have, below = matchAVX2(&rows[0], len(rows)-1, places, count, number)
		return have & (1<<count - 1), below & (1<<count - 1)
	}
	for i := count - 1; i >= 0; i-- {
		r := &rows[uint32(places[i])]
		below = pushIfLess(below, r.Newest, number)
		have = pushIfLess(have, min(r.Newest^number, r.Older[0]^number, r.Older[1]^number), 1)
	}
	return have, below
}

// pushIfLess shifts a set, and adds 0 to it if a < b, without a branch.
func pushIfLess(set uint64, a, b uint32) uint64 {
	_, less := bits.Sub64(uint64(a), uint64(b), 0)
	set, _ = bits.Add64(set, set, less)
	return set
}
