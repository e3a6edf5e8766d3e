package replay

import (
	"beaconry/replay/internal/space"
	"beaconry/table"
)

// A Trace is a recorded or generated traffic scenario.
type Trace interface {
	Open(seed Seed) (Mobility, error)
}

// A Mobility says who is on the road, and where. It streams.
type Mobility interface {
	Scene() Scene
	// Next fills in the next leg in order of From.Time, or returns io.EOF.
	Next(leg *Leg) error
	Close() error
}

// A Leg is straight movement at constant velocity between two samples of one
// track. A vehicle enters with its track's first leg and leaves at the end of
// the last. Each leg starts where and when the one before it ended.
// From.Track is the vehicle's serial number; these are small and never reused.
type Leg struct {
	From, To table.Sample
	Last     bool
}

// The size of a vehicle, in metres, where the trace gives none.
const (
	DefaultLength = space.DefaultLength
	DefaultWidth  = space.DefaultWidth
)
