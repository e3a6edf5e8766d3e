package piggyback

import (
	"math"
	"math/rand/v2"
	"time"

	"beaconry/replay"
	"beaconry/replay/internal/kernel"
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
	node     replay.Node
	host     *replay.Host
	schedule schedule
	jitter   *rand.Rand
	counts   counts
	entered  time.Duration
	me       *scriptVehicle
}

func (a *agent) Timer(tag int) {
	c := a.Config
	if tag == tick && c.RateRule == "" {
		pause := a.fleet.period
		if c.Generation == "sae" {
			pause = a.schedule.sae.next(a.nearby())
		}
		a.host.After(pause, tick)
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
		a.schedule.bytes = f.padded(size(0))
		a.countSent(0, 0, a.schedule.bytes)
		a.host.Beacon(a.schedule.bytes, nil)
		return
	}
	a.prepare()
	b := f.newBeacon()
	b.own, a.beacon, a.free, a.waited = a.Own, b, a.Config.C-1, 0
	if f.strategy.unlimited {
		a.free = len(a.entries)
	}
	f.shownOrder, f.sending = f.shownOrder[:0], a
	f.strategy.Select(&a.View)
	a.refile()
	if a.free = 0; a.Config.RateRule != "" {
		a.host.After(a.ruledPause(), tick)
	}
	a.schedule.bytes = f.padded(size(len(b.plain) + len(b.coded)))
	a.countSent(len(b.plain)+2*len(b.coded), a.waited, a.schedule.bytes)
	a.host.Beacon(a.schedule.bytes, b)
}

// prepare makes the vehicle's own record, drops the entries beyond the horizon and
// the expiry, and works out where the others should be by now.
func (a *agent) prepare() {
	if len(a.fleet.agents) > kernel.Cached {
		kernel.Prefetch(a.entries)
	}
	f, s := a.fleet, a.host.State()
	east, north := math.Sincos(s.Heading * math.Pi / 180)
	a.Own = Record{Source: a.Own.Source, Packet: a.Own.Packet + 1, Time: a.now,
		X: float32(s.X - f.originX), Y: float32(s.Y - f.originY), VX: float32(s.Speed * east), VY: float32(s.Speed * north)}
	f.holderTable(a.Own.Source).hold(a.node, a.Own.Packet, -1)
	a.scan(float32(east), float32(north))
	a.sided, a.paired = false, false
}

func (a *agent) Leave() {
	for len(a.entries) > 0 {
		a.drop(len(a.entries) - 1)
	}
	if a.Own.Packet > 0 {
		a.fleet.forget(a.Own.Source, a.node)
	}
	a.fleet.agents[a.node] = nil
	a.tally()
}
