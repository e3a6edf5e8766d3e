package trafficfilter

import (
	"slices"
	"time"

	"beaconry/replay"
	"beaconry/replay/protocol/internal/onboard"
	"beaconry/replay/protocol/internal/roadmap"
	"beaconry/replay/protocol/internal/trafficmap"
)

const turnTag = onboard.TauTag + 1

// An agent is the paper's state machine. It waits between calls, processes in
// Receive and broadcasts in Timer.
type agent struct {
	*onboard.Unit
	config *Config

	turn      onboard.Alarm // to rebroadcast
	flood     trafficmap.ID // the one that the turn is for
	hops      int
	release   time.Duration // from when its turn is counted
	floodFree time.Duration // the end of the flood-free period
}

func (a *agent) Receive(f *replay.Frame) {
	switch p, side := a.Hear(f); {
	case side == roadmap.Behind && (a.Seen(p.ID) || a.Passed(p)):
		if p.ID == a.flood {
			a.turn.Stop() // the flood has passed
		}
		a.ResetTau(p.Flow)
	case side == roadmap.Ahead && !a.Seen(p.ID):
		a.Note(p.ID)
		a.process(p, a.Now() < a.floodFree)
		a.Accepted(p)
		a.ResetTau(p.Flow)
		a.schedule(p)
	}
}

// process is the external estimator. A map that is collected in the flood-free
// period is summarised with the one before: that keeps what lies beyond its reach.
func (a *agent) process(p *onboard.Packet, collecting bool) {
	var earlier []trafficmap.Entry
	if collecting {
		a.Map.Measure(a.View, 0)
		earlier = slices.Clone(a.Map.Entries)
	}
	a.Flow, a.Map.Entries = p.Flow, append(a.Map.Entries[:0], p.Map.Entries...)
	a.Map.Measure(a.View, a.config.Range)
	for _, e := range earlier {
		if n := len(a.Map.Entries); n == 0 || e.Ahead > a.Map.Entries[n-1].Ahead {
			a.Map.Entries = append(a.Map.Entries, e)
		}
	}
	a.Map.Drop(func(e trafficmap.Entry) bool { return e.Ahead > a.config.Horizon })
	a.Map.Capture(&a.config.Filter, a.Fix, a.Now())
	a.Map.Reduce(&a.config.Filter)
	a.Map.Cut(a.config.MaxEntries)
}

// schedule sets the vehicle's turn. The first flood in a flood-free period is held
// for that period, and any that follow it meanwhile leave as one with it.
func (a *agent) schedule(p *onboard.Packet) {
	now := a.Now()
	switch {
	case now >= a.floodFree:
		a.release = now
	case now >= a.release:
		a.release = now + a.config.FFP
	}
	a.flood, a.hops, a.floodFree = p.ID, p.Hops, a.release+a.config.FFP
	a.turn.Set(a.release - now + a.config.wait(a.Fix.Between(p.Sender.X, p.Sender.Y)))
}

func (a *agent) Timer(tag int) {
	switch {
	case a.turn.Rings(tag):
		if a.Sense() {
			a.Send(a.flood, a.flood, a.hops)
			a.ResetTau(a.Flow)
		}
	case a.Tau.Rings(tag):
		if !a.Sense() || a.turn.On() {
			a.Tau.Set(a.config.MIT)
			return
		}
		a.Initiate()
		a.flood, a.release, a.floodFree = a.NewID(), a.Now(), a.Now()+a.config.FFP
		a.Send(a.flood, a.flood, 0)
	}
}
