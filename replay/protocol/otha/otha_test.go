package otha

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"beaconry/internal/simtest"
	"beaconry/replay"
	"beaconry/replay/mobility"
	"beaconry/replay/protocol/internal/onboard"
	"beaconry/replay/protocol/internal/roadtest"
	"beaconry/replay/protocol/internal/trafficmap"
)

const ms = time.Millisecond

func play(t *testing.T, c Config, trace replay.Trace) (*simtest.Results, *roadtest.Log) {
	log := new(roadtest.Log)
	return simtest.Run(t, replay.Setup{Trace: trace, Channel: roadtest.Radio(), Protocol: &c, Tap: log}, 1), log
}

func packet(f replay.Frame) *onboard.Packet { return f.Payload.(*onboard.Packet) }

// Slots last 9 ms, and D_max is 2.9 ms.
func TestWaits(t *testing.T) {
	c := Default()
	for _, w := range []struct {
		source       bool
		metres       float64
		microseconds time.Duration
	}{
		{true, 0, 0},
		{true, 50, 580},            // slot ceil(0.4) - 1, and 0.2 D_max
		{true, 125, 1450},          // slot ceil(1) - 1
		{true, 150, 9000 + 1740},   // slot ceil(1.2) - 1
		{true, 400, 9000 + 2900},   // beyond the range
		{false, 400, 18000 + 2900}, // slot 2 + 0, and (2 - 1) D_max
		{false, 200, 27000 + 3480}, // slot 2 + floor(1), and 1.2 D_max
		{false, 110, 36000 + 4524}, // slot 2 + floor(2.8), and 1.56 D_max
		{false, 0, 54000 + 2*2900}, // the last slot
	} {
		if got := c.wait(w.source, w.metres); got != w.microseconds*time.Microsecond {
			t.Errorf("source %v at %v m waits %v, want %d µs", w.source, w.metres, got, w.microseconds)
		}
	}
}

// Vehicles 2 and 3 are slow, and so sources. The nearer goes first, and silences the
// relay 1 ahead of it. Neither silences the other, and the relay 4 sends once for both.
func TestSourcesGoFirstAndAreNeverSilenced(t *testing.T) {
	_, log := play(t, Default(), roadtest.Trace(2*time.Second, roadtest.Car{X: 1000, Speed: 30}, roadtest.Car{X: 980, Speed: 30},
		roadtest.Car{X: 900, Speed: 10}, roadtest.Car{X: 800, Speed: 10}, roadtest.Car{X: 660, Speed: 10}))
	if got := log.Senders(0, 400*ms); !slices.Equal(got, []int{0, 2, 3, 4}) {
		t.Fatalf("the senders are %v", got)
	}
	var ids []uint32
	for _, f := range log.Frames[:4] {
		ids = append(ids, packet(f).ID.Vehicle)
	}
	if !slices.Equal(ids, []uint32{0, 2, 3, 3}) {
		t.Errorf("the messages have the ids of %v; a source makes its own, and a relay repeats", ids)
	}
}

func TestEventsWarnTheVehiclesBehindAtOnce(t *testing.T) {
	cars := []roadtest.Car{{X: 400, Speed: 30}, {X: 300, Speed: 5, Lane: 1}, {X: 200, Speed: 30}, {X: 0, Speed: 30}}
	for name, c := range map[string]struct {
		speed  float64
		lane   int
		within time.Duration
	}{"braking": {10, 0, 1500 * ms}, "a change of lane": {30, 1, laneCheck}} {
		trace := roadtest.Trace(6*time.Second, cars...)
		for i := range trace.Rows {
			if s := &trace.Rows[i]; s.Track == 2 && s.Time >= 2*time.Second {
				s.Speed, s.Lane = c.speed, c.lane
			}
		}
		from, config := 1100*ms, Default()
		if _, log := play(t, config, trace); !slices.Contains(log.Senders(from, 2*time.Second+c.within), 2) || len(log.Senders(from, 3*time.Second)) > 4 {
			t.Errorf("%s: between two flows the senders are %v", name, log.Senders(from, 3*time.Second))
		}
		config.SpeedCheck = 0
		if _, log := play(t, config, trace); len(log.Senders(from, 3*time.Second)) > 0 {
			t.Errorf("%s: without events the senders are %v", name, log.Senders(from, 3*time.Second))
		}
	}
}

// Vehicle 2 drives onto R2 at 2 s. It reports that, and forgets R1.
func TestAVehicleThatTurnsOffDropsTheRoadItLeft(t *testing.T) {
	trace := roadtest.Trace(3*time.Second, roadtest.Car{X: 4990, Speed: 30}, roadtest.Car{X: 2600, Speed: 30}, roadtest.Car{X: 2480, Speed: 30})
	trace = atTheJunction(t, trace)
	for i := range trace.Rows {
		if s := &trace.Rows[i]; s.Track == 2 && s.Time >= 2*time.Second {
			s.Road, s.X, s.Y, s.Heading = "R2", 2517, -10, 120
		}
	}
	c := Default()
	c.MIT = 2500 * ms
	_, log := play(t, c, trace)
	i := slices.IndexFunc(log.Frames, func(f replay.Frame) bool { return f.Serial == 2 && f.Sent >= 2*time.Second })
	if i < 0 || log.Frames[i].Sent > 2*time.Second+laneCheck {
		t.Fatalf("it did not report the new road: %v", log.Senders(2*time.Second, time.Hour))
	}
	if p := packet(log.Frames[i]); len(p.Map.Entries) != 1 || p.Map.Entries[0].Road != p.Sender.Road {
		t.Errorf("on road %d it sent %+v", p.Sender.Road, p.Map.Entries)
	}
}

func TestAVehicleKeepsTheFloodFreePeriod(t *testing.T) {
	_, log := play(t, Default(), static("two-lane"))
	last, held := map[int]time.Duration{}, 0
	for _, f := range log.Frames {
		if before, ok := last[f.Serial]; ok && f.Sent-before < 100*ms {
			t.Fatalf("vehicle %d sent at %v and %v", f.Serial, before, f.Sent)
		} else if ok && f.Sent-before == 100*ms {
			held++
		}
		last[f.Serial] = f.Sent
	}
	if held == 0 {
		t.Error("no vehicle had to wait for the period's end")
	}
}

func static(layout string) mobility.Static {
	return mobility.Static{Layout: layout, Density: 0.04, Duration: 7 * time.Second}
}

func TestTheStaticScenariosAreCrossedInTime(t *testing.T) {
	for layout, floods := range map[string]float64{"single-lane": 2, "two-lane": 2, "opposite": 4, "junction": 4} {
		t.Run(layout, func(t *testing.T) {
			r, _ := play(t, Default(), static(layout))
			r.Want("trafficmap_summary", "floods", floods, 0)
			r.Want("trafficmap_summary", "coverage", 1, 0.02)
			r.Want("trafficmap_summary", "delay_s", 0.3, 0.3)
		})
	}
}

func TestTheOppositeCarriagewayNeverEntersAMap(t *testing.T) {
	_, log := play(t, Default(), static("opposite"))
	sent := map[int]int{}
	for _, f := range log.Frames {
		p := packet(f)
		for _, e := range p.Map.Entries {
			if sent[e.Road]++; e.Road != p.Sender.Road || (f.Y > 10) != (e.Road == 1) {
				t.Fatalf("a vehicle at y = %v sent an entry of road %d", f.Y, e.Road)
			}
		}
	}
	if len(sent) != 2 {
		t.Errorf("entries sent by road: %v", sent)
	}
}

func TestBothBranchesOfAJunctionEnterAMap(t *testing.T) {
	recorded := roadtest.Record(t, static("junction"))
	for name, trace := range map[string]replay.Trace{"network": static("junction"), "learned": recorded} {
		c, log := Default(), new(roadtest.Log)
		r := simtest.Run(t, replay.Setup{Trace: trace, Channel: roadtest.Radio(), Protocol: &c, Tap: log, Warmup: 3 * time.Second}, 1)
		rows := r.Tables["trafficmap_by_lane"].Rows
		if len(rows) != 2 {
			t.Fatalf("%s: the map has %v", name, rows)
		}
		for _, row := range rows {
			r.Want("trafficmap_by_lane", "mapped_fraction", 1, 0.01, row[:3]...)
			r.Want("trafficmap_by_lane", "speed_error_mps", 0, 2.5, row[:3]...)
		}
		for _, f := range log.Frames {
			if p := packet(f); f.X > 2600 && slices.ContainsFunc(p.Map.Entries, func(e trafficmap.Entry) bool { return e.Road != p.Sender.Road }) {
				t.Fatalf("%s: beyond the junction, a vehicle on road %d sent %+v", name, p.Sender.Road, p.Map.Entries)
			}
		}
	}
}

// Lane 0 crawls or stands and lane 1 flows, on a two-way road of which only positions are known.
func TestAJammedLaneIsToldFromAFreeOneOnAnyRoad(t *testing.T) {
	for _, crawl := range []float64{3, 0} {
		var cars []roadtest.Car
		for x := 0.0; x <= 2000; x += 50 {
			cars = append(cars, roadtest.Car{X: x, Motion: crawl}, roadtest.Car{X: x + 7, Motion: 30, Lane: 1}, roadtest.Car{X: x + 19, Motion: -20, Lane: 2})
		}
		for name, shape := range roadtest.Shapes {
			t.Run(fmt.Sprint(name, crawl), func(t *testing.T) {
				r, _ := play(t, Default(), roadtest.Bare(roadtest.Lay(roadtest.Trace(10*time.Second, cars...), shape)))
				r.Want("trafficmap_by_lane", "map_speed_mps", crawl, 0.3, "road 1", "road 1", 0)
				r.Want("trafficmap_by_lane", "map_speed_mps", 30, 0.3, "road 1", "road 1", 1)
				r.Want("trafficmap_by_lane", "map_speed_mps", 20, 0.3, "road 2", "road 2", 0)
				r.Want("trafficmap_summary", "speed_error_mps", 0, 0.3)
				r.Want("congestion_warnings", "warning_fraction", 1.0/3, 1e-9)
			})
		}
	}
}

func TestTheShapeOfTheRoadChangesNothing(t *testing.T) {
	road := mobility.DefaultIDM()
	road.Length, road.Duration, road.Slow = 5000, 15*time.Second, &mobility.SlowZone{From: 2000, To: 3000, Speed: 20 / 3.6}
	straight := roadtest.Record(t, road)
	want, _ := play(t, Default(), straight)
	for name, shape := range roadtest.Shapes {
		t.Run(name, func(t *testing.T) {
			got, _ := play(t, Default(), roadtest.Bare(roadtest.Lay(straight, shape)))
			for figure, share := range map[string]float64{"awareness_distance_m": 0.03, "speed_error_mps": 0.15, "entries": 0.2} {
				v := want.Get("trafficmap_summary", figure)
				got.Want("trafficmap_summary", figure, v, share*v)
			}
		})
	}
}

func TestContradictorySettingsAreRefused(t *testing.T) {
	for name, change := range map[string]func(*Config){
		"lifetime":    func(c *Config) { c.Lifetime = time.Second },
		"speed_check": func(c *Config) { c.SpeedCheck = time.Nanosecond },
		"free_speed":  func(c *Config) { c.FreeSpeed = 5 },
	} {
		c := Default()
		if change(&c); c.Check() == nil {
			t.Errorf("%s: accepted", name)
		}
	}
}
