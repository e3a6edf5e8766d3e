// Package assistant works out what van Driel's Congestion Assistant would do
// with a vehicle's TrafficMap. A replayed trace cannot be steered, so this is advice only.
package assistant

import (
	"beaconry/internal/param"
	"beaconry/replay/protocol/internal/trafficmap"
)

// Settings say what a jam is and when each function comes on. Protocols embed them.
type Settings struct {
	JamSpeed        float64 `key:"jam_speed" unit:"m/s" above:"0" doc:"slower traffic is congested"`
	FreeSpeed       float64 `key:"free_speed" unit:"m/s" above:"0" doc:"the speed against which a jam's delay is counted"`
	WarningDistance float64 `key:"warning_distance" unit:"m" min:"0" doc:"Warning & Information comes on this far from a jam"`
	PedalDistance   float64 `key:"pedal_distance" unit:"m" min:"0" doc:"the Active Pedal comes on this far from a jam"`
}

// Default returns the papers' warning distance. They give none of the others.
func Default() Settings {
	return Settings{JamSpeed: 50 / 3.6, FreeSpeed: 120 / 3.6, WarningDistance: 5000, PedalDistance: 1500}
}

// Check refuses settings that contradict each other.
func (s *Settings) Check() error {
	if s.FreeSpeed <= s.JamSpeed {
		return param.Errorf("free_speed", "it must be above jam_speed, which is %.4g km/h", s.JamSpeed*3.6)
	}
	return nil
}

const (
	// Lull is the longest stretch of faster traffic, in metres, that does not split a jam.
	Lull = 250
	// Traffic that stands counts as moving at crawl m/s, or its delay would have no end.
	crawl = 1
)

// Delay returns the seconds lost by driving a distance at a speed.
func (s *Settings) Delay(metres, speed float64) float64 {
	return metres/max(speed, crawl) - metres/s.FreeSpeed
}

// A Jam is a congested stretch, in metres ahead of a vehicle.
type Jam struct {
	Tail, Head float64
	Delay      float64 // s
}

// Advice is the assistant's view.
type Advice struct {
	Found     bool    // whether the vehicle is in a jam or its map shows one
	Jam               // the nearest; its Tail is 0 from inside
	TimeToJam float64 // s, at the speeds on the way

	Warning, ActivePedal, StopAndGo bool
}

// Advise reads the path of a vehicle that drives at a speed.
func (s *Settings) Advise(path trafficmap.Profile, speed float64) Advice {
	a := Advice{Found: speed < s.JamSpeed, StopAndGo: speed < s.JamSpeed}
	from, lost := 0.0, 0.0 // lost since the tail
	for _, to := range s.boundaries(make([]float64, 0, 3*trafficmap.MaxEntries), path) {
		v, _ := path.Speed((from + to) / 2)
		if !a.Found && v < s.JamSpeed {
			a.Found, a.Tail = true, from
		}
		if !a.Found {
			a.TimeToJam += (to - from) / v
		} else if lost += s.Delay(to-from, v); v < s.JamSpeed {
			a.Head, a.Delay = to, lost
		} else if to-a.Head > Lull {
			break
		}
		from = to
	}
	if !a.Found {
		return Advice{}
	}
	a.Warning, a.ActivePedal = a.Tail <= s.WarningDistance, !a.StopAndGo && a.Tail <= s.PedalDistance
	return a
}

// boundaries cuts a path into pieces that are congested throughout or not at all.
func (s *Settings) boundaries(cuts []float64, path trafficmap.Profile) []float64 {
	for i, near := range path {
		if cuts = append(cuts, near.Ahead); i+1 == len(path) {
			break
		}
		if far := path[i+1]; (near.Speed < s.JamSpeed) != (far.Speed < s.JamSpeed) {
			cuts = append(cuts, near.Ahead+path.Ramp(i)*(near.Speed-s.JamSpeed)/(near.Speed-far.Speed))
		}
		cuts = append(cuts, near.Ahead+path.Ramp(i))
	}
	return cuts
}
