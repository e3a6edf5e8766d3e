package campaign

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"runtime"
	"slices"

	"beaconry/internal/interrupt"
	"beaconry/pipeline/internal/cache"
	"beaconry/pipeline/internal/digest"
	"beaconry/pipeline/internal/folder"
)

// Run does what is missing, here or by Slurm, writes the
// results and prints the answers to out.
func (c *Campaign) Run(ctx context.Context, out io.Writer) error {
	if err := c.checkSize(); err != nil {
		return err
	}
	if err := c.folder.Lock(ctx); err != nil {
		return err
	}
	err := cmp.Or(c.run(ctx, out), c.cache.Close(), c.folder.Unlock())
	switch {
	case errors.Is(err, context.Canceled):
		return fmt.Errorf("%w; the finished tasks are kept, and the same command goes on from there", interrupt.Reason(ctx))
	case isFull(err):
		return fmt.Errorf("%w; the finished tasks are kept, so make room (see 'beaconry clean') and run again", err)
	}
	return err
}

const ballastPerJob = 8 << 20

func (c *Campaign) run(ctx context.Context, out io.Writer) error {
	c.warn(c.plan.Warnings...)
	if !c.NoReport && !c.reportFits() {
		c.NoReport = true
		c.warn(fmt.Sprintf("the memory cannot hold a report on %s, so only the tables are written", count(len(c.runs), "run")))
	}
	execute := c.locally
	if c.OnSlurm {
		execute = c.onSlurm
	}
	if err := c.attach(ctx, c.OnSlurm); err != nil {
		return err
	}
	if memo, ok := c.folder.Current(ctx, c.stamp()); ok && (memo.Report || c.NoReport) {
		c.conclude(memo, out)
		fmt.Fprintf(c.Log, "nothing to do: %s is up to date (0 tasks run, %d reused)\n", c.Dir, memo.Tasks)
		return nil
	}
	c.warn(c.budget().warnings...)
	// Small tasks make garbage fast and keep little, so without a ballast the
	// collector would run every few milliseconds, on cores that the jobs need.
	defer runtime.KeepAlive(make([]byte, min(c.Jobs, 16)*ballastPerJob))
	if err := c.recover(ctx); err != nil {
		return err
	}
	done, err := c.complete(ctx, execute)
	if err = cmp.Or(err, c.cache.Close()); err != nil {
		return err
	}
	memo, err := c.publish(ctx)
	if memo.Tasks > 0 {
		c.conclude(memo, out)
		fmt.Fprintf(c.Log, "%s run, %d reused\n", count(done, "task"), memo.Tasks-done)
	}
	return errors.Join(c.verdict(), err)
}

// recover learns what the cache holds, and clears it of what is damaged or unfinished.
func (c *Campaign) recover(ctx context.Context) error {
	if err := c.cache.RemoveUnfinished(); err != nil {
		return err
	}
	survey, err := c.survey(ctx)
	if err != nil || survey.Damaged == 0 {
		return err
	}
	c.warn(fmt.Sprintf("the cache has %s; what was lost is done again", count(survey.Damaged, "damaged or unfinished file")))
	if err := c.cache.Prune(ctx, func(cache.ID) bool { return true }); err != nil {
		return err
	}
	_, err = c.survey(ctx)
	return err
}

// complete has tasks done until none is missing and every interval is narrow enough. It returns how many were.
func (c *Campaign) complete(ctx context.Context, execute executor) (done int, err error) {
	for again := true; again; {
		before := c.finished()
		if todo, tasks := c.pending(); tasks > 0 {
			if err := execute(ctx, todo); err != nil {
				return done, err
			}
		}
		done += c.finished() - before
		if again, err = c.extend(ctx); err != nil {
			return done, err
		}
	}
	return done, nil
}

// finished counts the wanted tasks that are done.
func (c *Campaign) finished() (tasks int) {
	for _, w := range c.works {
		tasks += w.tasks() - size(c.missing(w))
	}
	return tasks
}

// stamp identifies all that the results are made from.
func (c *Campaign) stamp() string {
	files := c.plan.Files
	parts := []string{c.program, c.pipelineName(), c.plan.Text, c.cache.Fingerprint().String()}
	for _, path := range files.Paths() {
		parts = append(parts, files.Inputs[path].Name, files.Inputs[path].SHA256)
	}
	return digest.Of(parts...).String()
}

// maxWarnings is how many warnings of a run are printed.
const maxWarnings = 8

func (c *Campaign) conclude(memo folder.Memo, out io.Writer) {
	warnings := slices.DeleteFunc(slices.Clone(memo.Warnings), func(w string) bool { return slices.Contains(c.plan.Warnings, w) })
	c.warn(warnings[:min(len(warnings), maxWarnings)]...)
	if more := len(warnings) - maxWarnings; more > 0 {
		c.warn(fmt.Sprintf("manifest.json has %d more", more))
	}
	fmt.Fprint(out, memo.Summary)
	if memo.Report {
		fmt.Fprintf(out, "Open %s for the figures and the meaning of the terms.\n", filepath.Join(c.Dir, "report.html"))
	}
	fmt.Fprintf(out, "All rows are in %s; print a table with 'beaconry show'.\n", filepath.Join(c.Dir, "tables"))
}
