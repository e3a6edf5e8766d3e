package trafficfilter

import (
	"slices"
	"testing"
	"time"

	"beaconry/internal/simtest"
	"beaconry/replay"
	"beaconry/replay/mobility"
	"beaconry/replay/protocol/internal/onboard"
	"beaconry/replay/protocol/internal/roadtest"
	"beaconry/table"
)

const ms = time.Millisecond

func play(t *testing.T, c Config, trace replay.Trace) (*simtest.Results, *roadtest.Log) {
	log := new(roadtest.Log)
	return simtest.Run(t, replay.Setup{Trace: trace, Channel: roadtest.Radio(), Protocol: &c, Tap: log}, 1), log
}

func at(speed float64, xs ...float64) (cars []roadtest.Car) {
	for _, x := range xs {
		cars = append(cars, roadtest.Car{X: x, Speed: speed})
	}
	return cars
}

// Vehicle 2 is 179 m from the head: slot 1, microslot 4. It silences 1, which would
// wait for slot 3. Vehicle 3 is 239 m from it: slot 0, microslot 2.
func TestTheFurthestReceiverRelays(t *testing.T) {
	const airtime = 400 * time.Microsecond
	for scheme, waits := range map[string][2]time.Duration{"slotted": {5 * ms, 0}, "microslotted": {5*ms + 256*time.Microsecond, 128 * time.Microsecond}} {
		c := Default()
		c.Scheme = scheme
		_, log := play(t, c, roadtest.Trace(2*time.Second, at(30, 1000, 930, 821, 582)...))
		if got := log.Senders(0, time.Hour); !slices.Equal(got, []int{0, 2, 3}) {
			t.Fatalf("%s: the senders are %v", scheme, got)
		}
		for i, want := range waits {
			// The radio may back off for up to 15 slots of 13 µs.
			if late := log.Frames[i+1].Sent - log.Frames[i].Sent - airtime - want; late < 0 || late > 250*time.Microsecond {
				t.Errorf("%s: relay %d is %v late", scheme, i+1, late)
			}
		}
	}
}

func TestOnlyTheHeadOfEachClusterStartsFloods(t *testing.T) {
	cars := slices.Concat(roadtest.Line(0, 1000, 100, 30), roadtest.Line(1400, 2000, 100, 30))
	r, log := play(t, Default(), roadtest.Trace(30*time.Second, cars...))
	starts := map[int][]time.Duration{}
	for _, f := range log.Frames {
		if f.Payload.(*onboard.Packet).Hops == 1 {
			starts[f.Serial] = append(starts[f.Serial], f.Sent)
		}
	}
	if len(starts) != 2 || len(starts[10]) != 10 || len(starts[17]) != 10 {
		t.Fatalf("floods began at %v, want ten each from vehicles 10 and 17", starts)
	}
	if period := starts[17][5] - starts[17][4]; period < 3*time.Second || period > 3*time.Second+20*ms {
		t.Errorf("floods come every %v", period)
	}
	r.Want("trafficmap_summary", "reachability", 0, 0)
	r.Want("trafficmap_summary", "coverage", 6.0/17, 1e-9)
	r.Want("trafficmap_summary", "connected_distance_m", 1000, 1e-6)
}

// With a map due every 100 ms, the relay passes the first on at once. It then collects
// those of each flood-free period, and sends them as one.
func TestFloodsAreCollectedInTheFloodFreePeriod(t *testing.T) {
	c := Default()
	c.MIT = 100 * ms
	_, log := play(t, c, roadtest.Trace(3*time.Second, at(30, 240, 0)...))
	var relayed []time.Duration
	var newest *onboard.Packet
	for _, f := range log.Frames {
		if p := f.Payload.(*onboard.Packet); f.Serial == 0 {
			newest = p
		} else if relayed = append(relayed, f.Sent); p.ID != newest.ID {
			t.Errorf("at %v it relayed %v, and not the newest, %v", f.Sent, p.ID, newest.ID)
		}
	}
	if len(relayed) < 5 || len(log.Frames) < 30 || relayed[0] > log.Frames[0].Sent+2*ms {
		t.Fatalf("of %d frames the relay sent those at %v", len(log.Frames), relayed)
	}
	for i := 1; i < len(relayed); i++ {
		if gap := relayed[i] - relayed[i-1]; gap < c.FFP || gap > c.FFP+c.MIT+10*ms {
			t.Errorf("the relay sent at %v", relayed)
		}
	}
}

func TestSummarisingKeepsWhatTheNewerMapDoesNotReach(t *testing.T) {
	c := Default()
	c.MIT, c.FFP = time.Second, 2*time.Second
	trace := roadtest.Trace(5*time.Second, slices.Concat(at(5, 480), at(30, 240, 0))...)
	trace.Rows = slices.DeleteFunc(trace.Rows, func(s table.Sample) bool { return s.Track == 0 && s.Time > time.Second })
	r, _ := play(t, c, trace)
	// Vehicle 0 leaves, and 1 takes over as the head. Vehicle 2 gets its maps within the flood-free period.
	r.Want("trafficmap_by_time", "awareness_distance_m", 480, 0.1, "east", "east", 3)
	c.FFP = 0
	r, _ = play(t, c, trace)
	r.Want("trafficmap_by_time", "awareness_distance_m", 240, 0.1, "east", "east", 3)
}

func jam(density float64) mobility.IDM {
	m := mobility.DefaultIDM()
	m.Density, m.Duration, m.Slow = density, 10*time.Second, &mobility.SlowZone{From: 4000, To: 6000, Speed: 20 / 3.6}
	return m
}

func TestTheStartOfTheRoadLearnsOfTheJam(t *testing.T) {
	for _, density := range []float64{0.04, 0.06, 0.1} {
		r, _ := play(t, Default(), jam(density))
		r.Want("trafficmap_summary", "awareness_distance_m", 10_000, 700)
		r.Want("trafficmap_summary", "speed_error_mps", 0, 3)
		r.Want("trafficmap_summary", "entries", 13, 12)
		inZone := 0
		for _, row := range r.Tables["trafficmap_snapshot"].Rows {
			if distance := row[5].(float64); row[2] == "vehicle" && distance > 4500 && distance < 5500 {
				if speed, ok := row[7].(float64); !ok || speed > 50/3.6 {
					t.Fatalf("%v/m: the map has %v m/s at %.0f m", density, row[7], distance)
				}
				inZone++
			}
		}
		if inZone < 2*40 {
			t.Errorf("%v/m: the snapshots have %d vehicles in the slow zone", density, inZone)
		}
	}
}

func TestTheShapeOfTheRoadChangesNothing(t *testing.T) {
	road := jam(0.04)
	road.Length, road.OppositeLanes, road.Duration, road.Slow.From, road.Slow.To = 5000, 1, 20*time.Second, 2000, 3000
	straight := roadtest.Record(t, road)
	want, _ := play(t, Default(), straight)
	for name, shape := range roadtest.Shapes {
		t.Run(name, func(t *testing.T) {
			got, _ := play(t, Default(), roadtest.Bare(roadtest.Lay(straight, shape)))
			// A bend shortens a hop, so that other vehicles relay and add other samples.
			for figure, share := range map[string]float64{"awareness_distance_m": 0.03, "speed_error_mps": 0.15, "entries": 0.2} {
				v := want.Get("trafficmap_summary", figure)
				got.Want("trafficmap_summary", figure, v, share*v)
			}
		})
	}
}
