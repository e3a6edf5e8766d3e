package piggyback

import (
	"math"
	"slices"

	"beaconry/replay"
	"beaconry/replay/internal/kernel"
	"beaconry/replay/internal/roster"
)

// A ledger says which records of one source each vehicle holds, the source included.
// That is the vehicles' own knowledge. It is filed by source because a beacon asks
// all its receivers about the same few.
type ledger struct {
	holders  roster.Roster[replay.Node]
	holdings []holding // by their place, so the first is empty

	// A vehicle keeps depth records before the newest. Those for which its holding
	// has no room are in deeper.
	depth  int
	keep   [heldOlder]uint32 // all ones where the depth suffices
	deeper map[replay.Node][]uint32
}

// A holding names records by packet id, newest first; 0 is none. Its Value is the
// index of the vehicle's entry, which the source itself does not have.
type holding = kernel.Row

const heldOlder = len(holding{}.Older)

func newLedger(depth int) *ledger {
	l := &ledger{depth: depth, holdings: make([]holding, 1)}
	for i := range min(depth, heldOlder) {
		l.keep[i] = math.MaxUint32
	}
	if depth > heldOlder {
		l.deeper = map[replay.Node][]uint32{}
	}
	return l
}

// A poll is where up to 64 vehicles stand with one record. A uint64 is a set of them.
type poll struct {
	*ledger
	record      *Record
	places      [64]int32
	holds, news uint64 // those that hold this very record, and those to which it is news
}

func (p *poll) take(l *ledger, r *Record, vehicles []replay.Node) {
	p.ledger, p.record = l, r
	l.holders.Places(p.places[:], vehicles)
	if p.holds, p.news = kernel.Match(l.holdings, &p.places, len(vehicles), r.Packet); l.deeper != nil {
		for i, vehicle := range vehicles {
			if slices.Contains(l.deeper[vehicle], r.Packet) {
				p.holds |= 1 << i
			}
		}
	}
}

// shift makes a packet the newest of a holding. With a deeper, deepen must come first.
func (l *ledger) shift(h *holding, packet uint32) {
	h.Newest, h.Older[0], h.Older[1] = packet, h.Newest&l.keep[0], h.Older[0]&l.keep[1]
}

func (l *ledger) deepen(vehicle replay.Node, h *holding) {
	if l.deeper[vehicle] == nil {
		l.deeper[vehicle] = make([]uint32, l.depth-heldOlder)
	}
	deeper := l.deeper[vehicle]
	copy(deeper[1:], deeper)
	deeper[0] = h.Older[heldOlder-1]
}

// hold notes that a vehicle holds a newer record, and returns the index of its
// entry: the given one, if the source is new to it.
func (l *ledger) hold(vehicle replay.Node, packet uint32, entry int) int {
	place := l.holders.Place(vehicle)
	if place == 0 {
		l.holders.Add(vehicle)
		l.holdings = append(l.holdings, holding{Newest: packet, Value: int32(entry)})
		return entry
	}
	h := &l.holdings[place]
	if l.deeper != nil {
		l.deepen(vehicle, h)
	}
	l.shift(h, packet)
	return int(h.Value)
}

func (l *ledger) of(vehicle replay.Node) *holding { return &l.holdings[l.holders.Place(vehicle)] }

// ledger returns a source's ledger, which exists while anyone holds a record of it.
func (f *fleet) ledger(source int32) *ledger {
	if int(source) >= len(f.ledgers) || f.ledgers[source] == nil {
		f.openLedger(source)
	}
	return f.ledgers[source]
}

func (f *fleet) openLedger(source int32) {
	for len(f.ledgers) <= int(source) {
		f.ledgers = append(f.ledgers, nil)
	}
	f.ledgers[source] = newLedger(f.depth)
}

// forget drops what a vehicle holds of a source.
func (f *fleet) forget(source int32, vehicle replay.Node) {
	l := f.ledgers[source]
	place, last := l.holders.Place(vehicle), len(l.holdings)-1
	l.holders.Delete(place)
	if l.holdings[place], l.holdings = l.holdings[last], l.holdings[:last]; l.deeper != nil {
		delete(l.deeper, vehicle)
	}
	if last == 1 {
		f.ledgers[source] = nil
	}
}
