package campaign

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"beaconry/pipeline/internal/progress"
)

// An executor gets tasks done, stage after stage, or notes their failure.
type executor func(ctx context.Context, todo [stages][]batch) error

// local returns the executor that does so many tasks at a time in this process.
func (c *Campaign) local(jobs int) executor {
	return func(ctx context.Context, todo [stages][]batch) error {
		for at, batches := range todo {
			if batches = withoutLost(batches); len(batches) == 0 {
				continue
			}
			meter := progress.Start(c.log, stage(at).String(), size(batches))
			err := c.doAll(ctx, batches, jobs, meter.Add)
			meter.Close()
			if err != nil {
				return err
			}
		}
		return nil
	}
}

func withoutLost(batches []batch) []batch {
	return slices.DeleteFunc(batches, func(b batch) bool { return b.lost() })
}

func (c *Campaign) doAll(ctx context.Context, batches []batch, jobs int, done func(tasks int)) error {
	var mu sync.Mutex
	workers := min(jobs, size(batches))
	next := func() (task batch, ok bool) {
		mu.Lock()
		defer mu.Unlock()
		if len(batches) == 0 {
			return task, false
		}
		task = batches[0]
		if batches[0].first, batches[0].count = task.first+1, task.count-1; task.count == 1 {
			batches = batches[1:]
		}
		return task, true
	}
	g, ctx := errgroup.WithContext(ctx)
	for range workers {
		g.Go(func() error {
			for task, ok := next(); ok; task, ok = next() {
				if err := cmp.Or(ctx.Err(), c.do(ctx, task.work, task.first)); err != nil {
					return err
				}
				done(1)
			}
			return nil
		})
	}
	return g.Wait()
}
