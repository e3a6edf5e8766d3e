package replay_test

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"beaconry/internal/simtest"
	"beaconry/replay"
	"beaconry/replay/mobility"
	"beaconry/table"
)

// fork is a road that runs east to x = 0, and there goes on or turns south over a short edge.
func fork() *table.Network {
	edge := func(id string, shape ...[2]float64) table.Edge {
		return table.Edge{ID: id, Internal: id[0] == ':', Lanes: []table.Lane{{Shape: shape}}}
	}
	return &table.Network{
		Edges: []table.Edge{edge("in", [2]float64{-200, 0}, [2]float64{0, 0}),
			edge(":on", [2]float64{0, 0}, [2]float64{10, 0}), edge("on", [2]float64{10, 0}, [2]float64{200, 0}),
			edge(":turn", [2]float64{0, 0}, [2]float64{5, 0}, [2]float64{5, -5}),
			edge("short", [2]float64{5, -5}, [2]float64{5, -6}), edge("south", [2]float64{5, -6}, [2]float64{5, -200})},
		Connections: []table.Connection{{From: "in", To: "on", Via: ":on", Direction: "s"}, {From: ":on", To: "on"},
			{From: "in", To: "short", Via: ":turn", Direction: "r"}, {From: ":turn", To: "short"}, {From: "short", To: "south"}},
	}
}

// onFork gives the samples of a vehicle that starts some metres past the fork, for 8 s.
func onFork(track int, id string, turns bool, start, speed float64) (rows []table.Sample) {
	for t := range 9 {
		at := start + speed*float64(t)
		s := table.Sample{Time: time.Duration(t) * time.Second, Vehicle: id, Track: track, X: at, Speed: speed, Heading: 90, Length: 5, Road: "in"}
		switch {
		case at < 0:
		case !turns && at < 10:
			s.Road = ":on"
		case !turns:
			s.Road = "on"
		case at < 5:
			s.Road = ":turn"
		case at < 10:
			s.Road, s.X, s.Y, s.Heading = ":turn", 5, 5-at, 180
		default:
			s.Road, s.X, s.Y, s.Heading = "south", 5, 5-at, 180
		}
		rows = append(rows, s)
	}
	return rows
}

func runOnFork(t *testing.T, heard string, vehicles ...[]table.Sample) *simtest.Results {
	rows := slices.Concat(vehicles...)
	slices.SortStableFunc(rows, func(a, b table.Sample) int { return cmp.Compare(a.Time, b.Time) })
	deaf := func(w *replay.World, f *replay.Frame, _ *replay.Link) bool { return w.ID(f.From) != heard }
	return simtest.Run(t, replay.Setup{Trace: mobility.Samples{Rows: rows, Network: fork()}, Channel: ideal{reach: 500, lose: deaf},
		Protocol: beaconing("single-hop"), Warmup: time.Second}, 1)
}

func TestTheLeaderIsOnTheWayThatTheFollowerTakes(t *testing.T) {
	for _, turns := range []bool{false, true} {
		// The follower passes the whole junction between its samples at 5 s and 6 s.
		r := runOnFork(t, "south", onFork(0, "follower", turns, -77, 15), onFork(1, "on", false, 60, 15), onFork(2, "south", true, 70, 15))
		r.Want("fcw_reliability", "reliability", map[bool]float64{true: 1}[turns], 1e-9, 1)
	}
}

func TestTheGapRunsAlongTheLanes(t *testing.T) {
	// At 15 m/s the reaction takes 22.5 m. With 23 m free, the straight line round the corner is shorter than that.
	for free, tooLate := range map[float64]float64{23: 0, 22: 1} {
		r := runOnFork(t, "leader", onFork(0, "follower", true, -75, 15), onFork(1, "leader", true, -70+free, 15))
		r.Want("fcw_reliability", "reliability", 1, 1e-9, 1)
		r.Want("fcw_reliability", "too_late_fraction", tooLate, 0.13, 1) // a vehicle cuts the corner for one step
	}
}

func TestAVehicleThatTurnsOffLeadsUntilItsRearHasLeft(t *testing.T) {
	for front, leads := range map[float64]bool{4: true, 6: false} {
		r := runOnFork(t, "turning", onFork(0, "follower", false, -50, 1), onFork(1, "turning", true, front, 0))
		if found := r.Row("fcw_reliability", 1) != nil; found != leads {
			t.Errorf("a 5 m car that stands %g m into the turn: leads is %v", front, found)
		}
	}
}

func TestVehiclesInBetweenAreNoFreeRoad(t *testing.T) {
	// Trucks of 12 m at 5 m/s need 7.5 m to react, and each gap of 2 m adds to what is free.
	var drives []drive
	for i := range 5 {
		drives = append(drives, drive{fmt.Sprint(i), 0, 4, straight(14*float64(i), 0, 5, 0)})
	}
	trace := sampled(drives...)
	for i := range trace.Rows {
		trace.Rows[i].Length = 12
	}
	r := simtest.Run(t, replay.Setup{Trace: trace, Channel: ideal{reach: 500}, Protocol: beaconing("single-hop"), Warmup: time.Second}, 1)
	for leader, tooLate := range map[int]float64{1: 1, 2: 1, 3: 1, 4: 0} {
		r.Want("fcw_reliability", "too_late_fraction", tooLate, 0, leader)
	}
}

func TestABodyLiesBehindItsFront(t *testing.T) {
	// An 18 m truck faces north between two cars, with its front 2 m short of their line or 16 m past it.
	for front, hop := range map[float64]int{-2: 1, 16: 2, 19: 1} {
		trace := sampled(drive{"a", 0, 3, straight(0, 0, 0, 0)}, drive{"b", 0, 3, straight(100, 0, 0, 0)}, drive{"truck", 0, 3, straight(50, front, 0, 0)})
		for i := range trace.Rows {
			if s := &trace.Rows[i]; s.Vehicle == "truck" {
				s.Length = 18
			}
		}
		r := simtest.Run(t, replay.Setup{Trace: trace, Channel: ideal{reach: 500}, Protocol: beaconing("single-hop")}, 1)
		r.Want("awareness_by_hop", "pair_time_s", map[int]float64{1: 18, 2: 12}[hop], 1e-9, 1)
	}
}

func TestACrowdThatNoJamHoldsIsRefused(t *testing.T) {
	for _, from := range []int{0, 2} {
		drives := []drive{{"early", 0, 4, straight(0, 0, 1, 0)}}
		for i := range 5001 {
			drives = append(drives, drive{fmt.Sprint(i), from, 4, straight(7000, -300, 0, 0)})
		}
		s := replay.Setup{Trace: sampled(drives...), Channel: ideal{reach: 500}, Protocol: beaconing("single-hop"), Measure: replay.DefaultMeasure()}
		want := fmt.Sprintf("at %ds, more than 5000 vehicles are within 500 m of x = 7000 m, y = -300 m", from)
		if _, err := replay.Run(t.Context(), s, replay.Seed{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
