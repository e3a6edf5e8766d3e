package trafficfilter

import (
	"math"
	"slices"
	"testing"
	"time"

	"beaconry/internal/simtest"
	"beaconry/replay"
	"beaconry/replay/protocol/internal/roadtest"
)

// Five vehicles stand 240 m apart, so that each relays after 128 µs. The head reports
// 30 m/s and the others 27, which adds no sample. Without averaging the map is the
// head's sample alone, and is wrong by 3 m/s for three of the four vehicles ahead.
func TestTheFiguresOfAKnownRoad(t *testing.T) {
	c := Default()
	c.Averaging = 0
	trace := roadtest.Trace(33*time.Second, slices.Concat(at(30, 956), at(27, 717, 478, 239, 0))...)
	r := simtest.Run(t, replay.Setup{Trace: trace, Channel: roadtest.Radio(), Protocol: &c, Warmup: 3 * time.Second}, 2)
	for figure, want := range map[string]float64{"speed_error_mps": 2.25, "aged_error_mps": 2.25, "sample_error_mps": 0, "entries": 1,
		"awareness_distance_m": 956, "connected_distance_m": 956, "mapped_fraction": 1, "reachability": 1, "coverage": 1,
		"hops": 4, "floods": 2 * 9, "send_rate_hz": 1.0 / 3} {
		r.Want("trafficmap_summary", figure, want, 1e-6)
	}
	r.Want("trafficmap_summary", "delay_s", 4*400e-6+3*128e-6+4*100e-6, 4*100e-6)
	r.Want("trafficmap_size", "message_fraction", 1, 0, 1)
	r.Want("trafficmap_by_lane", "true_speed_mps", 27.75, 1e-9, "east", "east", 0)
	r.Want("congestion_warnings", "warning_fraction", 0, 0)
	if n := len(r.Tables["trafficmap_snapshot"].Rows); n != 2*(4+1) {
		t.Errorf("two snapshots of four vehicles and an entry have %d rows", n)
	}
}

// All report a speed that falls by 1 m/s², so a map's error is its age.
func TestTheErrorGrowsWithTheMapsAge(t *testing.T) {
	trace := roadtest.Trace(15*time.Second, at(40, 478, 239, 0)...)
	for i := range trace.Rows {
		trace.Rows[i].Speed -= trace.Rows[i].Time.Seconds()
	}
	r, _ := play(t, Default(), trace)
	r.Want("trafficmap_summary", "speed_error_mps", 0, 0.1)
	r.Want("trafficmap_summary", "aged_error_mps", 1.5, 0.3)
	r.Want("trafficmap_by_age", "speed_error_mps", 2.25, 0.35, 2, 2.5)
}

// approach has a queue from 3000 to 3400 m, which reports 5 m/s. Vehicle 0 drives
// towards it at 30 m/s in the same lane, past a line of relays that report as much.
func approach(lastRelay float64) replay.Trace {
	return roadtest.Trace(100*time.Second, slices.Concat([]roadtest.Car{{X: 100, Speed: 30, Motion: 30}},
		roadtest.Line(0, lastRelay, 200, 30), roadtest.Line(3000, 3400, 200, 5))...)
}

func TestWarningsOfAKnownJam(t *testing.T) {
	c := Default()
	c.WarningDistance = 1500
	r, _ := play(t, c, approach(2800))
	// The map falls from 30 m/s at 2800 m to 5 at 3050, and so passes 50 km/h at 2961 m.
	tail := 2800 + 250*(30-50/3.6)/25
	r.Want("congestion_warnings", "tail_bias_m", tail-3000, 6) // near the tail, vehicle 0 adds the sample
	r.Want("congestion_warnings", "head_error_m", 0, 0.1)
	r.Want("congestion_warnings", "lead_time_s", (1500+3000-tail)/30, 0.5)
	r.Want("congestion_warnings", "lead_cut_short_fraction", 0, 0)
	r.Want("congestion_warnings", "unwarned_fraction", 0, 0)
	r.Want("congestion_warnings", "missed_fraction", 0, 0.03) // a flood is lost if it relays abreast of another
	r.Want("congestion_warnings", "false_fraction", 0, 0.01)
}

func TestAJamBeyondAGapIsMissed(t *testing.T) {
	r, _ := play(t, Default(), approach(2400))
	r.Want("congestion_warnings", "missed_fraction", 1, 0.01)
	r.Want("congestion_warnings", "lead_time_s", 0, 250.0/30)
}

func TestASlowVehicleAloneRaisesAFalseWarning(t *testing.T) {
	r, _ := play(t, Default(), roadtest.Trace(10*time.Second, slices.Concat(at(5, 600), at(30, 400, 200, 0))...))
	r.Want("congestion_warnings", "false_fraction", 1, 0)
	if missed := r.Get("congestion_warnings", "missed_fraction"); !math.IsNaN(missed) {
		t.Errorf("without a jam, %v of the warnings were missed", missed)
	}
}

func TestARoadThatNoMapCrossesIsReported(t *testing.T) {
	r, _ := play(t, Default(), roadtest.Trace(10*time.Second, at(30, 600, 300, 0)...))
	if r.Want("trafficmap_summary", "awareness_distance_m", 0, 0); len(r.Warnings) != 1 {
		t.Errorf("the warnings are %q", r.Warnings)
	}
}

// The time for each vehicle must not grow with their number.
func BenchmarkRoadLength(b *testing.B) {
	for name, length := range map[string]float64{"10km": 1e4, "100km": 1e5} {
		b.Run(name, func(b *testing.B) {
			c, road := Default(), jam(0.04)
			road.Length, road.Settle, road.Duration = length, 0, 30*time.Second
			for b.Loop() {
				simtest.Run(b, replay.Setup{Trace: road, Channel: roadtest.Radio(), Protocol: &c}, 1)
			}
			b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N)/(length*road.Density), "µs/vehicle")
		})
	}
}
