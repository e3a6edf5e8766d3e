package links

import (
	"encoding/binary"
	"time"

	"beaconry/ingest/internal/beacon"
	"beaconry/ingest/internal/losses"
	"beaconry/ingest/internal/position"
)

// The first codes of a row. The label columns follow them.
const (
	codeHop = iota
	codeMissed
	codeRSSI // an int16, in units of 0.01 dBm
	codeLabels
)

// The two ends of a link.
const (
	sender = iota
	receiver
)

var endNames = [...]string{sender: "sender", receiver: "receiver"}

// noDistance stands for a distance in centimetres that is unknown.
const noDistance = -1

// A store holds the rows of one link in about six bytes each, as differences from the row before.
type store struct {
	chunks  [][]byte
	rows    int
	counted int // rows that have a counter
	timed   bool
	ranged  bool                  // some row has a distance
	placed  [2]beacon.Coordinates // of each end's positions; Unknown if there are none

	first, last time.Duration // the range of the stamps
	time        time.Duration
	counter     int64
	distance    int32
	points      [2]position.Point
	codes       []uint16 // of the last row
	coded       []bool   // whether a code was ever other than 0
	extent      extent
}

// The flags of a stored row. The number of codes that changed stands above them.
const (
	flagCounter = 1 << iota
	flagDistance
	flagPoints
	flagBits = iota
)

func (s *store) add(b *beacon.Record, distance int32, codes []uint16) {
	if s.rows == 0 {
		s.timed, s.first, s.last = b.Time != beacon.NoTime, b.Time, b.Time
		s.codes, s.coded, s.distance = make([]uint16, len(codes)), make([]bool, len(codes)), noDistance
		s.points = nowhere
	}
	s.rows++
	s.first, s.last = min(s.first, b.Time), max(s.last, b.Time)
	flags, points := uint64(0), nowhere
	for i, code := range codes {
		if code != s.codes[i] {
			flags += 1 << flagBits
		}
	}
	if b.Counter >= 0 {
		flags |= flagCounter
	}
	if distance != s.distance {
		flags, s.ranged = flags|flagDistance, true
	}
	if b.SenderAt.Known() || b.ReceiverAt.Known() {
		points = [2]position.Point{s.pack(sender, b.SenderAt), s.pack(receiver, b.ReceiverAt)}
	}
	if points != s.points {
		flags |= flagPoints
	}
	out := binary.AppendUvarint(s.room(3*binary.MaxVarintLen64+5*binary.MaxVarintLen32+6*len(codes)), flags)
	if s.timed {
		out, s.time = binary.AppendVarint(out, int64(b.Time-s.time)), b.Time
	}
	if b.Counter >= 0 {
		s.extent.add(s.counter, b.Counter)
		out, s.counter = binary.AppendVarint(out, b.Counter-s.counter), b.Counter
		s.counted++
	}
	if distance != s.distance {
		out, s.distance = binary.AppendVarint(out, int64(distance-s.distance)), distance
	}
	if points != s.points {
		for end, p := range points {
			out = binary.AppendVarint(binary.AppendVarint(out, int64(p.X-s.points[end].X)), int64(p.Y-s.points[end].Y))
		}
		s.points = points
	}
	for i, code := range codes {
		if code != s.codes[i] {
			out = binary.AppendUvarint(binary.AppendUvarint(out, uint64(i)), uint64(code))
			s.codes[i], s.coded[i] = code, true
		}
	}
	s.chunks[len(s.chunks)-1] = out
}

var nowhere = [2]position.Point{position.Nowhere, position.Nowhere}

// pack keeps only positions in the coordinates of an end's first.
func (s *store) pack(end int, p beacon.Position) position.Point {
	if !p.Known() || s.placed[end] != beacon.Unknown && s.placed[end] != p.In {
		return position.Nowhere
	}
	s.placed[end] = p.In
	return position.Pack(p)
}

// A selection says which columns to unpack beside the times and the counters.
type selection struct {
	codes             []bool
	distances, points bool
}

// room returns the last chunk, after starting a new one if it lacks n free bytes.
func (s *store) room(n int) []byte {
	size := 0
	if k := len(s.chunks); k > 0 {
		last := s.chunks[k-1]
		if cap(last)-len(last) >= n {
			return last
		}
		size = min(2*cap(last), 1<<13)
	}
	s.chunks = append(s.chunks, make([]byte, 0, max(size, 2*n)))
	return s.chunks[len(s.chunks)-1]
}

// hasCounter goes by the majority. The few rows that then lack one are garbage.
func (s *store) hasCounter() bool { return 2*s.counted > s.rows }

// series unpacks up to limit rows.
func (s *store) series(limit int, modulus int64, wanted selection) *losses.Series {
	n := min(s.rows, limit)
	if s.hasCounter() {
		n = min(s.counted, limit)
	}
	out := &losses.Series{Len: n, Modulus: modulus, Codes: make([][]uint16, len(wanted.codes))}
	if s.timed {
		out.Times = make([]time.Duration, n)
	}
	if s.hasCounter() {
		out.Counters = make([]uint32, n)
	}
	if s.ranged && wanted.distances {
		out.Distances = make([]int32, n)
	}
	for end, in := range s.placed {
		if in != beacon.Unknown && wanted.points {
			out.Points[end] = make([]position.Point, n)
		}
	}
	for i, want := range wanted.codes {
		if want && s.coded[i] {
			out.Codes[i] = make([]uint16, n)
		}
	}
	c := cursor{timed: s.timed, distance: noDistance, points: nowhere, codes: make([]uint16, len(s.codes))}
	row := 0
	for _, c.rest = range s.chunks {
		for len(c.rest) > 0 && row < n {
			if c.next() || out.Counters == nil {
				c.put(out, row)
				row++
			}
		}
	}
	return out
}

// A cursor unpacks the rows of a store.
type cursor struct {
	rest     []byte
	timed    bool
	time     time.Duration
	counter  int64
	distance int32
	points   [2]position.Point
	codes    []uint16
}

func (c *cursor) unsigned() uint64 {
	v, n := binary.Uvarint(c.rest)
	c.rest = c.rest[n:]
	return v
}

func (c *cursor) signed() int64 {
	v, n := binary.Varint(c.rest)
	c.rest = c.rest[n:]
	return v
}

// next reads a row, and reports whether it has a counter.
func (c *cursor) next() bool {
	flags := c.unsigned()
	if c.timed {
		c.time += time.Duration(c.signed())
	}
	if flags&flagCounter != 0 {
		c.counter += c.signed()
	}
	if flags&flagDistance != 0 {
		c.distance += int32(c.signed())
	}
	for end := 0; flags&flagPoints != 0 && end < len(c.points); end++ {
		c.points[end].X += int32(c.signed())
		c.points[end].Y += int32(c.signed())
	}
	for range flags >> flagBits {
		i := c.unsigned()
		c.codes[i] = uint16(c.unsigned())
	}
	return flags&flagCounter != 0
}

func (c *cursor) put(s *losses.Series, row int) {
	if s.Times != nil {
		s.Times[row] = c.time
	}
	if s.Counters != nil {
		s.Counters[row] = uint32(c.counter)
	}
	if s.Distances != nil {
		s.Distances[row] = c.distance
	}
	for end := range s.Points {
		if s.Points[end] != nil {
			s.Points[end][row] = c.points[end]
		}
	}
	for i, column := range s.Codes {
		if column != nil {
			column[row] = c.codes[i]
		}
	}
}
