package replay

import "time"

// A Channel decides who receives a frame, and when.
type Channel interface {
	// Accepts returns the reason why the channel cannot carry such traffic, or nil.
	Accepts(t Traffic) error
	// Open starts the channel for one replication. It declares how far it needs
	// to see with World.Reach, and World.CountHops if it reads Link.Hop.
	Open(w *World) (Medium, error)
}

// A Medium is a channel's state in one replication.
//
// A Medium that is itself the [Handler] of its events still gets them for up to
// a second after the end, so that frames under way then are not counted as lost.
type Medium interface {
	// Enter and Leave announce the equipped vehicles.
	Enter(n Node)
	Leave(n Node)
	// Send takes a frame. The medium copies it if it needs it later, and passes it
	// to World.Deliver once, with no receivers if it is dropped.
	Send(f *Frame)
}

// A Sensor is a Medium whose radios sense the carrier.
type Sensor interface {
	// BusyTime returns for how long n has found the channel busy since it entered.
	BusyTime(n Node) time.Duration
}
