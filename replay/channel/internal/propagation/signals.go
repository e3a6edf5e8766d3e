package propagation

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/mathext"

	"beaconry/replay"
	"beaconry/replay/channel/internal/lookup"
	"beaconry/replay/internal/kernel"
)

// Linear converts dB to a ratio of powers.
func Linear(db float64) float64 { return math.Pow(10, db/10) }

// gain is Linear to the precision of a float32. With shadowing it is needed for every signal,
// so it takes the whole 64ths of a doubling from a table, and the rest from a short series.
func gain(db float64) float32 {
	const limit = 1000 // dB, which is beyond a float32
	if !(db > -limit && db < limit) {
		return float32(Linear(db))
	}
	const steps = len(sixtyFourths)
	const offset = 1023 * steps // keeps the steps positive, and is the bias of a float64's exponent
	x := db*(math.Ln10/10/math.Ln2*float64(steps)) + float64(offset)
	whole := int(x)
	r := (x - float64(whole)) * (math.Ln2 / float64(steps))
	doublings := math.Float64frombits(uint64(whole/steps) << 52)
	return float32(doublings * sixtyFourths[uint(whole)%uint(steps)] * (1 + r*(1+r*(0.5+r*(1.0/6+r*(1.0/24))))))
}

var sixtyFourths = func() (powers [64]float64) {
	for i := range powers {
		powers[i] = math.Exp2(float64(i) / 64)
	}
	return powers
}()

// Signals works out the power of a frame at each radio, in one replication.
type Signals struct {
	w         *replay.World
	mean      kernel.Curve         // by squared distance
	fading    *lookup.Distribution // nil for none, as are the next four
	buildings *buildings
	shadowing *shadowing
	blockage  *blockage
	obstacles []float32 // the gain by the number of vehicles in the way; the last holds for more
	residual  float64
	blocked   []bool // scratch: by a building, or nil without any

	fadingKey, residualKey uint64
}

// Open starts a replication in which signals are followed for some metres. Powers are in units of the noise, which is in dBm.
func Open(w *replay.World, b Settings, noise, reach float64) *Signals {
	p := b.slopes()
	s := &Signals{w: w, residual: p.ResidualLoss, fadingKey: w.Seed().Key("fading"), residualKey: w.Seed().Key("residual loss")}
	s.mean = kernel.NewCurve(func(squared float64) float64 { return Linear(Mean(b, math.Sqrt(squared)) - noise) }, 2*reach*reach)
	if p.NakagamiM > 0 {
		s.fading = nakagami(p.NakagamiM)
	}
	if p.Shadowing > 0 {
		s.shadowing = &shadowing{w: w, deviation: p.Shadowing, distance: p.ShadowingDistance, key: w.Seed().Key("shadowing"), level: exponentialLevel, whenBlocked: 1,
			bySeparation: b.ShadowingBy == "separation"}
		if b.Calibration == nil && b.PathLoss == "" {
			s.shadowing.level = smoothLevel
		}
	}
	if s.buildings = newBuildings(w, b, float32(Linear(Mean(b, reach)-noise))); s.shadowing != nil && s.buildings != nil && s.buildings.blocked != nil {
		s.shadowing.whenBlocked = blockedShadowing
	}
	s.blockage = newBlockage(w, models[b.PathLoss].clear, b.site().height)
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
	s.PowersOfCopy(f, 0, radios, squares, powers)
}

// PowersOfCopy is Powers for a frame that is sent several times. Each number fades in its own way.
func (s *Signals) PowersOfCopy(f *replay.Frame, number int, radios []replay.Node, squares, powers []float32) {
	s.mean.Each(powers, squares)
	if s.buildings != nil {
		s.blocked = slices.Grow(s.blocked[:0], len(radios))[:len(radios)]
		s.buildings.apply(f, radios, squares, powers, s.blocked)
	}
	if s.fading != nil {
		key := frameKey(s.fadingKey+uint64(number), f)
		for i, n := range radios {
			powers[i] *= float32(s.fading.Draw(replay.Mix(key, uint64(s.w.Serial(n)))))
		}
	}
	if s.shadowing != nil {
		s.shadowing.apply(f, radios, squares, powers, s.blocked)
	}
	if s.blockage != nil {
		s.blockage.apply(f, radios, squares, powers, s.blocked)
	}
	if s.obstacles != nil {
		s.obstruct(f.From, radios, powers)
	}
	if s.residual > 0 {
		key := frameKey(s.residualKey+uint64(number), f)
		for i, n := range radios {
			if replay.Uniform(replay.Mix(key, uint64(s.w.Serial(n)))) < s.residual {
				powers[i] = 0
			}
		}
	}
}

// pairKey is the same both ways.
func pairKey(key uint64, a, b int) uint64 {
	return replay.Mix(replay.Mix(key, uint64(min(a, b))), uint64(max(a, b)))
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
