package capture

import (
	"encoding/binary"
	"slices"

	"beaconry/ingest/internal/beacon"
)

// A sender is what a capture shows of one transmitter.
type sender struct {
	name        string
	last        int64
	incomplete  bool // its counter does not run from 0 without a gap
	radiotapped bool
	signal      bool
}

func (r *reader) note(f *frame) {
	s := r.senders[f.mac]
	if s == nil {
		s = &sender{name: string(f.name), last: -1}
		r.senders[f.mac] = s
	}
	s.incomplete = s.incomplete || f.counter < 0 || (f.counter-s.last)&(1<<f.counterBits-1) > 1
	s.last, s.radiotapped, s.signal = f.counter, f.radiotapped, s.signal || f.signal
}

// own lists the senders that are the capturing station itself. A capture does not
// mark them, but a transmitted frame has no received power. Without that to go
// by, ns-3 names the file after the node, and gives node n the address n+1.
func (r *reader) own() (names []string) {
	_, node, named := beacon.DeviceFile(r.in.File.Name)
	anySignal := false
	for _, s := range r.senders {
		anySignal = anySignal || s.signal
	}
	for mac, s := range r.senders {
		address := binary.BigEndian.Uint64(append([]byte{0, 0}, mac[:]...))
		simulated := named && address < 1<<16 && !s.incomplete
		switch {
		case s.signal:
		case anySignal && s.radiotapped, simulated && address == uint64(node)+1, simulated && s.radiotapped && len(r.senders) == 1:
			names = append(names, s.name)
		}
	}
	slices.Sort(names)
	return names
}
