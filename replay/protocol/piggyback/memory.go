package piggyback

import (
	"math"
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

// drop removes the entry at an index, and moves the last one there.
func (a *agent) drop(at int) {
	f, last := a.fleet, len(a.entries)-1
	f.ledgers[a.entries[last].Source].of(a.node).entry = int32(at)
	f.forget(a.entries[at].Source, a.node)
	a.entries[at], a.entries = a.entries[last], a.entries[:last]
}

// An eye is a vehicle that looks at its table.
type eye struct {
	now                        time.Duration
	x, y, east, north          float32
	perPeriod, horizon, expiry float32
}

// update sets what a strategy reads of the entries, from the last to the first. It
// stops at one that is to be dropped, and returns its index, or -1.
func (v *eye) update(entries []Entry) int {
	for at := len(entries) - 1; at >= 0; at-- {
		e := &entries[at]
		age := float32(v.now-e.Time) * 1e-9
		x, y := e.at(v.now)
		dx, dy := x-v.x, y-v.y
		distance := float32(math.Sqrt(float64(dx*dx + dy*dy)))
		if distance > v.horizon || age > v.expiry {
			return at
		}
		e.Age, e.Distance, e.Ahead, e.chosen = age*v.perPeriod, distance, dx*v.east+dy*v.north > 0, false
	}
	return -1
}
