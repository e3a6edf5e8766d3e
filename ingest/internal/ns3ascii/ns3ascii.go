// Package ns3ascii reads the ASCII traces of ns-3's wifi devices, whether all
// devices share one file or each has its own.
package ns3ascii

import (
	"bytes"
	"regexp"
	"time"

	"beaconry/ingest/internal/beacon"
	"beaconry/internal/text"
)

// Format is the ns-3 wifi ASCII trace.
var Format = beacon.Format{Name: "ns3", Detect: func(f *text.File) bool { return event.Match(f.Head()) }, Read: read}

var event = regexp.MustCompile(`(?m)^[-+dtr] \d\S* .*ns3::`)

const broadcast = "ff:ff:ff:ff:ff:ff"

func read(in *beacon.Input) error {
	if !bytes.Contains(in.File.Head(), []byte("ns3::WifiMacHeader")) {
		return in.File.Errorf(1, "an ns-3 trace without wifi headers; write it with the wifi PHY helper's EnableAscii, and call Packet::EnablePrinting first")
	}
	if head := in.File.Head(); bytes.Contains(head, []byte("(QOSDATA )")) && !bytes.Contains(head, []byte("(DATA ")) {
		return in.File.Errorf(1, "its QoS data frames have no addresses, which ns-3 does not print up to version 3.43; give the pcap files that the wifi PHY helper's EnablePcap writes")
	}
	in.CounterBits = 12
	in.Session, _, _ = beacon.DeviceFile(in.File.Name)
	in.Notes = append(in.Notes, "simulated by ns-3, not measured")
	r := reader{in: in, lines: in.File.Lines(), record: beacon.Blank()}
	for r.lines.Next() {
		line := bytes.TrimSpace(r.lines.Bytes())
		if len(line) == 0 || line[0] == '#' || r.read(line) {
			continue
		}
		if r.lines.Unterminated() {
			return r.lines.Errorf("%w inside this line", text.ErrCut)
		}
		in.Discard(r.lines.Errorf("%.40q is not a t or r event with a time, SA= and SeqNumber=", line))
	}
	return r.lines.Err()
}

type reader struct {
	in              *beacon.Input
	lines           *text.Lines
	record          beacon.Record
	station, stream []byte
}

// between returns what follows the first key in s, up to one of the bytes of stop, and the rest.
func between(s []byte, key, stop string) (value, rest []byte) {
	_, after, found := bytes.Cut(s, []byte(key))
	end := bytes.IndexAny(after, stop)
	if !found || end < 0 {
		return nil, s
	}
	return after[:end], after[end:]
}

// address returns the address that has a role. From ns-3.43 on a second role may follow, as in SA(TA)=.
func address(header []byte, role string) []byte {
	_, after, _ := bytes.Cut(header, []byte(role))
	value, _ := between(after, "=", ",)")
	return value
}

func (r *reader) read(line []byte) bool {
	kind, rest, _ := bytes.Cut(line, []byte{' '})
	stamp, rest, _ := bytes.Cut(rest, []byte{' '})
	context, header, found := bytes.Cut(rest, []byte("WifiMacHeader ("))
	b := &r.record
	var form text.TimeForm
	if b.Time, form = text.ParseTime(stamp, time.Second); form == text.NoTime || len(kind) != 1 {
		return false
	}
	if !found || !bytes.HasPrefix(header, []byte("DATA")) && !bytes.HasPrefix(header, []byte("QOSDATA")) || kind[0] != 't' && kind[0] != 'r' {
		r.in.Skipped++ // control and management frames, and other devices
		return true
	}
	if b.Fate = beacon.Received; kind[0] == 't' {
		b.Fate = beacon.Sent
	}
	b.Sender = address(header, " SA")
	number, payload := between(header, "SeqNumber=", ",)")
	if b.Counter, found = text.ParseInt(number); !found || len(b.Sender) == 0 {
		return false
	}
	b.Receiver, b.Stream = r.stationOf(context), r.streamOf(header, payload)
	r.in.Add(b)
	return true
}

func (r *reader) stationOf(context []byte) []byte {
	node, rest := between(context, "/NodeList/", "/")
	if node == nil {
		return nil
	}
	r.station = append(append(r.station[:0], "node "...), node...)
	if device, _ := between(rest, "/DeviceList/", "/"); string(device) != "0" {
		r.station = append(append(r.station, '/'), device...)
	}
	return r.station
}

// streamOf names a frame's stream by its EtherType, its UDP port and, unless it is broadcast, its addressee.
func (r *reader) streamOf(header, payload []byte) []byte {
	etherType, rest := between(payload, "(type ", ")")
	r.stream = append(r.stream[:0], etherType...)
	if _, udp, found := bytes.Cut(rest, []byte("UdpHeader (")); found {
		port, _ := between(udp, "> ", ")")
		r.stream = append(append(r.stream[:0], "udp "...), port...)
	}
	if to := address(header, " DA"); string(to) != broadcast {
		r.stream = append(append(r.stream, " to "...), to...)
	}
	return r.stream
}
