package campaign

import (
	"fmt"
	"time"

	"beaconry/internal/fault"
	"beaconry/internal/memory"
	"beaconry/pipeline/internal/plan"
)

// What the process that leads a campaign holds, in bytes.
const (
	programBytes   = 40e6
	runBytes       = 1500
	sourceBytes    = 3000 // for each trace and channel that a sweep makes
	reportBytes    = 4000 // for each run
	taskBytes      = 100  // at least
	pooledBytes    = 1000 // at least, for each replication of the run that is being pooled
	pooledRowBytes = 250  // for each row of each such replication
	usualRows      = 50
)

// longTask is the length from which it matters that an unfinished task starts again.
const longTask = time.Hour

// checkSize refuses tasks of which the memory cannot even keep track.
func (c *Campaign) checkSize() error {
	tasks := 0.0
	for _, w := range c.works {
		tasks += float64(w.tasks())
		if least := tasks*taskBytes + float64(w.replications)*pooledBytes; w.run != nil && least > memory.Limit() {
			e := w.run.Experiment
			return e.Place.Errorf("experiment %s has %s of %s, too many for the %s of memory available; lower replications, or sweep fewer values",
				e.Name, count(len(e.Runs), "run"), count(w.replications, "replication"), memory.Format(memory.Limit()))
		}
	}
	return nil
}

// A budget is the estimated cost of a whole campaign.
type budget struct {
	seconds  float64 // on one core
	longest  float64 // of one task
	bytes    float64 // at the peak, with the campaign's jobs
	warnings []string
}

func (c *Campaign) budget() (b budget) {
	worst := map[*plan.Experiment]cost{}
	for _, w := range c.works {
		each := w.cost()
		b.seconds, b.longest = b.seconds+each.seconds*float64(w.tasks()), max(b.longest, each.seconds)
		if r := w.run; r != nil {
			pooled := float64(w.replications) * (usualRows + r.pairRows()) * pooledRowBytes
			so := worst[r.Experiment]
			worst[r.Experiment] = cost{max(so.seconds, each.seconds), max(so.bytes,
				each.bytes*float64(min(c.Jobs, len(r.Experiment.Runs)*w.replications)), pooled*float64(min(c.Jobs, len(r.Experiment.Runs))))}
		}
	}
	held := programBytes + float64(len(c.runs))*runBytes + float64(len(c.sources))*sourceBytes + float64(c.total())*taskBytes
	b.bytes = held
	for _, e := range c.plan.Experiments {
		at := fmt.Sprintf("%s:%d: experiment %s", e.Place.File, e.Place.Line, e.Name)
		if b.bytes = max(b.bytes, held+worst[e].bytes); held+worst[e].bytes > memory.Limit() {
			b.warnings = append(b.warnings, fmt.Sprintf("%s may need %s of memory, and %s is available here; use fewer vehicles or replications, or lower measure.range or --jobs",
				at, memory.Format(held+worst[e].bytes), memory.Format(memory.Limit())))
		}
		if worst[e].seconds > longTask.Seconds() {
			b.warnings = append(b.warnings, fmt.Sprintf("%s may take %s for one replication, which starts again if it is interrupted; check the trace's duration and size",
				at, formatSeconds(worst[e].seconds)))
		}
	}
	return b
}

// hopeless is how many times the available memory a task must be expected to need, for the estimate's error not to matter.
const hopeless = 20

// failHopeless fails the tasks that would only fill the memory of this machine.
func (c *Campaign) failHopeless(batches []batch) {
	for _, b := range batches {
		if bytes := b.cost().bytes; bytes > hopeless*memory.Limit() {
			c.fail(b.work, b.first, fault.Usage("it would need about %s of memory, and %s is available; use fewer vehicles, or lower measure.range",
				memory.Format(bytes), memory.Format(memory.Limit())))
		}
	}
}

// reportFits reports whether the memory can hold what the report reads.
func (c *Campaign) reportFits() bool { return float64(len(c.runs))*reportBytes < memory.Limit() }

func formatSeconds(s float64) string {
	for _, u := range []struct {
		name    string
		seconds float64
	}{{"years", 365 * 86400}, {"days", 86400}, {"hours", 3600}, {"minutes", 60}} {
		if s >= 2*u.seconds {
			return fmt.Sprintf("%.0f %s", s/u.seconds, u.name)
		}
	}
	return fmt.Sprintf("%.0f s", max(1, s))
}
