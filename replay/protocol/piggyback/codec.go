package piggyback

import (
	"crypto/subtle"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"time"
)

// The sizes of the paper's figure 1, in bytes.
const (
	nameBytes   = 5  // source id and packet id
	bodyBytes   = 24 // latitude, longitude, speed, heading and time stamp
	headerBytes = 2 + nameBytes + bodyBytes + 1
	fieldBytes  = 2*nameBytes + bodyBytes
	maxFields   = 8 // forwarded ones; each has a bit of the NC flag
)

// size returns the length of a beacon with so many forwarded fields: 100 for two.
func size(fields int) int { return headerBytes + fields*fieldBytes }

// A SIF is a situational information field as it goes on the air. Its one-byte
// source is a limit of the wire format alone; the engine passes Records.
type SIF struct {
	Source              uint8
	Packet              uint32
	Latitude, Longitude int32 // in 1e-7 degree
	Speed, Heading      float32
	Time                time.Duration
}

// A Field is one forwarded SIF, or the XOR of two.
type Field struct {
	A, B  SIF
	Coded bool
}

// Encode returns a beacon in the format of the paper's figure 1, big-endian.
func Encode(own SIF, fields []Field) ([]byte, error) {
	if len(fields) > maxFields {
		return nil, fmt.Errorf("a beacon holds %d forwarded fields at most, not %d", maxFields, len(fields))
	}
	out := append(make([]byte, 0, size(len(fields))), own.Source, byte(1+len(fields)))
	out = append(own.appendBody(own.appendName(out)), 0)
	for i, f := range fields {
		body := f.A.appendBody(nil)
		if f.Coded {
			out[headerBytes-1] |= 1 << i
			subtle.XORBytes(body, body, f.B.appendBody(nil))
		} else {
			f.B = SIF{}
		}
		out = append(f.B.appendName(f.A.appendName(out)), body...)
	}
	return out, nil
}

// Decode reads a beacon, and passes each SIF that it can recover to store: the
// sender's, then the plain fields, then the coded ones. To undo a XOR it asks held
// for either of its two SIFs. Bytes after the last field are padding.
func Decode(data []byte, held func(source uint8, packet uint32) (SIF, bool), store func(SIF)) error {
	if len(data) < headerBytes || data[1] == 0 || data[1] > 1+maxFields || len(data) < size(int(data[1])-1) {
		return errors.New("the beacon is shorter than its header says, or is none")
	}
	store(readSIF(data[2:], data[2+nameBytes:]))
	flags := data[headerBytes-1]
	for coded := range byte(2) {
		for i := range int(data[1]) - 1 {
			if flags>>i&1 != coded {
				continue
			}
			field := data[size(i):size(i+1)]
			if coded == 0 {
				store(readSIF(field, field[2*nameBytes:]))
			} else if s, ok := uncode(field, held); ok {
				store(s)
			}
		}
	}
	return nil
}

func uncode(field []byte, held func(uint8, uint32) (SIF, bool)) (SIF, bool) {
	names := [2][]byte{field, field[nameBytes:]}
	for i, name := range names {
		if known, ok := held(name[0], binary.BigEndian.Uint32(name[1:])); ok {
			body := known.appendBody(nil)
			subtle.XORBytes(body, body, field[2*nameBytes:])
			return readSIF(names[1-i], body), true
		}
	}
	return SIF{}, false
}

func (s SIF) appendName(b []byte) []byte {
	return binary.BigEndian.AppendUint32(append(b, s.Source), s.Packet)
}

func (s SIF) appendBody(b []byte) []byte {
	for _, word := range []uint32{uint32(s.Latitude), uint32(s.Longitude), math.Float32bits(s.Speed), math.Float32bits(s.Heading)} {
		b = binary.BigEndian.AppendUint32(b, word)
	}
	return binary.BigEndian.AppendUint64(b, uint64(s.Time))
}

func readSIF(name, body []byte) SIF {
	word := func(i int) uint32 { return binary.BigEndian.Uint32(body[4*i:]) }
	return SIF{Source: name[0], Packet: binary.BigEndian.Uint32(name[1:]),
		Latitude: int32(word(0)), Longitude: int32(word(1)),
		Speed: math.Float32frombits(word(2)), Heading: math.Float32frombits(word(3)),
		Time: time.Duration(binary.BigEndian.Uint64(body[16:]))}
}
