// Package propagation is the link budget that the radios share: path loss,
// shadowing, fading, and the loss to vehicles in the way.
package propagation

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/mathext"

	"beaconry/replay"
	"beaconry/replay/channel/internal/lookup"
	"beaconry/replay/internal/kernel"
	"beaconry/table"
)

// A Budget says what power arrives.
type Budget struct {
	TxPower, Noise float64 // dBm
	table.Propagation
	// SmoothShadowing replaces the exponential correlation of the shadowing by one
	// that is 1/π after ShadowingDistance, and 0 after twice that.
	SmoothShadowing bool
	// ObstacleLoss is lost to each vehicle in the line of sight, up to MaxObstacleLoss; dB.
	ObstacleLoss, MaxObstacleLoss float64
}

// maxReach, in metres, is beyond any trace.
const maxReach = 1e8

// Reach returns how far a signal has to be followed: until its mean is below a floor,
// and shadowing of three deviations could not raise it to a threshold. Both are in dBm.
func (b Budget) Reach(floor, threshold float64) float64 {
	return min(maxReach, b.Distance(b.TxPower-min(floor, threshold-3*b.Shadowing)))
}

// Linear converts dB to a ratio of powers.
func Linear(db float64) float64 { return math.Pow(10, db/10) }

// Signals works out the power of a frame at each radio, in one replication.
type Signals struct {
	w         *replay.World
	mean      kernel.Curve         // by squared distance
	fading    *lookup.Distribution // nil for none, as are the next two
	shadowing *shadowing
	obstacles []float32 // the gain by the number of vehicles in the way; the last holds for more
	residual  float64

	fadingKey, residualKey uint64
}

// Open starts a replication in which signals are followed for some metres.
func (b Budget) Open(w *replay.World, reach float64) *Signals {
	s := &Signals{w: w, residual: b.ResidualLoss, fadingKey: w.Seed().Key("fading"), residualKey: w.Seed().Key("residual loss")}
	s.mean = kernel.NewCurve(func(squared float64) float64 { return Linear(b.TxPower - b.Loss(math.Sqrt(squared)) - b.Noise) }, 2*reach*reach)
	if b.NakagamiM > 0 {
		s.fading = nakagami(b.NakagamiM)
	}
	if b.Shadowing > 0 {
		s.shadowing = &shadowing{w: w, deviation: b.Shadowing, distance: b.ShadowingDistance, key: w.Seed().Key("shadowing"), level: exponentialLevel}
		if b.SmoothShadowing {
			s.shadowing.level = smoothLevel
		}
	}
	if b.ObstacleLoss > 0 {
		w.CountHops(reach)
		for loss := 0.0; loss < b.MaxObstacleLoss && len(s.obstacles) < math.MaxUint16; loss += b.ObstacleLoss {
			s.obstacles = append(s.obstacles, float32(Linear(-loss)))
		}
		s.obstacles = append(s.obstacles, float32(Linear(-min(b.MaxObstacleLoss, b.ObstacleLoss*math.MaxUint16))))
	}
	return s
}

// Powers sets the power of a frame at some radios, in units of the noise, given the squares of their distances.
func (s *Signals) Powers(f *replay.Frame, radios []replay.Node, squares, powers []float32) {
	s.mean.Each(powers, squares)
	if s.fading != nil {
		key := frameKey(s.fadingKey, f)
		for i, n := range radios {
			powers[i] *= float32(s.fading.Draw(replay.Mix(key, uint64(s.w.Serial(n)))))
		}
	}
	if s.shadowing != nil {
		s.shadowing.apply(f, radios, powers)
	}
	if s.obstacles != nil {
		s.obstruct(f.From, radios, powers)
	}
	if s.residual > 0 {
		key := frameKey(s.residualKey, f)
		for i, n := range radios {
			if replay.Uniform(replay.Mix(key, uint64(s.w.Serial(n)))) < s.residual {
				powers[i] = 0
			}
		}
	}
}

func frameKey(key uint64, f *replay.Frame) uint64 {
	return replay.Mix(replay.Mix(key, uint64(f.Serial)), uint64(f.Seq))
}

func (s *Signals) obstruct(from replay.Node, radios []replay.Node, powers []float32) {
	s.w.Links(from)
	for i, n := range radios {
		if l := s.w.Link(from, n); l != nil && l.Hop > 0 {
			powers[i] *= s.obstacles[min(int(l.Hop), len(s.obstacles))-1]
		}
	}
}

// fadings holds the distribution for each m, since one takes longer to tabulate
// than a flood takes to play.
var fadings sync.Map

// nakagami returns the distribution of the power gain: gamma, with mean 1.
func nakagami(m float64) *lookup.Distribution {
	d, ok := fadings.Load(m)
	if !ok {
		d, _ = fadings.LoadOrStore(m, lookup.NewDistribution(func(p float64) float64 { return mathext.GammaIncRegInv(m, p) / m }))
	}
	return d.(*lookup.Distribution)
}
