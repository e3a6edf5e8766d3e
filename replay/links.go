package replay

import (
	"math"
	"math/bits"
	"slices"
	"time"
)

// listLife bounds the age of a list while anything moves, and so that of the
// hops in the awareness tables.
const listLife = time.Second

// neighbours is one vehicle's outgoing links, roughly nearest first.
type neighbours struct {
	links []Link
	// slots is an open hash table by Peer, of 1 + the index in links. It is empty
	// until find needs it, which single-hop beaconing seldom does.
	slots []int32

	stale      bool
	unsettled  bool // waits in awareness.unsettled
	population int
	skin       float64
	builtDrift float64
	builtAt    time.Duration
	refreshed  time.Duration

	// For the awareness tallies.
	covered bool   // by Measure.X, and equipped
	last    record // in its last beacon that has ended
	beacons uint16 // how many were counted; it wraps

	// distant holds, by the receiver's serial number, what is known of this
	// vehicle beyond its list.
	distant     map[int32]record
	distantKept int // its size after the departed were last removed
}

type candidate struct {
	node     Node
	distance float32
}

// Links returns a vehicle's links with their present distances: all those within
// reach, and some beyond. The slice is valid until time passes.
func (w *World) Links(n Node) []Link {
	v := w.vehicles[n]
	if w.bodies[n].present && (v.refreshed != w.now || v.stale || v.population != w.population) {
		w.refresh(n)
	}
	return v.links
}

// Link returns the link between two vehicles as Links last left it, or nil.
func (w *World) Link(from, to Node) *Link {
	if l := w.vehicles[from].find(to); l != nil && l.Serial == w.bodies[to].serial {
		return l
	}
	return nil
}

// find is Link for a list that cannot be so old that a Node has passed on.
func (v *neighbours) find(peer Node) *Link {
	if len(v.slots) == 0 {
		v.hash()
	}
	for i := int(peer); ; i++ {
		at := v.slots[i&(len(v.slots)-1)]
		if at == 0 {
			return nil
		}
		if l := &v.links[at-1]; l.Peer == peer {
			return l
		}
	}
}

// A directory finds many links of one list faster than find. It is valid until the next is made.
type directory struct {
	links []Link
	at    []int32 // by Peer; stale unless that link has the peer
}

func (w *World) directory(links []Link) directory {
	at := w.places
	for i := range links {
		at[links[i].Peer] = int32(i)
	}
	return directory{links, at}
}

func (d directory) find(peer Node) *Link {
	if at := d.at[peer]; int(at) < len(d.links) && d.links[at].Peer == peer {
		return &d.links[at]
	}
	return nil
}

func (w *World) refresh(n Node) {
	v := w.vehicles[n]
	v.refreshed = w.now
	moved := w.driftNow() - v.builtDrift
	rebuild := v.stale || v.population != w.population || 2*moved > v.skin || moved > 0 && w.now-v.builtAt >= listLife
	if rebuild {
		w.rebuild(n)
		w.countHops(n, max(w.hopRange, w.awareness.hopRange(v.skin)))
	}
	if w.awareness != nil && w.now < w.scene.End { // frames under way at the end keep their bins
		w.awareness.classify(n, rebuild || moved > 0)
	} else if !rebuild && moved > 0 {
		w.measure(n)
	}
	if !rebuild && moved > 0 {
		w.countHops(n, w.hopRange)
	}
}

func (w *World) measure(n Node) {
	t, motions, links := w.seconds(w.now), w.motions, w.vehicles[n].links
	x, y := motions[n].at(t)
	for i := range links {
		links[i].Distance = motions[links[i].Peer].distance(t, x, y)
	}
}

// rebuild makes a vehicle's list anew. Links that remain keep their state.
func (w *World) rebuild(n Node) {
	v := w.vehicles[n]
	links, before := w.rebuilt[:0], w.directory(v.links)
	v.skin = min(skin, max(leastSkin, 2*w.topSpeed*listLife.Seconds()))
	for _, c := range w.candidates(n, w.reach+v.skin) {
		b := &w.bodies[c.node]
		if old := before.find(c.node); old != nil && old.Serial == b.serial {
			links = append(links, *old)
			old.Peer = nobody
		} else {
			links = append(links, Link{Peer: c.node, Serial: b.serial, knowledge: unknown})
			if w.awareness != nil {
				w.awareness.adopt(n, &links[len(links)-1])
			}
		}
		l := &links[len(links)-1]
		l.Distance, l.Equipped = c.distance, b.equipped
	}
	for i := range v.links {
		if l := &v.links[i]; l.Peer != nobody && w.awareness != nil {
			w.awareness.retire(n, l)
		}
	}
	w.rebuilt = links
	v.store(links)
	v.stale, v.population, v.builtDrift, v.builtAt = false, w.population, w.driftNow(), w.now
}

func (v *neighbours) store(links []Link) {
	if cap(v.links) < len(links) {
		v.links = make([]Link, 0, len(links)+len(links)/4)
	}
	v.links, v.slots = append(v.links[:0], links...), v.slots[:0]
}

func (v *neighbours) hash() {
	links := v.links
	size := 2 << bits.Len(uint(len(links)))
	v.slots = slices.Grow(v.slots[:0], size)[:size]
	clear(v.slots)
	for at := range links {
		i := int(links[at].Peer)
		for v.slots[i&(size-1)] != 0 {
			i++
		}
		v.slots[i&(size-1)] = int32(at + 1)
	}
}

// candidates returns the vehicles that belong in n's list. A counting sort puts
// them roughly in order of distance, which makes the branches of every later
// pass predictable.
func (w *World) candidates(n Node, radius float64) []candidate {
	t := w.seconds(w.now)
	x, y := w.motions[n].at(t)
	w.nearby = w.around(w.nearby[:0], x, y, radius)
	w.found = slices.Grow(w.found[:0], 2*len(w.nearby))
	found, furthest := w.found, float32(1)
	for _, m := range w.nearby {
		px, py := w.motions[m].at(t)
		if squared := (px-x)*(px-x) + (py-y)*(py-y); squared <= radius*radius && m != n {
			d := float32(math.Sqrt(float64(float32(squared))))
			if found = append(found, candidate{m, d}); d > furthest {
				furthest = d
			}
		}
	}
	const buckets = 128
	var starts [buckets + 1]int32
	scale := (buckets - 1) / furthest
	for _, c := range found {
		starts[int(c.distance*scale)+1]++
	}
	for b := range buckets {
		starts[b+1] += starts[b]
	}
	sorted := found[len(found) : 2*len(found)]
	for _, c := range found {
		b := int(c.distance * scale)
		sorted[starts[b]] = c
		starts[b]++
	}
	return sorted
}
