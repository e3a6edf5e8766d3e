package ingest_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"

	"beaconry/ingest"
	"beaconry/internal/testenv"
	"beaconry/replay/channel/markov"
)

type packet struct {
	time float64
	data []byte
}

// uncut is a snap length that cuts no packet.
const uncut = 65535

func captureOf(t testing.TB, ng bool, link layers.LinkType, packets []packet) string {
	t.Helper()
	return snappedCapture(t, ng, link, packets, uncut)
}

func snappedCapture(t testing.TB, ng bool, link layers.LinkType, packets []packet, snap int) string {
	t.Helper()
	var out bytes.Buffer
	must := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	classic := pcapgo.NewWriter(&out)
	write, flush := classic.WritePacket, func() error { return nil }
	if ng {
		w, err := pcapgo.NewNgWriter(&out, link)
		must(err)
		write, flush = w.WritePacket, w.Flush
	} else {
		must(classic.WriteFileHeader(uint32(snap), link))
	}
	for _, p := range packets {
		kept := p.data[:min(len(p.data), snap)]
		must(write(gopacket.CaptureInfo{Timestamp: time.Unix(1.7e9, int64(p.time*1e9)), CaptureLength: len(kept), Length: len(p.data)}, kept))
	}
	must(flush())
	return out.String()
}

const everyone = "\xff\xff\xff\xff\xff\xff"

func mac(station byte) []byte { return []byte{2, 0, 0, 0, 0, station} }

// wifiFrame is a broadcast QoS data frame with an LLC header.
func wifiFrame(station byte, seq int, etherType string, payload []byte) []byte {
	return slices.Concat([]byte("\x88\x00\x00\x00"+everyone), mac(station), []byte(everyone),
		binary.LittleEndian.AppendUint16(nil, uint16(seq<<4)), []byte("\x20\x00\xaa\xaa\x03\x00\x00\x00"+etherType), payload)
}

// radiotap has two presence words, so that TSFT has to be aligned, then flags and maybe a signal.
func radiotap(flags byte, signal bool, frame []byte) []byte {
	header := []byte{0, 0, 26, 0, 0x03, 0, 0, 0x80, 23: 0, flags, 0xb0}
	if signal {
		header[4] |= 0x20
	}
	return append(header, frame...)
}

func wsm(psid byte) []byte { return []byte{0x03, 0x00, psid, 3, 'a', 'b', 'c'} }

// geoNetPacket is a single-hop broadcast to a BTP port, or with a counter a GeoBroadcast, from 45° N 7° E.
func geoNetPacket(station byte, port uint16, counter int, secured bool) []byte {
	vector := binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32(slices.Concat([]byte{0x14, 0}, mac(station), make([]byte, 4)), 45e7), 7e7)
	common, extended := []byte{0x20, 0x50, 2, 0, 0, 4, 1, 0}, append(vector, make([]byte, 8)...)
	if counter >= 0 {
		common[1], extended = 0x40, slices.Concat(binary.BigEndian.AppendUint16(nil, uint16(counter)), []byte{0, 0}, vector, make([]byte, 20))
	}
	rest := slices.Concat(common, extended, binary.BigEndian.AppendUint16(nil, port), []byte{0, 0})
	if secured {
		return slices.Concat([]byte{0x12, 0, 5, 1, 0x03, 0x81, 0, 0x40, 0x03, 0x80, byte(len(rest))}, rest, []byte("signature"))
	}
	return append([]byte{0x11, 0, 5, 1}, rest...)
}

func ethernet(station byte, payload []byte) []byte {
	return slices.Concat([]byte(everyone), mac(station), []byte{0x89, 0x47}, payload)
}

func ns3Line(event string, seconds float64, node, sender, seq int) string {
	const header = "ns3::WifiMacHeader (DATA ToDS=0, FromDS=0, MoreFrag=0, Retry=0, MoreData=0 Duration/ID=0us, DA=ff:ff:ff:ff:ff:ff, " +
		"SA=00:00:00:00:00:%02x, BSSID=ff:ff:ff:ff:ff:ff, FragNumber=0, SeqNumber=%d) ns3::LlcSnapHeader (type 0x88dc) Payload (size=200) "
	context := fmt.Sprintf("OfdmRate6MbpsBW10MHz /NodeList/%d/DeviceList/0/$ns3::WifiNetDevice/Phy/State/RxOk", node)
	return fmt.Sprintf("%s %.6g %s "+header, event, seconds, context, sender, seq%4096)
}

// inEveryFormat returns the receptions of one link as each kind of log.
func inEveryFormat(t testing.TB, rows []beaconRow) map[string]func() string {
	capture := func(ng bool, link layers.LinkType, frame func(r beaconRow) []byte) func() string {
		return func() string {
			packets := make([]packet, len(rows))
			for i, r := range rows {
				packets[i] = packet{r.time, frame(r)}
			}
			return captureOf(t, ng, link, packets)
		}
	}
	lines := func(header string, line func(r beaconRow) string) func() string {
		return func() string { return header + logLines(rows, line) }
	}
	wifi := func(r beaconRow) []byte { return wifiFrame(1, r.slot, "\x88\xdc", wsm(0x20)) }
	previous := rows[0].time
	return map[string]func() string{
		"CSV":           lines("time,seq\n", func(r beaconRow) string { return fmt.Sprintf("%.4f,%d", r.time, r.seq) }),
		"stamps alone":  lines("", func(r beaconRow) string { return fmt.Sprintf("%.4f", r.time) }),
		"counter alone": lines("seq\n", func(r beaconRow) string { return fmt.Sprint(r.slot % 65536) }),
		"PIR list": lines("pir", func(r beaconRow) (line string) {
			if r.slot > 0 {
				line = fmt.Sprintf("%.4f", r.time-previous)
			}
			previous = r.time
			return line
		}),
		"JSON Lines":          lines("", func(r beaconRow) string { return fmt.Sprintf(`{"time":%.4f,"seq":%d}`, r.time, r.seq) }),
		"ns-3 ASCII":          lines("", func(r beaconRow) string { return ns3Line("r", r.time, 1, 1, r.slot) }),
		"pcap of 802.11":      capture(false, layers.LinkTypeIEEE802_11, wifi),
		"pcapng of radiotap":  capture(true, layers.LinkTypeIEEE80211Radio, func(r beaconRow) []byte { return radiotap(0, true, wifi(r)) }),
		"pcap of CAMs":        capture(false, layers.LinkTypeEthernet, func(beaconRow) []byte { return ethernet(1, geoNetPacket(1, 2001, -1, false)) }),
		"pcapng of signed GN": capture(true, layers.LinkTypeEthernet, func(r beaconRow) []byte { return ethernet(1, geoNetPacket(1, 2002, r.slot, true)) }),
	}
}

// Every format has to give back the very sequence. The chain is then fitted once, since the fit sees nothing else.
func TestAnOrderTenChainIsRecoveredThroughEachFormat(t *testing.T) {
	const slots = 120_000
	truth, visits := make([]float64, 1024), make([]float64, 1024)
	for history := range truth {
		odds := -1.2
		for bit, weight := range []float64{0.8, -0.4, 0.3, 0.5, -0.3, 0.4, 0.3, -0.4, 0.3, 1.2} {
			odds += weight * float64(history>>bit&1)
		}
		truth[history] = 1 / (1 + math.Exp(-odds))
	}
	random, fates := rand.New(rand.NewPCG(1, 10)), []byte{'1'}
	for history := 1023; len(fates) < slots || history&1 == 0; {
		visits[history]++
		bit := map[bool]int{true: 1}[random.Float64() < truth[history]]
		history, fates = (history<<1|bit)&1023, append(fates, byte('0'+bit))
	}
	var log string
	for name, write := range inEveryFormat(t, heard(string(fates))) {
		got := mustLogs(t, nil, logFile(t, "log", write()))
		for link := range got.fates {
			got.want(t, link, string(fates))
		}
		if log = got.path; got.Period != 100*time.Millisecond || len(got.fates) != 1 {
			t.Errorf("%s:\n%v", name, got)
		}
	}
	o := markov.DefaultFitOptions()
	o.Order = "auto"
	m, _, err := markov.Fit(t.Context(), log, o)
	if err != nil || m.Order != 10 {
		t.Fatalf("order %d, %v", m.Order, err)
	}
	var squares, miss float64
	for history, p := range m.Classes[0].P {
		want := truth[history]
		squares += visits[history] * (p - want) * (p - want) / (want * (1 - want))
		miss += visits[history] / slots * math.Abs(p-want)
	}
	// Plain counting would make the sum a chi-square of 1,024 degrees of freedom; this allows three deviations more.
	if t.Logf("chi-square %.0f; mean error %.4f", squares, miss); squares > 1024+3*math.Sqrt(2*1024) {
		t.Error("the probabilities are further off than sampling explains")
	}
}

func TestMessyCapture(t *testing.T) {
	fates := burstyFates(800, 0.3, 0.9, 1)
	var packets []packet
	seq := 4000
	for slot := range fates {
		now := float64(slot) / 10
		seq++
		frame := wifiFrame(1, seq, "\x88\xdc", wsm(0x20))
		if fates[slot] == '1' {
			packets = append(packets, packet{now, radiotap(0, true, frame)})
		} else {
			packets = append(packets, packet{now, radiotap(0x40, true, frame)}) // a bad checksum
		}
		if slot%5 == 0 { // a second service, on the same counter
			seq++
			packets = append(packets, packet{now + 0.03, radiotap(0, true, wifiFrame(1, seq, "\x88\xdc", wsm(0x7f)))})
		}
		packets = append(packets, packet{now + 0.05, radiotap(0, false, wifiFrame(9, slot, "\x88\xdc", wsm(0x20)))},
			packet{now + 0.06, radiotap(0, true, []byte("\xd4\x00\x00\x00"+everyone))}) // our own, and an acknowledgement
	}
	packets = append(packets, packet{80, []byte{0, 0, 99, 0, 0, 0, 0, 0}}, packets[0])
	whole := captureOf(t, false, layers.LinkTypeIEEE80211Radio, packets)
	got := mustLogs(t, nil, logFile(t, "drive.pcap", whole[:len(whole)-5]))
	if got.want(t, "02:00:00:00:00:01>", fates); len(got.fates) != 1 || got.Dropped["own messages"] != 800 || got.Dropped["garbage"] != 1 {
		t.Errorf("%v", got)
	}
	got.wantWarning(t, `stream "psid 0x7f" sends every 500ms`)
	got.wantWarning(t, "cut off")
	_, err := tryLogs(t, nil, logFile(t, "usb.pcap", captureOf(t, false, 189, packets)))
	wantLogError(t, err, "link type 189")
}

func TestGeoNetworkingGivesTheSendersPlace(t *testing.T) {
	var packets []packet
	for i := range 5 {
		packets = append(packets, packet{float64(i) / 10, wifiFrame(1, i, "\x89\x47", geoNetPacket(1, 2001, -1, true))})
	}
	got := mustLogs(t, func(o *ingest.LogOptions) { o.ReceiverAt = map[string]string{"*": "45.001, 7"} },
		logFile(t, "rsu.pcapng", captureOf(t, true, layers.LinkTypeIEEE802_11, packets)))
	if b := got.bursts[0]; b.Contact.Stream != "btp 2001" || b.Distance != 112 {
		t.Errorf("%+v", b)
	}
}

func TestAnNS3TraceIsItsOwnTransmitLog(t *testing.T) {
	fates := []string{"", "00011011110111100", "00000000000000000"}
	var lines []string
	for slot := range fates[1] {
		now := 1 + float64(slot)/10
		lines = append(lines, ns3Line("t", now, 0, 1, slot), ns3Line("t", now+0.05, 2, 3, slot), ns3Line("r", now+0.0504, 0, 3, slot))
		if fates[1][slot] == '1' {
			lines = append(lines, ns3Line("r", now+0.0004, 1, 1, slot))
		}
	}
	got := mustLogs(t, nil, logFile(t, "all.tr", strings.Join(lines, "\n")+"\n"))
	got.want(t, "00:00:00:00:00:01>node 1", fates[1])
	got.want(t, "00:00:00:00:00:01>node 2", fates[2])
	if got.Links != 4 || got.Slots != 4*17 {
		t.Errorf("%v", got)
	}
}

func TestSamplesOfRealNS3(t *testing.T) {
	dir := testenv.FieldData(t, "formats", "ns3-logs", "generated")
	slow := func(o *ingest.LogOptions) { o.MaxGap = time.Hour }
	for files, receptions := range map[string]int{"all.tr": 4, "per-1-0.tr": 2, "cap-1-0.pcap": 2, "cap-*.pcap": 2} {
		paths, _ := filepath.Glob(filepath.Join(dir, files))
		if got := mustLogs(t, slow, paths...); got.Received != receptions || got.Slots != receptions {
			t.Errorf("%s:\n%v", files, got)
		}
	}
	_, err := tryLogs(t, slow, filepath.Join(dir, "cap-0-0.pcap"))
	wantLogError(t, err, "2 are the station's own")
}
