package flood

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"
	"time"

	"beaconry/internal/fault"
	"beaconry/internal/simtest"
	"beaconry/replay"
	"beaconry/replay/channel/disk"
	"beaconry/replay/channel/dot11p"
	"beaconry/replay/mobility"
	"beaconry/table"
)

const summary = "flood_summary"

// oneMillisecond is a channel of 250 m on which the default frame lasts 1 ms.
func oneMillisecond() disk.Channel {
	c := disk.Default()
	c.Range, c.Bitrate = 250, 292*8000
	return c
}

// standing places vehicles "0", "1" and so on along a curve, without headings.
func standing(curve func(along float64) (x, y float64), places ...float64) mobility.Samples {
	var trace mobility.Samples
	for _, at := range []time.Duration{0, 3 * time.Second} {
		for i, along := range places {
			x, y := curve(along)
			trace.Rows = append(trace.Rows, table.Sample{Time: at, Vehicle: strconv.Itoa(i), Track: i, X: x, Y: y, Heading: math.NaN()})
		}
	}
	return trace
}

func straight(along float64) (x, y float64) { return along, 0 }

func run(t *testing.T, trace replay.Trace, replications int, change func(*Config)) *simtest.Results {
	t.Helper()
	c := Default()
	c.OriginVehicle = "0"
	change(&c)
	return simtest.Run(t, replay.Setup{Trace: trace, Channel: oneMillisecond(), Protocol: &c}, replications)
}

// Vehicle 2, at 243 m, has slot 0 and microslot 1, and silences vehicle 1. Vehicle 3 is
// 137 m further: slot 2, microslot 2. Vehicle 4 hears it from 220 m and sends last.
func TestWorkedExample(t *testing.T) {
	for _, angle := range []float64{0, 1, math.Pi} {
		rotated := func(along float64) (x, y float64) { return 5000 + along*math.Cos(angle), along * math.Sin(angle) }
		trace := standing(rotated, 0, 120, 243, 380, 600)
		for scheme, wait := range map[string]float64{"slotted": 10e-3, "microslotted": 10e-3 + 3*64e-6} {
			r := run(t, trace, 1, func(c *Config) { c.Scheme = scheme })
			for figure, want := range map[string]float64{"reachability": 1, "delay_s": 3e-3 + wait, "hops": 3, "transmissions": 4,
				"informed_fraction": 1, "distance_m": 600, "floods": 1, "busy_s": (4*1e-3 + 8*0.999e-3) / 5} {
				r.Want(summary, figure, want, 1e-9)
			}
			r.Want("flood_by_slot", "rebroadcast_fraction", 2.0/3, 1e-9, 0)
			r.Want("flood_by_slot", "rebroadcast_fraction", 1.0/3, 1e-9, 2)
		}
	}
}

// The flood informs two of the five others, and stops at the gap of 400 m.
func TestAFloodThatStopsAtAGap(t *testing.T) {
	r := run(t, standing(straight, 0, 200, 400, 800, 1000, 1200), 1, func(*Config) {})
	for figure, want := range map[string]float64{"reachability": 0, "informed_fraction": 2.0 / 5, "transmissions": 3, "distance_m": 1200, "floods": 1} {
		r.Want(summary, figure, want, 1e-9)
	}
	if delay, hops := r.Get(summary, "delay_s"), r.Get(summary, "hops"); !math.IsNaN(delay) || !math.IsNaN(hops) {
		t.Errorf("it never arrived, but took %v s and %v hops", delay, hops)
	}
}

// With p = 0 everyone loses the draw, so all rebroadcasts are rescues. They follow the slots 0 to 4.
func TestARescueCountsAsTheSlotAfterTheLast(t *testing.T) {
	r := run(t, standing(straight, 0, 150, 300), 1, func(c *Config) { c.Scheme, c.P = "slotted-p", 0 })
	r.Want("flood_by_slot", "rebroadcast_fraction", 1, 0, 5)
}

func TestNeighboursInOneSlotCollideUnlessMicroslotted(t *testing.T) {
	trace := standing(straight, 0, 220, 240, 450)
	for scheme, want := range map[string]float64{"simple": 0, "slotted": 0, "microslotted": 1} {
		run(t, trace, 1, func(c *Config) { c.Scheme = scheme }).Want(summary, "reachability", want, 0)
	}
}

// Two relays collide only if they start within the sensing delay, 1 µs.
func TestJitterSeparatesNeighbours(t *testing.T) {
	r := run(t, standing(straight, 0, 220, 240, 450), 50, func(c *Config) {
		c.Scheme, c.Jitter, c.Interval = "simple", 4*time.Microsecond, 100*time.Millisecond
	})
	r.Want(summary, "reachability", 0.75*0.75, 0.04)
}

// Vehicles 1 and 2 both send in slot 0. Vehicle 3 hears 2, and then 1 from behind.
func TestOnlyADuplicateFromAheadCancels(t *testing.T) {
	trace := standing(straight, 0, 220, 240, 400, 600)
	for cancel, want := range map[string]float64{"ahead": 1, "any": 0} {
		run(t, trace, 1, func(c *Config) { c.Cancel = cancel }).Want(summary, "reachability", want, 0)
	}
}

// Two relays each hear the sender from 150 m.
func TestPersistenceIsAChance(t *testing.T) {
	trace := standing(straight, 0, 150, 300, 450)
	for _, c := range []struct {
		scheme       string
		rescue       bool
		reach, delay float64
	}{
		{"weighted-p", false, 0.6 * 0.6, 3e-3}, {"weighted-p", true, 1, 3e-3 + 2*0.4*5e-3},
		{"slotted-p", false, 0.5 * 0.5, 23e-3}, {"slotted-p", true, 1, 3e-3 + 2*(10e-3+25e-3)/2},
	} {
		r := run(t, trace, 50, func(p *Config) { p.Scheme, p.Rescue, p.Interval = c.scheme, c.rescue, 100*time.Millisecond })
		r.Want(summary, "floods", 1500, 0)
		r.Want(summary, "reachability", c.reach, 0.04)
		r.Want(summary, "delay_s", c.delay, 0.06*c.delay)
	}
}

func TestFollowsAHairpin(t *testing.T) {
	const radius = 400
	hairpin := func(along float64) (x, y float64) { // 2 km east, a half circle, and back west
		turn := max(0, min(math.Pi, (along-2000)/radius))
		x = min(along, 2000) + radius*math.Sin(turn) - max(0, along-2000-math.Pi*radius)
		return x, radius * (1 - math.Cos(turn))
	}
	var places []float64
	for i := range 66 {
		places = append(places, 81*float64(i))
	}
	r := run(t, standing(hairpin, places...), 1, func(c *Config) { c.TargetX, c.TargetY = new(0.0), new(2.0*radius) })
	r.Want(summary, "hops", 22, 0) // three vehicles at a time
	r.Want(summary, "transmissions", 23, 0)
}

func TestSpreadsBothWaysFromAPlace(t *testing.T) {
	r := run(t, standing(straight, 0, 210, 420, 640, 850, 1060), 1, func(c *Config) { c.OriginVehicle, c.OriginX = "", new(400.0) })
	r.Want(summary, "informed_fraction", 1, 0)
	r.Want(summary, "distance_m", 640, 0)
}

func TestAnotherStandsInForATargetThatLeaves(t *testing.T) {
	trace := standing(straight, 0, 210, 420, 630, 640)
	early := trace.Rows[9]
	early.Time = time.Millisecond
	trace.Rows = append(append(trace.Rows[:5:5], early), trace.Rows[5:9]...)
	run(t, trace, 1, func(*Config) {}).Want(summary, "hops", 3, 0)
}

func TestAFloodCutShortIsNoFailure(t *testing.T) {
	road := mobility.DefaultRoad()
	road.Duration = 10 * time.Millisecond
	r := run(t, road, 1, func(c *Config) { c.OriginVehicle = "" })
	if got := r.Get(summary, "reachability"); !math.IsNaN(got) || len(r.Warnings) != 1 {
		t.Errorf("reachability %v, warnings %q", got, r.Warnings)
	}
}

func TestWrongSites(t *testing.T) {
	trace := standing(straight, 0, 200)
	c := Default()
	c.OriginVehicle = "nobody"
	_, err := replay.Run(t.Context(), replay.Setup{Trace: trace, Channel: disk.Default(), Protocol: &c, Measure: replay.DefaultMeasure()}, replay.Seed{})
	if !fault.IsUsage(err) || !strings.Contains(err.Error(), `"nobody"`) {
		t.Errorf("an unknown origin gives %v", err)
	}
	if c.OriginX = new(1.0); c.Check() == nil {
		t.Error("a vehicle and a place were both accepted")
	}
	if r := run(t, trace, 1, func(c *Config) { c.TargetX = new(9000.0) }); len(r.Warnings) != 1 {
		t.Errorf("a target off the road gives the warnings %q", r.Warnings)
	}
}

// The expected values are those of bench/peers/ns3/flood.cc, on ten roads of its own.
func TestAgreesWithNS3(t *testing.T) {
	radio := dot11p.Default()
	radio.TxPower, radio.ReferenceLoss, radio.Exponent, radio.Sensitivity, radio.CarrierSense = 40.77, 47.82, 3.5, -90.98, -90.98
	radio.Decoding, radio.Slot = "threshold", 16*time.Microsecond
	for density, delay := range map[float64]float64{20: 0.108, 50: 0.049, 100: 0.052, 150: 0.053} {
		t.Run(fmt.Sprint(density), func(t *testing.T) {
			road, c := mobility.DefaultRoad(), Default()
			road.Density, road.Duration = density/1000, 3*time.Second
			setup := replay.Setup{Trace: road, Channel: radio, Protocol: &c}
			r := simtest.Run(t, setup, 20)
			r.Want(summary, "reachability", 1, 0.05)
			r.Want(summary, "delay_s", delay, 0.15*delay)
			r.Want(summary, "hops", 45.5, 2)
			c.Scheme = "slotted"
			simtest.Run(t, setup, 20).Want(summary, "reachability", 0, 0.3)
		})
	}
}
