package piggyback

import (
	"math/bits"
	"slices"
	"time"

	"beaconry/replay"
	"beaconry/replay/internal/kernel"
)

func (a *agent) Receive(f *replay.Frame) { a.fleet.read(f.Payload.(*beacon), []replay.Node{a.node}) }

// BatchReceiver lets the engine give a frame to all its receivers at once, unless the
// agent that it has only wraps this one.
func (a *agent) BatchReceiver(outer replay.Agent) any {
	if outer != replay.Agent(a) {
		return nil
	}
	return a.fleet
}

// ReceiveAll is Receive for several vehicles.
func (f *fleet) ReceiveAll(frame *replay.Frame, receivers []replay.Node) {
	for receivers := range slices.Chunk(receivers, 64) {
		f.read(frame.Payload.(*beacon), receivers)
	}
}

// read lets up to 64 vehicles read a beacon. They read it a field at a time, which
// for each is the same as reading it alone.
func (f *fleet) read(b *beacon, receivers []replay.Node) {
	x, y, all := &f.lookups[0], &f.lookups[1], uint64(1)<<len(receivers)-1
	x.holderTable, x.record = f.holderTable(b.own.Source), &b.own
	x.holders.Places(x.places[:], receivers)
	f.store(x, receivers, all)
	f.prefetch(b.plain, receivers)
	for i := range b.plain {
		x.take(f.holderTable(b.plain[i].Source), &b.plain[i], receivers)
		f.forward(x, b, receivers, all)
	}
	for i := range b.coded {
		field := &b.coded[i]
		x.take(f.holderTable(field[0].Source), &field[0], receivers)
		y.take(f.holderTable(field[1].Source), &field[1], receivers)
		decoded := x.holds | y.holds
		f.forward(x, b, receivers, decoded)
		f.forward(y, b, receivers, decoded)
		f.countCoded(receivers, decoded, decoded&(x.news|y.news))
	}
}

// prefetch fetches into the cache the holderTables of many records. A few are not worth it,
// and the tables are so small that those of a few thousand vehicles stay in the cache.
func (f *fleet) prefetch(records []Record, receivers []replay.Node) {
	if len(records) < 8 || len(f.agents) <= 16*kernel.Cached {
		return
	}
	for i := range records {
		kernel.PrefetchOne(f.holderTable(records[i].Source))
	}
	for i := range records {
		l := f.holderTables[records[i].Source]
		l.holders.Prefetch(receivers)
		kernel.Prefetch(l.holdings)
	}
}

// forward gives a forwarded record to the set of the receivers that can read it.
func (f *fleet) forward(p *lookup, b *beacon, receivers []replay.Node, readers uint64) {
	r := p.record
	if learners := readers & p.news; learners != 0 {
		f.store(p, receivers, learners)
		f.world.Learn(f.members(receivers, learners), int(r.Source), r.Time, f.originX+float64(r.X), f.originY+float64(r.Y))
	}
	if f.strategy.Overhear == nil {
		return
	}
	for _, n := range f.members(receivers, readers) {
		if a := f.agents[n]; a.Own.Source != r.Source {
			f.strategy.Overhear(&a.View, &a.entries[p.of(n).entry], r, &b.own)
		}
	}
}

// members lists a set of the receivers. The list is valid until the next call.
func (f *fleet) members(receivers []replay.Node, set uint64) []replay.Node {
	var count uint
	for ; set != 0; set &= set - 1 {
		f.chosen[count%64] = receivers[bits.TrailingZeros64(set)]
		count++
	}
	return f.chosen[:count]
}

// store puts another's record into the tables of a set of the receivers, where it is news.
func (f *fleet) store(p *lookup, receivers []replay.Node, set uint64) {
	r, now := p.record, f.world.Now()
	if p.deeper == nil {
		set = p.update(f.agents, receivers, set, now)
	}
	for ; set != 0; set &= set - 1 {
		if a := f.agents[receivers[bits.TrailingZeros64(set)]]; r.Packet > p.of(a.node).newest {
			at := p.hold(a.node, r.Packet, len(a.entries))
			if at == len(a.entries) {
				a.entries = append(a.entries, Entry{Mark: r.Time - time.Second})
			}
			a.entries[at].Record, a.entries[at].Received = *r, now
		}
	}
}

// update is store for the usual case: news of a source that the vehicle knows. It returns the other cases.
func (p *lookup) update(agents []*agent, receivers []replay.Node, set uint64, now time.Duration) uint64 {
	r := p.record
	for left := set; left != 0; left &= left - 1 {
		i := bits.TrailingZeros64(left) & 63
		if h := &p.holdings[uint32(p.places[i])]; h.newest-1 < r.Packet-1 {
			p.shift(h, r.Packet)
			e := &agents[uint32(receivers[i])].entries[uint32(h.entry)]
			e.Record, e.Received = *r, now
			set &^= 1 << i
		}
	}
	return set
}
