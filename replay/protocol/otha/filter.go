package otha

import (
	"beaconry/replay/protocol/internal/onboard"
	"beaconry/replay/protocol/internal/trafficmap"
)

// This file is the traffic filter layer.

// merge takes in the entries of a packet that lie on roads within reach, and
// reports whether there were any. What a flow's initiator has erased of its road
// is erased here too, whichever of the two maps has the newer flow.
func (a *agent) merge(p *onboard.Packet) bool {
	a.received.Entries = append(a.received.Entries[:0], p.Map.Entries...)
	a.received.Measure(a.View, a.config.Range)
	if len(a.received.Entries) == 0 {
		return false
	}
	a.measure()
	a.Map.Merge(&a.received)
	for _, flow := range [2]trafficmap.Flow{a.Flow, p.Flow} {
		a.Map.Drop(func(e trafficmap.Entry) bool { return e.Road == flow.Origin.Road && e.Time < flow.Start })
	}
	if p.Flow.Start >= a.Flow.Start || p.Flow.Origin.Road != a.Flow.Origin.Road {
		a.Flow = p.Flow
	}
	return true
}

// measure drops the entries that are out of reach or too old. It keeps those just
// passed, since they still lie ahead of the vehicles that hear this one.
func (a *agent) measure() {
	a.Map.Measure(a.View, a.config.Range)
	oldest := a.Now() - a.config.Lifetime
	a.Map.Drop(func(e trafficmap.Entry) bool { return e.Time < oldest })
}

// update reduces the map, adds or averages the vehicle's own speed, and reports
// whether it added a sample.
func (a *agent) update() bool {
	a.Map.Reduce(&a.config.Filter)
	added := a.Map.Capture(&a.config.Filter, a.Fix, a.Now())
	a.Map.Thin(a.config.MaxEntries, a.config.JamSpeed)
	return added
}

// event is the event path. It runs when the speed is to be checked, and when the
// vehicle is found in another lane or on another road. A vehicle that has no map
// yet goes on listening.
func (a *agent) event(speedCheck bool) {
	if !a.Sense() {
		return
	}
	moved := a.Fix.Road != a.lane.Road || a.Fix.Lane != a.lane.Lane
	a.lane = a.Fix.Place
	if len(a.Map.Entries) == 0 || !speedCheck && !moved {
		return
	}
	if a.measure(); a.update() {
		a.schedule(request{source: true}, 0)
	}
}

// prepare brings the map up to date just before it is sent.
func (a *agent) prepare(initiator bool) {
	a.measure()
	if initiator {
		a.Initiate()
		a.Map.Thin(a.config.MaxEntries, a.config.JamSpeed)
	}
}
