package kernel

import (
	"math"
	"slices"
)

// Sights counts, for each vehicle that one looks at, the nearer ones that stand in
// the way. A vehicle's body is a rectangle around its position.
type Sights struct {
	blocks  []sightBlock
	count   int
	shadows [sectors][]shadow
}

type sightBlock struct {
	dx, dy, distance    [lanes]float32
	east, north, length [lanes]float32
	hidden              [lanes]uint32
	from, width         [lanes]uint32 // room for the assembly
}

// Reset makes room for so many vehicles, each of which has to be Set.
func (s *Sights) Reset(count int) {
	blocks := (count + lanes - 1) / lanes
	s.blocks, s.count = slices.Grow(s.blocks[:0], blocks)[:blocks], count
}

// Set describes the i-th nearest vehicle: where it lies, which is not at the
// observer's own place, its heading as a unit vector, and its length.
func (s *Sights) Set(i int, dx, dy, distance, east, north, length float32) {
	b, k := &s.blocks[uint(i)/lanes], uint(i)%lanes
	b.dx[k], b.dy[k], b.distance[k], b.east[k], b.north[k], b.length[k] = dx, dy, distance, east, north, length
}

// Hidden returns what Count has found for the i-th nearest vehicle.
func (s *Sights) Hidden(i int) uint32 { return s.blocks[uint(i)/lanes].hidden[uint(i)%lanes] }

// A shadow is the range of bearings that a body covers. Bearings are in units of
// which a full turn has 2^32, so they wrap by themselves.
type shadow struct{ from, width uint32 }

// Without vectors, shadows are filed by sector, so that a vehicle meets only those in its direction.
const (
	sectorBits = 5
	sectors    = 1 << sectorBits
)

func sector(bearing uint32) uint32 { return bearing >> (32 - sectorBits) }

// Count finds how many nearer bodies cover each vehicle's bearing.
func (s *Sights) Count(halfWidth float32) {
	if vector && s.count > 0 {
		countAVX2(&s.blocks[0], len(s.blocks), halfWidth)
		return
	}
	for at := range s.shadows {
		s.shadows[at] = s.shadows[at][:0]
	}
	for i := range uint(s.count) {
		b, k := &s.blocks[i/lanes], i%lanes
		dx, dy, east, north := b.dx[k], b.dy[k], b.east[k], b.north[k]
		along, across := abs(float32(east*dx)+float32(north*dy)), abs(float32(east*dy)-float32(north*dx))
		spread := (float32(halfWidth*along) + float32(b.length[k]/2*across)) / (b.distance[k] * b.distance[k])
		sx, sy := float32(dy*spread), float32(dx*spread)
		centre, from := bearing(dx, dy), bearing(dx+sx, dy-sy)
		width := uint32(max(0, int32(bearing(dx-sx, dy+sy)-from))) // rounding can swap the edges of a thin one
		b.hidden[k] = covering(s.shadows[sector(centre)], centre)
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
