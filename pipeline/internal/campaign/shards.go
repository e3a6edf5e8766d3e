package campaign

import (
	"slices"

	"beaconry/pipeline/internal/cache"
	"beaconry/replay"
	"beaconry/table"
)

// A work numbers its tasks by replication, and within each by shard.

func (r *run) shards() int { return r.Experiment.Shards }

// replication returns a replication's result from the cache, as the sum of its shards.
func (c *Campaign) replication(w *work, replication int, ages *[]float64) (replay.Result, error) {
	shards := w.run.shards()
	whole, err := c.cache.Get(cache.ID{Key: w.key, Replication: replication * shards}, ages)
	for shard := 1; shard < shards && err == nil; shard++ {
		var part replay.Result
		part, err = c.cache.Get(cache.ID{Key: w.key, Replication: replication*shards + shard}, new([]float64))
		// What one shard alone warns of, such as having counted nothing, does not hold for the whole.
		whole.Warnings = slices.DeleteFunc(whole.Warnings, func(text string) bool { return !slices.Contains(part.Warnings, text) })
		for _, t := range part.Tallies {
			if i := slices.IndexFunc(whole.Tallies, func(u *table.Tally) bool { return u.Name == t.Name }); i >= 0 {
				addTally(whole.Tallies[i], t)
			} else {
				whole.Tallies = append(whole.Tallies, t)
			}
		}
	}
	return whole, err
}

func addTally(sum, part *table.Tally) {
	rows := map[string]*table.TallyRow{}
	for _, row := range sum.Rows {
		rows[row.ID()] = row
	}
	for _, row := range part.Rows {
		to := rows[row.ID()]
		if to == nil {
			sum.Rows = append(sum.Rows, row)
			continue
		}
		for i, s := range row.Sums {
			to.Add(i, s.Amount, s.Weight)
		}
		to.Ages = append(slices.Clip(to.Ages), make([]float64, max(0, len(row.Ages)-len(to.Ages)))...)
		for bin, seconds := range row.Ages {
			to.Ages[bin] += seconds
		}
		a, b := to.Limits, row.Limits
		to.Limits = table.AgeLimits{Oldest: max(a.Oldest, b.Oldest), Window: max(a.Window, b.Window), Length: max(a.Length, b.Length)}
	}
}
