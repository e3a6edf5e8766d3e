// Package flood spreads a message along a road by rebroadcast, with the schemes
// against broadcast storms that van Eenennaam, Heijenk, Karagiannis and van Arem
// compare in "Over-the-Horizon Awareness for Advanced Driver Assistance Systems".
package flood

import (
	"cmp"
	"time"

	"beaconry/replay"
	"beaconry/replay/protocol/internal/site"
	"beaconry/replay/protocol/internal/slots"
)

// Config holds the protocol's parameters. Start from Default.
type Config struct {
	Scheme string `key:"scheme" oneof:"simple|weighted-p|slotted-p|slotted|microslotted" doc:"who rebroadcasts, and when"`
	slots.Plan
	P         float64       `key:"p" unit:"%" min:"0" max:"1" doc:"the chance that a slotted-p receiver uses its slot"`
	Rescue    bool          `key:"rescue" doc:"a receiver that lost the draw rebroadcasts after all if it hears nobody else do so"`
	Cancel    string        `key:"cancel" oneof:"ahead|any" doc:"which duplicates cancel a rebroadcast: those sent from further along the flood, or all"`
	Jitter    time.Duration `key:"jitter" min:"0" max:"1min" doc:"delay each rebroadcast by a random time up to this"`
	Payload   int           `key:"payload" unit:"B" min:"1B" max:"65535B" doc:"the size of the message"`
	Interval  time.Duration `key:"interval" min:"1ms" doc:"the time from one flood to the next"`
	Equipment float64       `key:"equipment" unit:"%" above:"0" max:"1" doc:"the share of vehicles with a radio"`
	GPSError  float64       `key:"gps_error" unit:"m" min:"0" max:"1km" doc:"the standard deviation, along each axis, of the error in each vehicle's own position"`

	site.Origin
	Target  string   `key:"target" doc:"the id of the vehicle that a flood has to reach (default: the furthest from the origin)"`
	TargetX *float64 `key:"target_x" unit:"m" doc:"with target_y, a place whose nearest vehicle a flood has to reach"`
	TargetY *float64 `key:"target_y" unit:"m" doc:"see target_x (default: 0m)"`
}

// Default returns the paper's microSlotted flood, which starts at the head of the
// traffic. With LLC and SNAP its payload makes the paper's MSDU of 300 B.
func Default() Config {
	return Config{Scheme: "microslotted", Plan: slots.Default(), P: 0.5, Rescue: true, Cancel: "ahead",
		Payload: 292, Interval: 3 * time.Second, Equipment: 1}
}

func (c *Config) target() site.Site {
	return site.Site{Key: "target", Vehicle: c.Target, X: c.TargetX, Y: c.TargetY}
}

// Check refuses settings that contradict each other.
func (c *Config) Check() error { return cmp.Or(site.From(c.Origin).Check(), c.target().Check()) }

// Ignores reports whether a parameter has no effect on the scheme.
func (c *Config) Ignores(key string) bool {
	draws := c.Scheme == "weighted-p" || c.Scheme == "slotted-p"
	switch key {
	case "range", "cancel":
		return c.Scheme == "simple"
	case "slot_time":
		return c.Scheme == "simple" || c.Scheme == "weighted-p" && !c.Rescue
	case "slots":
		return !c.slotted()
	case "microslots", "microslot_time":
		return c.Scheme != "microslotted"
	case "p":
		return c.Scheme != "slotted-p"
	case "rescue":
		return !draws
	}
	return false
}

func (c *Config) slotted() bool { return c.Scheme != "simple" && c.Scheme != "weighted-p" }

// Traffic describes the floods.
func (c *Config) Traffic() replay.Traffic {
	return replay.Traffic{Equipment: c.Equipment, GPSError: c.GPSError}
}

// Start schedules a flood for each interval of the counted time.
func (c *Config) Start(w *replay.World) (func(*replay.Host) replay.Agent, error) {
	if err := c.Check(); err != nil {
		return nil, err
	}
	return newScenario(c, w).newAgent, nil
}
