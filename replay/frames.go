package replay

import (
	"slices"
	"time"

	"beaconry/replay/internal/kernel"
)

func (w *World) send(h *Host, bytes int, payload any, beacon bool) {
	if h.gone {
		return
	}
	if w.depth == len(w.frames) {
		w.frames = append(w.frames, new(Frame))
	}
	f := w.frames[w.depth]
	*f = Frame{From: h.node, Serial: h.serial, Seq: h.frames, Sent: w.now, Bytes: bytes, Payload: payload,
		beacon: beacon && w.awareness != nil}
	f.X, f.Y = w.Position(h.node)
	h.frames++
	if f.beacon {
		w.awareness.sent(f)
	}
	if w.setup.Tap != nil {
		w.setup.Tap.Sent(f)
	}
	w.depth++
	w.medium.Send(f)
	w.depth--
}

// Deliver hands a frame to its receivers, and ends it. Those that have left are
// passed over. An agent may send from within Deliver, so the medium must not
// reuse receivers for another frame before it returns.
func (w *World) Deliver(f *Frame, receivers []Node) {
	if w.setup.Tap != nil {
		w.setup.Tap.Delivered(f, receivers)
	}
	if f.beacon {
		w.awareness.deliveredTo(f, receivers)
	}
	w.handOver(f, receivers, false)
}

// DeliverPicked is Deliver for the links that a built-in channel picks, a group at a
// time. Other channels choose among Links.
func (w *World) DeliverPicked(f *Frame, p kernel.Picker, key uint64) {
	w.update(f.From)
	l, base := &w.vehicles[f.From].list, len(w.receivers)
	heard := w.emptySets(l)
	for i := range l.groups {
		heard[i] = p.Pick(&l.groups[i], key)
	}
	if f.Payload != nil || w.setup.Tap != nil {
		// Those who answer a frame may do so at the same instant, and then the nearest is first.
		w.receivers = l.appendPeers(w.receivers, heard, !f.beacon)
	}
	if f.beacon && w.setup.Tap == nil && w.senderPresent(f) {
		w.awareness.delivered(f, heard)
		w.handOver(f, w.receivers[base:], true)
	} else {
		w.Deliver(f, w.receivers[base:])
	}
	w.receivers = w.receivers[:base]
}

// senderPresent reports whether a frame's sender is still on the road, and its Node has not passed on.
func (w *World) senderPresent(f *Frame) bool {
	return w.Present(f.From) && w.Serial(f.From) == f.Serial
}

// A crowd takes a frame for many agents at once, which is quicker than a call of
// Receive for each. It must not send. It serves while all agents name it by a method Crowd, which is given
// the agent as the engine has it.
type crowd interface {
	ReceiveAll(f *Frame, receivers []Node)
}

func (w *World) joinCrowd(a Agent) {
	var c crowd
	if member, ok := a.(interface{ Crowd(Agent) any }); ok {
		c, _ = member.Crowd(a).(crowd)
	}
	if w.crowded && c != w.crowd {
		c = nil
	}
	w.crowd, w.crowded = c, true
}

// handOver gives a frame to the agents of its receivers, which may be known to be present.
func (w *World) handOver(f *Frame, receivers []Node, present bool) {
	if f.Payload == nil {
		return
	}
	switch {
	case w.now >= w.scene.End:
	case w.crowd != nil && (present || !slices.ContainsFunc(receivers, func(n Node) bool { return w.agents[n] == nil })):
		if w.awareness != nil && w.present > kernel.Cached {
			w.awareness.lessons.waiting = true
			defer w.awareness.takeLessons()
		}
		w.crowd.ReceiveAll(f, receivers)
	default:
		for _, n := range receivers {
			if agent := w.agents[n]; agent != nil {
				agent.Receive(f)
			}
		}
	}
	if r, ok := f.Payload.(Recycler); ok {
		r.Recycle()
	}
}

// BusyTime returns for how long an equipped vehicle has found the channel busy,
// and false if the channel has no notion of that.
func (w *World) BusyTime(n Node) (time.Duration, bool) {
	if w.sensor == nil {
		return 0, false
	}
	return w.sensor.BusyTime(n), true
}
