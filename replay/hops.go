package replay

import "math"

// A sight is a neighbour as one vehicle sees it. Bearings are in units of which
// a full turn has 2^32, so they wrap by themselves.
type sight struct {
	distance float32
	link     int32
}

// A shadow is the range of bearings that a vehicle's body covers.
type shadow struct{ from, width uint32 }

// Shadows are filed by sector, so that a peer meets only those in its direction.
const (
	sectorBits = 5
	sectors    = 1 << sectorBits
)

func sector(bearing uint32) uint32 { return bearing >> (32 - sectorBits) }

type sights struct {
	order   []sight
	shadows [sectors][]shadow
}

// countHops sets Link.Hop out to a distance: 1 plus the nearer vehicles whose
// body covers the peer's bearing. A body is a rectangle around the position.
func (w *World) countHops(n Node, within float64) {
	if within == 0 {
		return
	}
	links := w.vehicles[n].links
	if w.scene.Platoon > 0 {
		for i := range links {
			ranks := links[i].Serial - w.bodies[n].serial
			w.setHop(n, &links[i], int(max(ranks, -ranks)))
		}
		return
	}
	t, shadows := w.seconds(w.now), &w.sights.shadows
	x, y := w.motions[n].at(t)
	for s := range shadows {
		shadows[s] = shadows[s][:0]
	}
	for _, s := range w.sights.nearestFirst(links, float32(within)) {
		l := &links[s.link]
		if s.distance < 1e-6 {
			w.setHop(n, l, 1)
			continue
		}
		px, py := w.motions[l.Peer].at(t)
		dx, dy := float32(px-x), float32(py-y)
		b := &w.bodies[l.Peer]
		along, across := abs(b.east*dx+b.north*dy), abs(b.east*dy-b.north*dx)
		spread := (DefaultWidth/2*along + b.length/2*across) / (s.distance * s.distance)
		centre, from, to := bearing(dx, dy), bearing(dx+dy*spread, dy-dx*spread), bearing(dx-dy*spread, dy+dx*spread)
		w.setHop(n, l, 1+covering(shadows[sector(centre)], centre))
		for at := sector(from); ; at = (at + 1) % sectors {
			if shadows[at] = append(shadows[at], shadow{from, to - from}); at == sector(to) {
				break
			}
		}
	}
}

func (w *World) setHop(n Node, l *Link, hop int) {
	old := l.Hop
	if l.Hop = uint16(hop); l.Hop != old && l.bin != outOfScope {
		w.awareness.reassign(n, l, l.bin)
	}
}

// nearestFirst sorts by insertion, since links are nearly in order.
func (s *sights) nearestFirst(links []Link, within float32) []sight {
	order := s.order[:0]
	for i := range links {
		next := sight{links[i].Distance, int32(i)}
		if next.distance > within {
			continue
		}
		at := len(order)
		for order = append(order, next); at > 0 && order[at-1].distance > next.distance; at-- {
			order[at] = order[at-1]
		}
		order[at] = next
	}
	s.order = order
	return order
}

func covering(shadows []shadow, bearing uint32) int {
	var count uint64
	for _, s := range shadows {
		count += (uint64(bearing-s.from) - uint64(s.width)) >> 63
	}
	return int(count)
}

// bearing rises with the angle of a vector, anticlockwise, without trigonometry.
func bearing(dx, dy float32) uint32 {
	quarter := int64(dy / (abs(dx) + abs(dy)) * (1 << 30))
	west := int64(int32(math.Float32bits(dx)) >> 31) // all ones or all zeros
	return uint32(quarter ^ west - west + west<<31)
}

func abs(v float32) float32 { return math.Float32frombits(math.Float32bits(v) &^ (1 << 31)) }
