package links

import (
	"encoding/binary"
	"math"
	"time"

	"beaconry/ingest/internal/beacon"
	"beaconry/ingest/internal/losses"
)

// The first codes of a row. The label columns follow them.
const (
	codeHop = iota
	codeMissed
	codeLabels
)

// A store holds the rows of one link in about six bytes each, as differences from the row before.
type store struct {
	chunks  [][]byte
	rows    int
	counted int // rows that have a counter
	timed   bool
	ranged  bool // some row has a distance

	first, last time.Duration // the range of the stamps
	time        time.Duration
	counter     int64
	distance    uint32   // the bits of a float32
	codes       []uint16 // of the last row
	coded       []bool   // whether a code was ever other than 0
	extent      extent
}

// The flags of a stored row. The number of codes that changed stands above them.
const (
	flagCounter = 1 << iota
	flagDistance
	flagBits = iota
)

func (s *store) add(b *beacon.Record, metres float32, codes []uint16) {
	if s.rows == 0 {
		s.timed, s.first, s.last = b.Time != beacon.NoTime, b.Time, b.Time
		s.codes, s.coded, s.distance = make([]uint16, len(codes)), make([]bool, len(codes)), unknownDistance
	}
	s.rows++
	s.first, s.last = min(s.first, b.Time), max(s.last, b.Time)
	flags, distance := uint64(0), unknownDistance
	for i, code := range codes {
		if code != s.codes[i] {
			flags += 1 << flagBits
		}
	}
	if b.Counter >= 0 {
		flags |= flagCounter
	}
	if metres >= 0 {
		distance, s.ranged = math.Float32bits(metres), true
	}
	if distance != s.distance {
		flags |= flagDistance
	}
	out := binary.AppendUvarint(s.room(3*binary.MaxVarintLen64+4+6*len(codes)), flags)
	if s.timed {
		out, s.time = binary.AppendVarint(out, int64(b.Time-s.time)), b.Time
	}
	if b.Counter >= 0 {
		s.extent.add(s.counter, b.Counter)
		out, s.counter = binary.AppendVarint(out, b.Counter-s.counter), b.Counter
		s.counted++
	}
	if distance != s.distance {
		out, s.distance = binary.LittleEndian.AppendUint32(out, distance), distance
	}
	for i, code := range codes {
		if code != s.codes[i] {
			out = binary.AppendUvarint(binary.AppendUvarint(out, uint64(i)), uint64(code))
			s.codes[i], s.coded[i] = code, true
		}
	}
	s.chunks[len(s.chunks)-1] = out
}

var unknownDistance = math.Float32bits(float32(math.NaN()))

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

// series unpacks up to limit rows, with the codes that wanted marks.
func (s *store) series(limit int, modulus int64, wanted []bool) *losses.Series {
	n := min(s.rows, limit)
	if s.hasCounter() {
		n = min(s.counted, limit)
	}
	out := &losses.Series{Len: n, Modulus: modulus, Codes: make([][]uint16, len(wanted))}
	if s.timed {
		out.Times = make([]time.Duration, n)
	}
	if s.hasCounter() {
		out.Counters = make([]uint32, n)
	}
	if s.ranged && wanted != nil {
		out.Distances = make([]float32, n)
	}
	for i, want := range wanted {
		if want && s.coded[i] {
			out.Codes[i] = make([]uint16, n)
		}
	}
	c := cursor{timed: s.timed, distance: unknownDistance, codes: make([]uint16, len(s.codes))}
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
	distance uint32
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
		c.distance, c.rest = binary.LittleEndian.Uint32(c.rest), c.rest[4:]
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
		s.Distances[row] = math.Float32frombits(c.distance)
	}
	for i, column := range s.Codes {
		if column != nil {
			column[row] = c.codes[i]
		}
	}
}
