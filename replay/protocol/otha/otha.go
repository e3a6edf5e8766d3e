// Package otha is the Over-The-Horizon Awareness protocol, which extends the
// TrafficFilter to lanes, junctions and opposite carriageways. Its traffic filter
// layer keeps a profile for each road and lane. Its dissemination layer gives the
// vehicles that have added a sample the first slots, and never silences them.
package otha

import (
	"math"
	"time"

	"beaconry/internal/param"
	"beaconry/replay"
	"beaconry/replay/protocol/internal/onboard"
)

// Config holds the protocol's settings.
type Config struct {
	Range       float64       `key:"range" unit:"m" above:"0" doc:"the radio range that the protocol assumes"`
	SourceSlots int           `key:"source_slots" min:"1" max:"1000" doc:"the slots for vehicles that have added a sample"`
	RelaySlots  int           `key:"relay_slots" min:"1" max:"1000" doc:"the slots, after those, for vehicles that have not"`
	SlotTime    time.Duration `key:"slot_time" min:"0" max:"1min" doc:"the wait that each slot adds"`
	AddedDelay  time.Duration `key:"added_delay" min:"0" max:"1min" doc:"the most that distance adds within the sources' or the relays' slots, D_max"`
	SpeedCheck  time.Duration `key:"speed_check" min:"0" doc:"how often a vehicle compares its speed with its map; 0 turns the speed, lane and road events off"`
	Lifetime    time.Duration `key:"lifetime" above:"0" max:"1min" doc:"older entries are dropped"`
	onboard.Settings
}

// Default returns the paper's settings. It has no SpeedCheck or Lifetime.
func Default() Config {
	return Config{Range: 250, SourceSlots: 2, RelaySlots: 5, SlotTime: 9 * time.Millisecond, AddedDelay: 2900 * time.Microsecond,
		SpeedCheck: time.Second, Lifetime: 7 * time.Second, Settings: onboard.Default(100 * time.Millisecond)}
}

// Check refuses settings that contradict each other.
func (c *Config) Check() error {
	if c.SpeedCheck > 0 && c.SpeedCheck < minSpeedCheck {
		return param.Errorf("speed_check", "give at least %v, or 0 for no events", minSpeedCheck)
	}
	if c.Lifetime < c.MIT {
		return param.Errorf("lifetime", "entries would be dropped before the next map comes; give at least mit, which is %v", c.MIT)
	}
	return c.Settings.Check()
}

const (
	minSpeedCheck = 10 * time.Millisecond
	// laneCheck is how often a vehicle looks whether it has changed lane or road.
	laneCheck = 250 * time.Millisecond
)

// Start begins a replication.
func (c *Config) Start(w *replay.World) (func(*replay.Host) replay.Agent, error) {
	fleet, err := onboard.NewFleet(w, &c.Settings, true, c.Range)
	if err != nil {
		return nil, err
	}
	return func(h *replay.Host) replay.Agent {
		if h.IsUnit() {
			return onboard.NewRepeater(h)
		}
		return newAgent(c, fleet.NewUnit(h), h)
	}, nil
}

// wait returns how long a source or a relay at a distance from the sender waits
// (equations 2 to 6). Near sources go first, and then far relays.
func (c *Config) wait(source bool, metres float64) time.Duration {
	share := min(metres, c.Range) / c.Range
	slot, added := max(0, int(math.Ceil(float64(c.SourceSlots)*share))-1), share
	if !source {
		nearer := float64(c.RelaySlots) * max(0, c.Range-metres) / c.Range
		slot, added = c.SourceSlots+min(c.RelaySlots-1, int(nearer)), 2-share
	}
	return time.Duration(slot)*c.SlotTime + time.Duration(math.Round(added*float64(c.AddedDelay)))
}
