package mobility

import (
	"maps"
	"math"
	"testing"
	"time"
)

func TestStaticLayoutsHoldTheirVehicles(t *testing.T) {
	for layout, want := range map[string]map[string]int{
		"single-lane": {"R1": 200}, "two-lane": {"R1": 400}, "opposite": {"R1": 200, "R3": 200}, "junction": {"R1": 200, "R2": 100},
	} {
		got, jammed := map[string]int{}, 0
		for _, s := range roadAt(t, Static{layout, 0.04, time.Minute}, 0, 30*time.Second) {
			road := s.Road[:2]
			got[road]++
			wantY := map[string]float64{"R1": 4 * float64(s.Lane), "R2": (2500 - s.X) / math.Sqrt(3), "R3": 20}[road]
			if math.Abs(s.Y-wantY) > 1e-6 || s.X < 0 || s.X > 5000 {
				t.Fatalf("%s: a vehicle is off its road: %+v", layout, s)
			}
			if road == "R1" && s.X > 2100 && s.X < 3000 {
				if jammed++; s.Speed > 20.1/3.6 {
					t.Errorf("%s: %.1f km/h in the slow zone", layout, s.Speed*3.6)
				}
			}
		}
		if !maps.Equal(got, want) || jammed < 30 {
			t.Errorf("%s: %v with %d in the slow zone, want %v", layout, got, jammed, want)
		}
	}
}
