package piggyback

import (
	"testing"
	"time"

	"beaconry/internal/simtest"
	"beaconry/replay"
	"beaconry/replay/channel/markov"
	"beaconry/replay/mobility"
)

// Invented first-order chains by hop, each class as P(received | lost), P(received | received).
var (
	clearClasses     = map[string][]float64{"1": {.8, .98}, "2": {.5, .95}, "3": {.5, .9}, "4": {.1, .7}}
	congestedClasses = map[string][]float64{"1": {.3, .9}, "2": {.03, .7}}
	perfectHop       = map[string][]float64{"1": {1}}
)

func byHop(t testing.TB, classes map[string][]float64) replay.Channel {
	t.Helper()
	return simtest.Chain(t, "hop", classes, markov.ChannelOptions{})
}

func platoon(vehicles int, duration time.Duration) mobility.Platoon {
	p := mobility.DefaultPlatoon()
	p.Vehicles, p.Duration = vehicles, duration
	return p
}

func using(strategy string, changes ...func(*Config)) *Config {
	c := Default()
	c.Strategy = strategy
	for _, change := range changes {
		change(&c)
	}
	return &c
}

func alpha(a float64) func(*Config) { return func(c *Config) { c.Alpha = a } }

func randomPartner(c *Config) { c.RandomPartner = true }

func wholeAges(c *Config) { c.WholeAges = true }

func sectionIVOnly(c *Config) { c.Congested = false }
