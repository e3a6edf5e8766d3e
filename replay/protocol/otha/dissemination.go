package otha

import (
	"time"

	"beaconry/replay"
	"beaconry/replay/protocol/internal/onboard"
	"beaconry/replay/protocol/internal/roadmap"
	"beaconry/replay/protocol/internal/trafficmap"
)

const (
	turnTag = onboard.TauTag + 1 + iota
	speedTag
	laneTag
)

// An agent holds both layers. This file is the dissemination layer.
type agent struct {
	*onboard.Unit
	config *Config
	host   *replay.Host

	turn      onboard.Alarm // to broadcast
	request   request       // what the turn is for
	floodFree time.Duration // the end of the flood-free period

	lane     roadmap.Place  // at the last check for events
	received trafficmap.Map // scratch
}

// A request asks the dissemination layer for a broadcast.
type request struct {
	source    bool // the vehicle has added a sample
	initiator bool
	answers   trafficmap.ID // the message that led to it, if any
	hops      int
}

func newAgent(c *Config, u *onboard.Unit, h *replay.Host) *agent {
	a := &agent{Unit: u, config: c, host: h, turn: onboard.NewAlarm(h, turnTag), floodFree: h.Now(),
		lane: u.Fix.Place, received: trafficmap.Map{ByLane: true}}
	if c.SpeedCheck > 0 {
		h.After(h.Phase(c.SpeedCheck), speedTag)
		h.After(h.Phase(laneCheck), laneTag)
	}
	return a
}

func (a *agent) Receive(f *replay.Frame) {
	switch p, side := a.Hear(f); {
	case side == roadmap.Behind:
		if !a.request.source && p.Answers == a.request.answers {
			a.turn.Stop()
		}
		if p.Flow.Start > a.Flow.Start && a.Passed(p) {
			a.ResetTau(p.Flow)
		}
	case side == roadmap.Ahead && !a.Seen(p.ID):
		a.Note(p.ID)
		if !a.merge(p) {
			return
		}
		source := a.update()
		a.Accepted(p)
		a.ResetTau(a.Flow)
		a.schedule(request{source: source, answers: p.ID, hops: p.Hops}, a.config.wait(source, a.Fix.Between(p.Sender.X, p.Sender.Y)))
	}
}

// schedule is the scheduler. A vehicle waits for one turn at a time, since it sends
// its latest map whatever led to that. A source keeps the turn that it has.
func (a *agent) schedule(r request, wait time.Duration) {
	if a.turn.On() && a.request.source {
		if r.hops > 0 {
			a.request.answers, a.request.hops, a.request.initiator = r.answers, r.hops, false
		}
		return
	}
	a.request = r
	a.turn.Set(max(wait, a.floodFree-a.Now()))
}

func (a *agent) Timer(tag int) {
	switch {
	case tag == speedTag:
		a.host.After(a.config.SpeedCheck, speedTag)
		a.event(true)
	case tag == laneTag:
		a.host.After(laneCheck, laneTag)
		a.event(false)
	case a.Tau.Rings(tag):
		a.Tau.Set(a.config.MIT)
		a.schedule(request{source: true}, 0)
		a.request.initiator, a.request.hops = true, 0
	case a.turn.Rings(tag) && a.Sense():
		a.broadcast()
	}
}

// broadcast is the message builder. A source's message gets an id of its own, so
// that nobody takes it for a duplicate.
func (a *agent) broadcast() {
	r := a.request
	a.prepare(r.initiator)
	id := r.answers
	if r.source {
		id = a.NewID()
	}
	a.floodFree = a.Now() + a.config.FFP
	a.Send(id, r.answers, r.hops)
}
