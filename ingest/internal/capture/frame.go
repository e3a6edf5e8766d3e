package capture

import (
	"encoding/binary"
	"errors"

	"beaconry/ingest/internal/beacon"
	"beaconry/ingest/internal/v2x"
)

var (
	errNoBeacon = errors.New("is no beacon")
	errShort    = errors.New("is shorter than its headers")
)

// A frame is what the headers of one packet say.
type frame struct {
	missing int // bytes at its end that were not captured

	mac, origin [6]byte // of the transmitter, and of the source if GeoNetworking names another
	stream      []byte
	counter     int64 // of 802.11 or GeoNetworking, or -1
	counterBits int
	outgoing    bool
	radiotapped bool
	signal      bool // radiotap gives a received power, on any scale
	rssi        float64

	geoNet  geoNet
	unread  bool // it has a vehicular EtherType, and headers that could not be read
	inUDP   bool
	decoded bool // it has a message
	message v2x.Message
	at      beacon.Position
}

// The bits of radiotap's presence word, and of its flags.
const (
	flagsField   = 1
	dBmField     = 5
	hasSignal    = 1<<dBmField | 1<<12
	hasTxFlags   = 1 << 15
	hasMoreWords = 1 << 31

	flagPadded = 0x20
	flagBadFCS = 0x40
)

// radiotapFields are the first fields, up to the signal: TSFT, flags, rate, channel and hopping.
var radiotapFields = [dBmField + 1]struct{ size, align int }{{8, 8}, {1, 1}, {1, 1}, {4, 2}, {2, 2}, {1, 1}}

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
	var flags byte
	for i, field := range radiotapFields {
		if present&(1<<i) == 0 {
			continue
		}
		switch at = (at + field.align - 1) &^ (field.align - 1); {
		case at >= length:
		case i == flagsField:
			flags = data[at]
		case i == dBmField:
			f.rssi = beacon.Signal(float64(int8(data[at])))
		}
		at += field.size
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
	f.mac = [6]byte(data[10:16])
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
	default:
		f.unread = len(body) < 8 && f.missing > 0
	}
	if unicast := data[4]&1 == 0; unicast {
		f.stream = appendMAC(append(f.stream, " to "...), data[4:10])
	}
	return nil
}

func appendMAC(b, mac []byte) []byte {
	const digits = "0123456789abcdef"
	for _, octet := range mac {
		b = append(b, digits[octet>>4], digits[octet&15], ':')
	}
	return b[:len(b)-1]
}
