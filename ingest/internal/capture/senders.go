package capture

import (
	"encoding/binary"
	"fmt"
	"slices"
	"time"

	"beaconry/ingest/internal/beacon"
	"beaconry/ingest/internal/v2x"
)

// A transmitter is what a capture shows of one address.
type transmitter struct {
	name        string
	last        int64
	incomplete  bool // its counter does not run from 0 without a gap
	radiotapped bool
	signal      bool

	stations map[uint32]*station // by the id in their messages
	latest   *station
	shared   bool // several of them take turns
}

// A station is what the messages with one id show.
type station struct {
	messages int
	counter  int64 // of the last
	at       time.Duration
}

func newTransmitter() *transmitter { return &transmitter{last: -1, stations: map[uint32]*station{}} }

// learn notes what a frame shows of its transmitter and of the capture.
func (r *reader) learn(f *frame, now time.Duration) *transmitter {
	key := [2][6]byte{f.mac, f.origin}
	s := r.transmitters[key]
	if s == nil {
		s = newTransmitter()
		r.transmitters[key] = s
	}
	s.incomplete = s.incomplete || f.counter < 0 || (f.counter-s.last)&(1<<f.counterBits-1) > 1
	s.last, s.radiotapped, s.signal = f.counter, f.radiotapped, s.signal || f.signal
	if f.decoded {
		r.learnStation(s, f.message, now)
	}
	return s
}

func (r *reader) learnStation(t *transmitter, m v2x.Message, now time.Duration) {
	const longestCopy, usualStep, wrap = 20 * time.Millisecond, 32, 1 << v2x.CounterBits
	s := t.stations[m.ID]
	if s == nil {
		s = &station{}
		t.stations[m.ID] = s
	}
	switch step := (m.Counter - s.counter + wrap) % wrap; {
	case s.messages == 0, m.Counter < 0:
	case step > 0 && step < usualStep:
		r.counting++
	case now-s.at > longestCopy:
		r.counting--
	}
	t.shared = t.shared || s != t.latest && s.messages > 0 && t.latest.messages > 1 // a garbled id comes only once
	t.latest, *s = s, station{s.messages + 1, m.Counter, now}
}

// senderName appends the transmitter's address. The id in the message is added
// where the address is missing or stands for several stations, as with C-V2X.
func (s *transmitter) senderName(name []byte, f *frame) []byte {
	anonymous := (f.mac == [6]byte{} || f.mac == [6]byte{255, 255, 255, 255, 255, 255}) && f.origin == [6]byte{}
	switch {
	case f.decoded && anonymous:
		name = fmt.Appendf(name, "%08x", f.message.ID)
	case f.origin != [6]byte{}:
		name = appendMAC(append(appendMAC(name, f.mac[:]), '/'), f.origin[:])
	default:
		name = appendMAC(name, f.mac[:])
	}
	if f.decoded && s.shared && !anonymous {
		name = fmt.Appendf(name, "/%08x", f.message.ID)
	}
	if s.name == "" {
		s.name = string(name)
	}
	return name
}

// own lists the senders that are the capturing station itself. A capture does not
// mark them, but a transmitted frame has no received power. Without that to go
// by, ns-3 names the file after the node, and gives node n the address n+1.
func (r *reader) own() (names []string) {
	_, node, named := beacon.DeviceFile(r.in.File.Name)
	anySignal := false
	for _, s := range r.transmitters {
		anySignal = anySignal || s.signal
	}
	for key, s := range r.transmitters {
		address := binary.BigEndian.Uint64(append([]byte{0, 0}, key[0][:]...))
		simulated := named && address < 1<<16 && !s.incomplete
		switch {
		case s.signal:
		case anySignal && s.radiotapped, simulated && address == uint64(node)+1, simulated && s.radiotapped && len(r.transmitters) == 1:
			names = append(names, s.name)
		}
	}
	slices.Sort(names)
	return names
}
