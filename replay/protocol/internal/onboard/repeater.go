package onboard

import (
	"time"

	"beaconry/replay"
)

// repeatAfter is how long a roadside unit takes to answer.
const repeatAfter = time.Millisecond

// A repeater is a roadside unit. It has no speed to report, so it sends each message on once, as it is.
type repeater struct {
	host    *replay.Host
	seen    Unit
	waiting []*replay.Frame
}

// NewRepeater returns the agent of a roadside unit.
func NewRepeater(h *replay.Host) replay.Agent { return &repeater{host: h} }

func (r *repeater) Receive(f *replay.Frame) {
	if p := f.Payload.(*Packet); !r.seen.Seen(p.ID) {
		r.seen.Note(p.ID)
		again := *p.Message
		again.Hops++
		r.waiting = append(r.waiting, &replay.Frame{Bytes: f.Bytes, Payload: &Packet{&again, p.trail}})
		r.host.After(repeatAfter, 0)
	}
}

func (r *repeater) Timer(int) {
	f := r.waiting[0]
	r.waiting = r.waiting[1:]
	r.host.Send(f.Bytes, f.Payload)
}

func (*repeater) Leave() {}
