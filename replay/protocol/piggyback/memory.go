package piggyback

import (
	"math/bits"
	"slices"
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

// A slot answers most questions without a visit to its entry, which is seldom in the cache.
type slot struct {
	source int32
	packet uint32 // of the newest record; 0 if the slot is free
	entry  int32
}

// find returns a source's slot, or the free one that it would take.
func (m *memory) find(source int32) *slot {
	for i := int(source); ; i++ {
		if s := &m.slots[i&(len(m.slots)-1)]; s.source == source || s.packet == 0 {
			return s
		}
	}
}

// keptOlder reports whether a slot's entry keeps that very record behind its newest.
func (m *memory) keptOlder(s *slot, packet uint32) bool {
	return packet < s.packet && slices.Contains(m.older[int(s.entry)*m.depth:][:m.depth], packet)
}

// put keeps a record if it is newer than its entry. It returns the entry's index,
// and whether the record was news.
func (m *memory) put(r *Record, now time.Duration) (int32, bool) {
	s := m.find(r.Source)
	if r.Packet <= s.packet {
		return s.entry, false
	}
	if s.packet == 0 {
		return m.insert(s, r, now), true
	}
	older, shifted := m.older[int(s.entry)*m.depth:][:m.depth], s.packet
	for i := range older {
		older[i], shifted = shifted, older[i]
	}
	e := &m.entries[s.entry]
	s.packet, e.Record, e.Received = r.Packet, *r, now
	return s.entry, true
}

func (m *memory) insert(free *slot, r *Record, now time.Duration) int32 {
	at := int32(len(m.entries))
	*free = slot{r.Source, r.Packet, at}
	m.entries = append(m.entries, Entry{Record: *r, Received: now, Mark: r.Time - time.Second})
	m.older = append(m.older, make([]uint32, m.depth)...)
	if 2*len(m.entries) > len(m.slots) {
		m.reindex()
	}
	return at
}

// reindex fills the slots anew. It must precede the first find.
func (m *memory) reindex() {
	if size := 2 << bits.Len(uint(len(m.entries)+4)); size > len(m.slots) {
		m.slots = make([]slot, size)
	}
	clear(m.slots)
	for at := range m.entries {
		e := &m.entries[at]
		*m.find(e.Source) = slot{e.Source, e.Packet, int32(at)}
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
