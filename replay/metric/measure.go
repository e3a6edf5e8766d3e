package metric

import (
	"math"
	"slices"
	"time"

	"beaconry/internal/param"
)

// Measure says what the tallies count. It never changes what happens.
type Measure struct {
	Bin      float64       `key:"bin" unit:"m" min:"0.1m" doc:"width of the distance bins"`
	Range    *float64      `key:"range" unit:"m" above:"0" doc:"pairs closer than this are in scope (default: 500m; in a platoon, all pairs)"`
	X        []float64     `key:"x" unit:"m" doc:"count only senders whose x lies between these two values"`
	Tau      time.Duration `key:"tau" above:"0" doc:"an age above this is a blackout"`
	Pairs    bool          `key:"pairs" doc:"write awareness_by_pair; a platoon always does"`
	AgeAt    []string      `key:"age_at" doc:"vehicles whose distribution of ages goes into age_distribution"`
	Reaction time.Duration `key:"reaction" min:"0" doc:"the driver's reaction time, for kinematic FCW and the emergency stop"`
	Braking  float64       `key:"braking" unit:"m/s2" above:"0" doc:"the deceleration of each vehicle, for kinematic FCW and the emergency stop"`

	Sample float64  `key:"sample" unit:"%" above:"0" max:"1" doc:"count the beacons of this share of the vehicles, drawn anew in each replication (default: all)"`
	Tables []string `key:"tables" doc:"count and write only these tables (default: all)"`

	EmergencyStop  bool          `key:"emergency_stop" doc:"write emergency_stop: the collisions behind a vehicle that brakes as hard as it can"`
	ReactionSpread time.Duration `key:"reaction_spread" min:"0" max:"10s" doc:"the standard deviation of reaction between drivers, in the emergency stop"`
	BrakingSpread  float64       `key:"braking_spread" unit:"m/s2" min:"0" max:"10m/s2" doc:"the standard deviation of braking between vehicles, in the emergency stop"`

	Place     float64       `key:"place" unit:"m" min:"0" doc:"write awareness_by_place and fcw_by_place, in squares of this width, and draw maps"`
	Interval  time.Duration `key:"interval" min:"0" doc:"write awareness_by_time, in steps of this length"`
	Junctions bool          `key:"junctions" doc:"write junction_warning: whether vehicles on crossing paths know of each other in time"`
	Playback  time.Duration `key:"playback" min:"0" doc:"write playback_events and a page that plays this much of the first replication"`
}

const (
	defaultRange = 500
	maxBins      = 20000
)

// Check refuses settings that contradict each other.
func (m *Measure) Check() error {
	if len(m.X) != 0 && (len(m.X) != 2 || m.X[0] >= m.X[1]) {
		return param.Errorf("x", "give two values in rising order, such as [500m, 1500m]")
	}
	if m.Place > 0 && m.Place < 1 {
		return param.Errorf("place", "give 1m or more, or 0 for no map")
	}
	if m.Interval > 0 && m.Interval < time.Millisecond {
		return param.Errorf("interval", "give 1ms or more, or 0 for no table by time")
	}
	if scope := m.Scope(Scene{}); !(m.Bin > 0) || scope/m.Bin > maxBins {
		return param.Errorf("bin", "%g m out to %g m makes more than %d bins; widen it, or shorten the range", m.Bin, scope, maxBins)
	}
	return nil
}

// Scope returns the distance in metres below which a pair counts.
func (m *Measure) Scope(s Scene) float64 {
	switch {
	case m.Range != nil:
		return *m.Range
	case s.Platoon > 0:
		return float64(int(s.Platoon/m.Bin)+2) * m.Bin
	}
	return defaultRange
}

// Sampled reports whether only some of the senders count.
func (m *Measure) Sampled() bool { return 0 < m.Sample && m.Sample < 1 }

// Wants reports whether any of some tables is to be written.
func (m *Measure) Wants(tables ...string) bool {
	return len(m.Tables) == 0 || slices.ContainsFunc(tables, func(name string) bool { return slices.Contains(m.Tables, name) })
}

// Square returns the column and the row of the square in which a place lies.
func (m *Measure) Square(x, y float64) [2]int32 {
	return [2]int32{int32(math.Floor(x / m.Place)), int32(math.Floor(y / m.Place))}
}

// Centre returns x and y of a Square, as keys of a table.
func (m *Measure) Centre(square [2]int32) []any {
	return []any{(float64(square[0]) + 0.5) * m.Place, (float64(square[1]) + 0.5) * m.Place}
}

// Covers reports whether a sender at x counts.
func (m *Measure) Covers(x float64) bool { return len(m.X) < 2 || m.X[0] <= x && x < m.X[1] }
