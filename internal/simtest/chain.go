package simtest

import (
	"testing"

	"beaconry/replay"
	"beaconry/replay/channel/markov"
)

// Chain returns the channel of a chain that is written as for markov.ByHand.
func Chain(t testing.TB, by string, classes map[string][]float64, o markov.ChannelOptions) replay.Channel {
	t.Helper()
	model, err := markov.ByHand(by, classes, 0)
	if err != nil {
		t.Fatal(err)
	}
	channel, err := model.Channel(o)
	if err != nil {
		t.Fatal(err)
	}
	return channel
}
