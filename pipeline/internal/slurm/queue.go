package slurm

import (
	"context"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// ended lists the states from which a job never runs again.
var ended = []string{"BOOT_FAIL", "CANCELLED", "COMPLETED", "DEADLINE", "FAILED", "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "REVOKED", "TIMEOUT"}

// stuck matches the reasons for waiting that time alone does not remove.
var stuck = regexp.MustCompile(`^(Partition|Invalid|BadConstraints|JobHeld|launch|DependencyNever|AccountNotAllowed|QOSNotAllowed)|PerJob`)

// A Queue is what Slurm still holds of a submission.
type Queue struct {
	Jobs  int
	Stuck string // why some will not start unless someone acts, or ""
}

// Queue asks Slurm about the jobs.
func (s Submission) Queue(ctx context.Context) (Queue, error) {
	out, err := call(ctx, "squeue", append(s.selection(), "--noheader", "--all", "--array", "--states=all", "--format=%T %r")...)
	return parseQueue(out), err
}

func parseQueue(out string) (q Queue) {
	for line := range strings.Lines(out) {
		state, reason, _ := strings.Cut(strings.TrimSpace(line), " ")
		if state != "" && state != "CLUSTER:" && !slices.Contains(ended, state) {
			if q.Jobs++; stuck.MatchString(reason) {
				q.Stuck = reason
			}
		}
	}
	return q
}

// The manual of squeue asks for few calls, so the pause grows with the time waited.
const (
	shortestPause = 300 * time.Millisecond
	longestPause  = 30 * time.Second
	outageLimit   = 15 * time.Minute // for which the controller may be out of reach
)

// Wait returns when no job is left. It calls seen after each look at the queue.
func (s Submission) Wait(ctx context.Context, seen func(Queue)) error {
	began := time.Now()
	for answered := began; ; {
		q, err := s.Queue(ctx)
		if err == nil {
			if seen(q); q.Jobs == 0 {
				return nil
			}
			answered = time.Now()
		} else if time.Since(answered) > outageLimit {
			return fmt.Errorf("%w; the jobs may go on, and the same command attaches to them again", err)
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(min(longestPause, max(shortestPause, time.Since(began)/20))):
		}
	}
}

// Cancel ends the jobs, and gives them a moment to leave the queue.
func (s Submission) Cancel(ctx context.Context) error {
	if _, err := call(context.WithoutCancel(ctx), "scancel", append(s.selection(), "--user="+strconv.Itoa(os.Getuid()))...); err != nil {
		return fmt.Errorf("%w; end the jobs with '%s'", err, s.CancelCommand())
	}
	moment, stop := context.WithTimeout(context.WithoutCancel(ctx), 5*time.Second)
	defer stop()
	_ = s.Wait(moment, func(Queue) {}) // they are cancelled, however long they linger
	return nil
}
