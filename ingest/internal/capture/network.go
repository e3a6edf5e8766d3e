package capture

import (
	"bytes"
	"encoding/binary"
	"math/bits"

	"beaconry/ingest/internal/beacon"
)

// geoNet is what the headers of ETSI EN 302 636-4-1 say of a packet's origin.
type geoNet struct {
	headerType byte
	source     [6]byte
	place      beacon.Place
	counter    int64 // -1 in a beacon and a single-hop broadcast, and so in a CAM
	port       int   // of BTP, or -1
	forwarded  bool
}

// extendedHeaders gives by header type the length of the extended header and
// where the source's position vector starts in it. A counter stands before that.
var extendedHeaders = [...]struct{ length, vector int }{1: {24, 0}, 2: {48, 4}, 3: {44, 4}, 4: {44, 4}, 5: {28, 4}}

func parseGeoNet(data []byte) (g geoNet, ok bool) {
	const secured, singleHop, btpA, btpB = 2, 0x50, 1, 2
	if len(data) < 4 || data[0]>>4 > 1 {
		return g, false
	}
	common := data[4:]
	if data[0]&15 == secured {
		common = signedPayload(common)
	}
	if len(common) < 8 || common[1]>>4 == 0 || int(common[1]>>4) >= len(extendedHeaders) {
		return g, false
	}
	shape, extended := extendedHeaders[common[1]>>4], common[8:]
	if len(extended) < shape.length {
		return g, false
	}
	g = geoNet{headerType: common[1] >> 4, counter: -1, port: -1}
	if common[1] == singleHop {
		shape.vector = 0
	}
	if shape.vector > 0 {
		g.counter, g.forwarded = int64(binary.BigEndian.Uint16(extended)), data[3] < common[6]
	}
	vector := extended[shape.vector:]
	degrees := func(at int) float64 { return float64(int32(binary.BigEndian.Uint32(vector[at:]))) * 1e-7 }
	g.source, g.place = [6]byte(vector[2:8]), beacon.Place{Lat: degrees(12), Lon: degrees(16)}
	if next := common[0] >> 4; (next == btpA || next == btpB) && len(extended) >= shape.length+2 {
		g.port = int(binary.BigEndian.Uint16(extended[shape.length:]))
	}
	return g, true
}

// signedPayload returns the unsecured data inside an IEEE 1609.2 signed message, or nil.
func signedPayload(data []byte) []byte {
	const signedData, unsecuredData = "\x03\x81", "\x03\x80"
	if len(data) < 7 || !bytes.HasPrefix(data, []byte(signedData)) || string(data[4:6]) != unsecuredData {
		return nil
	}
	start := 7
	if length := data[6]; length >= 0x80 { // the number of bytes that hold the length
		start += int(length & 0x7f)
	}
	return data[min(start, len(data)):]
}

// parseWSMP returns the PSID of a message of IEEE 1609.3 version 3, as it is encoded.
// It checks the length too, because simulators send any bytes under this EtherType.
func parseWSMP(data []byte) (psid uint64, ok bool) {
	const version, hasExtensions, fcs = 3, 0x08, 4
	if len(data) < 4 || data[0]&^hasExtensions != version {
		return 0, false
	}
	at := 1
	if data[0]&hasExtensions != 0 {
		at++
		for n := data[1]; n > 0 && at+1 < len(data); n-- {
			at += 2 + int(data[at+1]) // an element's id, length and content
		}
	}
	if at+1 >= len(data) || data[at] != 0 { // the transport header must hold a PSID alone
		return 0, false
	}
	at++
	end := at + bits.LeadingZeros8(^data[at]) + 1
	if end-at > 4 || end+2 > len(data) {
		return 0, false
	}
	for _, b := range data[at:end] {
		psid = psid<<8 | uint64(b)
	}
	length, rest := int(data[end]), len(data)-end-1
	if length >= 0x80 {
		length, rest = int(binary.BigEndian.Uint16(data[end:])&0x3fff), rest-1
	}
	return psid, rest == length || rest == length+fcs
}
