package markov

import (
	"slices"

	"beaconry/internal/sequence"
	"beaconry/replay"
)

// Refit returns the channel as another drive of the same length might have fitted it, or nil if its model does not say.
func (c *chainChannel) Refit(number int) replay.Channel {
	if len(c.stretches) == 0 {
		return nil
	}
	weights, classes := sequence.Weights(c.stretches, number), slices.Clone(c.classes)
	for i, class := range classes {
		var outages []float64
		for stretch, list := range class.Outages {
			for pair := range slices.Chunk(list, 2) {
				outages = append(outages, make([]float64, max(pair[0]+1-len(outages), 0))...)
				outages[pair[0]] += weights[stretch] * float64(pair[1])
			}
		}
		if refit := chainOf(class).Refit(outages); refit.Check() == nil { // a file that was edited may not agree with its counts
			classes[i].P, classes[i].Tail = refit.P, refit.Tail
		}
	}
	return newChainChannel(c.scope, classes, nil)
}
