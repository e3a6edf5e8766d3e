package markov

import (
	"testing"

	"beaconry/replay"
)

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
	m := chainMedium{medium{finder: finder{reach: 650, metre: true, edges: c.edges}}, c.samplers}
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
