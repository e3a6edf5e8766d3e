// Package capture reads pcap and pcapng files of 802.11 frames, and of GeoNetworking
// or WSMP as Linux, Ethernet and the units of several makers present them.
package capture

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"

	"beaconry/ingest/internal/beacon"
	"beaconry/ingest/internal/v2x"
)

// Format is pcap and pcapng.
var Format = beacon.Format{Name: "pcap", Detect: detect, Read: read}

func read(in *beacon.Input) error {
	in.Session, _, _ = beacon.DeviceFile(in.File.Name)
	r := reader{in: in, transmitters: map[[2][6]byte]*transmitter{}, withBSMs: map[string]bool{}}
	r.survey()
	err := r.each(in.File.Binary(), r.packet)
	if in.Own = r.own(); r.unread > 0 {
		r.warnOfUnread()
	}
	switch {
	case !errors.Is(err, io.EOF):
		return r.damaged(err)
	case r.added == 0 && r.unknownLink != nil:
		return in.File.Errorf(0, "link type %d cannot be read; export the time, the sender and the counter of its packets as CSV, as tshark -T fields does", *r.unknownLink)
	}
	return nil
}

type reader struct {
	in             *beacon.Input
	packets, added int
	unknownLink    *layers.LinkType
	frame          frame
	record         beacon.Record

	transmitters map[[2][6]byte]*transmitter
	direct       bool            // some beacon came outside UDP, so those inside are its copies
	withBSMs     map[string]bool // by stream
	// counting is below 0 if the BSMs' counter mostly fails to go up, as when a test tool repeats one message.
	counting         int
	ignoreBSMCounter bool // for that reason

	unread, unreadCut int // packets
}

func (r *reader) parse(data []byte, link layers.LinkType, info gopacket.CaptureInfo) error {
	f, read := &r.frame, linkReader(link)
	*f = frame{missing: max(info.Length-len(data), 0), counter: -1, stream: f.stream[:0]}
	if read == nil || link >= firstPrivate && link <= lastPrivate && r.added == 0 && r.packets > 1 {
		r.unknownLink = new(link)
	}
	if read == nil {
		return errNoBeacon
	}
	if err := read(f, data); err != nil {
		return err
	}
	if r.direct = r.direct || !f.inUDP; r.direct && f.inUDP {
		return errNoBeacon
	}
	return nil
}

// survey learns from the first packets how the senders are to be named and counted.
func (r *reader) survey() {
	_ = r.each(bytes.NewReader(r.in.File.Peek()), func(info gopacket.CaptureInfo, err error) { // a fault is met again when the file is read
		if err == nil {
			r.learn(&r.frame, stampOf(info))
		}
	})
	r.ignoreBSMCounter = r.counting < 0
	for key, s := range r.transmitters {
		r.transmitters[key] = newTransmitter()
		r.transmitters[key].shared = s.shared
	}
}

func stampOf(info gopacket.CaptureInfo) time.Duration {
	return time.Duration(info.Timestamp.UnixNano())
}

func (r *reader) warnOfUnread() {
	cause := "encrypted, damaged or of an unknown version"
	if r.unreadCut > r.unread/2 {
		cause = "cut off by the capture's snap length"
	}
	r.in.Warn("the WSMP or GeoNetworking headers of %d of %d packets are %s; a sender's services cannot be told apart in them, "+
		"so their period may be wrong, and they may be missing from the stream that they belong to", r.unread, r.added, cause)
}

func (r *reader) packet(info gopacket.CaptureInfo, err error) {
	switch {
	case errors.Is(err, errNoBeacon):
		r.in.Skipped++
	case err != nil && r.frame.missing > 0:
		r.in.Discard(r.in.File.Errorf(0, "packet %d is cut off inside its link header by the capture's snap length", r.packets))
	case err != nil:
		r.in.Discard(r.in.File.Errorf(0, "packet %d %w", r.packets, err))
	default:
		r.add(&r.frame, info)
	}
}

func (r *reader) add(f *frame, info gopacket.CaptureInfo) {
	b, name := &r.record, r.record.Sender[:0]
	*b = beacon.Blank()
	b.Time, b.Stream, b.RSSI, b.SenderAt = stampOf(info), f.stream, f.rssi, f.at
	b.Sender, b.Counter = r.learn(f, b.Time).senderName(name, f), r.counterOf(f)
	if info.InterfaceIndex > 0 {
		b.Receiver = fmt.Appendf(nil, "interface %d", info.InterfaceIndex)
	}
	if f.outgoing {
		b.Fate = beacon.Sent
	}
	if f.unread {
		if r.unread++; f.missing > 0 {
			r.unreadCut++
		}
	}
	r.added++
	r.in.Add(b)
}

// counterOf prefers a BSM's own counter, which the sender's other frames do not share.
// The file's width is that of its narrowest counter, since wider ones wrap there as well.
func (r *reader) counterOf(f *frame) int64 {
	counter, bits := f.counter, f.counterBits
	switch known := r.withBSMs[string(f.stream)]; {
	case f.decoded && f.message.Counter >= 0 && !r.ignoreBSMCounter:
		if counter, bits = f.message.Counter, v2x.CounterBits; !known {
			r.withBSMs[string(f.stream)] = true
		}
	case known:
		counter = -1
	}
	if counter >= 0 && (r.in.CounterBits == 0 || bits < r.in.CounterBits) {
		r.in.CounterBits = bits
	}
	return counter
}
