package replay

import (
	"slices"
	"time"

	"beaconry/replay/internal/kernel"
)

// frames is what the World keeps to pass frames on.
type frames struct {
	medium  Medium
	sensor  Sensor        // nil if the medium is none
	batch   batchReceiver // nil unless all agents belong to it
	batched bool          // an agent has been asked for it

	sending   []*Frame // one for each level of nested sends
	depth     int
	receivers []Node // a stack, for DeliverPicked
	picked    []uint64
}

func (w *World) send(h *Host, bytes int, payload any, beacon bool) {
	if h.gone {
		return
	}
	if w.depth == len(w.sending) {
		w.sending = append(w.sending, new(Frame))
	}
	f := w.sending[w.depth]
	*f = Frame{From: h.node, Serial: h.serial, Seq: h.frames, Sent: w.clock.Now, Bytes: bytes, Payload: payload,
		Beacon: beacon && w.traffic.Beacons}
	f.X, f.Y = w.Position(h.node)
	h.frames++
	for _, sent := range w.meters.sent {
		sent(f)
	}
	if w.unheard && !w.Counted(h.node) {
		return
	}
	w.depth++
	w.medium.Send(f)
	w.depth--
}

// Deliver hands a frame to its receivers, and ends it. Those that have left are
// passed over. An agent may send from within Deliver, so the medium must not
// reuse receivers for another frame before it returns.
func (w *World) Deliver(f *Frame, receivers []Node) {
	for _, delivered := range w.meters.delivered {
		delivered(f, receivers)
	}
	if w.tracks(f) {
		w.records.DeliveredTo(f, receivers)
	}
	w.handOver(f, receivers, false)
}

// DeliverPicked is Deliver for the links that a built-in channel picks, a group at a
// time. Other channels choose among Links.
func (w *World) DeliverPicked(f *Frame, p kernel.Picker, key uint64) {
	w.space.Update(f.From)
	l, base, picked := &w.space.Vehicles[f.From].List, len(w.receivers), w.picked[:0]
	for i := range l.Groups {
		picked = append(picked, p.Pick(&l.Groups[i], key))
	}
	if w.picked = picked; f.Payload != nil || w.meters.delivered != nil {
		// Those who answer a frame may do so at the same instant, and then the nearest is first.
		w.receivers = l.AppendPeers(w.receivers, picked, !f.Beacon)
	}
	for _, delivered := range w.meters.delivered {
		delivered(f, w.receivers[base:])
	}
	beacon := w.tracks(f)
	if beacon {
		w.records.DeliveredOver(f, picked)
	}
	w.handOver(f, w.receivers[base:], beacon)
	w.receivers = w.receivers[:base]
}

// tracks reports whether a frame's record is followed. Its sender must still be on the road, with the same Node.
func (w *World) tracks(f *Frame) bool {
	return f.Beacon && w.space.Observed(f.From) && w.Present(f.From) && w.Serial(f.From) == f.Serial
}

// A batchReceiver takes a frame for many agents at once, which is quicker than a call of
// Receive for each. It must not send. It serves while all agents name it by a method
// BatchReceiver, which is given the agent as the engine has it.
type batchReceiver interface {
	ReceiveAll(f *Frame, receivers []Node)
}

func (w *World) joinBatch(a Agent) {
	var c batchReceiver
	if member, ok := a.(interface{ BatchReceiver(Agent) any }); ok {
		c, _ = member.BatchReceiver(a).(batchReceiver)
	}
	if w.batched && c != w.batch {
		c = nil
	}
	w.batch, w.batched = c, true
}

// handOver gives a frame to the agents of its receivers, which may be known to be present.
func (w *World) handOver(f *Frame, receivers []Node, present bool) {
	if f.Payload == nil {
		return
	}
	switch {
	case w.clock.Now >= w.scene.End:
	case w.batch != nil && (present || !slices.ContainsFunc(receivers, func(n Node) bool { return w.agents[n] == nil })):
		if w.records != nil && w.space.Count > kernel.Cached {
			w.records.Postpone()
			defer w.records.Flush()
		}
		w.batch.ReceiveAll(f, receivers)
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

// OutageLength returns how long the outages are that carry the mean age of links between two
// distances and at a hop, if the medium has a method of this name that knows it. Otherwise it is 0.
func (w *World) OutageLength(from, to float64, hop int) time.Duration {
	if m, ok := w.medium.(interface {
		OutageLength(from, to float64, hop int) time.Duration
	}); ok {
		return m.OutageLength(from, to, hop)
	}
	return 0
}

// SensesCarrier reports whether the channel has a BusyTime.
func (w *World) SensesCarrier() bool { return w.sensor != nil }

// BusyTime returns for how long an equipped vehicle has found the channel busy,
// and false if the channel has no notion of that.
func (w *World) BusyTime(n Node) (time.Duration, bool) {
	if w.sensor == nil {
		return 0, false
	}
	return w.sensor.BusyTime(n), true
}
