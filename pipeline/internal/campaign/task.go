package campaign

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"syscall"
	"time"

	"beaconry/pipeline/internal/cache"
	"beaconry/pipeline/internal/plan"
	"beaconry/replay"
)

// A batch is tasks of one work: its entry, or Count replications in a row.
type batch struct {
	*work
	first, count int
}

// survey learns what the cache holds.
func (c *Campaign) survey(ctx context.Context) (cache.Survey, error) {
	s, err := c.cache.Scan(ctx, c.wanted)
	for _, w := range c.works {
		if w.make != nil && !w.made {
			if w.made = c.cache.Sound(ctx, w.key); !w.made && c.cache.Exists(w.key) {
				s.Damaged++
			}
		}
	}
	return s, errors.Join(err, ctx.Err())
}

// wanted reports whether the plan may have a use for a replication.
func (c *Campaign) wanted(id cache.ID) bool {
	w := c.workOf[id.Key]
	return w != nil && (id.Replication < w.replications || w.open)
}

// missing returns the tasks of a work that are not done.
func (c *Campaign) missing(w *work) []batch {
	if w.make != nil && !w.made {
		return []batch{{w, 0, 1}}
	}
	var batches []batch
	for i := range w.replications {
		if _, ok := c.cache.Has(cache.ID{Key: w.key, Replication: i}); ok {
			continue
		}
		if n := len(batches); n > 0 && batches[n-1].first+batches[n-1].count == i {
			batches[n-1].count++
		} else {
			batches = append(batches, batch{w, i, 1})
		}
	}
	return batches
}

// pending returns, by stage, the missing tasks that no failure stands in the way of.
func (c *Campaign) pending() (todo [stages][]batch, tasks int) {
	for _, w := range c.works {
		if !w.lost() {
			missing := c.missing(w)
			todo[w.stage], tasks = append(todo[w.stage], missing...), tasks+size(missing)
		}
	}
	return todo, tasks
}

func size(batches []batch) (tasks int) {
	for _, b := range batches {
		tasks += b.count
	}
	return tasks
}

// tasks returns how many tasks a work has.
func (w *work) tasks() int { return max(1, w.replications) }

// lost reports whether the work, or one that it needs, has failed.
func (w *work) lost() bool { return w.failure != nil || slices.ContainsFunc(w.needs, (*work).lost) }

// fail notes the failure of a task. A work keeps that of its first replication, whichever came first in time.
func (c *Campaign) fail(w *work, replication int, err error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if w.failure == nil || replication < w.failedAt {
		w.failure, w.failedAt = err, replication
	}
}

func (c *Campaign) pointless(w *work, replication int) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	return w.failure != nil && w.failedAt < replication || slices.ContainsFunc(w.needs, (*work).lost)
}

// do does one task and keeps its result. It notes a failure of the task alone,
// and returns an error only if no other task can succeed either.
func (c *Campaign) do(ctx context.Context, w *work, replication int) error {
	if c.pointless(w, replication) {
		return nil
	}
	err := c.attempt(ctx, w, replication)
	switch {
	case err == nil:
	case ctx.Err() != nil:
		return ctx.Err()
	case isFull(err):
		return err
	default:
		c.fail(w, replication, err)
	}
	return nil
}

// isFull reports whether an error says that nothing more can be written.
func isFull(err error) bool {
	return errors.Is(err, cache.ErrWrite) || errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT) || errors.Is(err, syscall.EFBIG)
}

func (c *Campaign) attempt(ctx context.Context, w *work, replication int) (err error) {
	defer func() {
		if p := recover(); p != nil { // a user's own strategy may be at fault
			err = crash{p, debug.Stack()}
		}
	}()
	if w.make != nil {
		err = c.cache.Make(ctx, w.key, func(dir string) error { return w.make(ctx, dir) })
		w.made = err == nil
		return err
	}
	setup, err := w.run.setup(ctx)
	if err != nil {
		return err
	}
	if w.refit > 0 {
		if setup.Channel = w.run.channel.refit(ctx, w.refit); setup.Channel == nil {
			return c.cache.Put(cache.ID{Key: w.key, Replication: replication}, 0, replay.Result{Warnings: []string{notRefitted}})
		}
	}
	began := time.Now()
	setup.Shard = replay.Shard{Number: replication % w.run.shards(), Count: w.run.shards()}
	result, err := replay.Run(ctx, setup, replay.Seed{Seed: c.plan.Seed, Replication: replication / w.run.shards()})
	for _, part := range append([]*plan.Part{w.run.Protocol}, w.run.Experiment.Metrics...) {
		if err == nil && part.Inputs != nil { // these read their files in each replication
			err = c.plan.Files.Unchanged(ctx, part.Config)
		}
	}
	if err != nil {
		return err
	}
	return c.cache.Put(cache.ID{Key: w.key, Replication: replication}, time.Since(began), result)
}

func (r *run) setup(ctx context.Context) (replay.Setup, error) {
	trace, err := r.trace.open(ctx)
	if err != nil {
		return replay.Setup{}, fmt.Errorf("trace %s: %w", r.Trace.Name, err)
	}
	channel, err := r.channel.open(ctx)
	if err != nil {
		return replay.Setup{}, fmt.Errorf("channel %s: %w", r.Channel.Name, err)
	}
	return replay.Setup{Trace: trace.(replay.Trace), Channel: channel.(replay.Channel), Protocol: r.Protocol.Config.(replay.Protocol),
		Warmup: r.Experiment.Warmup, Measure: r.Experiment.Measure, Metrics: r.Experiment.AllMetrics(), Units: r.Trace.Units}, nil
}
