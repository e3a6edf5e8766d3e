package replay

import "beaconry/replay/internal/kernel"

// A sight is a link, and how far it goes.
type sight struct {
	distance float32
	link     int32
}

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
			if ranks := g.Serial(k) - w.bodies[n].serial; g.Hop[k] != uint16(max(ranks, -ranks)) {
				w.setHop(&s, i, uint16(max(ranks, -ranks)))
			}
		}
		return
	}
	order := w.nearestFirst(&s.list, float32(within))
	for ; len(order) > 0 && order[0].distance < 1e-6; order = order[1:] {
		w.setHop(&s, int(order[0].link), 1)
	}
	t, motions, bodies, sights := w.clock, w.motions, w.bodies, &w.sights
	x, y := w.Position(n)
	sights.Reset(len(order))
	for i, o := range order {
		peer := s.peer(int(o.link))
		px, py := motions[peer].At(t)
		b := &bodies[peer]
		sights.Set(i, float32(px-x), float32(py-y), o.distance, b.east, b.north, b.length)
	}
	sights.Count(DefaultWidth / 2)
	for i, o := range order {
		if g, k := s.at(int(o.link)); g.Hop[k] != uint16(1+sights.Hidden(i)) {
			w.setHop(&s, int(o.link), uint16(1+sights.Hidden(i)))
		}
	}
}

func (w *World) setHop(s *source, i int, hop uint16) {
	g, k := s.at(i)
	if g.Hop[k] = hop; g.Bin[k] != outOfScope {
		w.awareness.reassign(s, i, g.Bin[k])
	}
}

// nearestFirst sorts by insertion, since links are nearly in order.
func (w *World) nearestFirst(l *list, within float32) []sight {
	order := w.order[:0]
	for i := range l.groups {
		g := &l.groups[i]
		for k, distance := range g.Distance[:g.Len] {
			if distance > within {
				continue
			}
			next, at := sight{distance, int32(i*kernel.GroupSize + k)}, len(order)
			for order = append(order, next); at > 0 && order[at-1].distance > distance; at-- {
				order[at] = order[at-1]
			}
			order[at] = next
		}
	}
	w.order = order
	return order
}
