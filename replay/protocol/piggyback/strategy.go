package piggyback

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"time"
)

// A Strategy chooses the records that a beacon carries beside the sender's own.
type Strategy struct {
	Name string
	// Uses lists the parameters that it depends on, out of m, alpha, congested
	// and p. One that codes uses m. The others are null in its rows.
	Uses []string
	// Select fills the beacon that the vehicle is about to send.
	Select func(v *View)
	// Overhear, if set, is called for each record that the vehicle reads in a
	// forwarded field, news or not, with its entry and the record of the forwarder.
	Overhear func(v *View, e *Entry, heard, forwarder *Record)

	unlimited bool // by C
}

var strategies = map[string]Strategy{}

// Register makes a strategy available to pipeline files. Call it from an init
// function. It panics if the name is taken.
func Register(s Strategy) {
	if _, taken := strategies[s.Name]; taken {
		panic(fmt.Sprintf("piggyback: the strategy %q is registered twice", s.Name))
	}
	strategies[s.Name] = s
}

func strategyNames() []string { return slices.Sorted(maps.Keys(strategies)) }

// A View is all that a strategy may see: its vehicle, and what that has received.
type View struct {
	Config *Config
	// Own is the vehicle's record in its latest beacon.
	Own  Record
	Rand *rand.Rand

	fleet   *fleet
	entries []Entry
	now     time.Duration
	beacon  *beacon
	free    int
	waited  time.Duration // by the records added, since they were received

	// These are worked out when a call of Select first needs them.
	ahead, behind []*Entry
	nearestTwo    [2][2]*Entry // behind and ahead
	sided, paired bool
}

// Entries returns the vehicle's table, in no particular order.
func (v *View) Entries() []Entry { return v.entries }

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
	room, front := v.fleet.sides[:len(entries)], 0
	for i := range entries {
		at, ahead := len(room)-1-i+front, 0
		if entries[i].Ahead {
			at, ahead = front, 1
		}
		room[at] = &entries[i]
		front += ahead
	}
	v.ahead, v.behind = room[:front], room[front:]
}

// Free returns how many fields of the beacon are still empty.
func (v *View) Free() int { return v.free }

// Add fills a field with an entry's record. It does nothing if e is nil or no
// field is free, and reports whether it filled one.
func (v *View) Add(e *Entry) bool {
	if e == nil || v.free == 0 {
		return false
	}
	v.free--
	v.beacon.plain = append(v.beacon.plain, v.take(e))
	return true
}

// AddCoded fills a field with the XOR of two records. A receiver that holds one
// of them gets the other. If one is nil, or both are the same, it is like Add.
func (v *View) AddCoded(a, b *Entry) bool {
	if a == nil {
		return v.Add(b)
	}
	if b == nil || a == b || v.free == 0 {
		return v.Add(a)
	}
	v.free--
	v.beacon.coded = append(v.beacon.coded, [2]Record{v.take(a), v.take(b)})
	return true
}

func (v *View) take(e *Entry) Record {
	e.chosen = true
	v.waited += v.now - e.Received
	return e.Record
}

// Skip is the score of an entry that must not be chosen.
const Skip = -math.MaxFloat64

// Best returns the entry with the highest score among those that are not in the
// beacon yet, or nil.
func (v *View) Best(score func(e *Entry) float64) *Entry {
	v.takeSides()
	return v.BestOf(v.fleet.sides[:len(v.entries)], score)
}

// BestOf is Best among some entries, such as a Side. It passes over nil.
func (v *View) BestOf(entries []*Entry, score func(e *Entry) float64) *Entry {
	var best *Entry
	highest := Skip
	for _, e := range entries {
		if e != nil && !e.chosen {
			if s := score(e); s > highest {
				best, highest = e, s
			}
		}
	}
	return best
}

// Fill adds the Best entries until the beacon is full or none is left.
func (v *View) Fill(score func(e *Entry) float64) { v.fill(v.free, score) }

func (v *View) fill(fields int, score func(e *Entry) float64) {
	for ; fields > 0 && v.Add(v.Best(score)); fields-- {
	}
}

// Nearest fills near with the nearest entries ahead or behind, nearest first, and
// with nil where there are too few. In a platoon they are i-1, i-2, ... and i+1, i+2, ...
func (v *View) Nearest(near []*Entry, ahead bool) {
	if len(near) == 2 {
		v.pairUp()
		copy(near, v.nearestTwo[one(ahead)][:])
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
		k, two := keyOf(math.Float32bits(e.Distance), i, e.Ahead), &keys[one(e.Ahead)]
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
	return key(rank)<<32 | key(uint32(index)^(one(ahead)-1))
}

func (v *View) entry(k key, ahead bool) *Entry {
	if k>>32 == none>>32 {
		return nil
	}
	return &v.entries[uint32(k)^(one(ahead)-1)]
}

func one(b bool) uint32 {
	if b {
		return 1
	}
	return 0
}
