// Package kernel holds the loops that run for every neighbour of every beacon.
//
// Each is written in Go. Those that gain 5% on a whole run are written again in amd64
// assembly, which takes eight neighbours at a time. The two agree bit for bit. That is
// why the Go converts each product explicitly, which forbids a fused multiply-add.
package kernel

import "math/bits"

// GroupSize is the number of links in a full Group, so a uint64 is a set of them.
const GroupSize = 64

// OutOfScope is the Bin of a link that the tallies do not count.
const OutOfScope = -1

// A Group is some of a vehicle's outgoing links, column by column.
type Group struct {
	Len            int
	InRun, Watched uint64    // for package records
	_              [5]uint64 // starts the columns on a cache line

	Peer     [GroupSize]int32 // an index of motions
	Radio    [GroupSize]int32 // the peer's serial number, or its complement if the peer has no radio
	Distance [GroupSize]float32
	Bin      [GroupSize]int16
	Hop      [GroupSize]uint16
	State    [GroupSize]uint32 // of a chain, or Unstarted
}

// Serial returns the serial number of a link's peer.
func (g *Group) Serial(k int) int32 { return g.Radio[k] ^ g.Radio[k]>>31 }

// All returns the set of the group's links.
func (g *Group) All() uint64 { return 1<<uint(g.Len) - 1 }

// First returns the lowest member of a set of a group's links.
func First(set uint64) int { return bits.TrailingZeros64(set) & (GroupSize - 1) }

// Last returns the highest.
func Last(set uint64) int { return bits.Len64(set) - 1 }

// One lets a loop count without a branch, where chance decides.
func One(b bool) int {
	if b {
		return 1
	}
	return 0
}

// lanes is how many 32-bit values a vector holds.
const lanes = 8

// Pad fills the last vector after Len with links that the loops can safely read.
func (g *Group) Pad() {
	for k := g.Len; k%lanes != 0; k++ {
		g.Peer[k], g.Radio[k], g.Bin[k] = 0, -1, OutOfScope
	}
}

// A Picker is a channel that decides at once which links of a group deliver a frame.
type Picker interface {
	Pick(g *Group, key uint64) uint64
}
