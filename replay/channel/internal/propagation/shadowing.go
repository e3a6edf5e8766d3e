package propagation

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/mathext"

	"beaconry/replay"
	"beaconry/replay/channel/internal/lookup"
)

// shadowing gives each pair of vehicles a normal level in dB, the same both ways.
// The level is a function of the pair and of how far the two have driven in sum.
// So nothing is stored for a pair, and it does not matter which frames are sent.
type shadowing struct {
	w         *replay.World
	deviation float64 // dB
	distance  float64 // m
	key       uint64
	level     func(pair uint64, distances float64) float64 // standard normal
	odometers []odometer                                   // by Node

	whenBlocked  float64 // what the deviation is multiplied by behind a building
	bySeparation bool    // the level follows the distance between the two instead
}

type odometer struct {
	owner        int // 1 + the vehicle's serial number
	x, y, driven float64
}

var normal = sync.OnceValue(func() *lookup.Distribution { return lookup.NewDistribution(mathext.NormalQuantile) })

func (s *shadowing) apply(f *replay.Frame, radios []replay.Node, squares, powers []float32, blocked []bool) {
	own := s.driven(f.From)
	for i, n := range radios {
		if powers[i] == 0 {
			continue
		}
		deviation := s.deviation
		if blocked != nil && blocked[i] {
			deviation *= s.whenBlocked
		}
		var metres float64
		if s.bySeparation {
			metres = math.Sqrt(float64(squares[i]))
		} else {
			metres = own + s.driven(n)
		}
		powers[i] *= gain(deviation * s.level(pairKey(s.key, f.Serial, s.w.Serial(n)), metres/s.distance))
	}
}

// holds are for how many distances each part of an exponential level keeps its value. A value held for h has
// the correlation 1-s/h, and a mix of these in which h is gamma with the shape 2 has exp(-s). With these
// five, the mix is within 0.017 of that.
var holds = [...]float64{0.48, 1.16, 1.67, 2.53, 4.19}

// exponentialLevel is a sum of parts that are each drawn anew at even steps, from a random phase.
func exponentialLevel(pair uint64, distances float64) (level float64) {
	const phaseBits = 64 / len(holds)
	draws, phases := normal(), pair
	for part, hold := range holds {
		step := int64(distances/hold + float64(phases&(1<<phaseBits-1))/(1<<phaseBits))
		level, phases = level+draws.Draw(replay.Mix(pair, uint64(step)*uint64(len(holds))+uint64(part))), phases>>phaseBits
	}
	return level / math.Sqrt(float64(len(holds)))
}

// smoothLevel has an independent draw for each distance, and passes from one to the next at constant variance.
func smoothLevel(pair uint64, distances float64) float64 {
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
