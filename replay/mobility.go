package replay

import (
	"time"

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

// A Scene is what is known of a scenario before it plays.
type Scene struct {
	Start, End time.Duration
	// Platoon is the length in metres of the paper's platoon, and 0 for any other
	// scenario. In a platoon every pair is in scope, and nobody enters or leaves.
	// Serial numbers count from 0 at its head.
	Platoon float64
	Network *table.Network // nil if there is no map
}

// A Leg is straight movement at constant velocity between two samples of one
// track. A vehicle enters with its track's first leg and leaves at the end of
// the last. Each leg starts where and when the one before it ended.
// From.Track is the vehicle's serial number; these are small and never reused.
type Leg struct {
	From, To table.Sample
	Last     bool
}

// A State is where a vehicle is and how it moves.
type State struct {
	X, Y    float64 // m
	Speed   float64 // m/s
	Heading float64 // degrees clockwise from north
	Length  float64 // m; DefaultLength if the trace has none
	Road    string  // "" if unknown
	Lane    int     // -1 if unknown
}

// The size of a vehicle, in metres, where the trace gives none.
const (
	DefaultLength = 4.5
	DefaultWidth  = 1.8
)
