package capture

import (
	"encoding/binary"

	"beaconry/ingest/internal/beacon"
	"beaconry/ingest/internal/v2x"
)

// geoNet is what the headers of ETSI EN 302 636-4-1 say of a packet's origin.
type geoNet struct {
	headerType byte
	source     [6]byte
	place      beacon.Place
	counter    int64  // -1 in a beacon and a single-hop broadcast, and so in a CAM
	port       int    // of BTP, or -1
	payload    []byte // after BTP
	forwarded  bool
}

// extendedHeaders gives by header type the length of the extended header and
// where the source's position vector starts in it. A counter stands before that.
var extendedHeaders = [...]struct{ length, vector int }{1: {24, 0}, 2: {48, 4}, 3: {44, 4}, 4: {44, 4}, 5: {28, 4}, 6: {36, 4}}

func parseGeoNet(data []byte) (g geoNet, ok bool) {
	const secured, singleHop, btpA, btpB = 2, 0x50, 1, 2
	if len(data) < 4 || data[0]>>4 > 1 {
		return g, false
	}
	common := data[4:]
	if data[0]&15 == secured {
		common, _ = v2x.UnwrapETSI(common)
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
	if next := common[0] >> 4; next == btpA || next == btpB {
		btp := extended[shape.length:]
		if len(btp) < 2 {
			return geoNet{}, false
		}
		g.port, g.payload = int(binary.BigEndian.Uint16(btp)), btp[min(4, len(btp)):]
	}
	return g, true
}
