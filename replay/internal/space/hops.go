package space

import (
	"slices"

	"beaconry/replay/internal/kernel"
)

// countHops sets the hops of n's links out to a distance: 1 plus the
// vehicles whose body crosses the line between the two fronts.
func (s *Space) countHops(n Node, within float64) {
	if within == 0 {
		return
	}
	v := s.Vehicles[n]
	if s.platoon {
		for i := range v.Len {
			g, k := v.At(i)
			ranks := g.Serial(k) - s.Bodies[n].Serial
			s.setHop(n, i, uint16(max(ranks, -ranks)))
		}
		return
	}
	order := s.nearestFirst(&v.List, float32(within))
	for ; len(order) > 0 && order[0].Distance < 1e-6; order = order[1:] {
		s.setHop(n, int(order[0].Link), 1)
	}
	x, y := s.Position(n)
	if s.HasUnits {
		order = s.countUnitHops(n, order, x, y)
	}
	for i, hidden := range s.lineOfSight.Count(order, s.Motions, s.Shapes, s.clock.Seconds, x, y, DefaultWidth/2) {
		if o := &order[i]; o.Hop != uint16(1+hidden) {
			s.setHop(n, int(o.Link), uint16(1+hidden))
		}
	}
}

// countUnitHops takes the roadside units out of some targets, and counts for each the vehicles that are nearer.
func (s *Space) countUnitHops(n Node, order []kernel.Target, x, y float64) (vehicles []kernel.Target) {
	vehicles = order[:0]
	for _, o := range order {
		if vehicles = append(vehicles, o); s.Bodies[o.Peer].Unit {
			hidden := s.lineOfSight.Count(vehicles, s.Motions, s.Shapes, s.clock.Seconds, x, y, DefaultWidth/2)
			vehicles = vehicles[:len(vehicles)-1]
			s.setHop(n, int(o.Link), uint16(1+hidden[len(vehicles)]))
		}
	}
	return vehicles
}

func (s *Space) setHop(n Node, i int, hop uint16) {
	if g, k := s.Vehicles[n].At(i); g.Hop[k] != hop {
		if g.Hop[k] = hop; g.Bin[k] != kernel.OutOfScope {
			s.Observer.HopChanged(n, i)
		}
	}
}

// nearestFirst sorts the links within a distance by insertion, since they are nearly in order.
func (s *Space) nearestFirst(l *List, within float32) []kernel.Target {
	s.order = slices.Grow(s.order[:0], len(l.order))
	order, count := s.order[:len(l.order)], 0
	for _, link := range l.order {
		g, k := l.At(int(link))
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
