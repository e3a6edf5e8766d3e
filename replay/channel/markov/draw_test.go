package markov

import (
	"math"
	"math/rand/v2"
	"testing"

	"beaconry/internal/chain"
	"beaconry/replay"
	"beaconry/replay/internal/kernel"
)

func TestAnEdgeBelongsToTheClassBelowIt(t *testing.T) {
	edges := []float32{0.5, 1, 100, 100.5, 333.3, 650}
	f := scope{by: byDistance, edges: edges}.finder(1000)
	for class, edge := range edges {
		at, beyond := f.class(edge, 1, true), f.class(math.Nextafter32(edge, 1000), 1, true)
		if at != class || beyond != map[bool]int{true: class + 1, false: -1}[edge < 650] {
			t.Errorf("at %g m class %d, and beyond it %d", edge, at, beyond)
		}
	}
}

// randomChains has classes of 10 m each, with certain receptions and tails of different lengths.
func randomChains(rng *rand.Rand, by string, classes, order int) *chainChannel {
	c := &chainChannel{scope: scope{by: by}}
	probabilities := func(count int) (p []float64) {
		for range count {
			p = append(p, min(1, 0.05+1.1*rng.Float64()))
		}
		return p
	}
	for class := range classes {
		c.edges = append(c.edges, float32(10*class+10))
		c.samplers = append(c.samplers, *chain.NewSampler(chain.Chain{P: probabilities(1 << order), Tail: probabilities(class % 4)}))
	}
	c.samplers[classes-1] = *chain.NewSampler(chain.Chain{P: make([]float64, 1<<order)}) // never delivers
	c.vector = c.vectorise()
	return c
}

func TestTheAssemblyStepsChainsAsTheGoDoes(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, c := range []struct {
		by             string
		classes, order int
	}{{byDistance, 2, 1}, {byDistance, 10, 10}, {byDistance, 17, 3}, {byDistance, 60, 2}, {byHop, 5, 2}, {byHop, 2, chain.MaxOrder}} {
		channel := randomChains(rng, c.by, c.classes, c.order)
		quick := channel.medium(medium{finder: channel.finder(float32(10*c.classes - 3))})
		if quick.vector == nil {
			t.Skip("this processor or build has no AVX2")
		}
		plain, g, received := *quick, kernel.Group{}, uint64(0)
		plain.vector = nil
		for k := range g.State {
			g.State[k] = []uint32{kernel.Unstarted, 1, 0, 0xfffe << 16}[k%4] // the last is about to saturate
		}
		for frame := range 3000 {
			if frame%10 == 0 {
				g.Len = min(kernel.GroupSize, 1+rng.IntN(80))
				for k := range g.Len {
					g.Distance[k], g.Hop[k] = float32(rng.IntN(10*c.classes+5)), uint16(rng.IntN(c.classes+2))
					g.Radio[k] = rng.Int32() - 1e8
				}
				g.Pad()
			}
			key, twin := rng.Uint64(), g
			got, want := quick.Pick(&g, key), plain.Pick(&twin, key)
			for k := range g.Len {
				if got != want || g.State[k] != twin.State[k] {
					t.Fatalf("%+v, frame %d: receivers %x and state %x; in Go %x and %x", c, frame, got, g.State[k], want, twin.State[k])
				}
			}
			received |= got
		}
		if received != math.MaxUint64 {
			t.Errorf("%+v: only the links %x ever received", c, received)
		}
	}
}

// BenchmarkPick times the loop over a group of links, on the order-10 model with six classes.
func BenchmarkPick(b *testing.B) {
	model, err := Builtin("psu-cv2x")
	if err != nil {
		b.Fatal(err)
	}
	channel, err := model.Channel(ChannelOptions{})
	if err != nil {
		b.Fatal(err)
	}
	c, g := channel.(*chainChannel), kernel.Group{Len: kernel.GroupSize}
	m := c.medium(medium{finder: c.finder(650)})
	for k := range g.Len {
		g.Radio[k], g.Distance[k], g.State[k] = int32(k), 10*float32(k), kernel.Unstarted
	}
	for frame := uint64(0); b.Loop(); frame++ {
		m.Pick(&g, replay.Mix(1, frame))
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*g.Len), "ns/link")
}
