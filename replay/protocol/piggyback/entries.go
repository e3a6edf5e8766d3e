package piggyback

import (
	"math/bits"
	"time"
	"unsafe"

	"beaconry/replay/internal/kernel"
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

// drop removes the entry at an index, and moves the last one there.
func (a *agent) drop(at int) {
	f, last := a.fleet, len(a.entries)-1
	f.ledgers[a.entries[last].Source].of(a.node).Value = int32(at)
	f.forget(a.entries[at].Source, a.node)
	a.entries[at], a.entries = a.entries[last], a.entries[:last]
}

// refile tells the ledgers of the entries that a strategy has moved.
func (a *agent) refile() {
	for at, source := range a.fleet.lent {
		if now := a.entries[at].Source; now != source {
			a.fleet.ledgers[now].of(a.node).Value = int32(at)
		}
	}
}

// see sets what a strategy reads of the entries, and drops those beyond the horizon and the expiry.
func (a *agent) see(eye *kernel.Eye) {
	tracks := unsafe.Slice((*kernel.Track)(unsafe.Pointer(unsafe.SliceData(a.entries))), len(a.entries))
	for end := len(tracks); end > 0; end -= 64 { // backwards, since the last entry fills a gap
		start := max(0, end-64)
		for set := eye.See(tracks[start:end]); set != 0; set &^= 1 << (bits.Len64(set) - 1) {
			a.drop(start + bits.Len64(set) - 1)
		}
	}
}
