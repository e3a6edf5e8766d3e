// Package slurm submits job arrays with sbatch and follows them with squeue.
//
// All jobs of a submission bear one name that no other has. They are found and
// cancelled by that name, so none goes astray if the submitter dies before it
// could note their ids.
package slurm

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// ErrAbsent is wrapped by the error for a machine without Slurm's commands.
var ErrAbsent = errors.New("Slurm's commands are not on the PATH") //nolint:staticcheck // a proper name

// steering matches the variables by which a user's shell would hide jobs from us or make sbatch block.
var steering = regexp.MustCompile(`^(SQUEUE_|SCANCEL_|SBATCH_WAIT=|SBATCH_ARRAY_INX=|SBATCH_CLUSTERS=|SLURM_ARRAY_)`)

func call(ctx context.Context, name string, args ...string) (string, error) {
	var stderr bytes.Buffer
	c := exec.CommandContext(ctx, name, args...)
	c.Env, c.Stderr = slices.DeleteFunc(os.Environ(), steering.MatchString), &stderr
	out, err := c.Output()
	switch {
	case err == nil:
		return string(out), nil
	case ctx.Err() != nil:
		return "", ctx.Err()
	case errors.Is(err, exec.ErrNotFound):
		return "", fmt.Errorf("cannot run %s: %w; run this on the cluster's login node, or use --executor local", name, ErrAbsent)
	}
	return "", fmt.Errorf("%s failed: %s", name, cmp.Or(strings.ReplaceAll(strings.TrimSpace(stderr.String()), "\n", "; "), err.Error()))
}

func configuration(ctx context.Context) string {
	config, _ := call(ctx, "scontrol", "show", "config") // if the cluster is out of reach, sbatch says so
	return config
}

var arrayLimits = regexp.MustCompile(`(?:MaxArraySize\s*=\s*|max_array_tasks=)(\d+)`)

// arrayLimit reads the most jobs of one array from the output of `scontrol show config`. With 0, arrays are off.
func arrayLimit(config string) int {
	const slurmDefault = 1001
	var limits []int
	for _, m := range arrayLimits.FindAllStringSubmatch(config, -1) {
		if n, err := strconv.Atoi(m[1]); err == nil {
			limits = append(limits, n)
		}
	}
	if limits == nil {
		return slurmDefault
	}
	return slices.Min(limits)
}

// script is the same for all jobs. Paths reach it as arguments, so none is ever read as shell code.
const script = `#!/bin/sh
# Arguments: the program, the submission's folder, and the number of this array's first job.
exec "$1" worker "$2" "$(($3 + ${SLURM_ARRAY_TASK_ID:-0}))"
`

// A Submission is a folder, given by an absolute path on the shared file system. Its name is the jobs' name.
type Submission struct{ Dir string }

// Name returns the name of the jobs.
func (s Submission) Name() string { return filepath.Base(s.Dir) }

// Submit queues so many jobs for each stage, to start when the stage before has
// ended. Jobs are numbered through from 0, and each runs `program worker DIR NUMBER`.
func (s Submission) Submit(ctx context.Context, program string, jobs []int, o Options) error {
	if err := os.WriteFile(filepath.Join(s.Dir, "job.sh"), []byte(script), 0o666); err != nil {
		return err
	}
	limit, first := arrayLimit(configuration(ctx)), 0
	var before []string
	for _, count := range jobs {
		var ids []string
		for end := first + count; first < end; {
			size := min(end-first, limit)
			id, err := s.submitArray(ctx, program, first, size, before, o)
			if err != nil {
				return err
			}
			ids, first = append(ids, id), first+max(size, 1)
		}
		if ids != nil {
			before = ids
		}
	}
	return nil
}

// submitArray queues an array, or a plain job if the size is 0.
func (s Submission) submitArray(ctx context.Context, program string, first, size int, after []string, o Options) (id string, err error) {
	if ctx.Err() != nil {
		return "", ctx.Err()
	}
	index, args := "0", append(o.flags(), "--parsable", "--job-name="+s.Name(), "--chdir=/")
	if size > 0 {
		index, args = "%a", append(args, fmt.Sprintf("--array=0-%d", size-1))
	}
	output := filepath.Join(strings.ReplaceAll(s.Dir, "%", "%%"), fmt.Sprintf("%d+%s.log", first, index))
	if strings.Contains(s.Dir, `\`) { // Slurm would drop it from the path
		output = os.DevNull
	}
	if args = append(args, "--output="+output); after != nil {
		args = append(args, "--dependency=afterany:"+strings.Join(after, ":"))
	}
	// A submission that is cut short could queue jobs after we have cancelled them.
	out, err := call(context.WithoutCancel(ctx), "sbatch", append(args, filepath.Join(s.Dir, "job.sh"), program, s.Dir, strconv.Itoa(first))...)
	if err != nil {
		return "", err
	}
	m := jobID.FindStringSubmatch(out)
	if m == nil {
		return "", fmt.Errorf("sbatch gave no job id, but %q", out)
	}
	if m[2] != "" {
		err = os.WriteFile(filepath.Join(s.Dir, clusterFile), []byte(m[2]), 0o666)
	}
	return m[1], err
}

var jobID = regexp.MustCompile(`(?m)^(\d+)(?:;(.*))?$`)

// clusterFile holds the cluster that sbatch has named, if any.
const clusterFile = "cluster"

// selection returns the options by which squeue and scancel find the jobs.
func (s Submission) selection() []string {
	options := []string{"--name=" + s.Name()}
	if cluster, err := os.ReadFile(filepath.Join(s.Dir, clusterFile)); err == nil {
		options = append(options, "--clusters="+string(cluster))
	}
	return options
}

// CancelCommand returns the command by which a user ends the jobs.
func (s Submission) CancelCommand() string { return "scancel " + strings.Join(s.selection(), " ") }

// LastWords returns the last line that Slurm or a job wrote to the job's log, or "".
func (s Submission) LastWords(job int) string {
	for first := job; first >= 0; first-- {
		if data, err := os.ReadFile(filepath.Join(s.Dir, fmt.Sprintf("%d+%d.log", first, job-first))); err == nil {
			lines := strings.Split(strings.TrimSpace(string(data)), "\n")
			if i := slices.IndexFunc(lines, func(l string) bool { return strings.HasPrefix(l, "slurmstepd") }); i >= 0 {
				return lines[i] // it gives the cause, such as the time limit
			}
			return lines[len(lines)-1]
		}
	}
	return ""
}
