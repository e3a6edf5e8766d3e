package piggyback

import (
	"math/bits"
	"time"
)

// A Record is a vehicle's state at one of its beacons.
type Record struct {
	Source int32  // the vehicle's serial number
	Packet uint32 // counts its beacons from 1
	Time   time.Duration
	X, Y   float32 // m, from a point that all vehicles agree on
	VX, VY float32 // m/s
}

// at returns where the source is at a time if it has kept its velocity.
func (r *Record) at(t time.Duration) (x, y float32) {
	since := float32(t-r.Time) * 1e-9
	return r.X + r.VX*since, r.Y + r.VY*since
}

// An Entry is the newest record that a vehicle holds of another.
type Entry struct {
	Record
	Received time.Duration

	// Mark belongs to the strategy. It starts a second before the first record.
	Mark time.Duration

	// These are set for each call of Strategy.Select.
	Age      float32 // in beacon periods
	Distance float32 // m, to where the source should be by now
	Ahead    bool
	chosen   bool
}

// memory is a vehicle's lookup table.
type memory struct {
	entries []Entry
	// older holds, for each entry, the packet ids of the depth records that it
	// kept before the newest, newest first; 0 is none.
	older []uint32
	depth int
	slots []slot // an open hash table by source
}

type slot struct {
	source int32
	entry  int32 // 1 + the index in entries; 0 if the slot is free
}

// find returns the index of a source's entry, or -1.
func (m *memory) find(source int32) int {
	mask := len(m.slots) - 1
	for i := int(source); mask > 0; i++ {
		if s := m.slots[i&mask]; s.source == source || s.entry == 0 {
			return int(s.entry) - 1
		}
	}
	return -1
}

// holds reports whether the entry at an index keeps that very record.
func (m *memory) holds(at int, packet uint32) bool {
	if at < 0 {
		return false
	}
	if newest := m.entries[at].Packet; packet >= newest {
		return packet == newest
	}
	for _, p := range m.older[at*m.depth : (at+1)*m.depth] {
		if p == packet {
			return true
		}
	}
	return false
}

// put keeps a record if it is newer than the entry at an index, which find gave.
// It returns the entry's index, and whether the record was news.
func (m *memory) put(at int, r *Record, now time.Duration) (int, bool) {
	if at < 0 {
		return m.insert(r, now), true
	}
	e := &m.entries[at]
	if r.Packet <= e.Packet {
		return at, false
	}
	older, shifted := m.older[at*m.depth:(at+1)*m.depth], e.Packet
	for i := range older {
		older[i], shifted = shifted, older[i]
	}
	e.Record, e.Received = *r, now
	return at, true
}

func (m *memory) insert(r *Record, now time.Duration) int {
	at := len(m.entries)
	m.entries = append(m.entries, Entry{Record: *r, Received: now, Mark: r.Time - time.Second})
	m.older = append(m.older, make([]uint32, m.depth)...)
	if 3*len(m.entries) > len(m.slots) {
		m.reindex()
	} else {
		m.index(at)
	}
	return at
}

func (m *memory) index(at int) {
	source, mask := m.entries[at].Source, len(m.slots)-1
	i := int(source)
	for m.slots[i&mask].entry != 0 {
		i++
	}
	m.slots[i&mask] = slot{source, int32(at + 1)}
}

func (m *memory) reindex() {
	if size := 4 << bits.Len(uint(len(m.entries))); size > len(m.slots) {
		m.slots = make([]slot, size)
	}
	clear(m.slots)
	for at := range m.entries {
		m.index(at)
	}
}

// remove drops the entry at an index, and moves the last one there.
// Call reindex before the next find.
func (m *memory) remove(at int) {
	last := len(m.entries) - 1
	m.entries[at] = m.entries[last]
	copy(m.older[at*m.depth:], m.older[last*m.depth:])
	m.entries, m.older = m.entries[:last], m.older[:last*m.depth]
}
