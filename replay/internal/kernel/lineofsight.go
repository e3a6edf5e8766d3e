package kernel

import (
	"math"
	"slices"
)

// A Shape is a vehicle's body: a rectangle around its position.
type Shape struct {
	East, North float32 // the heading as a unit vector
	Length      float32
}

// A Target is a link, as its sender sees the peer.
type Target struct {
	Distance   float32 // above 0
	Peer, Link int32
	Hop        uint16
}

// LineOfSight holds the scratch buffers of Count.
type LineOfSight struct {
	blocks  []targetBlock
	hidden  []uint32
	shadows [sectors][]shadow
}

type targetBlock struct {
	dx, dy, distance    [lanes]float32
	east, north, length [lanes]float32
	from, width         [lanes]uint32 //nolint:unused // the assembly keeps the shadows here
}

func (b *targetBlock) fill(order []Target, motions []Motion, shapes []Shape, t, x, y float64) {
	shapes = shapes[:len(motions)]
	for k := range min(len(order), lanes) {
		o := &order[k]
		px, py := motions[o.Peer].At(t)
		s := &shapes[o.Peer]
		b.dx[k], b.dy[k], b.distance[k], b.east[k], b.north[k], b.length[k] = float32(px-x), float32(py-y), o.Distance, s.East, s.North, s.Length
	}
}

// A shadow is the range of bearings that a body covers. Bearings are in units of
// which a full turn has 2^32, so they wrap by themselves.
type shadow struct{ from, width uint32 }

// Without vectors, shadows are filed by sector, so that a vehicle meets only those in its direction.
const (
	sectorBits = 5
	sectors    = 1 << sectorBits
)

func sector(bearing uint32) uint32 { return bearing >> (32 - sectorBits) }

// Count takes the targets seen from a place, nearest first, and returns for each how many
// nearer bodies cover its bearing.
func (s *LineOfSight) Count(order []Target, motions []Motion, shapes []Shape, t, x, y float64, halfWidth float32) []uint32 {
	blocks := (len(order) + lanes - 1) / lanes
	s.blocks, s.hidden = slices.Grow(s.blocks[:0], blocks)[:blocks], slices.Grow(s.hidden[:0], blocks*lanes)[:len(order)]
	for i := range s.blocks {
		s.blocks[i].fill(order[i*lanes:], motions, shapes, t, x, y)
	}
	if vector && blocks > 0 {
		countAVX2(&s.blocks[0], &s.hidden[0], blocks, halfWidth)
	} else {
		s.countBySector(halfWidth)
	}
	return s.hidden
}

func (s *LineOfSight) countBySector(halfWidth float32) {
	for at := range s.shadows {
		s.shadows[at] = s.shadows[at][:0]
	}
	for i := range uint(len(s.hidden)) {
		b, k := &s.blocks[i/lanes], i%lanes
		dx, dy, east, north := b.dx[k], b.dy[k], b.east[k], b.north[k]
		along, across := abs(float32(east*dx)+float32(north*dy)), abs(float32(east*dy)-float32(north*dx))
		spread := (float32(halfWidth*along) + float32(b.length[k]/2*across)) / (b.distance[k] * b.distance[k])
		sx, sy := float32(dy*spread), float32(dx*spread)
		centre, from := bearing(dx, dy), bearing(dx+sx, dy-sy)
		width := uint32(max(0, int32(bearing(dx-sx, dy+sy)-from))) // rounding can swap the edges of a thin one
		s.hidden[i] = covering(s.shadows[sector(centre)], centre)
		for at := sector(from); ; at = (at + 1) % sectors {
			if s.shadows[at] = append(s.shadows[at], shadow{from, width}); at == sector(from+width) {
				break
			}
		}
	}
}

func covering(shadows []shadow, bearing uint32) uint32 {
	var count uint64
	for _, s := range shadows {
		count += (uint64(bearing-s.from) - uint64(s.width)) >> 63
	}
	return uint32(count)
}

// bearing rises with the angle of a vector, anticlockwise, without trigonometry.
func bearing(dx, dy float32) uint32 {
	quarter := int32(dy / (abs(dx) + abs(dy)) * (1 << 30))
	west := int32(math.Float32bits(dx)) >> 31 // all ones or all zeros
	return uint32(quarter ^ west - west + west<<31)
}

func abs(v float32) float32 { return math.Float32frombits(math.Float32bits(v) &^ (1 << 31)) }
