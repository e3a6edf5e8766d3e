// Package v2x decodes the start of the standard beacons, which says who sent them and from
// where: the Basic Safety Message of SAE J2735 and the Cooperative Awareness Message of ETSI.
// Signatures are not checked, and a message may be cut off after its position.
package v2x

import (
	"bytes"
	"encoding/binary"

	"beaconry/ingest/internal/beacon"
)

// A Message is what a beacon says of its sender.
type Message struct {
	ID      uint32
	Counter int64        // 0 to 127; -1 in a CAM, which has none
	Place   beacon.Place // not Valid if the sender does not know it
}

// CounterBits is the width of a BSM's counter.
const CounterBits = 7

// The numbers of two messages in a J2735 MessageFrame.
const (
	mapData = 18
	bsm     = 20
)

// bitReader reads the unaligned packed encoding (UPER), in which a bounded number is its distance from the lower bound.
type bitReader struct {
	data []byte
	at   int
}

func (r *bitReader) read(bits int) (v int64) {
	for end := r.at + bits; r.at < end; r.at++ {
		v = v<<1 | int64(r.data[r.at/8]>>(7-r.at%8)&1)
	}
	return v
}

// place reads a latitude and a longitude, given the lowest longitude that the standard allows.
func (r *bitReader) place(west int64) beacon.Place {
	const south = -900_000_000
	return place(r.read(31)+south, r.read(32)+west)
}

func place(lat, lon int64) beacon.Place {
	return beacon.Place{Lat: float64(lat) / 1e7, Lon: float64(lon) / 1e7}
}

// BSM decodes a MessageFrame of J2735 (2016 and later) that holds a Basic Safety Message.
func BSM(data []byte) (m Message, ok bool) {
	const coreBytes, neededBytes = 37, 16
	if len(data) < 4 || binary.BigEndian.Uint16(data) != bsm {
		return m, false
	}
	length, body := int(data[2]), data[3:]
	if length >= 0x80 {
		length, body = int(binary.BigEndian.Uint16(data[2:])&0x3fff), data[4:]
	}
	if length < coreBytes || len(body) < neededBytes {
		return m, false
	}
	r := bitReader{data: body, at: 3} // after the marks of an extension and of two optional parts
	m.Counter, m.ID = r.read(CounterBits), uint32(r.read(32))
	r.at += 16 // the millisecond of the minute
	m.Place = r.place(-1_799_999_999)
	return m, true
}

// BSM2009 decodes a Basic Safety Message of J2735 (2009), which is in DER. It
// looks for the message's fixed start, so any security header may stand before it.
func BSM2009(data []byte) (m Message, ok bool) {
	_, blob, _ := bytes.Cut(data, []byte("\x80\x01\x02\x81\x26")) // message 2, then a block of 38 bytes
	if len(blob) < 15 || blob[0] >= 1<<CounterBits {
		return m, false
	}
	signed := func(at int) int64 { return int64(int32(binary.BigEndian.Uint32(blob[at:]))) }
	return Message{ID: binary.BigEndian.Uint32(blob[1:]), Counter: int64(blob[0]), Place: place(signed(7), signed(11))}, true
}

// IsMap reports that a MessageFrame of J2735 holds the map of an intersection.
func IsMap(data []byte) bool { return len(data) > 2 && binary.BigEndian.Uint16(data) == mapData }

// CAM decodes a Cooperative Awareness Message of protocol version 1 or 2 (ETSI EN 302 637-2).
func CAM(data []byte) (m Message, ok bool) {
	const cam, neededBytes = 2, 18
	if len(data) < neededBytes || data[0] != 1 && data[0] != 2 || data[1] != cam {
		return m, false
	}
	r := bitReader{data: data, at: 16}
	m.Counter, m.ID = -1, uint32(r.read(32))
	r.at += 16 + 4 + 8 // the time, the marks of extensions and optional parts, and the type of station
	m.Place = r.place(-1_800_000_000)
	return m, true
}
