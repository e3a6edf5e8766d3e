package markov

import (
	"math"
	"testing"

	"beaconry/replay"
)

func TestAnEdgeBelongsToTheClassBelowIt(t *testing.T) {
	edges := []float32{0.5, 1, 100, 100.5, 333.3, 650}
	f := scope{by: byDistance, edges: edges}.finder(1000)
	for class, edge := range edges {
		at, beyond := f.class(&replay.Link{Distance: edge, Equipped: true}), f.class(&replay.Link{Distance: math.Nextafter32(edge, 1000), Equipped: true})
		if at != class || beyond != map[bool]int{true: class + 1, false: -1}[edge < 650] {
			t.Errorf("at %g m class %d, and beyond it %d", edge, at, beyond)
		}
	}
}

// BenchmarkDraw times the loop over a sender's links, on the order-10 model with six classes.
func BenchmarkDraw(b *testing.B) {
	model, err := Builtin("psu-cv2x")
	if err != nil {
		b.Fatal(err)
	}
	channel, err := model.Channel(ChannelOptions{})
	if err != nil {
		b.Fatal(err)
	}
	c := channel.(*chainChannel)
	m := chainMedium{medium{finder: c.finder(650)}, c.samplers}
	links, receivers := make([]replay.Link, 100), make([]replay.Node, 100)
	for i := range links {
		links[i] = replay.Link{Serial: int32(i), Distance: 6.5 * float32(i), Equipped: true}
	}
	b.ReportAllocs()
	for frame := uint64(0); b.Loop(); frame++ {
		m.draw(links, receivers, replay.Mix(1, frame))
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(links)), "ns/link")
}
