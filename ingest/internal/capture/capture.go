// Package capture reads pcap and pcapng files of 802.11 frames, with or without
// radiotap, and of GeoNetworking or WSMP over Ethernet.
package capture

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"

	"beaconry/ingest/internal/beacon"
	"beaconry/internal/text"
)

// Format is pcap and pcapng.
var Format = beacon.Format{Name: "pcap", Detect: detect, Read: read}

const (
	ngMagic   = "\x0a\x0d\x0d\x0a"
	maxPacket = 1 << 18
)

func detect(f *text.File) bool {
	magic := string(f.Peek()[:min(len(f.Peek()), 4)])
	return slices.Contains([]string{ngMagic, "\xd4\xc3\xb2\xa1", "\xa1\xb2\xc3\xd4", "\x4d\x3c\xb2\xa1", "\xa1\xb2\x3c\x4d"}, magic)
}

type packetReader interface {
	ZeroCopyReadPacketData() ([]byte, gopacket.CaptureInfo, error)
	LinkType() layers.LinkType
}

func open(f *text.File) (packetReader, error) {
	if bytes.HasPrefix(f.Peek(), []byte(ngMagic)) {
		return pcapgo.NewNgReader(f.Binary(), pcapgo.NgReaderOptions{WantMixedLinkType: true})
	}
	r, err := pcapgo.NewReader(f.Binary())
	if err == nil {
		r.SetSnaplen(maxPacket) // writers misstate it, and the reader allocates that much
	}
	return r, err
}

func read(in *beacon.Input) (err error) {
	r := reader{in: in, senders: map[[6]byte]*sender{}}
	defer func() {
		if p := recover(); p != nil { // pcapgo trusts the lengths in a block
			err = r.damaged(fmt.Errorf("%v", p))
		}
	}()
	in.Session, _, _ = beacon.DeviceFile(in.File.Name)
	packets, err := open(in.File)
	for err == nil {
		var data []byte
		var info gopacket.CaptureInfo
		if data, info, err = packets.ZeroCopyReadPacketData(); err == nil {
			link := packets.LinkType()
			if len(info.AncillaryData) > 0 {
				link, _ = info.AncillaryData[0].(layers.LinkType)
			}
			r.packet(data, link, info)
		}
	}
	in.Own = r.own()
	switch {
	case !errors.Is(err, io.EOF):
		return r.damaged(err)
	case r.added == 0 && r.unknownLink != nil:
		return in.File.Errorf(0, "link type %d cannot be read; capture 802.11 (105), radiotap (127), Ethernet (1) or Linux cooked (113) frames", *r.unknownLink)
	}
	return nil
}

type reader struct {
	in             *beacon.Input
	packets, added int
	unknownLink    *layers.LinkType
	senders        map[[6]byte]*sender
	frame          frame
	record         beacon.Record
}

func (r *reader) damaged(err error) error {
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, text.ErrCut) {
		return r.in.File.Errorf(0, "%w inside packet %d", text.ErrCut, r.packets+1)
	}
	return r.in.File.Errorf(0, "cannot read packet %d (%w); repair the capture, or cut it there with editcap", r.packets+1, err)
}

func (r *reader) packet(data []byte, link layers.LinkType, info gopacket.CaptureInfo) {
	r.packets++
	f := &r.frame
	*f = frame{counter: -1, name: f.name[:0], stream: f.stream[:0]}
	err := errNoBeacon
	switch link {
	case layers.LinkTypeIEEE80211Radio:
		err = f.radiotap(data)
	case layers.LinkTypeIEEE802_11:
		err = f.wifi(data, false)
	case layers.LinkTypeEthernet:
		err = f.ethernet(data)
	case layers.LinkTypeLinuxSLL:
		err = f.cooked(data)
	default:
		r.unknownLink = new(link)
	}
	switch {
	case errors.Is(err, errNoBeacon):
		r.in.Skipped++
	case err != nil:
		r.in.Discard(r.in.File.Errorf(0, "packet %d %w", r.packets, err))
	default:
		r.add(f, info)
	}
}

func (r *reader) add(f *frame, info gopacket.CaptureInfo) {
	b := &r.record
	*b = beacon.Blank()
	b.Time, b.Sender, b.Stream, b.Counter = time.Duration(info.Timestamp.UnixNano()), f.name, f.stream, f.counter
	if info.InterfaceIndex > 0 {
		b.Receiver = fmt.Appendf(nil, "interface %d", info.InterfaceIndex)
	}
	if f.outgoing {
		b.Fate = beacon.Sent
	}
	b.SenderAt = beacon.InDegrees(f.place)
	r.in.CounterBits = f.counterBits
	r.note(f)
	r.added++
	r.in.Add(b)
}
