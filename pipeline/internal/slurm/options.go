package slurm

import (
	"context"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"time"

	"beaconry/internal/param"
)

// Options are what a pipeline file says under `slurm`. What is not given is left to the cluster.
type Options struct {
	Partition string         `key:"partition" doc:"the partition to submit to"`
	Account   string         `key:"account" doc:"the account to charge"`
	Time      *time.Duration `key:"time" above:"0" doc:"the time limit of one job, rounded up to minutes"`
	Memory    *float64       `key:"memory" unit:"B" min:"1MiB" doc:"the memory of one job"`
	Options   []string       `key:"options" doc:"further options of sbatch, such as --qos=long"`
	Pack      time.Duration  `key:"pack" min:"0" doc:"short tasks share a job until it is expected to take this long"`
	MaxJobs   int            `key:"max_jobs" min:"1" doc:"the most jobs that one stage is spread over"`
	Retries   int            `key:"retries" min:"0" doc:"how often lost tasks are submitted again, if that gets none of them done"`
}

// DefaultOptions returns the settings that apply when none is given.
func DefaultOptions() Options { return Options{Pack: time.Minute, MaxJobs: 500, Retries: 3} }

// ours are the options by which jobs are ordered and found again.
var ours = []string{"--array", "--chdir", "--clusters", "--dependency", "--job-name", "--output", "--test-only", "--wait", "--wrap"}

// Check refuses options that would make jobs go astray.
func (o *Options) Check() error {
	for _, option := range o.Options {
		name, _, _ := strings.Cut(option, "=")
		if !strings.HasPrefix(name, "--") || strings.Contains(name, " ") {
			return param.Errorf("options", "%q is not of the form --name or --name=value", option)
		}
		if slices.Contains(ours, name) {
			return param.Errorf("options", "%s would keep Beaconry from following its jobs; remove it", name)
		}
	}
	return nil
}

var clusterName = regexp.MustCompile(`(?m)^ClusterName\s*=\s*(\S+)`)

// CheckCluster refuses an option that sends the jobs to another cluster than the one whose queue and limits we see.
func (o *Options) CheckCluster(ctx context.Context) error {
	for _, option := range o.Options {
		if name, ok := strings.CutPrefix(option, "--cluster="); ok {
			if own := clusterName.FindStringSubmatch(configuration(ctx)); own == nil || own[1] != name {
				return fmt.Errorf("%s would keep Beaconry from following its jobs; remove it, and choose one cluster with the environment variable SLURM_CLUSTERS", option)
			}
		}
	}
	return nil
}

// flags returns the settings as options of sbatch.
func (o *Options) flags() []string {
	flags := slices.Clone(o.Options)
	if o.Partition != "" {
		flags = append(flags, "--partition="+o.Partition)
	}
	if o.Account != "" {
		flags = append(flags, "--account="+o.Account)
	}
	if o.Time != nil {
		flags = append(flags, fmt.Sprintf("--time=%.0f", math.Ceil(o.Time.Minutes())))
	}
	if o.Memory != nil {
		flags = append(flags, fmt.Sprintf("--mem=%.0fM", math.Ceil(*o.Memory/(1<<20))))
	}
	return flags
}
