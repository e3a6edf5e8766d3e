package ingest_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/gopacket/gopacket/layers"

	"beaconry/ingest"
)

// packBits joins pairs of a value and its width, and fills up to a length. Package v2x checks the layouts against another encoder.
func packBits(length int, fields ...int64) []byte {
	packed, left := new(big.Int), uint(8*length)
	for field := range slices.Chunk(fields, 2) {
		left -= uint(field[1])
		packed.Or(packed, new(big.Int).Lsh(big.NewInt(field[0]), left))
	}
	return packed.FillBytes(make([]byte, length))
}

// The messages are sent from 45° N 7° E.
func bsmOf(id, counter int) []byte {
	return packBits(40, 20, 16, 37, 8, 0, 3, int64(counter%128), 7, int64(id), 32, 0, 16, 45e7+9e8, 31, 7e7+1_799_999_999, 32)
}

func camOf(id int) []byte {
	return packBits(40, 2, 8, 2, 8, int64(id), 32, 0, 28, 45e7+9e8, 31, 7e7+18e8, 32)
}

func signedWSM(psid string, payload []byte) []byte {
	data := slices.Concat([]byte{3, 0x81, 0, 0x40, 3, 0x80, byte(len(payload))}, payload, make([]byte, 90))
	return slices.Concat([]byte("\x0b\x02\x0f\x01\xac\x04\x01\x94\x00"+psid), binary.BigEndian.AppendUint16(nil, 0x8000|uint16(len(data))), data)
}

func wiredWSM(address, message []byte) []byte {
	return slices.Concat([]byte(everyone), address, []byte{0x88, 0xdc}, message)
}

func udpPacket(payload ...[]byte) []byte {
	return slices.Concat([]byte{0x60, 6: 17, 40: 0, 0, 0x23, 0x28, 47: 0}, slices.Concat(payload...))
}

// A carrier is one way in which a capture holds the beacons of station 1.
type carrier struct {
	link   layers.LinkType
	frame  func(slot int) []byte
	sender string
	rssi   float64
}

func carriers() map[string]carrier {
	const address, id = "02:00:00:00:00:01", "00000001"
	bsm := func(slot int) []byte { return signedWSM("\x20", bsmOf(1, slot)) }
	cam := func(station byte) []byte { // its network layer has no position
		packet := geoNetPacket(station, 2001, -1, false)
		clear(packet[24:32])
		return append(packet, camOf(1)...)
	}
	onAir := func(slot int) []byte { return wifiFrame(1, slot*slot, "\x88\xdc", bsm(slot)) } // other frames share the 802.11 counter
	return map[string]carrier{
		"radiotap": {layers.LinkTypeIEEE80211Radio, func(slot int) []byte { // flags, a pad byte, the channel and the signal
			return append([]byte{0, 0, 15, 0, 0x2a, 0, 0, 0, 0, 0, 0x0c, 0x17, 0x40, 0x01, 0xb5}, onAir(slot)...)
		}, address, -75},
		"a monitor among all interfaces": {layers.LinkTypeLinuxSLL2, func(slot int) []byte {
			return append([]byte{8: 0x03, 0x23, 19: 0}, radiotap(0, true, onAir(slot))...)
		}, address, -80},
		"Cohda": {158, func(slot int) []byte { // -81 dBm at one antenna and -77 dBm at the other
			return slices.Concat([]byte{172, 4: 0x5e, 0xff, 0x66, 0xff, 31: 0}, wiredWSM(mac(1), bsm(slot)), []byte("csum"))
		}, address, -77},
		"another maker": {149, func(slot int) []byte { return append([]byte("a header"), wiredWSM(mac(1), bsm(slot))...) }, address, 0},
		"no address":    {layers.LinkTypeEthernet, func(slot int) []byte { return wiredWSM(make([]byte, 6), bsm(slot)) }, id, 0},
		"WSMP 2 and J2735 of 2009": {layers.LinkTypeEthernet, func(slot int) []byte {
			blob := packBits(38, int64(slot%128), 8, 1, 32, 0, 16, 45e7, 32, 7e7, 32)
			return wiredWSM(mac(1), append([]byte("\x02\x20\x0f\x01\xac\x80\x00\x2d\x30\x2b\x80\x01\x02\x81\x26"), blob...))
		}, address, 0},
		"a C-V2X modem":          {layers.LinkTypeRaw, func(slot int) []byte { return udpPacket([]byte{1}, bsm(slot)) }, id, 0},
		"a C-V2X modem and CAMs": {layers.LinkTypeRaw, func(int) []byte { return udpPacket([]byte{3}, cam(1)) }, id, 0},
		"forwarded by UDP": {layers.LinkTypeLinuxSLL, func(slot int) []byte {
			return append([]byte{0, 4, 14: 0x86, 0xdd}, udpPacket(bsmOf(1, slot))...)
		}, id, 0},
		"CAMs": {layers.LinkTypeEthernet, func(int) []byte { return ethernet(1, cam(1)) }, address, 0},
	}
}

func (c carrier) packets(fates string) (packets []packet) {
	for _, r := range heard(fates) {
		packets = append(packets, packet{r.time, c.frame(r.slot)})
	}
	return packets
}

func TestMessagesGiveTheSenderItsPlaceAndItsCounter(t *testing.T) {
	fates := burstyFates(500, 0.3, 0.9, 1)
	for name, c := range carriers() {
		t.Run(name, func(t *testing.T) {
			got := mustLogs(t, func(o *ingest.LogOptions) { o.ReceiverAt = map[string]string{"*": "45.001, 7"} },
				logFile(t, "rx.pcap", snappedCapture(t, false, c.link, c.packets(fates), 128)))
			got.want(t, c.sender+">", fates)
			if b := got.bursts[0]; b.Distance != 112 || b.RSSI != c.rssi || len(got.Warnings) > 0 {
				t.Errorf("%+v\n%q", b, got.Warnings)
			}
		})
	}
}

func TestTheCounterOfABSMFindsLossesThatStampsCannot(t *testing.T) {
	fates := burstyFates(600, 0.3, 0.9, 2)
	packets := carriers()["no address"].packets(fates)
	for i := range packets {
		packets[i].time = math.Ceil(packets[i].time*2) / 2 // written twice a second
	}
	mustLogs(t, nil, logFile(t, "rx.pcap", captureOf(t, false, layers.LinkTypeEthernet, packets))).want(t, "00000001>", fates)
}

func TestWhoIsBehindAnAddress(t *testing.T) {
	const address = "02:00:00:00:00:01"
	a, b := burstyFates(600, 0.3, 0.9, 1), burstyFates(600, 0.3, 0.9, 2)
	read := func(frames func(slot int) [][]byte) ingestedLog {
		var packets []packet
		for slot := range a {
			for i, frame := range frames(slot) {
				if frame != nil && []string{a, b}[i][slot] == '1' {
					packets = append(packets, packet{float64(slot)/10 + float64(i)/20, frame})
				}
			}
		}
		return mustLogs(t, nil, logFile(t, "rx.pcap", captureOf(t, false, layers.LinkTypeEthernet, packets)))
	}
	frame := func(id, counter int) []byte { return wiredWSM(mac(1), signedWSM("\x20", bsmOf(id, counter))) }

	two := read(func(slot int) [][]byte { return [][]byte{frame(1, slot), frame(2, slot+50)} })
	two.want(t, address+"/00000001>", a)
	two.want(t, address+"/00000002>", b)
	for name, frames := range map[string]func(slot int) [][]byte{
		"a new id now and then": func(slot int) [][]byte { return [][]byte{frame(slot/200, slot)} },
		"one garbled id": func(slot int) [][]byte {
			return [][]byte{frame(map[bool]int{true: 9}[slot == strings.LastIndex(a[:90], "1")], slot)}
		},
		"one message repeated": func(int) [][]byte { return [][]byte{frame(1, 5)} },
		"copies by UDP": func(slot int) [][]byte {
			return [][]byte{frame(1, slot), slices.Concat(mac(5), mac(6), []byte{0x86, 0xdd}, udpPacket(bsmOf(1, slot)))}
		},
	} {
		got := read(frames)
		if got.want(t, address+">", a); got.Links != 1 {
			t.Errorf("%s:\n%v", name, got)
		}
	}
}

func TestCountersOfTwoWidthsAndTwoMessagesUnderOnePSID(t *testing.T) {
	fates := burstyFates(900, 0.3, 0.9, 1)
	packets := carriers()["radiotap"].packets(fates)
	for slot, seq := 0, 4000; slot < len(fates); slot, seq = slot+1, seq+1 {
		send := func(delay float64, message byte) {
			packets = append(packets, packet{1000 + float64(slot)/10 + delay, radiotap(0, true, wifiFrame(2, seq, "\x88\xdc", signedWSM("\x80\x02", []byte{0, message, 1, 0})))})
		}
		if fates[slot] == '1' {
			send(0.02, 19)
		}
		if slot%10 == 0 {
			seq++
			send(0.07, 18)
		}
	}
	got := mustLogs(t, nil, logFile(t, "rx.pcap", captureOf(t, false, layers.LinkTypeIEEE80211Radio, packets)))
	got.want(t, "02:00:00:00:00:01>", fates)
	got.want(t, "02:00:00:00:00:02>", fates)
	got.wantWarning(t, `"psid 0x8002 map" sends every 1s`)
}

func TestHeadersThatCannotBeReadAreReported(t *testing.T) {
	cams := carriers()["CAMs"].packets("1101111")
	got := mustLogs(t, nil, logFile(t, "rx.pcap", snappedCapture(t, false, layers.LinkTypeEthernet, cams, 54)))
	got.wantWarning(t, "headers of 6 of 6 packets are cut off by the capture's snap length")
	for i := range cams {
		cams[i].data = ethernet(1, append([]byte{0x12, 0, 5, 1, 3, 0x82}, bytes.Repeat([]byte(fmt.Sprint(i)), 60)...))
	}
	mustLogs(t, nil, logFile(t, "rx.pcap", captureOf(t, false, layers.LinkTypeEthernet, cams))).wantWarning(t, "6 of 6 packets are encrypted")
}
