package links

import (
	"context"
	"slices"
	"time"

	"beaconry/ingest/internal/losses"
)

// separateCounters gives a counter of its own to each stream that shares one with its sender's
// others. Streams that are not asked for take part, since they account for values of the counter.
func (r *Recording) separateCounters(ctx context.Context, maxGap time.Duration) error {
	groups := map[[2]string][]*link{}
	for _, l := range r.links {
		if key := [2]string{l.Sender, l.Receiver}; l.otherStreams && !l.sent && l.source == nil && l.timed && l.hasCounter() && !r.statesLosses() {
			groups[key] = append(groups[key], l)
		}
	}
	for _, group := range groups {
		if err := ctx.Err(); err != nil {
			return err
		}
		if len(group) < 2 || len(group) > losses.MaxStreams {
			continue
		}
		streams := make([]*losses.Series, len(group))
		for i, l := range group {
			streams[i], _ = l.tidied(l.rows, selection{})
		}
		if losses.ShareCounter(streams) {
			for i, counters := range losses.Separate(streams, maxGap) {
				group[i].ownCounters = counters
			}
		}
	}
	return nil
}

// tidied unpacks and tidies a link's first rows.
func (l *link) tidied(limit int, wanted selection) (*losses.Series, losses.Repairs) {
	if l.ownCounters == nil {
		series := l.series(limit, l.modulus, wanted)
		return series, series.Tidy()
	}
	series := l.series(l.rows, 1<<32, wanted) // all, so that they are tidied as they were for the counters
	repairs := series.Tidy()
	series.Counters = slices.Clone(l.ownCounters)
	return series, repairs
}
