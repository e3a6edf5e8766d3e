package otha

import (
	"slices"
	"testing"
	"time"

	"beaconry/replay"
	"beaconry/replay/mobility"
	"beaconry/replay/protocol/internal/roadtest"
	"beaconry/replay/protocol/internal/trafficmap"
	"beaconry/table"
)

// atTheJunction puts a trace on the road R1, from which R2 turns off at 2500 m.
func atTheJunction(t *testing.T, trace mobility.Samples) mobility.Samples {
	t.Helper()
	m, err := mobility.Static{Layout: "junction", Density: 0.001, Duration: time.Second}.Open(replay.Seed{})
	if err != nil {
		t.Fatal(err)
	}
	trace.Network = m.Scene().Network
	for i := range trace.Rows {
		trace.Rows[i].Road = "R1"
	}
	return trace
}

// branch has vehicle 0 stand 100 m before the junction, and vehicle 1 stand 20 m along R2 until it leaves.
func branch(t *testing.T, leaves time.Duration) mobility.Samples {
	trace := atTheJunction(t, roadtest.Trace(17*time.Second, roadtest.Car{X: 2400, Speed: 30}, roadtest.Car{Speed: 30}))
	for i := range trace.Rows {
		if s := &trace.Rows[i]; s.Track == 1 {
			s.Road, s.X, s.Y, s.Heading = "R2", 2517.32, -10, 120
		}
	}
	trace.Rows = slices.DeleteFunc(trace.Rows, func(s table.Sample) bool { return s.Track == 1 && s.Time > leaves })
	return trace
}

// Vehicle 1 sends once, and no flow on R1 erases its entry. Vehicle 0 passes
// that on at once and then every 3 s, so at the ages of 0, 3, 6, 9 and 12 s.
func TestAnEntryIsDroppedAfterItsLifetime(t *testing.T) {
	for lifetime, want := range map[time.Duration]int{4 * time.Second: 2, 7 * time.Second: 3, 10 * time.Second: 4} {
		c, got := Default(), 0
		c.Lifetime, c.SpeedCheck = lifetime, 0
		_, log := play(t, c, branch(t, 4*time.Second))
		for _, f := range log.Frames {
			if p := packet(f); slices.ContainsFunc(p.Map.Entries, func(e trafficmap.Entry) bool { return e.Road != p.Sender.Road }) {
				got++
			}
		}
		if got != want {
			t.Errorf("with a lifetime of %v the entry was passed on %d times, want %d", lifetime, got, want)
		}
	}
}

// The only vehicle ahead is 100 + 20 m away on R2.
func TestEachBranchHasItsOwnReach(t *testing.T) {
	r, _ := play(t, Default(), branch(t, time.Hour))
	for _, figure := range []string{"awareness_distance_m", "connected_distance_m"} {
		r.Want("trafficmap_by_time", figure, 0, 0.1, "R1", "R1", 6)
		r.Want("trafficmap_by_time", figure, 120, 0.1, "R1", "R2", 6)
	}
}

// Each vehicle is listed by the distance along its own road, at the first look after 17/3 s.
func TestAdviceIsListedByPlace(t *testing.T) {
	r, _ := play(t, Default(), branch(t, time.Hour))
	r.Want("congestion_advice", "position_m", 2400, 0.1, 5.75, "R1")
	r.Want("congestion_advice", "position_m", 20, 0.1, 5.75, "R2")
}

// The collector, in lane 0, has one vehicle ahead in each lane. The first snapshot is at the first look after 2 s.
func TestTheListingsKeepLanesApart(t *testing.T) {
	r, _ := play(t, Default(), roadtest.Trace(6*time.Second, roadtest.Car{Speed: 30}, roadtest.Car{X: 100, Speed: 5, Lane: 1}, roadtest.Car{X: 200, Speed: 30}))
	for lane, speed := range []float64{30, 5} {
		r.Want("trafficmap_snapshot", "map_speed_mps", speed, 1e-9, 2.25, "east", "entry", "east", lane)
		r.Want("trafficmap_snapshot", "true_speed_mps", speed, 1e-9, 2.25, "east", "vehicle", "east", lane)
		r.Want("congestion_advice", "speed_mps", speed, 1e-9, 2.25, "east", lane)
	}
}
