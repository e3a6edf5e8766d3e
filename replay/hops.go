package replay

import (
	"slices"

	"beaconry/replay/internal/kernel"
)

// countHops sets the hops of n's links out to a distance: 1 plus the nearer
// vehicles whose body covers the peer's bearing.
func (w *World) countHops(n Node, within float64) {
	if within == 0 {
		return
	}
	s := w.source(n)
	if w.scene.Platoon > 0 {
		for i := range s.accounts {
			g, k := s.at(i)
			ranks := g.Serial(k) - w.bodies[n].serial
			w.setHop(&s, i, uint16(max(ranks, -ranks)))
		}
		return
	}
	order := w.nearestFirst(&s.list, float32(within))
	for ; len(order) > 0 && order[0].Distance < 1e-6; order = order[1:] {
		w.setHop(&s, int(order[0].Link), 1)
	}
	x, y := w.Position(n)
	for i, hidden := range w.sights.Count(order, w.motions, w.shapes, w.clock, x, y, DefaultWidth/2) {
		if o := &order[i]; o.Hop != uint16(1+hidden) {
			w.setHop(&s, int(o.Link), uint16(1+hidden))
		}
	}
}

func (w *World) setHop(s *source, i int, hop uint16) {
	if g, k := s.at(i); g.Hop[k] != hop {
		if g.Hop[k] = hop; g.Bin[k] != outOfScope {
			w.awareness.reassign(s, i, g.Bin[k])
		}
	}
}

// nearestFirst sorts the links within a distance by insertion, since they are nearly in order.
func (r *room) nearestFirst(l *list, within float32) []kernel.Sight {
	r.order = slices.Grow(r.order[:0], len(l.order))
	order, count := r.order[:len(l.order)], 0
	for _, link := range l.order {
		g, k := l.at(int(link))
		distance := g.Distance[k]
		if distance > within {
			continue
		}
		at := count
		for count++; at > 0 && order[at-1].Distance > distance; at-- {
			order[at] = order[at-1]
		}
		o := &order[at]
		o.Distance, o.Peer, o.Link, o.Hop = distance, g.Peer[k], link, g.Hop[k]
	}
	return order[:count]
}
