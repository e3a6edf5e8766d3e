// Package pipeline runs a pipeline file: it ingests traces and logs, fits
// channels, replays every combination of settings, and writes the tables.
// Finished work is kept in the results folder and is never done twice.
package pipeline

import (
	"cmp"
	"context"
	"io"
	"runtime"

	"beaconry/internal/fault"
	"beaconry/pipeline/internal/campaign"
	"beaconry/pipeline/internal/plan"
	"beaconry/pipeline/internal/reference"
)

// A Pipeline is a checked pipeline file, with the content that its inputs had when it was loaded.
type Pipeline struct{ plan *plan.Plan }

// Options say where and how a pipeline runs. No table depends on them.
type Options struct {
	Dir      string `key:"out" doc:"the results folder"`
	Jobs     int    `key:"jobs" min:"1" doc:"how many tasks run at a time on this machine (default: one for each core)"`
	Executor string `key:"executor" oneof:"local|slurm" doc:"where the tasks run"`
	NoReport bool   `key:"no_report" doc:"write no report and no figures"`

	Output io.Writer // for results; nil discards them
	Log    io.Writer // for progress and warnings; nil discards them
}

// DefaultOptions returns the options that apply when none is given.
func DefaultOptions() Options { return Options{Dir: "out", Executor: "local"} }

// Load reads and checks a pipeline file. An error names the file and the line.
func Load(ctx context.Context, path string) (*Pipeline, error) {
	p, err := plan.Read(ctx, path, &catalog)
	if err != nil {
		return nil, err
	}
	return &Pipeline{p}, nil
}

func (p *Pipeline) campaign(o *Options) (*campaign.Campaign, error) {
	if o.Dir == "" {
		return nil, fault.Usage("name a results folder")
	}
	o.Output, o.Log = cmp.Or(o.Output, io.Discard), cmp.Or(o.Log, io.Discard)
	if o.Jobs < 1 {
		o.Jobs = runtime.GOMAXPROCS(0)
	}
	return campaign.New(p.plan, campaign.Options{Dir: o.Dir, Jobs: o.Jobs, OnSlurm: o.Executor == "slurm", NoReport: o.NoReport, Log: o.Log})
}

// Run does the tasks that are missing, writes the results and prints the main
// tables. If some tasks fail, it writes the results of the others and returns an error.
func (p *Pipeline) Run(ctx context.Context, o Options) error {
	c, err := p.campaign(&o)
	if err != nil {
		return err
	}
	return c.Run(ctx, o.Output)
}

// Check prints the work that the pipeline implies, and does none of it.
func (p *Pipeline) Check(ctx context.Context, o Options) error {
	c, err := p.campaign(&o)
	if err != nil {
		return err
	}
	return c.Check(ctx, o.Output)
}

// Status prints which tasks the results folder holds and which are missing. It changes nothing.
func (p *Pipeline) Status(ctx context.Context, o Options) error {
	c, err := p.campaign(&o)
	if err != nil {
		return err
	}
	return c.Status(ctx, o.Output)
}

// Clean removes the cached work that the pipeline has no use for, or all of it. The results stay.
func (p *Pipeline) Clean(ctx context.Context, o Options, all bool) error {
	c, err := p.campaign(&o)
	if err != nil {
		return err
	}
	return c.Clean(ctx, all, o.Output)
}

// Work does one job of what Run has submitted to Slurm. The job starts a copy of
// the submitting program with the arguments `worker DIR JOB`, which cmd.Main passes on to here.
func Work(ctx context.Context, dir string, job int) error {
	return campaign.Work(ctx, dir, job, &catalog)
}

// Schema returns the JSON Schema of a pipeline file.
func Schema() ([]byte, error) { return reference.Schema(&catalog) }
