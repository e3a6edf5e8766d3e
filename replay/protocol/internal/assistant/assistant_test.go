package assistant

import (
	"math"
	"testing"

	"beaconry/replay/protocol/internal/trafficmap"
)

var settings = Settings{JamSpeed: 15, FreeSpeed: 30, WarningDistance: 5000, PedalDistance: 1500}

// jamAt falls from 30 to 5 m/s over the 250 m after a distance, and so passes 15 m/s
// after 150 m. It stays at 5 m/s up to 2000 m after, and is back at 15 m/s 100 m later.
func jamAt(d float64) trafficmap.Profile {
	return trafficmap.Profile{{Ahead: d, Speed: 30}, {Ahead: d + 2000, Speed: 5}, {Ahead: d + 4000, Speed: 30}}
}

func TestTheViewOfAJamAhead(t *testing.T) {
	a := settings.Advise(jamAt(3000), 30)
	// Each ramp is driven at its mean speed.
	wantTime, wantDelay := 3000/30.0+150/22.5, 100/10.0+1750/5.0+100/10.0-1950/30.0
	for name, c := range map[string][2]float64{"tail": {a.Tail, 3150}, "head": {a.Head, 5100}, "time": {a.TimeToJam, wantTime}, "delay": {a.Delay, wantDelay}} {
		if math.Abs(c[0]-c[1]) > 1e-9 {
			t.Errorf("%s: %v, want %v", name, c[0], c[1])
		}
	}
}

func TestWhichFunctionsAreOn(t *testing.T) {
	for name, c := range map[string]struct {
		path  trafficmap.Profile
		speed float64
		want  [3]bool
	}{
		"no map":      {nil, 30, [3]bool{}},
		"a free road": {jamAt(3000)[:1], 30, [3]bool{}},
		"far":         {jamAt(4851), 30, [3]bool{}},
		"warned":      {jamAt(4849), 30, [3]bool{true, false, false}},
		"close":       {jamAt(1349), 30, [3]bool{true, true, false}},
		"inside":      {jamAt(0)[1:], 5, [3]bool{true, false, true}},
	} {
		a := settings.Advise(c.path, c.speed)
		if got := [3]bool{a.Warning, a.ActivePedal, a.StopAndGo}; got != c.want {
			t.Errorf("%s: %v, want %v", name, got, c.want)
		}
	}
}

func TestOnlyALongLullEndsAJam(t *testing.T) {
	for lull, head := range map[float64]float64{100: 3000, 1000: 1100} {
		path := trafficmap.Profile{{Ahead: 1000, Speed: 5}, {Ahead: 1000 + lull, Speed: 30}, {Ahead: 3000, Speed: 5}}
		if a := settings.Advise(path, 5); a.Tail != 0 || math.Abs(a.Head-head) > 1e-9 {
			t.Errorf("with a fast sample %v m on, the jam is %+v, want its head at %v", lull, a.Jam, head)
		}
	}
}

func TestAStandingJamHasAFiniteDelay(t *testing.T) {
	if a := settings.Advise(trafficmap.Profile{{Ahead: 600}}, 0); a.Delay != 600-20 {
		t.Errorf("the delay is %v s, want 580", a.Delay)
	}
}
