package kernel

import (
	"math"
	"slices"
)

// A Shape is a vehicle's body: a rectangle behind its position, which is the middle of its front.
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
	oblique []int // the targets whose bodies lie across the line of sight
	shadows [sectors][]shadow
}

type targetBlock struct {
	dx, dy              [lanes]float32
	east, north, length [lanes]float32
	bearing             [lanes]uint32
	from, width         [lanes]uint32 // of the shadow, with their top bits flipped
}

const topBit = 1 << 31

// obliqueAbove is how many metres a body may reach across the line of sight, and still hide only
// what is further away than its front. No other vehicle's front fits beside a body that reaches less far.
const obliqueAbove = 0.5

func (s *LineOfSight) fill(order []Target, motions []Motion, shapes []Shape, t, x, y float64) {
	shapes, s.oblique = shapes[:len(motions)], s.oblique[:0]
	for i := range order {
		o, b, k := &order[i], &s.blocks[uint(i)/lanes], uint(i)%lanes
		px, py := motions[o.Peer].At(t)
		dx, dy, body := float32(px-x), float32(py-y), &shapes[o.Peer]
		b.dx[k], b.dy[k], b.east[k], b.north[k], b.length[k] = dx, dy, body.East, body.North, body.Length
		if body.Length*abs(body.East*dy-body.North*dx) > obliqueAbove*o.Distance {
			s.oblique = append(s.oblique, i)
		}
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
// other bodies the line to its position crosses.
func (s *LineOfSight) Count(order []Target, motions []Motion, shapes []Shape, t, x, y float64, halfWidth float32) []uint32 {
	blocks := (len(order) + lanes - 1) / lanes
	s.blocks, s.hidden = slices.Grow(s.blocks[:0], blocks)[:blocks], slices.Grow(s.hidden[:0], blocks*lanes)[:len(order)]
	s.fill(order, motions, shapes, t, x, y)
	if vector && blocks > 0 {
		countAVX2(&s.blocks[0], &s.hidden[0], blocks, halfWidth)
	} else {
		s.countBySector(halfWidth)
	}
	for _, i := range s.oblique {
		s.recount(order, i, halfWidth)
	}
	return s.hidden
}

// countBySector counts for each target the shadows of the nearer ones that cover its bearing.
func (s *LineOfSight) countBySector(halfWidth float32) {
	for at := range s.shadows {
		s.shadows[at] = s.shadows[at][:0]
	}
	for i := range uint(len(s.hidden)) {
		b, k := &s.blocks[i/lanes], i%lanes
		dx, dy, east, north := b.dx[k], b.dy[k], b.east[k], b.north[k]
		sideX, sideY := float32(halfWidth*north), float32(halfWidth*east)
		rearX, rearY := dx-float32(b.length[k]*east), dy-float32(b.length[k]*north)
		front, least, most := bearing(dx, dy), int32(0), int32(0)
		for _, corner := range [...][2]float32{{dx + sideX, dy - sideY}, {dx - sideX, dy + sideY}, {rearX + sideX, rearY - sideY}, {rearX - sideX, rearY + sideY}} {
			turn := int32(bearing(corner[0], corner[1]) - front)
			least, most = min(least, turn), max(most, turn)
		}
		cast := shadow{front + uint32(least), uint32(most - least)}
		b.bearing[k], b.from[k], b.width[k] = front, cast.from^topBit, cast.width^topBit
		s.hidden[i] = covering(s.shadows[sector(front)], front)
		further := (uint64(cast.from<<sectorBits>>sectorBits) + uint64(cast.width)) >> (32 - sectorBits)
		for step := range uint32(min(further+1, sectors)) {
			at := (sector(cast.from) + step) % sectors
			s.shadows[at] = append(s.shadows[at], cast)
		}
	}
}

// recount corrects the counts of the targets that are about as far away as an oblique body. For
// them, the distance of its front does not tell whether it lies before or behind them.
func (s *LineOfSight) recount(order []Target, body int, halfWidth float32) {
	b, k := &s.blocks[uint(body)/lanes], uint(body)%lanes
	distance, depth, from, width := order[body].Distance, b.length[k]+halfWidth, b.from[k]^topBit, b.width[k]^topBit
	for i := body - 1; i >= 0 && order[i].Distance > distance-depth; i-- {
		if t, j := &s.blocks[uint(i)/lanes], uint(i)%lanes; t.bearing[j]-from < width && !b.faces(k, t.dx[j], t.dy[j], halfWidth) {
			s.hidden[i]++
		}
	}
	for i := body + 1; i < len(order) && order[i].Distance < distance+depth; i++ {
		if t, j := &s.blocks[uint(i)/lanes], uint(i)%lanes; t.bearing[j]-from < width && b.faces(k, t.dx[j], t.dy[j], halfWidth) {
			s.hidden[i]--
		}
	}
}

// faces reports whether a point and the viewer both lie beyond the same side of body k.
// For a point in its shadow, that means that the point lies before it.
func (b *targetBlock) faces(k uint, x, y, halfWidth float32) bool {
	east, north := b.east[k], b.north[k]
	x, y = x-b.dx[k], y-b.dy[k]
	ahead, viewerAhead := x*east+y*north, -b.dx[k]*east-b.dy[k]*north
	aside, viewerAside := x*north-y*east, b.dy[k]*east-b.dx[k]*north
	return min(ahead, viewerAhead) > 0 || max(ahead, viewerAhead) < -b.length[k] ||
		min(aside, viewerAside) > halfWidth || max(aside, viewerAside) < -halfWidth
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
