package campaign

import (
	"cmp"
	"math"
	"time"

	"beaconry/pipeline/internal/cache"
	"beaconry/pipeline/internal/plan"
	"beaconry/replay"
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

// Orders of magnitude for tasks of which nothing has been measured. They decide only how tasks are packed.
const (
	perInputByte     = 50 * time.Nanosecond // to ingest it; also to replay it, as a trace
	perVehicleSecond = 100 * time.Microsecond
	leastCost        = time.Millisecond
)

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
	sizes := map[*plan.Part]time.Duration{}
	return func(w *work) time.Duration {
		cost := inputCost(w)
		if w.run != nil {
			trace := w.run.Trace.Defined()
			if _, ok := sizes[trace]; !ok {
				sizes[trace] = generatedCost(trace)
			}
			cost = cmp.Or(measured[w], measured[w.run.Experiment], sizes[trace], cost)
		}
		return max(leastCost, cost)
	}
}

func inputCost(w *work) time.Duration {
	cost := time.Duration(w.bytes) * perInputByte
	for _, need := range w.needs {
		cost += inputCost(need)
	}
	return cost
}

// generatedCost counts the vehicles at the start of a generated trace. It returns 0 for any other.
func generatedCost(part *plan.Part) time.Duration {
	trace, ok := part.Config.(replay.Trace)
	if !ok {
		return 0
	}
	m, err := trace.Open(replay.Seed{})
	if err != nil {
		return 0
	}
	defer m.Close() //nolint:errcheck // it was only read
	scene, vehicles := m.Scene(), 0.0
	for leg := new(replay.Leg); m.Next(leg) == nil && leg.From.Time <= scene.Start; {
		vehicles++
	}
	return time.Duration(vehicles * (scene.End - scene.Start).Seconds() * float64(perVehicleSecond))
}
