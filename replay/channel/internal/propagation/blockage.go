package propagation

import (
	"math"
	"time"

	"beaconry/replay"
)

// blockage is the loss to other vehicles in 3GPP TR 37.885. It is drawn, and does not look at the trace's vehicles.
// A pair keeps its draws for blockageLife, the same both ways.
type blockage struct {
	w               *replay.World
	clear           func(metres float64) float64
	mean, deviation float64 // dB, up to 541 m
	key             uint64
}

const (
	blockageLife = time.Second
	roofHeight   = 1.6 // m, of a car
)

// newBlockage returns nil for antennas that see over the cars.
func newBlockage(w *replay.World, clear func(float64) float64, height float64) *blockage {
	switch {
	case clear == nil || height > roofHeight:
		return nil
	case height < roofHeight:
		return &blockage{w, clear, 9, 4.5, w.Seed().Key("blockage")}
	}
	return &blockage{w, clear, 5, 4, w.Seed().Key("blockage")}
}

func (b *blockage) apply(f *replay.Frame, radios []replay.Node, squares, powers []float32, blocked []bool) {
	lives, draws := float64(b.w.Now()-b.w.Scene().Start)/float64(blockageLife), normal()
	for i, n := range radios {
		if blocked != nil && blocked[i] {
			continue
		}
		pair := pairKey(b.key, f.Serial, b.w.Serial(n))
		key, metres := replay.Mix(pair, uint64(lives+replay.Uniform(pair))), math.Sqrt(float64(squares[i]))
		if replay.Uniform(key) >= b.clear(metres) {
			loss := b.mean + max(0, 15*math.Log10(metres)-41) + b.deviation*draws.Draw(replay.Mix(key, 0))
			powers[i] *= gain(-max(0, loss))
		}
	}
}
