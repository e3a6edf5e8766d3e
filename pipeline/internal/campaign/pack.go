package campaign

import (
	"cmp"
	"math"
	"time"

	"beaconry/pipeline/internal/cache"
)

// pack deals tasks, in order, into at most limit jobs. A job is closed once it is expected to take the target time.
func pack(batches []batch, cost func(*work) time.Duration, target time.Duration, limit int) [][]batch {
	total := 0.0
	for _, b := range batches {
		total += cost(b.work).Seconds() * float64(b.count)
	}
	share := max(target.Seconds(), total/float64(limit))
	var jobs [][]batch
	load := share
	for _, b := range batches {
		each := cost(b.work).Seconds()
		for b.count > 0 {
			if load >= share && len(jobs) < limit {
				jobs, load = append(jobs, nil), 0
			}
			part := b
			if len(jobs) < limit {
				part.count = int(min(float64(b.count), math.Ceil((share-load)/each)))
			}
			jobs[len(jobs)-1], load = append(jobs[len(jobs)-1], part), load+each*float64(part.count)
			b.first, b.count = b.first+part.count, b.count-part.count
		}
	}
	return jobs
}

// estimator returns how long one task of a work is expected to take: as long as
// the run's finished replications, or else the experiment's, or else as its size suggests.
func (c *Campaign) estimator() func(*work) time.Duration {
	measured := map[any]time.Duration{}
	for _, r := range c.runs {
		for i := range r.replications {
			if cost, ok := c.cache.Has(cache.ID{Key: r.work.key, Replication: i}); ok {
				measured[r.work], measured[r.Experiment] = max(measured[r.work], cost), max(measured[r.Experiment], cost)
			}
		}
	}
	return func(w *work) time.Duration {
		expected := time.Duration(min(w.cost().seconds, 1e9) * 1e9)
		if w.run != nil {
			expected = cmp.Or(measured[w], measured[w.run.Experiment], expected)
		}
		return max(time.Millisecond, expected)
	}
}
