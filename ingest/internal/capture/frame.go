package capture

import (
	"encoding/binary"
	"errors"
	"strconv"

	"beaconry/ingest/internal/beacon"
)

var (
	errNoBeacon = errors.New("is no beacon")
	errShort    = errors.New("is shorter than its headers")
)

// A frame is what the headers of one packet say.
type frame struct {
	mac          [6]byte
	name, stream []byte
	counter      int64
	counterBits  int
	place        beacon.Place
	outgoing     bool
	radiotapped  bool
	signal       bool // radiotap gives a received power
}

// The bits of radiotap's presence word, and of its flags.
const (
	hasTSFT      = 1 << 0
	hasFlags     = 1 << 1
	hasSignal    = 1<<5 | 1<<12
	hasTxFlags   = 1 << 15
	hasMoreWords = 1 << 31

	flagPadded = 0x20
	flagBadFCS = 0x40
)

func (f *frame) radiotap(data []byte) error {
	if len(data) < 8 {
		return errShort
	}
	length, present := int(binary.LittleEndian.Uint16(data[2:])), binary.LittleEndian.Uint32(data[4:])
	if length < 8 || length > len(data) {
		return errShort
	}
	f.radiotapped, f.signal = true, present&hasSignal != 0
	f.outgoing = present&hasTxFlags != 0 && !f.signal
	at := 8
	for word := present; word&hasMoreWords != 0 && at+4 <= length; at += 4 {
		word = binary.LittleEndian.Uint32(data[at:])
	}
	if present&hasTSFT != 0 {
		at = (at+7)&^7 + 8
	}
	var flags byte
	if present&hasFlags != 0 && at < length {
		flags = data[at]
	}
	if flags&flagBadFCS != 0 {
		return errNoBeacon
	}
	return f.wifi(data[length:], flags&flagPadded != 0)
}

func (f *frame) wifi(data []byte, padded bool) error {
	const versionAndType, dataFrame, qos, noPayload, bothDS, ordered = 0x0f, 0x08, 0x80, 0x40, 0x03, 0x80
	if len(data) >= 2 && (data[0]&versionAndType != dataFrame || data[0]&noPayload != 0) {
		return errNoBeacon
	}
	header := 24
	if len(data) < header {
		return errShort
	}
	f.setSender(data[10:16])
	f.counter, f.counterBits = int64(binary.LittleEndian.Uint16(data[22:])>>4), 12
	if data[1]&bothDS == bothDS {
		header += 6
	}
	if data[0]&qos != 0 {
		if header += 2; data[1]&ordered != 0 {
			header += 4
		}
	}
	if padded {
		header = (header + 3) &^ 3
	}
	body := data[min(header, len(data)):]
	switch {
	case len(body) >= 8 && string(body[:3]) == "\xaa\xaa\x03":
		f.network(binary.BigEndian.Uint16(body[6:]), body[8:])
	case len(body) >= 2 && isVehicular(binary.BigEndian.Uint16(body)): // a bare EtherType, as 5.9 GHz allows
		f.network(binary.BigEndian.Uint16(body), body[2:])
	}
	if unicast := data[4]&1 == 0; unicast {
		f.stream = appendMAC(append(f.stream, " to "...), data[4:10])
	}
	return nil
}

func (f *frame) ethernet(data []byte) error {
	const vlan = 0x8100
	at := 12
	if len(data) >= at+6 && binary.BigEndian.Uint16(data[at:]) == vlan {
		at += 4
	}
	if len(data) < at+2 {
		return errShort
	}
	return f.wired(data[6:12], data[at:])
}

func (f *frame) cooked(data []byte) error {
	const sentByUs = 4
	if len(data) < 16 {
		return errShort
	}
	f.outgoing = binary.BigEndian.Uint16(data) == sentByUs
	return f.wired(data[6:12], data[14:])
}

// wired reads on from an EtherType. There is no 802.11 counter, and most traffic is no beacon.
func (f *frame) wired(mac, data []byte) error {
	etherType := binary.BigEndian.Uint16(data)
	if !isVehicular(etherType) {
		return errNoBeacon
	}
	f.setSender(mac)
	g, ok := f.network(etherType, data[2:])
	if !ok {
		return nil
	}
	if g.source != f.mac && g.source != [6]byte{} {
		if g.forwarded {
			return errNoBeacon
		}
		f.name = appendMAC(append(f.name, '/'), g.source[:])
	}
	f.counter, f.counterBits = g.counter, 16
	return nil
}

func (f *frame) setSender(mac []byte) {
	f.mac, f.name = [6]byte(mac), appendMAC(f.name[:0], mac)
}

func appendMAC(b, mac []byte) []byte {
	const digits = "0123456789abcdef"
	for _, octet := range mac {
		b = append(b, digits[octet>>4], digits[octet&15], ':')
	}
	return b[:len(b)-1]
}

const (
	etherIPv4   = 0x0800
	etherIPv6   = 0x86dd
	etherWSMP   = 0x88dc
	etherGeoNet = 0x8947
)

func isVehicular(etherType uint16) bool { return etherType == etherWSMP || etherType == etherGeoNet }

// network names the stream by the port or service that the packet is for, or else
// by its EtherType. It returns the GeoNetworking headers if there are any.
func (f *frame) network(etherType uint16, data []byte) (g geoNet, ok bool) {
	const udp = 17
	prefix, number, base := "0x", uint64(etherType), 16
	switch etherType {
	case etherGeoNet:
		if g, ok = parseGeoNet(data); ok {
			if prefix, number, base = "btp ", uint64(g.port), 10; g.port < 0 {
				prefix, number = "geonet ", uint64(g.headerType)
			}
			if !g.forwarded || g.source == f.mac {
				f.place = g.place
			}
		}
	case etherWSMP:
		if psid, valid := parseWSMP(data); valid {
			prefix, number = "psid 0x", psid
		}
	case etherIPv4:
		if len(data) >= 20 && data[9] == udp && len(data) >= int(data[0]&15)*4+4 {
			prefix, number, base = "udp ", uint64(binary.BigEndian.Uint16(data[int(data[0]&15)*4+2:])), 10
		}
	case etherIPv6:
		if len(data) >= 44 && data[6] == udp {
			prefix, number, base = "udp ", uint64(binary.BigEndian.Uint16(data[42:])), 10
		}
	}
	f.stream = strconv.AppendUint(append(f.stream, prefix...), number, base)
	return g, ok
}
