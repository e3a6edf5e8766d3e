package table

import "time"

// A Sample is one row of a trace. Rows are in order of time.
type Sample struct {
	Time    time.Duration
	Vehicle string
	// Track numbers the unbroken stretches of movement from 0, in order of their
	// first row. Nothing is interpolated between two tracks of one vehicle.
	Track   int
	X, Y    float64 // m
	Speed   float64 // m/s; NaN if unknown
	Heading float64 // degrees clockwise from north; NaN if unknown
	Length  float64 // m; NaN if unknown
	Road    string  // "" if unknown
	Lane    int     // -1 if unknown
}

// TraceDetail is the Meta.Detail of a trace.
type TraceDetail struct {
	Start time.Duration `json:"start_ns"` // of the first row
	End   time.Duration `json:"end_ns"`   // of the last row
	// MaxStep is the longest time between two rows of one track, and so how far
	// a replay has to read ahead.
	MaxStep time.Duration `json:"max_step_ns"`
	// Reference is the point of a vehicle that x and y give: "front" (the middle
	// of the front bumper), or "" if unknown, which counts as the front. The ingest
	// moves centres to the front, but a stored trace may also say "centre".
	Reference string `json:"reference,omitempty"`
	// Frame is the projection, in PROJ's notation, that made x and y from degrees, if one did.
	Frame string `json:"frame,omitempty"`
	// Epoch is the date of time 0, if the source had dates.
	Epoch time.Time `json:"epoch,omitzero"`
	Rows  int64     `json:"rows"`

	Network *Network `json:"network,omitempty"`
	Town    *Town    `json:"town,omitempty"`
}

// The columns of a stored trace.
const (
	traceTime = iota
	traceVehicle
	traceX
	traceY
	traceSpeed
	traceHeading
	traceRoad
	traceLane
	traceLength
	traceTrack
)

var traceColumns = [...]Column{
	traceTime:    {"time_s", Float},
	traceVehicle: {"vehicle", String},
	traceX:       {"x_m", Float},
	traceY:       {"y_m", Float},
	traceSpeed:   {"speed_mps", Float},
	traceHeading: {"heading_deg", Float},
	traceRoad:    {"road", String},
	traceLane:    {"lane", Int},
	traceLength:  {"length_m", Float},
	traceTrack:   {"track", Int},
}
