package dot11p

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/mathext"

	"beaconry/replay"
	"beaconry/replay/channel/internal/csma"
	"beaconry/replay/channel/internal/lookup"
)

// shadowing gives each pair of vehicles a normal level in dB, the same both ways.
// A pair has an independent draw for each distance that the two have driven in
// sum, and passes from one to the next at constant variance. So nothing is stored
// for a pair, and the correlation is 1/π after one distance and 0 after two.
type shadowing struct {
	w         *replay.World
	deviation float64 // dB
	distance  float64 // m
	key       uint64
	odometers []odometer // by Node
}

type odometer struct {
	owner        int // 1 + the vehicle's serial number
	x, y, driven float64
}

var normal = sync.OnceValue(func() *lookup.Distribution { return lookup.NewDistribution(mathext.NormalQuantile) })

func (s *shadowing) apply(f *replay.Frame, signals *csma.Signals) {
	own := s.driven(f.From)
	for i, n := range signals.Nodes {
		peer := s.w.Serial(n)
		pair := replay.Mix(replay.Mix(s.key, uint64(min(f.Serial, peer))), uint64(max(f.Serial, peer)))
		level := s.deviation * wander(pair, (own+s.driven(n))/s.distance)
		signals.Powers[i] *= float32(math.Exp(level * (math.Ln10 / 10)))
	}
}

// wander returns a pair's standard normal level after it has driven some distances.
func wander(pair uint64, distances float64) float64 {
	whole, part := math.Modf(distances + replay.Uniform(pair))
	next, last := math.Sincos(part * math.Pi / 2)
	draws := normal()
	return last*draws.Draw(replay.Mix(pair, uint64(whole))) + next*draws.Draw(replay.Mix(pair, uint64(whole)+1))
}

// driven returns how far a vehicle has come, in straight lines between the
// places at which frames have met it.
func (s *shadowing) driven(n replay.Node) float64 {
	for len(s.odometers) <= int(n) {
		s.odometers = append(s.odometers, odometer{})
	}
	o, owner := &s.odometers[n], 1+s.w.Serial(n)
	x, y := s.w.Position(n)
	if o.owner != owner {
		*o = odometer{owner: owner, x: x, y: y}
	}
	o.driven += math.Sqrt((x-o.x)*(x-o.x) + (y-o.y)*(y-o.y))
	o.x, o.y = x, y
	return o.driven
}
