package replay

import (
	"math/rand/v2"
	"time"
)

// A Protocol is what runs in the equipped vehicles.
type Protocol interface {
	Traffic() Traffic
	// Start begins a replication, and returns the function that starts an agent in
	// each equipped vehicle that enters. The World is for setting up the scenario and
	// for the protocol's own tallies. Agents see only their Host.
	Start(w *World) (func(*Host) Agent, error)
}

// An Agent is a protocol's state in one vehicle.
type Agent interface {
	// Receive is called for each frame received that has a payload.
	Receive(f *Frame)
	Timer(tag int)
	Leave()
}

// A Recycler is a payload that wants to know when its frame is over.
type Recycler interface{ Recycle() }

// A Host is an agent's view of its own vehicle.
type Host struct {
	w      *World
	node   Node
	serial int
	agent  Agent
	frames int
	rand   *rand.Rand
	gone   bool
}

// Now returns the time.
func (h *Host) Now() time.Duration { return h.w.clock.Now }

// Node returns the vehicle's place in the World, for use by tallies.
func (h *Host) Node() Node { return h.node }

// Serial returns a number that no other vehicle of the replication has.
func (h *Host) Serial() int { return h.serial }

// ID returns the vehicle's name in the trace.
func (h *Host) ID() string { return h.w.ID(h.node) }

// State returns what the vehicle's own sensors say. Its position has the Traffic's GPSError.
func (h *Host) State() State {
	s := h.w.State(h.node)
	if h.w.traffic.GPSError > 0 {
		dx, dy := h.w.gpsError(h.serial, h.w.clock.Now)
		s.X, s.Y = s.X+dx, s.Y+dy
	}
	return s
}

// SenderPosition returns where a frame's sender took itself to be.
func (h *Host) SenderPosition(f *Frame) (x, y float64) {
	if h.w.traffic.GPSError > 0 {
		x, y = h.w.gpsError(f.Serial, f.Sent)
	}
	return f.X + x, f.Y + y
}

// BusyTime returns for how long the radio has found the channel busy, and false
// if the channel has no notion of that.
func (h *Host) BusyTime() (time.Duration, bool) { return h.w.BusyTime(h.node) }

// Congestion returns what a congestion control reads: the radio's busy time at the control's own
// threshold, and how long a frame of some bytes lasts. On a channel without these it is BusyTime and 0.
func (h *Host) Congestion(bytes int) (busy, airtime time.Duration) {
	if m, ok := h.w.medium.(interface {
		Congestion(n Node, bytes int) (busy, airtime time.Duration)
	}); ok {
		return m.Congestion(h.node, bytes)
	}
	busy, _ = h.BusyTime()
	return busy, 0
}

// Rand returns the stream for the agent's own choices.
func (h *Host) Rand() *rand.Rand {
	if h.rand == nil {
		h.rand = h.w.seed.Rand("agent", h.serial)
	}
	return h.rand
}

// Phase returns the vehicle's random offset within a period. It is the same
// under every protocol.
func (h *Host) Phase(period time.Duration) time.Duration {
	return time.Duration(Uniform(h.w.seed.Key("phase", h.serial)) * float64(period))
}

// After calls the agent's Timer after a delay, unless the vehicle has left.
// To cancel a timer, ignore its tag.
func (h *Host) After(delay time.Duration, tag int) {
	h.w.At(h.w.clock.Now+delay, (*hostTimer)(h), tag)
}

type hostTimer Host

func (h *hostTimer) Fire(tag int) {
	if !h.gone {
		h.agent.Timer(tag)
	}
}

// Send broadcasts a frame. It cannot be recalled. On a channel without delay the
// receivers' agents run before Send returns.
func (h *Host) Send(bytes int, payload any) { h.w.send(h, bytes, payload, false) }

// Beacon broadcasts a frame that also tells its receivers the sender's present
// state. The payload may be nil.
func (h *Host) Beacon(bytes int, payload any) { h.w.send(h, bytes, payload, true) }

// Learn tells the tallies that the vehicle has got, at second hand, the record
// that another one generated at a time and place.
func (h *Host) Learn(serial int, generated time.Duration, x, y float64) {
	h.w.Learn([]Node{h.node}, serial, generated, x, y)
}

// Learn is Host.Learn for several vehicles at once.
func (w *World) Learn(vehicles []Node, serial int, generated time.Duration, x, y float64) {
	if w.traffic.GPSError > 0 { // the tallies deal in true positions
		dx, dy := w.gpsError(serial, generated)
		x, y = x-dx, y-dy
	}
	if w.records != nil {
		w.records.Forwarded(vehicles, serial, generated, x, y)
	}
	for _, learned := range w.meters.learned {
		learned(vehicles, serial, generated)
	}
}
