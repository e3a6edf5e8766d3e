package replay

import (
	"math/bits"
	"slices"
	"time"

	"beaconry/replay/internal/kernel"
)

// listLife bounds the age of a list while anything moves, and so that of the
// hops in the awareness tables.
const listLife = time.Second

// A list is one vehicle's outgoing links, roughly nearest first. What every beacon
// reads of them is in the groups. An account is visited only when something changes.
type list struct {
	groups   []kernel.Group
	accounts []account
	view     []Link // empty until a channel asks for it
}

// at returns the group of link i, and its place there.
func (l *list) at(i int) (*kernel.Group, int) {
	return &l.groups[uint(i)/kernel.GroupSize], int(uint(i) % kernel.GroupSize)
}

func (l *list) peer(i int) Node {
	g, k := l.at(i)
	return Node(g.Peer[k])
}

// neighbours is a vehicle's list, and what says whether it still holds.
type neighbours struct {
	list
	// slots is an open hash table by peer. It is empty until find needs it, which
	// single-hop beaconing seldom does.
	slots []slot

	stale      bool
	unsettled  bool // waits in awareness.unsettled
	viewed     bool // the view is as new as the groups
	population int
	skin       float64
	builtDrift float64
	builtAt    time.Duration
	refreshed  time.Duration
}

type slot struct {
	peer Node
	link int32 // 1 + its index; 0 if the slot is free
}

// Links returns a vehicle's links with their present distances: all those within
// reach, and some beyond. The slice is valid until time passes.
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

// link returns the index of the link between two vehicles, or -1.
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

// find is link for a list that cannot be so old that a Node has passed on.
func (v *neighbours) find(peer Node) int {
	if len(v.slots) == 0 {
		v.hash()
	}
	for i := int(peer); ; i++ {
		if s := v.slots[i&(len(v.slots)-1)]; s.peer == peer || s.link == 0 {
			return int(s.link) - 1
		}
	}
}

func (v *neighbours) hash() {
	size := 2 << bits.Len(uint(len(v.accounts)))
	slots := slices.Grow(v.slots[:0], size)[:size]
	clear(slots)
	for link := range v.accounts {
		peer := v.peer(link)
		i := int(peer)
		for slots[i&(size-1)].link != 0 {
			i++
		}
		slots[i&(size-1)] = slot{peer, int32(link + 1)}
	}
	v.slots = slots
}

// A directory finds many links of one list faster than find. It is valid until the next is made.
type directory struct {
	at    []int // by peer: first plus the link's index; less if it is from an earlier directory
	first int
}

func (w *World) directory(l *list) directory {
	d := directory{w.places, w.placed + 1}
	for i := range l.groups {
		g, first := &l.groups[i], d.first+i*kernel.GroupSize
		for k, peer := range g.Peer[:g.Len] {
			d.at[peer] = first + k
		}
	}
	w.placed += len(l.accounts)
	return d
}

// find returns the index of the link to a peer, or a negative number.
func (d directory) find(peer Node) int { return d.at[peer] - d.first }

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
	moved := w.driftNow() - v.builtDrift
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
