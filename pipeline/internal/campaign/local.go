package campaign

import (
	"context"
	"slices"
	"sort"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"beaconry/pipeline/internal/plan"
	"beaconry/pipeline/internal/progress"
)

// An executor gets tasks done, stage after stage, or notes their failure.
type executor func(ctx context.Context, todo [stages][]batch) error

// locally is the executor that does the tasks in this process.
func (c *Campaign) locally(ctx context.Context, todo [stages][]batch) error {
	for at, batches := range todo {
		c.failHopeless(batches)
		if batches = slices.DeleteFunc(batches, batch.lost); len(batches) == 0 {
			continue
		}
		meter := progress.Start(c.Log, stage(at).String(), size(batches))
		err := c.doAll(ctx, interleave(batches), func() { meter.Add(1) })
		meter.Close()
		if err != nil {
			return err
		}
	}
	return nil
}

// interleave makes all experiments advance at one rate. Their tasks differ
// greatly in length, so otherwise the pace so far would not tell the time that
// remains, and a few long tasks at the end would leave cores idle.
func interleave(batches []batch) []batch {
	const rounds = 100
	experiment := func(b batch) *plan.Experiment {
		if b.run == nil {
			return nil
		}
		return b.run.Experiment
	}
	total, dealt := map[*plan.Experiment]int{}, map[*plan.Experiment]int{}
	for _, b := range batches {
		total[experiment(b)] += b.count
	}
	var byRound [rounds][]batch
	for _, b := range batches {
		for e := experiment(b); b.count > 0; {
			round := dealt[e] * rounds / total[e]
			n := min(b.count, ((round+1)*total[e]+rounds-1)/rounds-dealt[e])
			byRound[round] = append(byRound[round], batch{b.work, b.first, n})
			dealt[e], b.first, b.count = dealt[e]+n, b.first+n, b.count-n
		}
	}
	return slices.Concat(byRound[:]...)
}

// doAll starts the tasks in their order, and calls done after each.
func (c *Campaign) doAll(ctx context.Context, batches []batch, done func()) error {
	before := make([]int, len(batches)+1) // how many tasks come before each batch
	for i, b := range batches {
		before[i+1] = before[i] + b.count
	}
	return c.inParallel(ctx, before[len(batches)], func(ctx context.Context, task int) error {
		i := sort.SearchInts(before, task+1) - 1
		err := c.do(ctx, batches[i].work, batches[i].first+task-before[i])
		if err == nil {
			done()
		} else if r := batches[i].run; r != nil && ctx.Err() != nil {
			return r.Experiment.Stopped(ctx)
		}
		return err
	})
}

// inParallel calls f for 0 to n-1, so many at a time as the campaign has jobs, until one call fails.
func (c *Campaign) inParallel(ctx context.Context, n int, f func(ctx context.Context, i int) error) error {
	var next atomic.Int64
	g, ctx := errgroup.WithContext(ctx)
	for range min(c.Jobs, n) {
		g.Go(func() (err error) {
			for i := int(next.Add(1)) - 1; i < n && err == nil; i = int(next.Add(1)) - 1 {
				if err = ctx.Err(); err == nil {
					err = f(ctx, i)
				}
			}
			return err
		})
	}
	return g.Wait()
}
