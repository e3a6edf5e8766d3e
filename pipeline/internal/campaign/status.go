package campaign

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"beaconry/internal/memory"
	"beaconry/pipeline/internal/cache"
	"beaconry/pipeline/internal/digest"
	"beaconry/pipeline/internal/slurm"
	"beaconry/table"
)

// Check lists the work that the plan implies, and estimates its cost.
func (c *Campaign) Check(ctx context.Context, out io.Writer) error {
	if err := c.checkSize(); err != nil {
		return err
	}
	c.measureTraces(ctx)
	b := c.budget()
	c.warn(c.plan.Warnings...)
	c.warn(b.warnings...)
	t := c.overview()
	t.Columns = t.Columns[:t.Index("done")]
	fmt.Fprintf(out, "%s is valid: %s, %s, %s\n\n", c.plan.Path, count(len(c.plan.Experiments), "experiment"), count(len(c.runs), "run"), count(c.total(), "task"))
	if len(t.Rows) == 0 {
		return nil
	}
	if err := t.Render(out, "table"); err != nil {
		return err
	}
	_, err := fmt.Fprintf(out, "\nRough estimate: %s of CPU time, or %s with %s, and %s of memory. It can be off by a factor of 5 or more.\n",
		formatSeconds(b.seconds), formatSeconds(max(b.longest, b.seconds/float64(c.Jobs))), count(c.Jobs, "job"), memory.Format(b.bytes))
	for _, line := range c.advice() {
		fmt.Fprintln(out, line)
	}
	return err
}

func (c *Campaign) total() (tasks int) {
	for _, w := range c.works {
		tasks += w.tasks()
	}
	return tasks
}

// overview has a row for each ingest, fit and experiment. Tasks that several share count for the first.
func (c *Campaign) overview() *table.Table {
	t := table.New("work", table.Column{Name: "stage"}, table.Column{Name: "of"}, table.Column{Name: "detail"},
		table.Column{Name: "tasks", Type: table.Int}, table.Column{Name: "done", Type: table.Int}, table.Column{Name: "to_do", Type: table.Int})
	counted := map[*work]bool{nil: true}
	add := func(at stage, name, detail string, works ...*work) {
		tasks, missing := 0, 0
		for _, w := range works {
			if !counted[w] {
				counted[w], tasks, missing = true, tasks+w.tasks(), missing+size(c.missing(w))
			}
		}
		if tasks > 0 || at == replayStage {
			t.Add(at.String(), name, detail, tasks, tasks-missing, missing)
		}
	}
	for _, s := range c.sources {
		for _, w := range s.works {
			add(w.stage, s.String(), count(len(s.Inputs), "file"), w)
		}
	}
	runs := c.runs
	for _, e := range c.plan.Experiments {
		var works []*work
		for _, r := range runs[:len(e.Runs)] {
			works = append(append(works, r.work, r.log), r.refits...)
		}
		runs = runs[len(e.Runs):]
		detail := count(len(e.Runs), "run") + " of " + count(firstReplications(e), "replication")
		if e.Until != nil {
			detail += " or more"
		}
		if e.Shards > 1 {
			detail += " in " + count(e.Shards, "shard")
		}
		if e.Swept != nil {
			detail += ", by " + strings.Join(e.Swept, ", ")
		}
		add(replayStage, "experiment "+e.Name, detail, works...)
	}
	return t
}

// Status says what is done and what is not. It changes nothing, and works beside a run.
func (c *Campaign) Status(ctx context.Context, out io.Writer) error {
	if err := c.checkSize(); err != nil {
		return err
	}
	survey, err := c.survey(ctx)
	for again := true; again && err == nil; {
		again, err = c.extend(ctx)
	}
	others, listErr := c.cache.Others(c.keys(), false)
	if err = cmp.Or(err, listErr, c.cache.Close()); err != nil {
		return err
	}
	if err := c.overview().Render(out, "table"); err != nil {
		return err
	}
	fmt.Fprintf(out, "\n%d of %s done; %s\n", c.finished(), count(c.total(), "task"), c.condition(ctx))
	if survey.Damaged > 0 {
		fmt.Fprintf(out, "The cache has %s.\n", count(survey.Damaged, "damaged or unfinished file"))
	}
	fmt.Fprintf(out, "The cache holds %s, of which 'beaconry clean' would free %s.\n", megabytes(c.cache.Size()), megabytes(survey.StaleBytes+others))
	c.listFailures(out)
	return c.listJobs(ctx, out)
}

func (c *Campaign) condition(ctx context.Context) string {
	if c.folder.Busy() {
		return "a run is under way in " + c.Dir
	}
	if _, ok := c.folder.Current(ctx, c.stamp()); ok {
		return "the results in " + c.Dir + " are up to date"
	}
	return "'beaconry run' will write the results in " + c.Dir
}

func (c *Campaign) listFailures(out io.Writer) {
	if m, err := table.ReadManifest(c.Dir); err == nil && m.Pipeline == c.plan.Text {
		for _, f := range m.Failures[:min(len(m.Failures), maxReasons)] {
			fmt.Fprintf(out, "Failed in the last run: %s: %s\n", f.Task, f.Error)
		}
	}
}

func (c *Campaign) listJobs(ctx context.Context, out io.Writer) error {
	all, err := c.submissions()
	for _, s := range all {
		q, queueErr := s.Queue(ctx)
		if q.Jobs > 0 {
			fmt.Fprintf(out, "Slurm holds %s named %s.\n", count(q.Jobs, "job"), s.Name())
		}
		if !errors.Is(queueErr, slurm.ErrAbsent) {
			err = cmp.Or(err, queueErr)
		}
	}
	return err
}

func (c *Campaign) keys() []digest.Key {
	var keys []digest.Key
	for _, w := range c.works {
		if w.make != nil {
			keys = append(keys, w.key)
		}
	}
	return keys
}

func megabytes(bytes int64) string { return fmt.Sprintf("%.1f MB", float64(bytes)/1e6) }

// Clean prunes from the cache what the plan has no use for, or else all. It leaves the results alone.
func (c *Campaign) Clean(ctx context.Context, all bool, out io.Writer) (err error) {
	if !c.folder.Exists() {
		fmt.Fprintf(out, "%s holds no work of Beaconry's.\n", c.Dir)
		return nil
	}
	if err := c.folder.Lock(ctx); err != nil {
		return err
	}
	defer func() { err = cmp.Or(err, c.folder.Unlock()) }()
	if err := c.attach(ctx, false); err != nil {
		return err
	}
	before, keys, keep := c.cache.Size(), c.keys(), c.wanted
	_, current := c.folder.Current(ctx, c.stamp())
	if all {
		keys, keep, current = nil, func(cache.ID) bool { return false }, false
	}
	_, err = c.cache.Others(keys, true) // first, since it needs no room on a full disk
	if err = cmp.Or(err, os.RemoveAll(c.folder.State("stage")), c.cache.Prune(ctx, keep)); err == nil && current {
		err = c.folder.Restamp(c.stamp())
	}
	fmt.Fprintf(out, "Freed %s; the cache holds %s.\n", megabytes(before-c.cache.Size()), megabytes(c.cache.Size()))
	return err
}
