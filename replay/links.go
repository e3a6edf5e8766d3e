package replay

import (
	"time"

	"beaconry/replay/internal/kernel"
)

// listLife bounds the age of a list while anything moves, and so that of the
// hops in the awareness tables.
const listLife = time.Second

// neighbours is a vehicle's list, and what says whether it still holds.
type neighbours struct {
	list

	stale      bool
	unsettled  bool // waits in awareness.unsettled
	viewed     bool // the view is as new as the groups
	population int
	skin       float64
	builtDrift float64
	builtAt    time.Duration
	refreshed  time.Duration
}

// Links returns a vehicle's links with their present distances: all those within reach,
// and some beyond, in no particular order. The slice is valid until time passes.
func (w *World) Links(n Node) []Link {
	w.update(n)
	return w.vehicles[n].links()
}

// Link returns the link between two vehicles as Links last left it, or nil.
func (w *World) Link(from, to Node) *Link {
	if i := w.link(from, to); i >= 0 {
		return &w.vehicles[from].links()[i]
	}
	return nil
}

// links brings the view up to date.
func (v *neighbours) links() []Link {
	if v.viewed {
		return v.view
	}
	if v.viewed = true; len(v.view) == 0 {
		v.view = append(v.view, make([]Link, len(v.accounts))...)
	}
	for i := range v.view {
		g, k := v.at(i)
		l := &v.view[i]
		l.Peer, l.Serial, l.Distance, l.Hop, l.Equipped = Node(g.Peer[k]), g.Serial(k), g.Distance[k], g.Hop[k], g.Radio[k] >= 0
	}
	return v.view
}

// link returns the index of the link between two vehicles, or -1. Unlike find, it
// serves for a list so old that a Node may have passed on.
func (w *World) link(from, to Node) int {
	v := w.vehicles[from]
	i := v.find(to)
	if i >= 0 {
		if g, k := v.at(i); g.Serial(k) != w.bodies[to].serial {
			return -1
		}
	}
	return i
}

// update refreshes a vehicle's links unless they are of this instant.
func (w *World) update(n Node) {
	v := w.vehicles[n]
	if w.bodies[n].present && (v.refreshed != w.now || v.stale || v.population != w.population) {
		w.refresh(n)
	}
}

func (w *World) refresh(n Node) {
	v := w.vehicles[n]
	v.refreshed, v.viewed = w.now, false
	moved := w.Drift() - v.builtDrift
	rebuild := v.stale || v.population != w.population || 2*moved > v.skin || moved > 0 && w.now-v.builtAt >= listLife
	if rebuild {
		w.rebuild(n)
		w.countHops(n, max(w.hopRange, w.awareness.hopRange(v.skin)))
	}
	if w.awareness != nil && w.now < w.scene.End { // frames under way at the end keep their bins
		w.awareness.classify(n, rebuild || moved > 0)
	} else if !rebuild && moved > 0 {
		x, y := w.Position(n)
		for i := range v.groups {
			v.groups[i].Measure(w.motions, w.clock, x, y, kernel.Bins{})
		}
	}
	if !rebuild && moved > 0 && w.hopRange > 0 {
		w.countHops(n, w.hopRange)
	}
}
