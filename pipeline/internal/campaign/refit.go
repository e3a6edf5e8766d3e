package campaign

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"sync"

	"beaconry/pipeline/internal/digest"
	"beaconry/replay"
)

// A refittable channel was fitted to a log, and can be had as other drives might have fitted it.
type refittable interface {
	// Refit returns nil if the channel holds too little to say.
	Refit(number int) replay.Channel
}

// addRefits adds the works that repeat a run on each refit of its channel.
func (c *Campaign) addRefits(r *run) {
	for number := 1; number <= r.Experiment.Refits; number++ {
		w := *r.work
		w.key, w.name, w.refit = digest.Of("refit", strconv.Itoa(number), w.key.String()), text(fmt.Sprintf("refit %d of %s", number, r)), number
		w.replications, w.open = 0, r.Experiment.Until != nil
		added := c.add(&w)
		r.refits, added.open = append(r.refits, added), added.open || w.open
	}
}

func (r *run) lost() bool { return r.work.lost() || slices.ContainsFunc(r.refits, (*work).lost) }

// refit returns the channel's refit of a number from 1, or nil if it has none.
func (s *source) refit(ctx context.Context, number int) replay.Channel {
	made, _ := s.refits.LoadOrStore(number, sync.OnceValue(func() replay.Channel {
		loaded, _ := s.open(ctx) // a run has opened it before
		if channel, ok := loaded.(refittable); ok {
			return channel.Refit(number - 1)
		}
		return nil
	}))
	return made.(func() replay.Channel)()
}

// notRefitted is the warning for a run whose channel has no refit.
const notRefitted = "its channel has no record of a fit's uncertainty, so refits add nothing to its intervals; a model or radio from 'beaconry fit' or 'beaconry calibrate' has one"
