package piggyback

import (
	"time"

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
	f.holderTables[a.entries[last].Source].of(a.node).entry = int32(at)
	f.forget(a.entries[at].Source, a.node)
	a.entries[at], a.entries = a.entries[last], a.entries[:last]
}

// refile tells the holderTables of the entries that a strategy has moved.
func (a *agent) refile() {
	for at, source := range a.fleet.shownOrder {
		if now := a.entries[at].Source; now != source {
			a.fleet.holderTables[now].of(a.node).entry = int32(at)
		}
	}
}

// scan sets what a strategy reads of the entries, given the vehicle's heading, and
// drops those beyond the horizon and the expiry. Each product is converted, so that
// no processor fuses it with the sum.
func (a *agent) scan(east, north float32) {
	f, now, x, y := a.fleet, a.now, a.Own.X, a.Own.Y
	entries, perPeriod, horizon, expiry := a.entries, 1/float32(f.period.Seconds()), f.horizon, f.expiry
	for i := len(entries) - 1; i >= 0; i-- { // backwards, since the last entry fills a gap
		e := &entries[i]
		age := float32(now-e.Time) * 1e-9
		dx, dy := e.X+float32(e.VX*age)-x, e.Y+float32(e.VY*age)-y
		e.Age, e.Distance = age*perPeriod, kernel.Root(float32(dx*dx)+float32(dy*dy))
		e.Ahead, e.chosen = float32(dx*east)+float32(dy*north) > 0, false
		if e.Distance > horizon || age > expiry {
			a.drop(i)
		}
	}
}
