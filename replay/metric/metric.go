// Package metric is the seam for what is counted. A [Metric] reads the ground truth of a
// replication, is told of the events that it asks for, and adds tallies to the result.
package metric

import (
	"iter"
	"time"

	"beaconry/replay/internal/random"
	"beaconry/replay/internal/space"
	"beaconry/table"
)

// A Metric measures something. Replications may run at the same time, so the state of one belongs in its Meter.
type Metric interface {
	// Start begins a replication, before the first vehicle enters.
	Start(t Truth) (Meter, error)
}

// A Meter holds the functions that the engine calls in one replication. Any may be nil, and then
// costs nothing. They are called during the warmup too. No argument may be kept or changed.
type Meter struct {
	// Enter and Leave announce every vehicle and roadside unit, and Equip each that gets a radio.
	Enter, Equip, Leave func(n space.Node)
	// Sent is called when a protocol hands a frame over.
	Sent func(f *Frame)
	// Delivered is called once for each frame, with all its receivers. After a delay,
	// the sender and the receivers may have left.
	Delivered func(f *Frame, receivers []space.Node)
	// Learned says that vehicles have got, at second hand, a record of the one with a serial number.
	Learned func(receivers []space.Node, serial int, generated time.Duration)
	// End is called when the trace ends. Frames under way may still be Delivered before Report.
	End, Report func()
}

// Truth is what a metric may see and do. It is a *replay.World, whose methods are described there.
type Truth interface {
	space.Owner

	Scene() Scene
	Traffic() Traffic
	Measure() Measure
	Scope() float64
	Seed() random.Seed

	Now() time.Duration
	Window() (from, to time.Duration)
	Counting() bool
	Counts(f *Frame) bool
	Every(first, period time.Duration, f func())

	Nodes() iter.Seq[space.Node]
	NodeOf(serial int) (space.Node, bool)
	Near(nodes []space.Node, x, y, metres float64) []space.Node
	Present(n space.Node) bool
	Equipped(n space.Node) bool
	IsUnit(n space.Node) bool
	Serial(n space.Node) int
	ID(n space.Node) string
	Position(n space.Node) (x, y float64)
	State(n space.Node) space.State
	SensesCarrier() bool
	OutageLength(from, to float64, hop int) time.Duration
	BusyTime(n space.Node) (time.Duration, bool)

	Tally(name string, keys []table.Column, figures ...table.Figure) *table.Tally
	Warn(format string, args ...any)
	Fail(err error)
}

// A Scene is what is known of a scenario before it plays.
type Scene struct {
	Start, End time.Duration
	// Platoon is the length in metres of the paper's platoon, and 0 for any other
	// scenario. In a platoon every pair is in scope, and nobody enters or leaves.
	// Serial numbers count from 0 at its head.
	Platoon float64
	Network *table.Network // nil if there is no map
	Town    *table.Town    // nil if nothing is known of it
}

// Buildings returns those of the Town.
func (s Scene) Buildings() []table.Building {
	if s.Town == nil {
		return nil
	}
	return s.Town.Buildings
}

// Traffic describes what a protocol sends.
type Traffic struct {
	Beacons   bool          // it calls Host.Beacon, so awareness can be measured
	Period    time.Duration // between one vehicle's frames; 0 if they are not periodic
	Equipment float64       // the share of vehicles that have a radio
	CAM, DCC  bool          // its frames are ETSI's CAMs; it reads Host.Congestion
	GPSError  float64       // the standard deviation in metres, along each axis, of the positions that vehicles know
	// Independent says that a vehicle's frames do not depend on what it receives, and have no payload.
	Independent bool
}

// A Frame is one broadcast.
type Frame struct {
	From    space.Node
	Serial  int           // of the sender
	Seq     int           // counts the sender's frames from 0
	Sent    time.Duration // when the protocol handed it over
	X, Y    float64       // the sender's position then
	Bytes   int           // above the link layer
	Payload any
	Beacon  bool // it tells its receivers the sender's state
}
