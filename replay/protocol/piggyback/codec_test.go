package piggyback

import (
	"encoding/hex"
	"slices"
	"strings"
	"testing"
	"time"

	"beaconry/internal/simtest"
	"beaconry/replay"
)

func TestTheBytesOfFigure1(t *testing.T) {
	a := SIF{Source: 2, Packet: 0x10, Latitude: 0x0f, Longitude: -1, Speed: 1, Heading: 2, Time: 0xff}
	b := SIF{Source: 7, Packet: 0x20, Latitude: 0xf0, Longitude: 1, Speed: 1, Time: 0x0f}
	data, err := Encode(SIF{Source: 3, Packet: 1, Latitude: 4, Longitude: 5, Time: 6}, []Field{{A: a}, {A: a, B: b, Coded: true}})
	want := strings.ReplaceAll("03 03"+
		"03 00000001 00000004 00000005 00000000 00000000 0000000000000006"+"02"+
		"02 00000010 00 00000000 0000000f ffffffff 3f800000 40000000 00000000000000ff"+
		"02 00000010 07 00000020 000000ff fffffffe 00000000 40000000 00000000000000f0", " ", "")
	if got := hex.EncodeToString(data); err != nil || len(data) != 100 || got != want {
		t.Errorf("got %d bytes, error %v:\n%s\nwant\n%s", len(data), err, got, want)
	}
	for size := range len(data) {
		if Decode(data[:size], nil, nil) == nil {
			t.Errorf("a beacon cut to %d bytes was read", size)
		}
	}
}

func sif(r Record) SIF {
	return SIF{Source: uint8(r.Source), Packet: r.Packet, Latitude: int32(r.Y * 90), Longitude: int32(r.X * 90), Speed: r.VX, Time: r.Time}
}

// A wired agent has a twin that sees nothing but bytes.
type wired struct {
	*agent
	t       *testing.T
	kept    map[uint8][]SIF // oldest first
	decoded *int
}

func (w *wired) store(s SIF) {
	if kept := w.kept[s.Source]; len(kept) == 0 || s.Packet > kept[len(kept)-1].Packet {
		w.kept[s.Source] = append(kept[max(0, len(kept)+1-w.Config.M):], s)
	}
}

func (w *wired) held(source uint8, packet uint32) (SIF, bool) {
	i := slices.IndexFunc(w.kept[source], func(s SIF) bool { return s.Packet == packet })
	if i < 0 {
		return SIF{}, false
	}
	*w.decoded++
	return w.kept[source][i], true
}

func (w *wired) Timer(tag int) {
	w.agent.Timer(tag)
	w.store(sif(w.Own))
}

func (w *wired) Receive(f *replay.Frame) {
	w.agent.Receive(f)
	b := f.Payload.(*beacon)
	var fields []Field
	for _, pair := range b.coded {
		fields = append(fields, Field{sif(pair[0]), sif(pair[1]), true})
	}
	for _, r := range b.plain {
		fields = append(fields, Field{A: sif(r)})
	}
	data, err := Encode(sif(b.own), fields)
	if err == nil {
		err = Decode(data, w.held, w.store)
	}
	if err != nil || len(data) != f.Bytes {
		w.t.Fatalf("%d bytes for a frame of %d, error %v", len(data), f.Bytes, err)
	}
	others := len(w.kept) - min(1, int(w.Own.Packet))
	if others != len(w.Entries()) {
		w.t.Fatalf("the bytes told of %d vehicles, and the references of %d", others, len(w.Entries()))
	}
	for _, e := range w.Entries() {
		if kept := w.kept[uint8(e.Source)]; kept[len(kept)-1] != sif(e.Record) {
			w.t.Fatalf("the bytes gave %+v, and the references %+v", kept[len(kept)-1], sif(e.Record))
		}
	}
}

type wiredProtocol struct {
	*Config
	t       *testing.T
	decoded int
}

func (p *wiredProtocol) Start(w *replay.World) (func(*replay.Host) replay.Agent, error) {
	enter, err := p.Config.Start(w)
	return func(h *replay.Host) replay.Agent {
		return &wired{enter(h).(*agent), p.t, map[uint8][]SIF{}, &p.decoded}
	}, err
}

func TestRealXORDecodesWhatTheReferencesDo(t *testing.T) {
	for _, c := range []*Config{using("nc-owl", sectionIVOnly, alpha(7)), using("nc-owl"), using("nc-n", func(c *Config) { c.M = 1 }),
		using("nc-gain", func(c *Config) { c.M, c.C = 6, 4 })} {
		p := &wiredProtocol{Config: c, t: t}
		r := simtest.Run(t, replay.Setup{Trace: platoon(12, 30*time.Second), Channel: byHop(t, congestedClasses), Protocol: p}, 1)
		if share := r.Get("forwarding_summary", "decoded_fraction"); p.decoded < 1000 || !(share > 0.3 && share < 1) {
			t.Errorf("%s: %d fields decoded, a share of %g; the test needs both outcomes", c.Strategy, p.decoded, share)
		}
	}
}
