// Package trafficfilter is the TrafficFilter of van Eenennaam, Heijenk,
// Karagiannis and van Arem. The vehicle at the head of a cluster starts a
// TrafficMap, which is flooded against the traffic and gains a sample wherever
// the speed changes. It keeps one profile for all lanes, and follows no branch.
package trafficfilter

import (
	"time"

	"beaconry/replay"
	"beaconry/replay/protocol/internal/onboard"
	"beaconry/replay/protocol/internal/slots"
)

// Config holds the protocol's settings.
type Config struct {
	Scheme string `key:"scheme" oneof:"slotted|microslotted" doc:"the flooding scheme that carries the maps"`
	slots.Plan
	onboard.Settings
}

// Default returns the paper's table II, over microSlotted flooding.
func Default() Config {
	return Config{Scheme: "microslotted", Plan: slots.Default(), Settings: onboard.Default(500 * time.Millisecond)}
}

// Ignores reports whether a setting has no effect under the others.
func (c *Config) Ignores(key string) bool {
	return c.Scheme == "slotted" && (key == "microslots" || key == "microslot_time") || c.Settings.Ignores(key)
}

// Start begins a replication.
func (c *Config) Start(w *replay.World) (func(*replay.Host) replay.Agent, error) {
	fleet, err := onboard.NewFleet(w, &c.Settings, false, c.Range)
	if err != nil {
		return nil, err
	}
	return func(h *replay.Host) replay.Agent {
		if h.IsUnit() {
			return onboard.NewRepeater(h)
		}
		return &agent{Unit: fleet.NewUnit(h), config: c, turn: onboard.NewAlarm(h, turnTag), floodFree: h.Now()}
	}, nil
}

// wait returns how long a receiver at a distance from the sender waits for its turn.
func (c *Config) wait(metres float64) time.Duration {
	if c.Scheme == "slotted" {
		return c.SlottedWait(metres)
	}
	return c.MicroslottedWait(metres)
}
