// Package kernel holds the loops that run for every neighbour of every beacon.
//
// Each is written in Go, and again in amd64 assembly that takes eight or sixteen
// neighbours at a time. The two agree bit for bit. That is why the Go converts each
// product explicitly, which forbids a fused multiply-add.
package kernel

// GroupSize is the number of links in a full Group, so a uint64 is a set of them.
const GroupSize = 64

// OutOfScope is the Bin of a link that the tallies do not count.
const OutOfScope = -1

// A Group is some of a vehicle's outgoing links, column by column.
type Group struct {
	Len              int
	Streaks, Watched uint64    // for the tallies
	_                [5]uint64 // starts the columns on a cache line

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
