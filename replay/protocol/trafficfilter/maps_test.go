package trafficfilter

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"beaconry/internal/simtest"
	"beaconry/replay"
	"beaconry/replay/protocol/internal/roadtest"
)

// settled plays standing cars without averaging, and counts from 3 to 9 s: two floods
// of each cluster, and snapshots at the first looks after 5 and 7 s.
func settled(t *testing.T, c Config, cars ...[]roadtest.Car) (*simtest.Results, *roadtest.Log) {
	c.Averaging = 0
	log := new(roadtest.Log)
	return simtest.Run(t, replay.Setup{Trace: roadtest.Trace(9*time.Second, slices.Concat(cars...)...),
		Channel: roadtest.Radio(), Protocol: &c, Tap: log, Warmup: 3 * time.Second}, 1), log
}

// wantRow fails the test unless a row of a listing has these cells in the columns named. Nil is null.
func wantRow(t *testing.T, r *simtest.Results, name, columns string, want ...any) {
	t.Helper()
	listing := r.Tables[name]
	if !slices.ContainsFunc(listing.Rows, func(row []any) bool {
		return slices.EqualFunc(strings.Fields(columns), want, func(column string, want any) bool {
			cell := row[listing.Index(column)]
			x, isNumber := cell.(float64)
			y, wantNumber := want.(float64)
			return cell == want || isNumber && wantNumber && math.Abs(x-y) < 1e-6
		})
	}) {
		t.Errorf("%s has no row %v among %v", name, want, listing.Rows)
	}
}

// twoSamples gives the collector at 0 m a map of 30 m/s at 400 m and 10 at 1040. The radio
// spans the gap of 240 m, which is above the range assumed, but not the one to 1400 m.
func twoSamples(t *testing.T) (*simtest.Results, *roadtest.Log) {
	c := Default()
	c.Range = 210
	return settled(t, c, at(28, 0, 200), at(30, 400), at(11, 600), at(12, 800), at(10, 1040), at(20, 1400))
}

// The five vehicles covered report 28, 30, 11, 12 and 10 m/s. Blending over 250 m, the
// map has 30, 30, 14, 10 and 10 for them, and with straight lines 30, 30, 23.75, 17.5 and 10.
func TestTheErrorsOfAMapOfTwoSamples(t *testing.T) {
	r, _ := twoSamples(t)
	for figure, want := range map[string]float64{"speed_error_mps": (2 + 3 + 2) / 5.0, "aged_error_mps": (2 + 3 + 2) / 5.0,
		"interpolated_error_mps": (2 + 12.75 + 5.5) / 5, "mapped_fraction": 5.0 / 6} {
		r.Want("trafficmap_summary", figure, want, 1e-6)
	}
	for figure, want := range map[string]float64{"speed_error_mps": (2 + 3 + 2) / 5.0, "map_speed_mps": 94 / 5.0, "true_speed_mps": 91 / 5.0, "mapped_fraction": 5.0 / 6} {
		r.Want("trafficmap_by_lane", figure, want, 1e-6, "east", "east", 0)
	}
}

// Each vehicle sends once a period: the four beyond 400 m one entry, and the other three two.
func TestTheSizeAndReachOfAMapOfTwoSamples(t *testing.T) {
	r, _ := twoSamples(t)
	r.Want("trafficmap_summary", "entries", 2, 0)
	for size, want := range []float64{0, 4.0 / 7, 3.0 / 7, 0} {
		r.Want("trafficmap_size", "message_fraction", want, 1e-9, size)
	}
	for figure, want := range map[string]float64{"awareness_distance_m": 1040, "connected_distance_m": 800} {
		r.Want("trafficmap_summary", figure, want, 1e-6)
		r.Want("trafficmap_by_time", figure, want, 1e-6, "east", "east", 6)
	}
}

// The map's age runs from the end of the frame that vehicle 1 sent after 3 s, which lasts 400 µs.
func TestTheSnapshotOfAMapOfTwoSamples(t *testing.T) {
	r, log := twoSamples(t)
	i := slices.IndexFunc(log.Frames, func(f replay.Frame) bool { return f.Serial == 1 && f.Sent > 3*time.Second })
	age := 5.25 - log.Frames[i].Sent.Seconds() - 400e-6
	for _, want := range [][]any{
		{"entry", nil, 400.0, nil, 30.0},
		{"entry", nil, 1040.0, nil, 10.0},
		{"vehicle", int64(0), 600.0, 11.0, 14.0},
		{"vehicle", int64(0), 1400.0, 20.0, nil},
	} {
		wantRow(t, r, "trafficmap_snapshot", "time_s collector road age_s kind lane distance_m true_speed_mps map_speed_mps",
			append([]any{5.25, "east", "east", age}, want...)...)
	}
}

// The collector averages its 27 m/s into the head's 30, with the weight (500 - 200) / 500.
func TestAveragingMovesASampleFromItsVehicle(t *testing.T) {
	r, _ := play(t, Default(), roadtest.Trace(2*time.Second, slices.Concat(at(30, 200), at(27, 0))...))
	r.Want("trafficmap_summary", "sample_error_mps", 30-(30+0.6*27)/1.6, 1e-6)
}
