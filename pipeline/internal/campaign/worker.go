package campaign

import (
	"cmp"
	"context"
	"encoding/gob"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"beaconry/internal/atomicfile"
	"beaconry/internal/fault"
	"beaconry/pipeline/internal/digest"
	"beaconry/pipeline/internal/plan"
)

// An order tells the jobs of a submission what to do. Beside it, job N appends a
// byte to N.done for each task that it is through with, and lists failures in N.failed.
type order struct {
	WorkingDir, Results string
	Source              plan.Source
	Jobs                [][]orderedBatch
}

type orderedBatch struct {
	Key          digest.Key
	First, Count int
}

type reportedFailure struct {
	Key         digest.Key
	Replication int
	Error       string
	Usage       bool
}

const orderFile = "order.gob"

func jobFile(dir string, number int, suffix string) string {
	return filepath.Join(dir, strconv.Itoa(number)+suffix)
}

// writeOrder fills the folder of a submission, and returns the program for its jobs.
func (c *Campaign) writeOrder(dir string, jobs [][]batch) (program string, err error) {
	o := order{Results: c.Dir, Source: c.plan.Source, Jobs: make([][]orderedBatch, len(jobs))}
	if o.WorkingDir, err = os.Getwd(); err != nil {
		return "", err
	}
	for i, job := range jobs {
		for _, b := range job {
			o.Jobs[i] = append(o.Jobs[i], orderedBatch{b.key, b.first, b.count})
		}
	}
	if err := atomicfile.Write(filepath.Join(dir, orderFile), func(w io.Writer) error { return gob.NewEncoder(w).Encode(o) }); err != nil {
		return "", err
	}
	return copyProgram(dir)
}

func readOrder(dir string) (o order, err error) {
	f, err := os.Open(filepath.Join(dir, orderFile))
	if err != nil {
		return o, err
	}
	err = gob.NewDecoder(f).Decode(&o)
	return o, cmp.Or(err, f.Close())
}

func (o order) tasks() (tasks int) {
	for _, b := range slices.Concat(o.Jobs...) {
		tasks += b.Count
	}
	return tasks
}

// Work does one job of a submission. It changes the working directory to the submitter's.
func Work(ctx context.Context, dir string, number int, catalog *plan.Catalog) error {
	o, err := readOrder(dir)
	if err == nil && (number < 0 || number >= len(o.Jobs)) {
		err = fault.Usage("the submission has no job %d", number)
	}
	if err == nil {
		err = os.Chdir(o.WorkingDir)
	}
	if err != nil {
		return err
	}
	p, err := plan.Make(ctx, o.Source, catalog)
	if err != nil {
		return err
	}
	cores, _ := strconv.Atoi(os.Getenv("SLURM_CPUS_PER_TASK")) // unset unless asked for
	c, err := New(p, Options{Dir: o.Results, Jobs: max(1, cores), Log: io.Discard})
	if err != nil {
		return err
	}
	batches, err := c.ready(ctx, o.Jobs[number])
	if err != nil {
		return err
	}
	done, err := os.OpenFile(jobFile(dir, number, ".done"), os.O_WRONLY|os.O_CREATE|os.O_TRUNC|os.O_APPEND, 0o666)
	if err != nil {
		return err
	}
	err = c.doAll(ctx, batches, func() { fmt.Fprint(done, ".") })
	return cmp.Or(err, c.writeFailures(dir, number), c.cache.Close(), done.Close())
}

// ready returns the batches whose needs an earlier stage has met. The submitter finds out what became of the others.
func (c *Campaign) ready(ctx context.Context, ordered []orderedBatch) ([]batch, error) {
	var batches []batch
	sound := map[*work]bool{}
	for _, b := range ordered {
		w := c.workOf[b.Key]
		if w == nil {
			return nil, errors.New("the submission was made by another build of this program")
		}
		if !slices.ContainsFunc(w.needs, func(need *work) bool {
			if _, known := sound[need]; !known {
				sound[need] = c.cache.Sound(ctx, need.key)
			}
			return !sound[need]
		}) {
			batches = append(batches, batch{w, b.First, b.Count})
		}
	}
	return batches, nil
}

func (c *Campaign) writeFailures(dir string, number int) error {
	var failures []reportedFailure
	for _, w := range c.works {
		if w.failure != nil {
			failures = append(failures, reportedFailure{w.key, w.failedAt, w.failure.Error(), fault.IsUsage(w.failure)})
		}
	}
	if failures == nil {
		return nil
	}
	return atomicfile.Write(jobFile(dir, number, ".failed"), func(w io.Writer) error { return json.NewEncoder(w).Encode(failures) })
}

// readFailures notes what a job has reported. Tasks of which it says nothing count as lost.
func (c *Campaign) readFailures(dir string, number int) {
	var failures []reportedFailure
	if data, err := os.ReadFile(jobFile(dir, number, ".failed")); err != nil || json.Unmarshal(data, &failures) != nil {
		return
	}
	for _, f := range failures {
		err := errors.New(f.Error)
		if f.Usage {
			err = fault.Usage("%w", err)
		}
		if w := c.workOf[f.Key]; w != nil {
			c.fail(w, f.Replication, err)
		}
	}
}

func tasksDone(dir string, jobs int) (tasks int) {
	for number := range jobs {
		tasks += tasksDoneBy(dir, number)
	}
	return tasks
}

func tasksDoneBy(dir string, number int) int {
	info, err := os.Stat(jobFile(dir, number, ".done"))
	if err != nil {
		return 0
	}
	return int(info.Size())
}
