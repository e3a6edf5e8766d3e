package piggyback

import (
	"math"
	"math/rand/v2"
	"time"

	"beaconry/replay"
)

// The timers of an agent.
const (
	tick = iota
	jittered
)

// A beacon is a frame's payload. It holds the records that the wire format
// would, and of a coded field both: the receiver may read one only if it holds
// the other. codec.go has the bytes.
type beacon struct {
	own   Record
	plain []Record
	coded [][2]Record
	fleet *fleet
}

func (b *beacon) Recycle() { b.fleet.spare = append(b.fleet.spare, b) }

// An agent is the protocol in one vehicle.
type agent struct {
	View
	host     *replay.Host
	schedule schedule
	jitter   *rand.Rand
	counts   counts
	entered  time.Duration
}

func (a *agent) Timer(tag int) {
	c := a.Config
	if tag == tick {
		a.host.After(a.fleet.period, tick)
		if !a.schedule.due(c, a.host) {
			return
		}
		if c.Jitter > 0 {
			a.host.After(time.Duration(a.jitter.Int64N(int64(c.Jitter))), jittered)
			return
		}
	}
	a.send()
}

func (a *agent) send() {
	f := a.fleet
	a.now = a.host.Now()
	if f.strategy.Select == nil {
		a.countSent(0, 0, f.padded(size(0)))
		a.host.Beacon(f.padded(size(0)), nil)
		return
	}
	a.look()
	b := f.newBeacon()
	b.own, a.beacon, a.free, a.waited = a.Own, b, a.Config.C-1, 0
	if f.strategy.unlimited {
		a.free = len(a.memory.entries)
	}
	f.strategy.Select(&a.View)
	a.free = 0
	bytes := f.padded(size(len(b.plain) + len(b.coded)))
	a.countSent(len(b.plain)+2*len(b.coded), a.waited, bytes)
	a.host.Beacon(bytes, b)
}

// look makes the vehicle's own record, drops the entries beyond the horizon and
// the expiry, and works out where the others should be by now.
func (a *agent) look() {
	f, s, m := a.fleet, a.host.State(), &a.memory
	east, north := math.Sincos(s.Heading * math.Pi / 180)
	a.Own = Record{Source: a.Own.Source, Packet: a.Own.Packet + 1, Time: a.now,
		X: float32(s.X - f.originX), Y: float32(s.Y - f.originY), VX: float32(s.Speed * east), VY: float32(s.Speed * north)}
	count, perPeriod := len(m.entries), 1/float32(f.period.Seconds())
	for at := count - 1; at >= 0; at-- {
		e := &m.entries[at]
		age := float32(a.now-e.Time) * 1e-9
		x, y := e.at(a.now)
		dx, dy := x-a.Own.X, y-a.Own.Y
		e.Age, e.Distance = age*perPeriod, float32(math.Sqrt(float64(dx*dx+dy*dy)))
		e.Ahead, e.chosen = dx*float32(east)+dy*float32(north) > 0, false
		if e.Distance > f.horizon || age > f.expiry {
			m.remove(at)
		}
	}
	if len(m.entries) < count {
		m.reindex()
	}
	a.takeSides()
}

func (a *agent) Receive(f *replay.Frame) {
	b := f.Payload.(*beacon)
	a.now = a.host.Now()
	a.memory.put(&b.own, a.now)
	for i := range b.plain {
		a.read(&b.plain[i], b)
	}
	var decoded, useful int
	for i := range b.coded {
		ok, news := a.decode(&b.coded[i], b)
		if ok {
			decoded++
		}
		if news {
			useful++
		}
	}
	if len(b.coded) > 0 && a.now >= a.fleet.countFrom {
		a.counts.coded += len(b.coded)
		a.counts.decoded += decoded
		a.counts.useful += useful
	}
}

// decode reads a coded field if the vehicle holds one of its very records.
func (a *agent) decode(field *[2]Record, b *beacon) (ok, news bool) {
	x, y := &field[0], &field[1]
	s, t := a.memory.find(x.Source), a.memory.find(y.Source)
	if s.packet != x.Packet && t.packet != y.Packet && !a.holdsOlder(t, y) && !a.holdsOlder(s, x) {
		return false, false
	}
	newX, newY := x.Packet > s.packet, y.Packet > t.packet
	overhears := a.fleet.strategy.Overhear != nil
	if newX || overhears {
		news = a.read(x, b)
	}
	if newY || overhears {
		news = a.read(y, b) || news
	}
	return true, news
}

// holdsOlder covers the records that are not the newest in the table: older ones, and the vehicle's own.
func (a *agent) holdsOlder(s *slot, r *Record) bool {
	if r.Source == a.Own.Source {
		return int(a.Own.Packet-r.Packet) <= a.memory.depth
	}
	return a.memory.keptOlder(s, r.Packet)
}

// read takes in a forwarded record, and reports whether it was news.
func (a *agent) read(r *Record, b *beacon) bool {
	if r.Source == a.Own.Source {
		return false
	}
	f := a.fleet
	at, news := a.memory.put(r, a.now)
	if news {
		a.host.Learn(int(r.Source), r.Time, f.originX+float64(r.X), f.originY+float64(r.Y))
	}
	if f.strategy.Overhear != nil {
		f.strategy.Overhear(&a.View, &a.memory.entries[at], r, &b.own)
	}
	return news
}
