package piggyback

import (
	"math"
	"math/bits"
	"slices"

	"beaconry/replay"
	"beaconry/replay/internal/index"
)

// A holderTable says which records of one source each vehicle holds, the source included.
// That is the vehicles' own knowledge. It is filed by source because a beacon asks
// all its receivers about the same few.
type holderTable struct {
	holders  index.Index[replay.Node]
	holdings []holding // by their place, so the first is empty

	// A vehicle keeps depth records before the newest. Those for which its holding
	// has no room are in deeper.
	depth  int
	keep   [heldOlder]uint32 // all ones where the depth suffices
	deeper map[replay.Node][]uint32
}

// A holding names records by packet id; 0 is none.
type holding struct {
	newest uint32
	older  [2]uint32
	entry  int32 // the index of the vehicle's entry, which the source itself does not have
}

const heldOlder = len(holding{}.older)

func newHolderTable(depth int) *holderTable {
	l := &holderTable{depth: depth, holdings: make([]holding, 1)}
	for i := range min(depth, heldOlder) {
		l.keep[i] = math.MaxUint32
	}
	if depth > heldOlder {
		l.deeper = map[replay.Node][]uint32{}
	}
	return l
}

// A lookup says which of up to 64 vehicles hold one record. A uint64 is a set of them.
type lookup struct {
	*holderTable
	record      *Record
	places      [64]int32
	holds, news uint64 // those that hold this very record, and those to which it is news
}

func (p *lookup) take(l *holderTable, r *Record, vehicles []replay.Node) {
	p.holderTable, p.record = l, r
	l.holders.Places(p.places[:], vehicles)
	holdings, packet, holds, news := l.holdings, r.Packet, uint64(0), uint64(0)
	for i := len(vehicles) - 1; i >= 0; i-- {
		h := &holdings[uint32(p.places[i&63])]
		news = pushIfLess(news, h.newest, packet)
		holds = pushIfLess(holds, min(h.newest^packet, h.older[0]^packet, h.older[1]^packet), 1)
	}
	if p.holds, p.news = holds, news; l.deeper != nil {
		for i, vehicle := range vehicles {
			if slices.Contains(l.deeper[vehicle], r.Packet) {
				p.holds |= 1 << i
			}
		}
	}
}

// pushIfLess shifts a set, and adds 0 to it if a < b, without a branch.
func pushIfLess(set uint64, a, b uint32) uint64 {
	_, less := bits.Sub64(uint64(a), uint64(b), 0)
	set, _ = bits.Add64(set, set, less)
	return set
}

// shift makes a packet the newest of a holding. With a deeper, deepen must come first.
func (l *holderTable) shift(h *holding, packet uint32) {
	h.newest, h.older[0], h.older[1] = packet, h.newest&l.keep[0], h.older[0]&l.keep[1]
}

func (l *holderTable) deepen(vehicle replay.Node, h *holding) {
	if l.deeper[vehicle] == nil {
		l.deeper[vehicle] = make([]uint32, l.depth-heldOlder)
	}
	deeper := l.deeper[vehicle]
	copy(deeper[1:], deeper)
	deeper[0] = h.older[heldOlder-1]
}

// hold notes that a vehicle holds a newer record, and returns the index of its
// entry: the given one, if the source is new to it.
func (l *holderTable) hold(vehicle replay.Node, packet uint32, entry int) int {
	place := l.holders.Place(vehicle)
	if place == 0 {
		l.holders.Add(vehicle)
		l.holdings = append(l.holdings, holding{newest: packet, entry: int32(entry)})
		return entry
	}
	h := &l.holdings[place]
	if l.deeper != nil {
		l.deepen(vehicle, h)
	}
	l.shift(h, packet)
	return int(h.entry)
}

func (l *holderTable) of(vehicle replay.Node) *holding { return &l.holdings[l.holders.Place(vehicle)] }

// holderTable returns a source's holderTable, which exists while anyone holds a record of it.
func (f *fleet) holderTable(source int32) *holderTable {
	if int(source) >= len(f.holderTables) || f.holderTables[source] == nil {
		f.addHolderTable(source)
	}
	return f.holderTables[source]
}

func (f *fleet) addHolderTable(source int32) {
	for len(f.holderTables) <= int(source) {
		f.holderTables = append(f.holderTables, nil)
	}
	f.holderTables[source] = newHolderTable(f.depth)
}

// forget drops what a vehicle holds of a source.
func (f *fleet) forget(source int32, vehicle replay.Node) {
	l := f.holderTables[source]
	place, last := l.holders.Place(vehicle), len(l.holdings)-1
	l.holders.Delete(place)
	if l.holdings[place], l.holdings = l.holdings[last], l.holdings[:last]; l.deeper != nil {
		delete(l.deeper, vehicle)
	}
	if last == 1 {
		f.holderTables[source] = nil
	}
}
