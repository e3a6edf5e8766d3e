package replay_test

import (
	"math"
	"testing"
	"time"

	"beaconry/internal/simtest"
	"beaconry/replay"
)

// A surveyor compares what each vehicle takes for its position with the truth, once a second.
type surveyor struct {
	t                       *testing.T
	squares, steps, samples float64
}

type surveyed struct {
	*surveyor
	w    *replay.World
	h    *replay.Host
	last float64
}

func (*surveyor) Traffic() replay.Traffic { return replay.Traffic{Equipment: 1, GPSError: 3} }

func (s *surveyor) Start(w *replay.World) (func(*replay.Host) replay.Agent, error) {
	return func(h *replay.Host) replay.Agent {
		h.After(time.Second, 0)
		return &surveyed{s, w, h, h.State().X - w.State(h.Node()).X}
	}, nil
}

func (a *surveyed) Timer(int) {
	own, truth := a.h.State(), a.w.State(a.h.Node())
	dx, dy := own.X-truth.X, own.Y-truth.Y
	a.squares, a.steps, a.samples, a.last = a.squares+dx*dx+dy*dy, a.steps+(dx-a.last)*(dx-a.last), a.samples+1, dx
	a.h.Send(100, own)
	a.h.After(time.Second, 0)
}

func (a *surveyed) Receive(f *replay.Frame) {
	if x, y := a.h.SenderPosition(f); x != f.Payload.(replay.State).X || y != f.Payload.(replay.State).Y {
		a.t.Errorf("the sender is said to be at %g, %g, but took itself to be at %+v", x, y, f.Payload)
	}
}

func (*surveyed) Leave() {}

func TestGPSErrorHasItsDeviationAndDriftsSlowly(t *testing.T) {
	s := &surveyor{t: t}
	simtest.Run(t, replay.Setup{Trace: platoon(100, 30, 300*time.Second), Channel: ideal{reach: 40}, Protocol: s}, 1)
	// A quarter turn between two draws in 30 s moves it by 3 m · π/60 in a second.
	if deviation, step := math.Sqrt(s.squares/s.samples/2), math.Sqrt(s.steps/s.samples); math.Abs(deviation-3) > 0.15 || math.Abs(step-0.157) > 0.01 {
		t.Errorf("the error has a deviation of %g m, and changes by %g m in a second", deviation, step)
	}
}

func TestGPSErrorMisleadsAStrategyButNotTheTallies(t *testing.T) {
	run := func(strategy string, gps float64, figure string) float64 {
		p := beaconing(strategy)
		p.GPSError = gps
		return simtest.Run(t, replay.Setup{Trace: platoon(8, 10, 20*time.Second), Channel: ideal{reach: 15}, Protocol: p, Warmup: 5 * time.Second}, 3).
			Get("awareness_summary", figure)
	}
	if exact, wrong := run("full", 0, "position_error_m"), run("full", 20, "position_error_m"); math.Abs(exact-wrong) > 1e-3 {
		t.Errorf("position_error_m is %g without GPS error and %g with it", exact, wrong)
	}
	if exact, wrong := run("nc-gain", 0, "mean_age_s"), run("nc-gain", 20, "mean_age_s"); wrong < 1.05*exact {
		t.Errorf("the mean age is %g s without GPS error and %g s with it", exact, wrong)
	}
}
