package dot11p

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/mathext"

	"beaconry/replay"
	"beaconry/replay/channel/internal/csma"
	"beaconry/replay/channel/internal/lookup"
	"beaconry/replay/internal/kernel"
)

// maxReach, in metres, is beyond any trace.
const maxReach = 1e8

// reach returns how far a signal is followed: until its mean is InterferenceDepth
// below all that it is compared with, and shadowing of three deviations could not
// raise it to a threshold.
func (c Channel) reach() float64 {
	threshold := min(c.Sensitivity, c.CarrierSense)
	floor := min(min(c.Noise, threshold)-c.InterferenceDepth, threshold-3*c.Shadowing)
	return min(maxReach, linear((c.TxPower-c.ReferenceLoss-floor)/c.Exponent))
}

// propagation works out the power of a frame at each radio.
type propagation struct {
	w         *replay.World
	mean      kernel.Curve         // by squared distance
	fading    *lookup.Distribution // nil for none, as are the next two
	shadowing *shadowing
	obstacles []float32 // the gain by the number of vehicles in the way; the last holds for more
	fadingKey uint64
}

func newPropagation(c Channel, w *replay.World) *propagation {
	atOneMetre, reach := linear(c.TxPower-c.ReferenceLoss-c.Noise), c.reach()
	p := &propagation{w: w, fadingKey: w.Seed().Key("fading")}
	p.mean = kernel.NewCurve(func(squared float64) float64 { return atOneMetre * math.Pow(squared, -c.Exponent/2) }, 2*reach*reach)
	if c.NakagamiM != nil {
		p.fading = nakagami(*c.NakagamiM)
	}
	if c.Shadowing > 0 {
		p.shadowing = &shadowing{w: w, deviation: c.Shadowing, distance: c.ShadowingDistance, key: w.Seed().Key("shadowing")}
	}
	if c.ObstacleLoss > 0 {
		w.CountHops(reach)
		for loss := 0.0; loss < c.MaxObstacleLoss && len(p.obstacles) < math.MaxUint16; loss += c.ObstacleLoss {
			p.obstacles = append(p.obstacles, float32(linear(-loss)))
		}
		p.obstacles = append(p.obstacles, float32(linear(-min(c.MaxObstacleLoss, c.ObstacleLoss*math.MaxUint16))))
	}
	return p
}

func (p *propagation) apply(f *replay.Frame, signals *csma.Signals) {
	p.mean.Each(signals.Powers, signals.Squares)
	if p.fading != nil {
		key := replay.Mix(replay.Mix(p.fadingKey, uint64(f.Serial)), uint64(f.Seq))
		for i, n := range signals.Nodes {
			signals.Powers[i] *= float32(p.fading.Draw(replay.Mix(key, uint64(p.w.Serial(n)))))
		}
	}
	if p.shadowing != nil {
		p.shadowing.apply(f, signals)
	}
	if p.obstacles != nil {
		p.obstruct(f.From, signals)
	}
}

func (p *propagation) obstruct(from replay.Node, signals *csma.Signals) {
	p.w.Links(from)
	for i, n := range signals.Nodes {
		if l := p.w.Link(from, n); l != nil && l.Hop > 0 {
			signals.Powers[i] *= p.obstacles[min(int(l.Hop), len(p.obstacles))-1]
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
