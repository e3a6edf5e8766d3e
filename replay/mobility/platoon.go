// Package mobility holds the scenarios: recorded traces and generated roads.
package mobility

import (
	"io"
	"math"
	"strconv"
	"time"

	"beaconry/internal/param"
	"beaconry/replay"
	"beaconry/table"
)

// A Platoon is a synthetic line of vehicles that drive east at one speed.
// Their ids run from 1, which leads.
type Platoon struct {
	Vehicles int           `key:"vehicles" min:"2" max:"1000" doc:"how many there are"`
	MeanGap  float64       `key:"mean_gap" unit:"m" min:"0.1m" max:"10km" doc:"the mean free road between neighbours"`
	Gaps     string        `key:"gaps" oneof:"exponential|fixed" doc:"how gaps are drawn, anew in each replication"`
	Speed    float64       `key:"speed" unit:"m/s" min:"0" max:"500km/h" doc:"the speed of all"`
	Duration time.Duration `key:"duration" above:"0" doc:"how long it drives"`
	MinGap   float64       `key:"min_gap" unit:"m" min:"0" doc:"the least gap; what exponential gaps have beyond it is drawn"`
	Length   float64       `key:"length" unit:"m" min:"0" max:"100m" doc:"the length of each vehicle; with 0 they are points, as in the paper"`
}

// Check refuses settings that contradict each other.
func (p *Platoon) Check() error {
	if p.MinGap > p.MeanGap {
		return param.Errorf("min_gap", "%g m is more than the mean_gap of %g m; lower it", p.MinGap, p.MeanGap)
	}
	return nil
}

// DefaultPlatoon returns the platoon of Librino, Renda and Santi.
func DefaultPlatoon() Platoon {
	return Platoon{Vehicles: 16, MeanGap: 30, Gaps: "exponential", Speed: 80 / 3.6, Duration: 100 * time.Second}
}

// Open draws the gaps.
func (p Platoon) Open(seed replay.Seed) (replay.Mobility, error) {
	rng := seed.Rand("platoon")
	samples := make([]table.Sample, p.Vehicles)
	x := 0.0
	for i := p.Vehicles - 1; i >= 0; i-- {
		samples[i] = table.Sample{Vehicle: strconv.Itoa(i + 1), X: x, Speed: p.Speed, Heading: 90, Length: p.Length, Road: "platoon"}
		if x += p.Length; p.Gaps == "fixed" {
			x += p.MeanGap
		} else {
			x += p.MinGap + (p.MeanGap-p.MinGap)*rng.ExpFloat64()
		}
	}
	return newSteady(replay.Scene{End: p.Duration, Platoon: samples[0].X}, samples), nil
}

// steady moves vehicles straight on from their samples for the whole scene.
type steady struct {
	scene   replay.Scene
	samples []table.Sample
	next    int
}

// newSteady numbers the tracks in the order of the samples.
func newSteady(scene replay.Scene, samples []table.Sample) *steady {
	return &steady{scene: scene, samples: samples}
}

func (s *steady) Scene() replay.Scene { return s.scene }
func (s *steady) Close() error        { return nil }

func (s *steady) Next(leg *replay.Leg) error {
	if s.next == len(s.samples) {
		return io.EOF
	}
	from := s.samples[s.next]
	from.Time, from.Track = s.scene.Start, s.next
	s.next++
	to := from
	east, north := direction(from.Heading)
	driven := from.Speed * (s.scene.End - s.scene.Start).Seconds()
	to.Time, to.X, to.Y = s.scene.End, from.X+east*driven, from.Y+north*driven
	*leg = replay.Leg{From: from, To: to, Last: true}
	return nil
}

// direction returns a heading as a unit vector that is exact along the axes.
func direction(heading float64) (east, north float64) {
	east, north = math.Sincos(heading * math.Pi / 180)
	const grain = 1 << 50
	return math.Round(east*grain) / grain, math.Round(north*grain) / grain
}
