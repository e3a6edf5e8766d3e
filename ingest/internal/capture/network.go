package capture

import (
	"encoding/binary"
	"slices"
	"strconv"

	"beaconry/ingest/internal/beacon"
	"beaconry/ingest/internal/v2x"
)

const (
	etherIPv4   = 0x0800
	etherIPv6   = 0x86dd
	etherWSMP   = 0x88dc
	etherGeoNet = 0x8947
)

func isVehicular(etherType uint16) bool { return etherType == etherWSMP || etherType == etherGeoNet }

func (f *frame) nameStream(prefix string, number uint64, base int) {
	f.stream = strconv.AppendUint(append(f.stream[:0], prefix...), number, base)
}

// network names the stream by the port or service that the packet is for, or else by its EtherType.
func (f *frame) network(etherType uint16, data []byte) {
	f.nameStream("0x", uint64(etherType), 16)
	known := true
	switch etherType {
	case etherGeoNet:
		known = f.geoNetworking(data)
	case etherWSMP:
		known = f.wsmp(data)
	default:
		if port, _, ok := udp(etherType, data); ok {
			f.nameStream("udp ", uint64(port), 10)
		}
	}
	// A simulator's payload of zeros hides nothing.
	f.unread = !known && (f.missing > 0 && len(data) < 4 || slices.ContainsFunc(data[:min(len(data), 8)], func(b byte) bool { return b != 0 }))
}

func (f *frame) geoNetworking(data []byte) bool {
	const mostDisagreement = 100 // m
	g, ok := parseGeoNet(data)
	if !ok {
		return false
	}
	if f.nameStream("btp ", uint64(g.port), 10); g.port < 0 {
		f.nameStream("geonet ", uint64(g.headerType), 10)
	}
	if f.geoNet = g; g.forwarded && g.source != f.mac {
		return true
	}
	f.at = beacon.InDegrees(g.place)
	if g.counter < 0 {
		f.message, f.decoded = v2x.CAM(g.payload)
	}
	// Some stacks never give their network layer the position, or give it a fixed one.
	if place := f.message.Place; f.decoded && place.Valid() && !(place.Distance(g.place) < mostDisagreement) {
		f.at = beacon.InDegrees(place)
	}
	return true
}

func (f *frame) wsmp(data []byte) bool {
	const intersection = 0x8002
	m, ok := parseWSMP(data, f.missing)
	if !ok {
		return false
	}
	if f.nameStream("psid 0x", m.psid, 16); m.psid == intersection && v2x.IsMap(m.payload) {
		f.stream = append(f.stream, " map"...) // it shares the PSID with the signal phases, which have another period
	}
	if !f.take(v2x.BSM(m.payload)) && m.old {
		f.take(v2x.BSM2009(m.payload))
	}
	return true
}

func (f *frame) take(m v2x.Message, ok bool) bool {
	if ok {
		f.message, f.decoded, f.at = m, true, beacon.InDegrees(m.Place)
	}
	return ok
}

// udp returns the destination port and the payload of a UDP datagram.
func udp(etherType uint16, data []byte) (port uint16, payload []byte, ok bool) {
	const protocol = 17
	var start int
	switch {
	case etherType == etherIPv4 && len(data) >= 20 && data[9] == protocol:
		start = int(data[0]&15) * 4
	case etherType == etherIPv6 && len(data) >= 40 && data[6] == protocol:
		start = 40
	default:
		return 0, nil, false
	}
	if len(data) < start+4 {
		return 0, nil, false
	}
	return binary.BigEndian.Uint16(data[start+2:]), data[min(start+8, len(data)):], true
}

// relayed reads a BSM or a CAM in a UDP datagram. A C-V2X modem hands over the whole packet after one
// byte that names its protocol. A roadside unit forwards the bare BSM, which is no transmission of its own.
func (f *frame) relayed(etherType uint16, data []byte) error {
	const familyIEEE, familyETSI = 1, 3
	port, payload, _ := udp(etherType, data)
	switch inner, secured := v2x.Unwrap(payload); {
	case len(payload) == 0:
	case secured && f.take(v2x.BSM(inner)), f.take(v2x.BSM(payload)):
		f.outgoing = false
		f.nameStream("udp ", uint64(port), 10)
	case payload[0] == familyIEEE:
		f.wsmp(payload[1:])
	case payload[0] == familyETSI:
		f.geoNetworking(payload[1:])
	}
	if f.inUDP = true; !f.decoded {
		return errNoBeacon
	}
	return nil
}
