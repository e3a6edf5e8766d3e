package trafficfilter

import (
	"slices"
	"testing"
	"time"

	"beaconry/internal/simtest"
	"beaconry/replay/protocol/internal/roadtest"
)

// standingJam has a true jam from 800 to 1400 m. Its map is 30 m/s at 600 m, 5 at 1200 and 20
// at 1600, which blend over 250 m, and so is below 15 m/s from 750 m to 1200 + 250·10/15.
func standingJam(t *testing.T) *simtest.Results {
	c := Default()
	c.JamSpeed, c.FreeSpeed, c.WarningDistance, c.PedalDistance = 15, 30, 775, 400
	r, _ := settled(t, c, at(30, 0, 200, 400, 600), at(5, 800), at(4, 1000), at(5, 1200), at(14, 1400), at(20, 1600))
	return r
}

const (
	mapHead = 1200 + 250*10.0/15
	// The map's two ramps are driven at 10 m/s, and the true gaps at the speed of the vehicle in front.
	mapDelay  = 100/10.0 + 350/5.0 + (mapHead-1200)/10 - (mapHead-750)/30
	trueDelay = 200/4.0 + 200/5.0 + 200/14.0 - 600/30.0
)

func TestTheErrorsOfAWarning(t *testing.T) {
	r := standingJam(t)
	for figure, want := range map[string]float64{"tail_error_m": 50, "tail_bias_m": -50, "head_error_m": 1400 - mapHead, "delay_error_s": trueDelay - mapDelay} {
		r.Want("congestion_warnings", figure, want, 1e-6)
	}
}

// Of nine vehicles four are slow, two more are within 400 m of the map's tail, and only the head is
// not warned. Of the four that approach, the last is 750 m from the map's tail but 800 from the true one.
func TestTheShareOfEachFunction(t *testing.T) {
	r := standingJam(t)
	for figure, want := range map[string]float64{"stop_and_go_fraction": 4.0 / 9, "active_pedal_fraction": 2.0 / 9, "warning_fraction": 8.0 / 9,
		"false_fraction": 1.0 / 4, "missed_fraction": 0} {
		r.Want("congestion_warnings", figure, want, 1e-9)
	}
}

// Vehicles reach the map's tail at 30 m/s, but for the last 150 m at a mean of 22.5.
// Vehicle 6 is inside the jam, and has only its last ramp left.
func TestTheAdviceListed(t *testing.T) {
	r := standingJam(t)
	if n := len(r.Tables["congestion_advice"].Rows); n != 2*9 {
		t.Errorf("two snapshots of nine vehicles have %d rows", n)
	}
	for _, want := range [][]any{
		{"0", 30.0, 750.0, mapHead, 600/30.0 + 150/22.5, mapDelay, true, false, false, 800.0, 1400.0},
		{"2", 30.0, 350.0, mapHead - 400, 200/30.0 + 150/22.5, mapDelay, true, true, false, 400.0, 1000.0},
		{"6", 5.0, 0.0, mapHead - 1200, 0.0, (mapHead - 1200) * (1/10.0 - 1/30.0), true, false, true, 0.0, 200.0},
		{"8", 20.0, nil, nil, nil, nil, false, false, false, nil, nil},
	} {
		wantRow(t, r, "congestion_advice", "time_s road lane vehicle speed_mps tail_m head_m time_to_jam_s expected_delay_s "+
			"warning active_pedal stop_and_go true_tail_m true_head_m", append([]any{5.25, "east", int64(0)}, want...)...)
	}
}

// The head is 30 m from the end of a learned road of 890 m, and so floods once, at 20 s · 30/890. Of three who
// drive into the queue only the first is in range. It is seen warned at 0.75 s, by its first map, and inside at 3.75 s.
func TestVehiclesThatEnterAJamUnwarned(t *testing.T) {
	c := Default()
	c.MIT = 20 * time.Second
	r, _ := play(t, c, roadtest.Trace(16*time.Second, slices.Concat(at(5, 1400, 1200, 1000),
		[]roadtest.Car{{X: 900, Speed: 30, Motion: 30}, {X: 600, Speed: 30, Motion: 30}, {X: 570, Speed: 30, Motion: 30}})...))
	for figure, want := range map[string]float64{"unwarned_fraction": 2.0 / 3, "lead_cut_short_fraction": 1.0 / 3, "lead_time_s": (3.75 - 0.75) / 3} {
		r.Want("congestion_warnings", figure, want, 1e-9)
	}
}
