// Package csma plays CSMA/CA broadcast frame by frame, for the channels that
// model a shared medium. They supply the physics as a [Model].
//
// A frame makes three events. At its start its power is added at every radio
// within reach. One sensing delay later those radios notice it, and may lock on
// to it. At its end its power is taken away, and it is delivered. An idle medium
// makes no events.
//
// Powers are linear, and in units of the noise.
package csma

import (
	"time"

	"beaconry/replay"
	"beaconry/replay/channel/internal/losses"
	"beaconry/replay/internal/events"
	"beaconry/replay/internal/kernel"
	"beaconry/replay/internal/space"
)

// A Model is the physics and the access rules of one replication.
type Model struct {
	Reach float64 // m; beyond it a frame has no effect
	// Propagate sets the Powers of a frame.
	Propagate func(f *replay.Frame, signals *Signals)
	Airtime   func(bytes int) time.Duration
	// Congested is the summed power above which a congestion control counts the medium as busy. With 0 it counts the BusyTime.
	Congested float64

	Receiver
	Access
}

// A Receiver says which signals a radio notices and decodes.
type Receiver struct {
	SensingDelay time.Duration // from a frame's start until radios notice it; above 0
	CarrierSense float64       // the summed power that makes the medium busy
	Sensitivity  float64       // the least power on which a radio locks
	LockSINR     float64       // the least SINR at which it locks
	Preamble     time.Duration // the part of a frame in which errors do not count

	// One error spoils a frame. From CleanSINR up there are none.
	Errors
	CleanSINR float64
}

// Errors says how often errors come. In the zero value they are certain.
type Errors struct {
	PerBit  kernel.Curve // by the SINR times Scale
	Scale   float64
	Bitrate float64
	// PerFrame says that the curve gives the errors in a whole frame, however long that is.
	PerFrame bool
}

// ErrorRate returns the errors in a second.
func (e *Errors) ErrorRate(sinr float64) float64 {
	if e.PerBit == nil {
		return infinity
	}
	return e.Bitrate * float64(e.PerBit.At(float32(sinr*e.Scale)))
}

// errorsIn returns the errors in some time of a transmission.
func (m *medium) errorsIn(t *transmission, span time.Duration, sinr float64) float64 {
	if m.PerFrame {
		return m.ErrorRate(sinr) * float64(span) / float64(t.end-t.start-m.Preamble)
	}
	return m.ErrorRate(sinr) * float64(span) * 1e-9
}

// Signals are one frame at each radio within its reach.
type Signals struct {
	Nodes    []replay.Node
	Squares  []float32 // of the distances
	Powers   []float32
	outcomes []losses.Outcome
}

type medium struct {
	Model
	w        *replay.World
	radios   []radio   // by Node
	stations []station // by Node
	loads    []load    // by Node, if the Model has Congested
	losses   *losses.Tally

	transmissions []*transmission
	spare         []*transmission
	neighbours    space.Interference
}

const (
	never   = events.Never
	forever = events.Forever
)

// New returns a medium, which is also a replay.Sensor.
func New(w *replay.World, model Model) replay.Medium {
	m := &medium{Model: model, w: w, neighbours: space.NewInterference(space.Of(w), model.Reach)}
	m.losses = losses.New(w, model.Reach)
	return m
}

func (m *medium) Enter(n replay.Node) {
	serial := m.w.Serial(n)
	space.Set(&m.radios, n, radio{cleanUpTo: infinity, serial: int32(serial), on: true, lockedUntil: never, sentUntil: never, countFrom: never, heldUntil: never, due: never})
	space.Set(&m.stations, n, station{key: m.w.Seed().Key("access", serial)})
	if m.Congested > 0 {
		space.Set(&m.loads, n, load{})
	}
	m.neighbours.Enter(n)
}

func (m *medium) Leave(n replay.Node) {
	r := &m.radios[n]
	r.on, r.lockedUntil, r.due = false, forever, never
	m.dropOlder(n, forever)
	m.neighbours.Leave(n)
}

func (m *medium) BusyTime(n replay.Node) time.Duration {
	r := &m.radios[n]
	if r.busy {
		return r.busyTime + m.w.Now()
	}
	return r.busyTime
}

// An event's argument is its kind, and above that a Node or a transmission's index.
const (
	accessDue = iota
	frameNoticed
	frameEnded
	eventKinds
)

func (m *medium) schedule(at time.Duration, kind, index int) { m.w.At(at, m, index*eventKinds+kind) }

func (m *medium) Fire(arg int) {
	switch index := arg / eventKinds; arg % eventKinds {
	case accessDue:
		m.access(replay.Node(index))
	case frameNoticed:
		m.notice(m.transmissions[index])
	case frameEnded:
		m.end(m.transmissions[index])
	}
}
