package replay_test

import (
	"math"
	"testing"
	"time"

	"beaconry/internal/simtest"
	"beaconry/replay"
	"beaconry/replay/mobility"
)

// In these tests the vehicles drive at 20 m/s, react in 1.5 s and brake at 5 m/s². One that brakes d seconds
// after the one ahead closes 20·d metres on it, and does so at 5·d m/s while both brake.
func stopping(change func(*replay.Measure)) replay.Measure {
	return measuring(func(m *replay.Measure) {
		if m.EmergencyStop, m.Braking = true, 5; change != nil {
			change(m)
		}
	})
}

// convoy has cars with some metres of free road between them, from the front.
func convoy(gaps ...float64) mobility.Samples {
	drives, x := []drive{{"0", 0, 112, straight(0, 0, 20, 0)}}, 0.0
	for i, gap := range gaps {
		x -= gap + replay.DefaultLength
		drives = append(drives, drive{string(rune('1' + i)), 0, 112, straight(x, 0, 20, 0)})
	}
	return sampled(drives...)
}

func runStops(t *testing.T, trace replay.Trace, channel ideal, strategy string) *simtest.Results {
	return simtest.Run(t, replay.Setup{Trace: trace, Channel: channel, Protocol: beaconing(strategy), Warmup: time.Second, Measure: stopping(nil)}, 1)
}

func TestEmergencyStopOfTwoVehicles(t *testing.T) {
	// The follower sees the brake lights, so the radio changes nothing. It closes 5.6 m before it brakes, then 7.5 m/s
	// until the first stands, 24.4 m in all, and then its last 5.6 m.
	for gap, speed := range map[float64]float64{2.5: 5, 15: 7.5, 27.5: 5, 30.1: math.NaN()} {
		r := runStops(t, convoy(gap), ideal{reach: 500}, "single-hop")
		collides := 1.0
		if math.IsNaN(speed) {
			collides = 0
		} else {
			r.Want("emergency_stop", "impact_speed_mps", speed, 1e-3, 1)
		}
		for _, figure := range []string{"collision_fraction", "unaided_collision_fraction", "ideal_collision_fraction"} {
			r.Want("emergency_stop", figure, collides, 0, 1)
		}
		r.Want("emergency_stop", "warning_delay_s", 0.05, 0.002, 1) // half a period
	}
}

func TestEmergencyStopOfThreeVehicles(t *testing.T) {
	// The second brakes at 1.5 s, and the third at 1.5 s plus the warning's delay, which is uniform up to
	// 0.1 s more than the channel's. It hits the second if the delay is above its gap over 20 m/s.
	for _, c := range []struct {
		gap   float64
		delay time.Duration
		want  float64
	}{{0.5, 0, 0.75}, {1.5, 0, 0.25}, {3, 0, 0}, {11, 500 * time.Millisecond, 0.5}} {
		r := runStops(t, convoy(40, c.gap), ideal{reach: 500, delay: c.delay}, "single-hop")
		r.Want("emergency_stop", "collision_fraction", c.want, 0.03, 2)
		r.Want("emergency_stop", "avoided_fraction", 1-c.want, 0.03, 2)
		r.Want("emergency_stop", "unaided_collision_fraction", 1, 0, 2)
		r.Want("emergency_stop", "ideal_collision_fraction", 0, 0, 2)
		r.Want("emergency_stop", "warning_delay_s", 0.05+c.delay.Seconds(), 0.002, 2)
		r.Want("emergency_stop", "collision_fraction", 0.5, 0, 1) // of the two pairs, the one with the short gap
		r.Want("emergency_stop_summary", "collision_fraction", (1+c.want)/3, 0.01)
	}
}

func TestACollisionAheadShortensTheWay(t *testing.T) {
	// The second hits the first and stands 20 m short of where it would have. Even with an instant warning the third needs those.
	for gap, collides := range map[float64]float64{19: 1, 21: 0} {
		runStops(t, convoy(10, gap), ideal{reach: 500}, "single-hop").Want("emergency_stop", "ideal_collision_fraction", collides, 0, 2)
	}
}

func TestAForwardedRecordWarns(t *testing.T) {
	// The third is out of the first's reach. It hears of the second's braking only when it sees it, which is too late.
	for strategy, collides := range map[string]float64{"single-hop": 1, "full": 0} {
		runStops(t, convoy(40, 10), ideal{reach: 50}, strategy).Want("emergency_stop", "collision_fraction", collides, 0, 2)
	}
}

func TestADeadChannelIsUnaidedAndNoneBeatsTheIdeal(t *testing.T) {
	p := mobility.DefaultPlatoon()
	p.Length, p.MinGap, p.Duration = 4.5, 5, 20*time.Second
	for _, delivery := range []float64{0, 0.1, 1} {
		protocol := beaconing("owl")
		protocol.Equipment = 0.8
		r := simtest.Run(t, replay.Setup{Trace: p, Channel: ideal{reach: 100, lose: independent(delivery)}, Protocol: protocol,
			Measure: stopping(func(m *replay.Measure) { m.ReactionSpread, m.BrakingSpread = 400*time.Millisecond, 1 })}, 20)
		for follower := 2; follower <= 10; follower++ {
			got, unaided := r.Get("emergency_stop", "collision_fraction", follower), r.Get("emergency_stop", "unaided_collision_fraction", follower)
			if ideal := r.Get("emergency_stop", "ideal_collision_fraction", follower); got < ideal || got > unaided || (got == unaided) != (delivery == 0) {
				t.Errorf("delivery %g, follower %d: %g collide, %g unaided and %g at best", delivery, follower, got, unaided, ideal)
			}
		}
	}
}

func TestDriversDiffer(t *testing.T) {
	// A log-normal with mean 1.5 s and deviation 0.5 s has μ = 0.3528 and σ = 0.3246, so it exceeds the 2 s of a 40 m gap
	// with the chance 0.147. With 5 ± 1 m/s², 200/b₂ − 200/b₁ exceeds the 10 m that a reaction of 1.5 s leaves with 0.192.
	p := platoon(100, 40, 7*time.Second)
	p.Speed = 20
	for want, change := range map[float64]func(*replay.Measure){
		0.147: func(m *replay.Measure) { m.ReactionSpread, m.Range = 500*time.Millisecond, new(50.0) },
		0.192: func(m *replay.Measure) { m.BrakingSpread, m.Range = 1, new(50.0) },
	} {
		r := simtest.Run(t, replay.Setup{Trace: p, Channel: ideal{}, Protocol: beaconing("single-hop"), Measure: stopping(change)}, 40)
		r.Want("emergency_stop", "unaided_collision_fraction", want, 0.02, 1)
	}
}
