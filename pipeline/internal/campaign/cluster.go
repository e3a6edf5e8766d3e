package campaign

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"beaconry/internal/interrupt"
	"beaconry/pipeline/internal/digest"
	"beaconry/pipeline/internal/folder"
	"beaconry/pipeline/internal/progress"
	"beaconry/pipeline/internal/slurm"
)

// onSlurm is the executor that submits tasks as job arrays, and submits again what gets lost.
func (c *Campaign) onSlurm(ctx context.Context, todo [stages][]batch) error {
	o := c.plan.Slurm
	if err := o.CheckCluster(ctx); err != nil {
		return c.plan.Blame("slurm.options", err)
	}
	for tasks, setbacks := size(slices.Concat(todo[:]...)), 0; ; {
		lastWords, err := c.submit(ctx, todo, o)
		if err != nil {
			return err
		}
		before := tasks
		if todo, tasks = c.pending(); tasks == 0 {
			return nil
		}
		if tasks == before {
			setbacks, o.Pack = setbacks+1, 0 // a task that ends its job must not take others with it
		}
		if setbacks > o.Retries {
			c.giveUp(todo, lastWords)
			return nil
		}
		c.warn(fmt.Sprintf("Slurm ended jobs early; submitting %s again", count(tasks, "lost task")))
	}
}

func (c *Campaign) giveUp(todo [stages][]batch, lastWords map[*work]string) {
	for _, b := range slices.Concat(todo[:]...) {
		if !b.lost() {
			c.fail(b.work, b.first, fmt.Errorf("Slurm ended its job early each time (%s); check slurm.time and slurm.memory, and that the nodes see %s", //nolint:staticcheck // a proper name
				cmp.Or(lastWords[b.work], "it wrote nothing"), c.Dir))
		}
	}
}

// submit has Slurm try the tasks once. It returns the last words of the jobs that left some undone.
func (c *Campaign) submit(ctx context.Context, todo [stages][]batch, o slurm.Options) (map[*work]string, error) {
	dir, err := filepath.Abs(c.folder.State("slurm", "beaconry-"+strings.ToLower(rand.Text()[:12])))
	if err != nil {
		return nil, err
	}
	s, cost := slurm.Submission{Dir: dir}, c.estimator()
	var jobs [][]batch
	var counts []int
	for _, batches := range todo {
		packed := pack(batches, cost, o.Pack, o.MaxJobs)
		jobs, counts = append(jobs, packed...), append(counts, len(packed))
	}
	program, err := c.writeOrder(dir, jobs)
	if err != nil {
		return nil, errors.Join(err, os.RemoveAll(dir))
	}
	defer interrupt.Delay()() // the jobs have to be cancelled
	if err := s.Submit(ctx, program, counts, o); err != nil {
		if errors.Is(err, slurm.ErrAbsent) || s.Cancel(ctx) == nil {
			err = errors.Join(err, os.RemoveAll(dir))
		}
		return nil, cmp.Or(ctx.Err(), err)
	}
	fmt.Fprintf(c.Log, "submitted %s as %s named %s\n", count(size(slices.Concat(jobs...)), "task"), count(len(jobs), "job"), s.Name())
	if err := c.follow(ctx, s); err != nil {
		return nil, err
	}
	return c.collect(ctx, s, jobs)
}

// copyProgram puts the running program where the nodes see it, and where no new build replaces it.
func copyProgram(dir string) (string, error) {
	from, err := digest.Executable()
	if err != nil {
		return "", err
	}
	to := filepath.Join(dir, "bin", filepath.Base(os.Args[0]))
	return to, cmp.Or(folder.Copy(from, to), os.Chmod(to, 0o755))
}

// follow shows the progress of a submission until it has ended. An interrupt cancels it.
func (c *Campaign) follow(ctx context.Context, s slurm.Submission) error {
	o, _ := readOrder(s.Dir) // without one there is no progress to show, but the jobs must still end
	meter := progress.Start(c.Log, "slurm", o.tasks())
	done, stuck := 0, ""
	err := s.Wait(ctx, func(q slurm.Queue) {
		now := tasksDone(s.Dir, len(o.Jobs))
		meter.Add(now - done)
		if done = now; q.Stuck != stuck && q.Stuck != "" {
			stuck = q.Stuck
			meter.Say("warning: Slurm holds jobs back (" + stuck + "); if that lasts, interrupt and check the settings under `slurm`")
		}
	})
	meter.Close()
	if ctx.Err() != nil {
		return cmp.Or(s.Cancel(ctx), ctx.Err())
	}
	return err
}

// collect learns what the ended jobs have done and failed at, and removes their submission.
func (c *Campaign) collect(ctx context.Context, s slurm.Submission, jobs [][]batch) (map[*work]string, error) {
	if err := c.recover(ctx); err != nil {
		return nil, err
	}
	lastWords := map[*work]string{}
	for number, job := range jobs {
		c.readFailures(s.Dir, number)
		if tasksDoneBy(s.Dir, number) < size(job) {
			words := s.LastWords(number)
			for _, b := range job {
				lastWords[b.work] = cmp.Or(lastWords[b.work], words)
			}
		}
	}
	return lastWords, os.RemoveAll(s.Dir)
}

// submissions returns what earlier runs have submitted and not collected.
func (c *Campaign) submissions() ([]slurm.Submission, error) {
	dir, err := filepath.Abs(c.folder.State("slurm"))
	entries, _ := os.ReadDir(dir) // most folders have never seen Slurm
	var all []slurm.Submission
	for _, e := range entries {
		all = append(all, slurm.Submission{Dir: filepath.Join(dir, e.Name())})
	}
	return all, err
}

// attach deals with the jobs of an earlier run, which may still be writing to
// the cache: it waits for them if it may, and otherwise refuses to go on.
func (c *Campaign) attach(ctx context.Context, wait bool) error {
	all, err := c.submissions()
	if err != nil {
		return err
	}
	for _, s := range all {
		switch q, err := s.Queue(ctx); {
		case errors.Is(err, slurm.ErrAbsent): // the folder has been copied from the cluster
		case err != nil:
			return fmt.Errorf("cannot tell whether the jobs of an earlier run have ended: %w; if they have, remove %s", err, s.Dir)
		case q.Jobs > 0 && !wait:
			return fmt.Errorf("an earlier run still has %s on Slurm; attach with 'beaconry run --executor slurm', or end them with '%s'",
				count(q.Jobs, "job"), s.CancelCommand())
		case q.Jobs > 0:
			fmt.Fprintf(c.Log, "reattached to %s named %s\n", count(q.Jobs, "job"), s.Name())
			done := interrupt.Delay()
			err := c.follow(ctx, s)
			if done(); err != nil {
				return err
			}
		}
		if err := os.RemoveAll(s.Dir); err != nil {
			return err
		}
	}
	return nil
}
