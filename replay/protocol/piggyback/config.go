// Package piggyback is periodic beaconing in which a beacon also carries records
// of other vehicles, after Librino, Renda and Santi, "Multihop Beaconing
// Forwarding Strategies in Congested IEEE 802.11p Vehicular Networks".
// A [Strategy] chooses those records, and [Register] adds one.
package piggyback

import (
	"math"
	"reflect"
	"slices"
	"time"

	"beaconry/internal/param"
	"beaconry/replay"
)

// Config holds the protocol's parameters. Start from Default.
type Config struct {
	Strategy  string  `key:"strategy" doc:"which records to forward: single-hop, full, random, oi, owl, ni, fi, ci, logo, logol, owl-np, nc-n, nc-owl, gain, nc-gain, or a function of the script"`
	C         int     `key:"c" min:"1" max:"255" doc:"the fields of a beacon, the sender's own included"`
	M         int     `key:"m" min:"1" max:"64" doc:"the records kept of each vehicle, for decoding"`
	Alpha     float64 `key:"alpha" above:"0" doc:"the age limit, in beacon periods"`
	Congested bool    `key:"congested" doc:"apply the changes of the paper's section V"`
	P         float64 `key:"p" unit:"%" min:"0" max:"1" doc:"the chance that an owl-np beacon carries only neighbours, in the middle of the traffic"`

	RandomPartner bool `key:"random_partner" doc:"nc-owl codes with either of its two nearest at random, and not with the one whose record is older"`
	WholeAges     bool `key:"whole_ages" doc:"the owl strategies compare the ages within alpha in whole beacon periods, and break ties at random"`

	Horizon *float64       `key:"horizon" unit:"m" above:"0" doc:"a vehicle drops the records of those further away (default: 500m; in a platoon, none)"`
	Expiry  *time.Duration `key:"expiry" above:"0" doc:"a vehicle drops older records (default: 10s; in a platoon, none)"`

	Payload    *int          `key:"payload" unit:"B" min:"32B" max:"65535B" doc:"pad each beacon to this size (default: its real size)"`
	Rate       float64       `key:"rate" unit:"Hz" min:"0.01Hz" max:"1kHz" doc:"beacons a second, or checks a second under cam or dcc"`
	Jitter     time.Duration `key:"jitter" min:"0" doc:"delay each beacon by a random time up to this"`
	Equipment  float64       `key:"equipment" unit:"%" above:"0" max:"1" doc:"the share of vehicles with a radio"`
	GPSError   float64       `key:"gps_error" unit:"m" min:"0" max:"1km" doc:"the standard deviation, along each axis, of the error in each vehicle's own position"`
	Generation string        `key:"generation" oneof:"periodic|cam|sae" doc:"send at the rate, by ETSI's rules for CAMs, or less often among many vehicles as in SAE J2945/1"`
	DCC        bool          `key:"dcc" doc:"slow down by ETSI's reactive congestion control"`
	Phases     string        `key:"phases" path:"file" doc:"a CSV file with id and phase_s, the time from a vehicle's entering to its first beacon (default: random)"`

	Script   string `key:"script" code:"true" doc:"functions in Python's syntax, which strategy and rate_rule can name; see docs/scripts.md"`
	RateRule string `key:"rate_rule" doc:"the function of the script that chooses the rate after each beacon"`

	// Parameters, unless nil, replaces the defaults in Strategy.Parameters. It has the same type.
	Parameters any

	extensions *[]any // see Extensions
}

const (
	defaultHorizon = 500
	defaultExpiry  = 10 * time.Second
)

// Default returns single-hop beaconing, with the paper's values for the rest.
func Default() Config {
	return Config{Strategy: "single-hop", C: 3, M: 3, Alpha: 3, Congested: true, P: 0.5,
		Rate: 10, Equipment: 1, Generation: "periodic"}
}

func (c *Config) period() time.Duration { return periodOf(c.Rate) }

func periodOf(rate float64) time.Duration { return time.Duration(math.Round(1e9 / rate)) }

// Check refuses settings that contradict each other.
func (c *Config) Check() error {
	if _, err := readPhases(c.Phases); err != nil {
		return param.Errorf("phases", "%v", err)
	}
	return c.checkValues()
}

func (c *Config) checkValues() error {
	if err := c.checkScript(); err != nil {
		return err
	}
	switch s := c.strategy(); {
	case c.Jitter > c.period():
		return param.Errorf("jitter", "%v is longer than the beacon period of %v; shorten it", c.Jitter, c.period())
	case c.Generation == "cam" && c.period() > camShortest:
		return param.Errorf("rate", "CAM rules are checked at least every %v; give 10Hz or more", camShortest)
	case c.Generation == "sae" && (c.DCC || c.period() != saeShortest):
		return param.Errorf("generation", "sae sets the rate itself, from 10Hz down; remove rate and dcc")
	case c.Payload != nil && s.Select != nil && !s.unlimited && *c.Payload < size(c.C-1):
		return param.Errorf("payload", "a beacon of %d fields takes %d B; give at least that, or lower c", c.C, size(c.C-1))
	}
	_, err := c.parameters()
	return err
}

// Ignores reports whether a parameter has no effect on the strategy.
func (c *Config) Ignores(key string) bool {
	s := c.strategy()
	switch key {
	case "script":
		return !c.scripted()
	case "rate_rule":
		return c.RateRule == ""
	case "c":
		return s.Select == nil || s.unlimited
	case "horizon", "expiry":
		return s.Select == nil && c.RateRule == ""
	case "m", "alpha", "congested", "p", "random_partner", "whole_ages":
		return !slices.Contains(s.Uses, key)
	}
	owner, declared := declaredKeys[key]
	return declared && owner != reflect.TypeOf(s.Parameters)
}

// Traffic describes the beacons.
func (c *Config) Traffic() replay.Traffic {
	t := replay.Traffic{Beacons: true, Equipment: c.Equipment, GPSError: c.GPSError, CAM: c.Generation == "cam", DCC: c.DCC}
	adaptive := c.Generation == "sae" || c.DCC || c.RateRule != "" // the rate follows what a vehicle hears
	if c.Generation != "cam" && !adaptive {
		t.Period = c.period()
	}
	t.Independent = c.Strategy == "single-hop" && !adaptive
	return t
}
