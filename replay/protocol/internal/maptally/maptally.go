// Package maptally sets the vehicles' TrafficMaps beside the ground truth.
//
// As in the papers, maps are judged at a collector: the last equipped vehicle of a
// road on which traffic enters. The Congestion Assistant is judged in every equipped
// vehicle. Each count takes time in proportion to the vehicles present.
package maptally

import (
	"time"

	"beaconry/replay"
	"beaconry/replay/protocol/internal/assistant"
	"beaconry/replay/protocol/internal/roadmap"
	"beaconry/replay/protocol/internal/trafficmap"
)

// Settings are the protocol's, as far as the tallies need them.
type Settings struct {
	ByLane         bool
	Range, Horizon float64
	Period         time.Duration // between floods
	Snapshots      int
	Assistant      assistant.Settings
}

// tick is the time between two looks at the whole road.
const tick = 500 * time.Millisecond

// Tallies are those of one replication.
type Tallies struct {
	Settings
	w      *replay.World
	roads  *roadmap.Map
	probes []*Probe // by Node

	truth   truth
	judged  []*judgedRoad
	floods  map[int]*flood // by road: the newest that began at its front
	scratch trafficmap.Map
	tables
	snapshots int // taken so far
}

// A Probe follows one equipped vehicle.
type Probe struct {
	t         *Tallies
	node      replay.Node
	own       *trafficmap.Map
	gone      bool
	received  time.Duration // when its map was last renewed, by a message or a flow of its own
	initiator bool          // it was the latter
	trail     Trail
	approach
}

// Start adds the tallies to a replication.
func Start(w *replay.World, roads *roadmap.Map, s Settings) *Tallies {
	t := &Tallies{Settings: s, w: w, roads: roads, floods: map[int]*flood{}, tables: newTables(w)}
	t.truth.byRoad = make([][]vehicle, roads.Roads())
	w.At(w.Now()+tick/2, replay.HandlerFunc(t.tick), 0)
	w.AtEnd(t.warn)
	return t
}

func (t *Tallies) tick(int) {
	t.w.At(t.w.Now()+tick, replay.HandlerFunc(t.tick), 0)
	t.count()
	t.findCollectors()
	snapshot := t.snapshotDue()
	for _, p := range t.judged {
		if t.w.Counting() {
			t.watch(p, snapshot)
		}
	}
	t.advise(snapshot)
}

// snapshotDue spreads the snapshots evenly over the counted time.
func (t *Tallies) snapshotDue() bool {
	from, to := t.w.Window()
	due := from + (to-from)/time.Duration(t.Snapshots+1)*time.Duration(t.snapshots+1)
	if t.w.Seed().Replication != 0 || t.snapshots == t.Snapshots || t.w.Now() < due {
		return false
	}
	t.snapshots++
	return true
}

func (t *Tallies) warn() {
	if c := &t.truth; c.offRoad > c.onRoad/20 {
		t.w.Warn("vehicles spent over 5%% of their time on no road of the map, where they take no part in the protocol and are not counted; check that the network belongs to the trace")
	}
	if t.summary.Sums[speedError].Weight == 0 {
		t.w.Warn("no TrafficMap reached the last vehicle of a road in a replication; check density, equipment, measure.x and the channel's range")
	}
}

// Enter starts to follow a vehicle and its map.
func (t *Tallies) Enter(h *replay.Host, own *trafficmap.Map) *Probe {
	p := &Probe{t: t, node: h.Node(), own: own, received: h.Now()}
	for len(t.probes) <= int(p.node) {
		t.probes = append(t.probes, nil)
	}
	t.probes[p.node] = p
	return p
}

// Leave ends that.
func (p *Probe) Leave() { p.gone, p.t.probes[p.node] = true, nil }

// Sent counts a message, and returns the trail to pass to its receivers' probes.
func (p *Probe) Sent(entries int) Trail {
	if t := p.t; t.w.Counting() {
		t.summary.Add(sendRate, 1, 0)
		for size, row := range t.sizes {
			row.Add(0, is(size == entries), 1)
		}
	}
	return p.trail
}

// Received counts a message that has been worked into the vehicle's map.
func (p *Probe) Received(trail Trail, hops int) {
	p.received, p.initiator = p.t.w.Now(), false
	p.reach(trail, hops)
	for _, road := range p.t.judged {
		if road.last == p {
			road.collector = p
			p.t.collect(road)
		}
	}
}

// measured returns a vehicle's map with its distances as they are now. It is
// valid until the next call.
func (t *Tallies) measured(p *Probe, v roadmap.View) *trafficmap.Map {
	t.scratch.ByLane, t.scratch.Entries = t.ByLane, append(t.scratch.Entries[:0], p.own.Entries...)
	t.scratch.Measure(v, 0)
	return &t.scratch
}

func is(b bool) float64 {
	if b {
		return 1
	}
	return 0
}
