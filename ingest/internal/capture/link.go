package capture

import (
	"bytes"
	"encoding/binary"

	"github.com/gopacket/gopacket/layers"

	"beaconry/ingest/internal/beacon"
)

// Cohda's units write two of the link types that are set aside for private use.
const (
	firstPrivate  layers.LinkType = 147
	cohdaTransmit layers.LinkType = 157
	cohdaReceive  layers.LinkType = 158
	lastPrivate   layers.LinkType = 162
)

// linkReader returns the method that reads a frame of a link type, or nil.
func linkReader(link layers.LinkType) func(*frame, []byte) error {
	switch link {
	case layers.LinkTypeIEEE80211Radio:
		return (*frame).radiotap
	case layers.LinkTypeIEEE802_11:
		return func(f *frame, data []byte) error { return f.wifi(data, false) }
	case layers.LinkTypeEthernet:
		return (*frame).ethernet
	case layers.LinkTypeLinuxSLL:
		return (*frame).cooked
	case layers.LinkTypeLinuxSLL2:
		return (*frame).cooked2
	case layers.LinkTypeRaw, layers.LinkTypeIPv4, layers.LinkTypeIPv6:
		return (*frame).ip
	case cohdaTransmit:
		return (*frame).cohdaSent
	case cohdaReceive:
		return (*frame).cohdaReceived
	}
	if link >= firstPrivate && link <= lastPrivate {
		return (*frame).private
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
	return f.wired(data[6:12], binary.BigEndian.Uint16(data[at:]), data[at+2:])
}

func (f *frame) cooked(data []byte) error {
	if len(data) < 16 {
		return errShort
	}
	return f.afterCooked(data[1], data[2:], data[6:6+min(data[5], 8)], data[14:], data[16:])
}

func (f *frame) cooked2(data []byte) error {
	if len(data) < 20 {
		return errShort
	}
	return f.afterCooked(data[10], data[8:], data[12:12+min(data[11], 8)], data, data[20:])
}

// afterCooked takes the fields that both versions of Linux's header have.
func (f *frame) afterCooked(direction byte, hardware, address, etherType, payload []byte) error {
	const sentByUs, monitor = 4, 803
	if binary.BigEndian.Uint16(hardware) == monitor {
		return f.radiotap(payload)
	}
	f.outgoing = direction == sentByUs
	return f.wired(address, binary.BigEndian.Uint16(etherType), payload)
}

func (f *frame) ip(data []byte) error {
	if len(data) > 0 && data[0]>>4 == 4 {
		return f.relayed(etherIPv4, data)
	}
	return f.relayed(etherIPv6, data)
}

// cohdaReceived reads a receive descriptor, which has the power at each of two antennas in half dBm.
func (f *frame) cohdaReceived(data []byte) error {
	const descriptor = 32
	if len(data) < descriptor+14 || !isVehicular(binary.BigEndian.Uint16(data[descriptor+12:])) {
		return f.private(data)
	}
	for _, at := range [...]int{4, 6} {
		if power := beacon.Signal(float64(int16(binary.LittleEndian.Uint16(data[at:]))) / 2); power != 0 && (f.rssi == 0 || power > f.rssi) {
			f.rssi = power
		}
	}
	return f.ethernet(data[descriptor:])
}

func (f *frame) cohdaSent(data []byte) error {
	const descriptor = 16
	if f.outgoing = true; len(data) < descriptor+14 || !isVehicular(binary.BigEndian.Uint16(data[descriptor+12:])) {
		return f.private(data)
	}
	return f.ethernet(data[descriptor:])
}

// private passes over a maker's header of unknown length, up to a broadcast Ethernet frame of a vehicular protocol.
func (f *frame) private(data []byte) error {
	const longestHeader, broadcast = 128, "\xff\xff\xff\xff\xff\xff"
	for at := 0; at <= longestHeader && at+14 <= len(data); at++ {
		if bytes.HasPrefix(data[at:], []byte(broadcast)) && isVehicular(binary.BigEndian.Uint16(data[at+12:])) {
			return f.ethernet(data[at:])
		}
	}
	return errNoBeacon
}

// wired reads on from an EtherType. There is no 802.11 counter, and most traffic is no beacon.
func (f *frame) wired(address []byte, etherType uint16, data []byte) error {
	if !isVehicular(etherType) {
		return f.relayed(etherType, data)
	}
	if len(address) == len(f.mac) {
		f.mac = [6]byte(address)
	}
	f.network(etherType, data)
	if g := f.geoNet; g.headerType != 0 {
		if g.source != f.mac && g.source != [6]byte{} {
			if g.forwarded {
				return errNoBeacon
			}
			f.origin = g.source
		}
		f.counter, f.counterBits = g.counter, 16
	}
	return nil
}
