package replay_test

import (
	"fmt"
	"math"
	"testing"
	"time"

	"pgregory.net/rapid"

	"beaconry/internal/simtest"
	"beaconry/internal/testenv"
	"beaconry/replay"
)

// turned is a path turned about the origin.
func turned(degrees float64, path func(float64) (float64, float64)) func(float64) (float64, float64) {
	sin, cos := math.Sincos(degrees * math.Pi / 180)
	return func(t float64) (float64, float64) {
		x, y := path(t)
		return x*cos - y*sin, x*sin + y*cos
	}
}

func TestHopInOneLaneIsTheDifferenceInRank(t *testing.T) {
	for _, degrees := range []float64{0, 37, 90, 180, 225, 270} {
		var drives []drive
		for i, x := range []float64{0, 7, 45, 46, 130, 200} {
			drives = append(drives, drive{fmt.Sprint(i), 0, 4, turned(degrees, straight(x, 0, 20, 0))})
		}
		r := simtest.Run(t, replay.Setup{Trace: sampled(drives...), Channel: ideal{reach: 500}, Protocol: beaconing("single-hop")}, 1)
		for hop := 1; hop <= 5; hop++ {
			r.Want("awareness_by_hop", "pair_time_s", float64(2*(6-hop)*4), 1e-9, hop)
		}
	}
}

func TestOnlyThoseInTheLineAddAHop(t *testing.T) {
	r := simtest.Run(t, replay.Setup{Channel: ideal{reach: 500}, Protocol: beaconing("single-hop"), Trace: sampled(
		drive{"back", 0, 10, straight(0, 0, 20, 0)}, drive{"front", 0, 10, straight(100, 0, 20, 0)},
		drive{"beside", 0, 10, straight(50, 3.2, 20, 0)}, drive{"between", 0, 3, straight(30, 0, 20, 0)})}, 1)
	// Only back and front are ever apart by two, and only while the one between is there.
	r.Want("awareness_by_hop", "pair_time_s", 2*3, 1e-9, 2)
}

func TestLeadersFollowABend(t *testing.T) {
	// Two lanes on a circle, and a lane the other way. Only the inner lane has a second leader.
	circle := func(radius, start, speed float64) func(float64) (float64, float64) {
		return func(t float64) (float64, float64) {
			sin, cos := math.Sincos((start + speed*t) / 200)
			return radius * cos, radius * sin
		}
	}
	trace := sampled(drive{"a", 0, 10, circle(200, 0, 5)}, drive{"b", 0, 10, circle(200, 60, 5)}, drive{"c", 0, 10, circle(200, 120, 5)},
		drive{"outer", 0, 10, circle(203.5, 30, 5)}, drive{"oncoming", 0, 10, circle(196.5, 100, -5)})
	// a hears b alone, and b hears c: so every first leader is known, and the second is not.
	deaf := func(w *replay.World, f *replay.Frame, l *replay.Link) bool {
		link := w.ID(f.From) + w.ID(l.Peer)
		return link != "ba" && link != "cb"
	}
	r := simtest.Run(t, replay.Setup{Trace: trace, Channel: ideal{reach: 500, lose: deaf}, Protocol: beaconing("single-hop"), Warmup: time.Second}, 1)
	r.Want("fcw_reliability", "reliability", 1, 1e-9, 1)
	r.Want("fcw_reliability", "reliability", 0, 0, 2)
	if r.Row("fcw_reliability", 3) != nil {
		t.Error("found a third leader")
	}
}

func TestKinematicReliability(t *testing.T) {
	// At 80 km/h, 60 m leave 1.2 s and 120 m leave 3.9 s. One beacon in 20 arrives, so the age is uniform up to 2 s.
	rare := func(_ *replay.World, f *replay.Frame, _ *replay.Link) bool { return f.Seq%20 != 0 }
	run := func(gap float64) *simtest.Results {
		return simtest.Run(t, replay.Setup{Trace: platoon(3, gap, 22*time.Second), Channel: ideal{reach: 500, lose: rare},
			Protocol: beaconing("single-hop"), Warmup: 2 * time.Second}, 1)
	}
	r := run(60)
	r.Want("fcw_reliability", "reliability", 0.5, 1e-6, 1)
	r.Want("fcw_reliability", "kinematic_reliability", 0.6, 1e-6, 1)
	r.Want("fcw_reliability", "kinematic_reliability", 1, 1e-6, 2)
	r.Want("fcw_reliability", "too_late_fraction", 0, 0, 1)

	r = run(30) // 1.35 s away, which the reaction alone uses up
	r.Want("fcw_reliability", "too_late_fraction", 1, 0, 1)
	if v := r.Get("fcw_reliability", "kinematic_reliability", 1); !math.IsNaN(v) {
		t.Errorf("kinematic_reliability = %g, want null", v)
	}
}

func TestAShortBudgetIsMissedBetweenFrequentBeacons(t *testing.T) {
	// 40 m leave 0.3 s, and the age is uniform up to 0.5 s, so never above tau.
	rare := func(_ *replay.World, f *replay.Frame, _ *replay.Link) bool { return f.Seq%5 != 0 }
	r := simtest.Run(t, replay.Setup{Trace: platoon(2, 40, 12*time.Second), Channel: ideal{reach: 500, lose: rare},
		Protocol: beaconing("single-hop"), Warmup: 2 * time.Second}, 5)
	r.Want("fcw_reliability", "reliability", 1, 1e-9, 1)
	r.Want("fcw_reliability", "kinematic_reliability", 0.6, 1e-6, 1)

	// 35 m leave 0.075 s, which is less than a period.
	r = simtest.Run(t, replay.Setup{Trace: platoon(2, 35, 12*time.Second), Channel: ideal{reach: 500},
		Protocol: beaconing("single-hop"), Warmup: 2 * time.Second}, 5)
	r.Want("fcw_reliability", "kinematic_reliability", 0.75, 1e-6, 1)
}

func TestAFollowerStaysInformedWhileOthersLeave(t *testing.T) {
	r := simtest.Run(t, replay.Setup{Channel: ideal{reach: 500}, Protocol: beaconing("single-hop"), Warmup: 2 * time.Second, Trace: sampled(
		drive{"oncoming", 0, 3, straight(200, 4, -20, 0)}, drive{"leader", 0, 8, straight(60, 0, 20, 0)}, drive{"follower", 1, 8, straight(0, 0, 20, 0)})}, 1)
	r.Want("fcw_reliability", "reliability", 1, 1e-9, 1)
}

func TestKinematicBudgetHeedsSpeedsAndLength(t *testing.T) {
	// (gap + (10² - 20²)/12) / 20 - 1.5 is 0 at a gap of 55 m, so at 59.5 m between the fronts: after 6 s of 10.
	r := simtest.Run(t, replay.Setup{Channel: ideal{reach: 500}, Protocol: beaconing("single-hop"),
		Trace: sampled(drive{"fast", 0, 10, straight(0, 0, 20, 0)}, drive{"slow", 0, 10, straight(119.5, 0, 10, 0)})}, 1)
	r.Want("fcw_reliability", "too_late_fraction", 0.4, 0.011, 1)
	// The budget falls by 0.5 s in a second, so it is below the age of up to 0.1 s for half of its last 0.2 s. The first 0.05 s have no record.
	r.Want("fcw_reliability", "timely_fraction", 0.585, 0.011, 1)
}

// The lists are kept by a grid and a margin; a plain search over all pairs must agree with them.
func TestLinksHoldEveryNeighbour(t *testing.T) {
	testenv.SeedRapid(t)
	rapid.Check(t, func(rt *rapid.T) {
		var drives []drive
		for i := range rapid.IntRange(2, 70).Draw(rt, "vehicles") {
			place, speed := rapid.IntRange(-900, 900), rapid.IntRange(-90, 90)
			draw := func(g *rapid.Generator[int]) float64 { return float64(g.Draw(rt, "")) }
			from := rapid.IntRange(0, 5).Draw(rt, "from")
			drives = append(drives, drive{fmt.Sprint(i), from, from + rapid.IntRange(1, 4).Draw(rt, "life"),
				straight(draw(place), draw(place)/4, draw(speed), draw(speed))})
		}
		audit := &auditor{t: rt, reach: 200}
		s := replay.Setup{Trace: sampled(drives...), Channel: ideal{reach: audit.reach}, Protocol: beaconing("single-hop"), Tap: audit,
			Measure: measuring(func(m *replay.Measure) { m.Range = new(150.0) })}
		if rapid.Bool().Draw(rt, "lists on demand") {
			s.Protocol = unwatched{s.Protocol}
		}
		if _, err := replay.Run(t.Context(), s, replay.Seed{}); err != nil || audit.frames == 0 {
			rt.Fatalf("%d frames, error %v", audit.frames, err)
		}
	})
}

type unwatched struct{ replay.Protocol }

func (unwatched) Traffic() replay.Traffic { return replay.Traffic{Equipment: 1} }

type auditor struct {
	t      *rapid.T
	w      *replay.World
	reach  float64
	frames int
}

func (a *auditor) Start(w *replay.World) { a.w = w }
func (a *auditor) Sent(*replay.Frame)    { a.frames++ }

func (a *auditor) Delivered(f *replay.Frame, receivers []replay.Node) {
	got := map[replay.Node]int{}
	for _, n := range receivers {
		got[n]++
	}
	for n := range a.w.Nodes() {
		x, y := a.w.Position(n)
		d := math.Hypot(x-f.X, y-f.Y)
		if inside := d < a.reach && n != f.From; math.Abs(d-a.reach) > 1e-3 && (got[n] == 1) != inside {
			a.t.Fatalf("at %v, %s got %d frames from %s, %g m away", a.w.Now(), a.w.ID(n), got[n], a.w.ID(f.From), d)
		}
		delete(got, n)
	}
	if len(got) > 0 {
		a.t.Fatalf("at %v, a frame went to a vehicle that had left", a.w.Now())
	}
}
