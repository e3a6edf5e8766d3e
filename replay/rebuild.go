package replay

import (
	"slices"

	"beaconry/replay/internal/kernel"
)

// rebuild brings a vehicle's list in line with who is near. Links that remain keep their state.
func (w *World) rebuild(n Node) {
	v := w.vehicles[n]
	v.skin = min(skin, max(leastSkin, 2*w.topSpeed*listLife.Seconds()))
	radius := w.reach + v.skin
	limit := float32(radius * radius)
	w.dropLinks(n, limit)
	w.addLinks(n, radius, limit)
	w.sortLinks(&v.list)
	v.stale, v.population, v.builtDrift, v.builtAt = false, w.population, w.Drift(), w.now
}

// dropLinks removes the links whose peer has left, or whose squared distance
// exceeds a limit. It sets the distances of the others.
func (w *World) dropLinks(n Node, limit float32) {
	s := w.source(n)
	x, y := w.Position(n)
	for i := len(s.groups) - 1; i >= 0; i-- { // backwards, since the last link fills a gap
		g := &s.groups[i]
		kept := g.MeasureSquared(w.motions, w.clock, x, y, limit) &^ w.departed(g)
		for set := g.All() &^ kept; set != 0; set &^= 1 << last(set) {
			link := i*kernel.GroupSize + last(set)
			if w.awareness != nil {
				w.awareness.retire(&s, link)
			}
			s.remove(link)
		}
	}
}

// departed returns the links whose peer has left, and notes if another has got a radio.
func (w *World) departed(g *kernel.Group) (set uint64) {
	radios := w.radios
	for k, peer := range g.Peer[:g.Len] {
		switch radios[peer] {
		case g.Radio[k]:
		case ^g.Radio[k]:
			g.Radio[k] = radios[peer]
		default:
			set |= 1 << k
		}
	}
	return set
}

// addLinks links a vehicle to those whose squared distance is within a limit.
func (w *World) addLinks(n Node, radius float64, limit float32) {
	v := w.vehicles[n]
	x, y := w.Position(n)
	w.nearby = w.around(w.nearby[:0], x, y, radius)
	strangers := w.strangers(&v.list, w.nearby)
	w.squares = w.SquaredDistances(w.squares[:0], n, strangers)
	count := kernel.KeepWithin(strangers, w.squares, limit)
	v.reserve(count)
	for i, peer := range strangers[:count] {
		if peer != n {
			v.add(peer, w.radios[peer], kernel.Root(w.squares[i]), v.distant.recall(w.bodies[peer].serial))
		}
	}
	if len(v.groups) > 0 {
		v.groups[len(v.groups)-1].Pad()
	}
}

// sortLinks puts a list's order roughly right, by a counting sort.
func (w *World) sortLinks(l *list) {
	const buckets = 128
	furthest := float32(w.reach + skin)
	if w.reach > maxBucketed {
		furthest = 1
		for i := range l.accounts {
			g, k := l.at(i)
			furthest = max(furthest, g.Distance[k])
		}
	}
	var starts [256]int32
	scale := (buckets - 1) / furthest
	for i := range l.groups {
		for _, d := range l.groups[i].Distance[:l.groups[i].Len] {
			starts[uint8(int32(d*scale))]++
		}
	}
	var sum int32
	for b, count := range starts[:buckets] {
		starts[b], sum = sum, sum+count
	}
	order := slices.Grow(l.order[:0], len(l.accounts))[:len(l.accounts)]
	for i := range l.groups {
		link := int32(i * kernel.GroupSize)
		for _, d := range l.groups[i].Distance[:l.groups[i].Len] {
			at := &starts[uint8(int32(d*scale))]
			order[*at] = link
			*at++
			link++
		}
	}
	l.order = order
}

// maxBucketed is the reach, in metres, up to which traffic can be taken to fill it.
const maxBucketed = 1000
