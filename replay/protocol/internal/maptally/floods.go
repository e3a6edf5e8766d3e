package maptally

import (
	"slices"
	"time"

	"beaconry/replay"
	"beaconry/replay/protocol/internal/roadmap"
)

// A flood is a map that began at the front of a road. Its addressees are the equipped
// vehicles that had its origin ahead of them then, within the horizon.
type flood struct {
	road       int
	start      time.Duration
	addressees []*Probe // the furthest last
	arrivals   map[*Probe]arrival
}

type arrival struct {
	delay time.Duration
	hops  int
}

// A Trail lists the floods whose news a message carries, whatever ids it has had
// on the way. It is no part of the message, and is never changed in place.
type Trail []*flood

// minDeadline is the least time that a flood is given to arrive.
const minDeadline = 3 * time.Second

// Initiated counts a flow that the vehicle has started. Flows from one front within
// half a period are one flood, since vehicles abreast may start one each.
func (p *Probe) Initiated(at roadmap.Fix) {
	t, now := p.t, p.t.w.Now()
	p.trail, p.received, p.initiator = nil, now, true
	if !t.truth.taken {
		t.count()
		t.findCollectors()
	}
	if !t.w.Counting() || !t.front(at) {
		return
	}
	f := t.floods[at.Road]
	if f == nil || now-f.start >= t.Period/2 {
		f = &flood{road: at.Road, start: now, addressees: t.addressees(at.Place), arrivals: map[*Probe]arrival{}}
		t.floods[at.Road] = f
		t.w.At(now+max(t.Period, minDeadline), replay.HandlerFunc(func(int) { t.close(f) }), 0)
	}
	p.reach(Trail{f}, 0)
}

// front reports whether a collector can drive to a place, and no equipped vehicle
// was more than the range beyond it when the vehicles were last listed.
func (t *Tallies) front(at roadmap.Fix) bool {
	for _, s := range t.roads.View(at.Place, false).Stretches(t.Horizon) {
		for _, v := range slices.Backward(t.truth.on(s, t.Horizon)) {
			if v.probe != nil && !v.probe.gone && s.Distance(v.S) > t.Range {
				return false
			}
		}
	}
	return slices.ContainsFunc(t.judged, func(p *judgedRoad) bool {
		_, ok := t.roads.View(roadmap.Place{Road: p.road}, t.ByLane).Distance(at.Place)
		return ok
	})
}

func (t *Tallies) addressees(origin roadmap.Place) (probes []*Probe) {
	t.count()
	furthest, last := 0.0, 0
	for _, road := range t.truth.occupied {
		for _, v := range t.truth.byRoad[road] {
			if d, ok := t.roads.View(v.Place, t.ByLane).Distance(origin); ok && v.probe != nil && d > 0 && d <= t.Horizon {
				if probes = append(probes, v.probe); d > furthest {
					furthest, last = d, len(probes)-1
				}
			}
		}
	}
	if n := len(probes); n > 0 {
		probes[last], probes[n-1] = probes[n-1], probes[last]
	}
	return probes
}

// reach notes the floods that are new to a vehicle. It passes on the newest of each road.
func (p *Probe) reach(trail Trail, hops int) {
	for _, f := range trail {
		if _, known := f.arrivals[p]; known || f.arrivals == nil {
			continue
		}
		f.arrivals[p] = arrival{p.t.w.Now() - f.start, hops}
		if !slices.ContainsFunc(p.trail, func(old *flood) bool { return old.road == f.road && old.start > f.start }) {
			p.trail = append(slices.DeleteFunc(slices.Clone(p.trail), func(old *flood) bool { return old.road == f.road || old.arrivals == nil }), f)
		}
	}
}

// close counts a flood at its deadline. Vehicles that left without it do not count.
func (t *Tallies) close(f *flood) {
	for i, p := range f.addressees {
		a, reached := f.arrivals[p]
		if p.gone && !reached {
			continue
		}
		if t.summary.Add(coverage, is(reached), 1); i < len(f.addressees)-1 {
			continue
		}
		t.summary.Add(floods, 1, 1)
		if t.summary.Add(reachability, is(reached), 1); reached {
			t.summary.Add(delay, a.delay.Seconds(), 1)
			t.summary.Add(hopCount, float64(a.hops), 1)
		}
	}
	f.addressees, f.arrivals = nil, nil
}
