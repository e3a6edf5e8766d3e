// Package hazard spreads the warning of an accident to its zone of relevance.
// Each vehicle forwards it once, and the sooner the further it is from the sender,
// after Briesemeister, Schäfers and Hommel, "Disseminating Messages among Highly
// Mobile Hosts based on Inter-Vehicle Communication".
package hazard

import (
	"time"

	"beaconry/replay"
	"beaconry/replay/protocol/internal/site"
)

// Config holds the protocol's parameters. Start from Default.
type Config struct {
	Zone          string        `key:"zone" oneof:"behind|approaching" doc:"who has to be warned: those behind the accident, as on a divided road, or all who approach it"`
	ZoneLength    float64       `key:"zone_length" unit:"m" above:"0" doc:"how far along the road the zone reaches from the accident"`
	Equipment     float64       `key:"equipment" unit:"%" above:"0" max:"1" doc:"the share of vehicles with a radio"`
	GPSError      float64       `key:"gps_error" unit:"m" min:"0" max:"1km" doc:"the standard deviation, along each axis, of the error in each vehicle's own position"`
	Range         float64       `key:"range" unit:"m" above:"0" doc:"the radio range that the protocol assumes"`
	MaxWait       time.Duration `key:"max_wait" min:"0" doc:"the wait of a receiver right beside the sender"`
	MaxHops       int           `key:"max_hops" min:"1" doc:"a warning that has made this many hops is not forwarded"`
	Computation   time.Duration `key:"computation" min:"0" doc:"the time that every receiver takes before it starts to wait"`
	Payload       int           `key:"payload" unit:"B" min:"1B" max:"65535B" doc:"the size of the warning"`
	Carry         bool          `key:"carry" doc:"vehicles that drive away from the accident repeat the warning to those they meet"`
	CarryInterval time.Duration `key:"carry_interval" min:"10ms" doc:"the time between repeats"`
	site.Origin
}

// Default returns the paper's table 1, with an accident in the middle of the traffic.
func Default() Config {
	return Config{Zone: "behind", ZoneLength: 5000, Equipment: 1, Range: 600, MaxWait: 40 * time.Millisecond, MaxHops: 20,
		Computation: 50 * time.Millisecond, Payload: 73, CarryInterval: time.Second}
}

// Check refuses settings that contradict each other.
func (c *Config) Check() error { return site.From(c.Origin).Check() }

// Ignores reports whether a parameter has no effect.
func (c *Config) Ignores(key string) bool { return key == "carry_interval" && !c.Carry }

// Traffic describes the warnings.
func (c *Config) Traffic() replay.Traffic {
	return replay.Traffic{Equipment: c.Equipment, GPSError: c.GPSError}
}

// Start schedules one accident, at the end of the warmup.
func (c *Config) Start(w *replay.World) (func(*replay.Host) replay.Agent, error) {
	if err := c.Check(); err != nil {
		return nil, err
	}
	return newScenario(c, w).newAgent, nil
}

// wait is the paper's equation 1.
func (c *Config) wait(metres float64) time.Duration {
	return time.Duration(float64(c.MaxWait) * (1 - min(metres, c.Range)/c.Range))
}

type warning struct {
	accident site.Point
	hops     int // that it will have made on arrival
}

// The agent's timers.
const (
	forward = iota
	repeat
)

type agent struct {
	*Config
	host     *replay.Host
	scenario *scenario
	warning  *warning // as it would send it; nil until it is informed
	covered  bool     // since its last turn, a vehicle further out has sent the warning
}

func (a *agent) crash() {
	a.warning = &warning{site.Of(a.host.State()), 1}
	a.send()
}

func (a *agent) Receive(f *replay.Frame) {
	w := f.Payload.(*warning)
	if a.warning != nil && !a.Carry {
		return
	}
	here, sender := site.Of(a.host.State()), site.Sender(a.host, f)
	if a.warning != nil {
		a.covered = a.covered || sender.Sub(here).Dot(here.Sub(w.accident)) > 0
		return
	}
	a.warning = &warning{w.accident, w.hops + 1}
	a.scenario.informed(a.host.Node())
	if w.hops < a.MaxHops {
		a.host.After(a.Computation+a.wait(here.Distance(sender)), forward)
	}
}

func (a *agent) Timer(tag int) {
	if tag == forward || a.carrying() && !a.covered {
		a.send()
	}
	if a.covered = false; a.Carry {
		a.host.After(a.CarryInterval, repeat)
	}
}

// carrying reports whether the vehicle drives away from the accident, and so may
// yet meet vehicles of the zone. A roadside unit always may.
func (a *agent) carrying() bool {
	s := a.host.State()
	here, accident := site.Of(s), a.warning.accident
	return (a.host.IsUnit() || site.Heading(s).Dot(here.Sub(accident)) > 0) && here.Distance(accident) <= a.ZoneLength
}

func (a *agent) send() {
	a.scenario.frames++
	a.host.Send(a.Payload, a.warning)
}

func (a *agent) Leave() { a.scenario.left(a.host.Node()) }
