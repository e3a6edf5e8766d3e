package space

import (
	"math/bits"
	"slices"

	"beaconry/replay/internal/kernel"
)

// rebuild brings a vehicle's list in line with who is near. Links that remain keep their state.
func (s *Space) rebuild(n Node) {
	v := s.Vehicles[n]
	v.margin = min(maxMargin, max(minMargin, 2*s.topSpeed*ListLife.Seconds()))
	radius := s.reach + v.margin
	limit := float32(radius * radius)
	s.dropLinks(n, limit)
	s.addLinks(n, radius, limit)
	s.sortLinks(&v.List)
	v.stale, v.population, v.builtDrift, v.BuiltAt = false, s.population, s.Drift(), s.clock.Now
}

// dropLinks removes the links whose peer has left, or whose squared distance
// exceeds a limit. It sets the distances of the others.
func (s *Space) dropLinks(n Node, limit float32) {
	v := s.Vehicles[n]
	x, y := s.Position(n)
	for i := len(v.Groups) - 1; i >= 0; i-- { // backwards, since the last link fills a gap
		g := &v.Groups[i]
		kept := g.MeasureSquared(s.Motions, s.clock.Seconds, x, y, limit) &^ s.departed(g)
		for set := g.All() &^ kept; set != 0; set &^= 1 << kernel.Last(set) {
			link := i*kernel.GroupSize + kernel.Last(set)
			if s.Observed(n) {
				s.Observer.Unlinking(n, link)
			}
			v.remove(link)
		}
	}
}

// departed returns the links whose peer has left, and notes if another has got a radio.
func (s *Space) departed(g *kernel.Group) (set uint64) {
	radios := s.radios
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
func (s *Space) addLinks(n Node, radius float64, limit float32) {
	v := s.Vehicles[n]
	x, y := s.Position(n)
	s.nearby = s.around(s.nearby[:0], x, y, radius)
	others := s.unlinked(&v.List, s.nearby)
	s.squares = s.SquaredDistances(s.squares[:0], n, others)
	count := kernel.KeepWithin(others, s.squares, limit)
	v.reserve(count)
	for i, peer := range others[:count] {
		if peer != n {
			v.add(peer, s.radios[peer], kernel.Root(s.squares[i]))
		}
	}
	if len(v.Groups) > 0 {
		v.Groups[len(v.Groups)-1].Pad()
	}
	if s.Observed(n) {
		s.Observer.Linked(n)
	}
}

// unlinked keeps, in place, the nodes to which a list has no link.
func (s *Space) unlinked(l *List, nodes []Node) []Node {
	s.pass++
	stamps, pass := s.stamps, s.pass
	for i := range l.Groups {
		for _, peer := range l.Groups[i].Peer[:l.Groups[i].Len] {
			stamps[peer] = pass
		}
	}
	var count uint
	for _, n := range nodes {
		nodes[count] = n
		count += uint(stamps[n]-pass) >> (bits.UintSize - 1)
	}
	return nodes[:count]
}

// sortLinks puts a list's order roughly right, by a counting sort.
func (s *Space) sortLinks(l *List) {
	const buckets = 128
	furthest := float32(s.reach + maxMargin)
	if s.reach > maxBucketed {
		furthest = 1
		for i := range l.Len {
			g, k := l.At(i)
			furthest = max(furthest, g.Distance[k])
		}
	}
	var starts [256]int32
	scale := (buckets - 1) / furthest
	for i := range l.Groups {
		for _, d := range l.Groups[i].Distance[:l.Groups[i].Len] {
			starts[uint8(int32(d*scale))]++
		}
	}
	var sum int32
	for b, count := range starts[:buckets] {
		starts[b], sum = sum, sum+count
	}
	order := slices.Grow(l.order[:0], l.Len)[:l.Len]
	for i := range l.Groups {
		link := int32(i * kernel.GroupSize)
		for _, d := range l.Groups[i].Distance[:l.Groups[i].Len] {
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
