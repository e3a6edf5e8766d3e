package capture

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"

	"beaconry/internal/text"
)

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

func open(head []byte, content io.Reader) (packetReader, error) {
	if bytes.HasPrefix(head, []byte(ngMagic)) {
		return pcapgo.NewNgReader(content, pcapgo.NgReaderOptions{WantMixedLinkType: true})
	}
	r, err := pcapgo.NewReader(content)
	if err == nil {
		r.SetSnaplen(maxPacket) // writers misstate it, and the reader allocates that much
	}
	return r, err
}

// each visits the packets, and returns io.EOF at the end of a whole capture.
func (r *reader) each(content io.Reader, visit func(gopacket.CaptureInfo, error)) (err error) {
	packets, err := guarded(func() (packetReader, error) { return open(r.in.File.Peek(), content) })
	for r.packets = 0; err == nil; {
		var info gopacket.CaptureInfo
		var data []byte
		data, err = guarded(func() (data []byte, err error) {
			data, info, err = packets.ZeroCopyReadPacketData()
			return data, err
		})
		if err == nil {
			r.packets++
			link := packets.LinkType()
			if len(info.AncillaryData) > 0 {
				link, _ = info.AncillaryData[0].(layers.LinkType)
			}
			visit(info, r.parse(data, link, info))
		}
	}
	return err
}

// guarded turns a panic into an error, since pcapgo trusts the lengths in a block.
func guarded[T any](call func() (T, error)) (result T, err error) {
	defer func() {
		if p := recover(); p != nil {
			err = fmt.Errorf("%v", p)
		}
	}()
	return call()
}

func (r *reader) damaged(err error) error {
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, text.ErrCut) {
		return r.in.File.Errorf(0, "%w inside packet %d", text.ErrCut, r.packets+1)
	}
	return r.in.File.Errorf(0, "cannot read packet %d (%w); repair the capture, or cut it there with editcap", r.packets+1, err)
}
