// Package ssam reads the binary .trj trajectories that Paramics, Vissim, Aimsun
// and SUMO's traceExporter write for the Surrogate Safety Assessment Model.
package ssam

import (
	"bufio"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"time"

	"beaconry/ingest/internal/source"
	"beaconry/internal/geo"
	"beaconry/internal/text"
)

// Format is .trj, in versions 1.04 and 3.0.
var Format = source.Format{
	Name:   "trj",
	Detect: func(in *source.Input) bool { _, ok := parseHeader(in.File.Peek()); return ok },
	Read:   read,
}

// The types of record, and their sizes with the type's byte.
const (
	formatRecord, dimensionsRecord, stepRecord, vehicleRecord = 0, 1, 2, 3

	dimensionsSize, stepSize = 22, 5
	flatSize, sizeWithZ      = 42, 50
)

type header struct {
	order   binary.ByteOrder
	version float64
	hasZ    bool
	unit    float64 // in metres
	scale   float64 // of x and y, in units
	size    int
}

func (h *header) float(b []byte) float64 { return float64(math.Float32frombits(h.order.Uint32(b))) }

// decimal returns the number that the writer rounded to four bytes.
func (h *header) decimal(b []byte) float64 {
	v, _ := strconv.ParseFloat(strconv.FormatFloat(h.float(b), 'g', -1, 32), 64) // always a number
	return v
}

func parseHeader(b []byte) (h header, ok bool) {
	if len(b) < 6+dimensionsSize || b[0] != formatRecord || b[1] != 'L' && b[1] != 'B' {
		return h, false
	}
	if h.order = binary.ByteOrder(binary.LittleEndian); b[1] == 'B' {
		h.order = binary.BigEndian
	}
	h.version, h.size = h.decimal(b[2:]), 6+dimensionsSize
	if h.version >= 2 {
		h.hasZ, h.size = b[6] != 0 && b[6] != ' ', h.size+1
	}
	if len(b) < h.size {
		return h, false
	}
	d := b[h.size-dimensionsSize:]
	h.unit, h.scale = map[byte]float64{0: 0.3048, 1: 1}[d[1]], h.decimal(d[2:])
	return h, h.version >= 1 && h.version < 4 && d[0] == dimensionsRecord && h.unit > 0 && h.scale > 0
}

// vehicleSize returns the size under which more of the records in head parse, since
// writers disagree with their own Z flag.
func (h *header) vehicleSize(head []byte) int {
	parsed := func(size int) int {
		i := 0
		for i < len(head) && (head[i] == stepRecord || head[i] == vehicleRecord) {
			i += map[byte]int{stepRecord: stepSize, vehicleRecord: size}[head[i]]
		}
		if i > len(head) { // cut off, which is less telling than an exact end
			return len(head) - 1
		}
		return i
	}
	if flat, withZ := parsed(flatSize), parsed(sizeWithZ); withZ > flat || withZ == flat && h.hasZ {
		return sizeWithZ
	}
	return flatSize
}

type reader struct {
	header
	in     *source.Input
	data   *bufio.Reader
	offset int64
	now    time.Duration
	timed  bool
	name   []byte
}

func read(_ context.Context, in *source.Input) error {
	h, ok := parseHeader(in.File.Peek())
	if !ok {
		return in.File.Errorf(0, "it does not start as an SSAM .trj of version 1.04 to 3.0 does; leave out --format to have it detected")
	}
	in.Frame, in.Stepwise, in.Reference = source.Metres, true, source.Front
	r := &reader{header: h, in: in, data: bufio.NewReaderSize(in.File.Binary(), text.HeadSize)}
	r.skip(h.size)
	size := 0
	for {
		b, err := r.data.Peek(1)
		if errors.Is(err, io.EOF) {
			return nil
		}
		inside := len(b) == 0 || b[0] != stepRecord
		switch {
		case err != nil:
		case b[0] == stepRecord:
			err = r.record(stepSize, r.step)
		case b[0] == vehicleRecord && r.timed:
			if size == 0 {
				size = r.probe()
			}
			err = r.record(size, r.vehicle)
		default:
			return r.errorf("a record of type %d cannot stand here; export the file again", b[0])
		}
		if errors.Is(err, io.EOF) || errors.Is(err, text.ErrCut) {
			in.Cut(r.errorf("%w here", text.ErrCut), inside, r.now)
			return nil
		}
		if err != nil {
			return err
		}
	}
}

func (r *reader) errorf(format string, args ...any) error {
	return r.in.File.Errorf(0, "byte %d: %w", r.offset, fmt.Errorf(format, args...))
}

func (r *reader) skip(n int) {
	n, _ = r.data.Discard(n) // these bytes have been seen
	r.offset += int64(n)
}

func (r *reader) record(size int, use func([]byte) error) error {
	b, err := r.data.Peek(size)
	if err == nil {
		if err = use(b); err != nil {
			return r.errorf("%w", err)
		}
		r.skip(size)
	}
	return err
}

// probe finds the size of a vehicle's record from the first that the file has.
func (r *reader) probe() int {
	ahead, _ := r.data.Peek(text.HeadSize) // an error comes again when those bytes are read
	size := r.vehicleSize(ahead)
	r.in.Variant = fmt.Sprintf("version %g, %s, %s, %d-byte records", r.version,
		map[bool]string{true: "big-endian", false: "little-endian"}[r.order == binary.BigEndian],
		map[bool]string{true: "metres", false: "feet"}[r.unit == 1], size)
	return size
}

func (r *reader) step(b []byte) error {
	seconds := r.decimal(b[1:])
	if !(math.Abs(seconds) < 4e9) {
		return fmt.Errorf("%g is not a time; export the file again", seconds)
	}
	r.now, r.timed = time.Duration(math.Round(seconds*1e3))*time.Millisecond, true
	return nil
}

func (r *reader) vehicle(b []byte) (err error) {
	v, scale := source.Blank(), r.scale*r.unit
	r.name = strconv.AppendInt(r.name[:0], int64(int32(r.order.Uint32(b[1:]))), 10)
	if v.Vehicle, err = r.in.Vehicles.Index(r.name); err != nil {
		return err
	}
	r.name = strconv.AppendInt(r.name[:0], int64(int32(r.order.Uint32(b[5:]))), 10)
	if v.Road, err = r.in.Roads.Index(r.name); err != nil {
		return err
	}
	v.Lane, v.X, v.Y = int16(b[9]), r.float(b[10:])*scale, r.float(b[14:])*scale
	if dx, dy := v.X-r.float(b[18:])*scale, v.Y-r.float(b[22:])*scale; dx != 0 || dy != 0 {
		v.Heading = geo.Heading(dx, dy)
	}
	v.Length, v.Speed = r.float(b[26:])*r.unit, r.float(b[34:])*r.unit
	return r.in.Add(r.now, &v)
}
