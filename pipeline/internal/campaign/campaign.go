// Package campaign turns a plan into tasks, has the missing ones done here or
// by Slurm, and gathers what the cache then holds into a results folder.
package campaign

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strconv"
	"sync"

	"beaconry/pipeline/internal/cache"
	"beaconry/pipeline/internal/digest"
	"beaconry/pipeline/internal/folder"
	"beaconry/pipeline/internal/node"
	"beaconry/pipeline/internal/plan"
)

// Options say where and how a campaign runs.
type Options struct {
	Dir      string
	Jobs     int // how many tasks run at a time in this process
	OnSlurm  bool
	NoReport bool
	Log      io.Writer // for progress and warnings
}

// A Campaign is a plan with its results folder.
type Campaign struct {
	Options
	plan    *plan.Plan
	program string
	folder  *folder.Folder
	cache   *cache.Cache

	sources  []*source
	sourceOf map[*plan.Part]*source
	runs     []*run
	works    []*work // each after those that it needs
	workOf   map[digest.Key]*work

	mu sync.Mutex // guards the failures of works while tasks are under way
}

// A stage needs only the results of earlier ones.
type stage int

const (
	ingestStage stage = iota
	fitStage
	replayStage
	stages
)

func (s stage) String() string { return [stages]string{"ingest", "fit", "replay"}[s] }

// A work is what one key stands for: an entry of files, or the replications of a run.
// Whatever asks for the same key shares it.
type work struct {
	key   digest.Key
	name  fmt.Stringer
	place node.Place
	stage stage
	needs []*work
	bytes float64 // of its input files, unpacked

	make func(ctx context.Context, dir string) error // nil for replications
	made bool

	run          *run // nil for an entry
	replications int  // that are wanted, each once for each shard
	refit        int  // of the channel, from 1; 0 for the fit itself
	open         bool // `until` may ask for more

	failure  error
	failedAt int // the replication
}

type text string

func (t text) String() string { return string(t) }

// A run is a plan's run with what it needs.
type run struct {
	*plan.Run
	trace, channel *source
	work           *work
	refits         []*work
	log            *work // nil without write_log
	replications   int
	settled        bool // `until` asks for no more
	warnings       []string
	logFile        string // in the results folder
}

// New prepares a campaign, and touches nothing.
func New(p *plan.Plan, o Options) (*Campaign, error) {
	program, err := digest.Program()
	if err != nil {
		return nil, fmt.Errorf("cannot identify this program, by which its results are kept: %w", err)
	}
	c := &Campaign{Options: o, plan: p, program: program, cache: cache.New(filepath.Join(o.Dir, "cache")),
		sourceOf: map[*plan.Part]*source{}, workOf: map[digest.Key]*work{}}
	c.folder = &folder.Folder{Dir: o.Dir, Warn: func(w string) { c.warn(w) }}
	for _, part := range p.Traces {
		c.source("trace", part)
	}
	for _, part := range p.Channels {
		c.source("channel", part)
	}
	for _, e := range p.Experiments {
		common := digest.Of(program, strconv.FormatInt(p.Seed, 10), e.Warmup.String(), strconv.Itoa(e.Shards), p.MeasureKey(e).String())
		for _, r := range e.Runs {
			c.addRun(r, common)
		}
	}
	return c, nil
}

func (c *Campaign) addRun(planned *plan.Run, common digest.Key) {
	r := &run{Run: planned, trace: c.source("trace", planned.Trace), channel: c.source("channel", planned.Channel)}
	key := digest.Of(string(common[:]), string(r.Trace.Key[:]), string(r.Channel.Key[:]), string(r.Protocol.Key[:]))
	if works := r.channel.works; works != nil { // settings such as `own` go by the logs' names
		key = digest.Of(key.String(), works[0].key.String())
	}
	needs := slices.Concat(r.trace.works, r.channel.works)
	r.work = c.add(&work{key: key, name: planned, place: r.Experiment.Place, stage: replayStage, needs: needs, run: r})
	c.addRefits(r)
	r.want(firstReplications(r.Experiment))
	r.work.open = r.work.open || r.Experiment.Until != nil
	if r.Experiment.WriteLog {
		r.log = c.add(&work{key: digest.Of("log", key.String()), name: text("log of " + r.String()), place: r.Experiment.Place, stage: replayStage, needs: needs,
			make: func(ctx context.Context, dir string) error { return c.writeLog(ctx, r, dir) }})
	}
	c.runs = append(c.runs, r)
}

func (r *run) want(replications int) {
	r.replications = replications
	for _, w := range append([]*work{r.work}, r.refits...) {
		w.replications = max(replications*r.shards(), w.replications)
	}
}

// add returns the work with w's key, which is w if there was none.
func (c *Campaign) add(w *work) *work {
	if c.workOf[w.key] == nil {
		c.workOf[w.key], c.works = w, append(c.works, w)
	}
	return c.workOf[w.key]
}

func (c *Campaign) warn(warnings ...string) {
	for _, w := range warnings {
		fmt.Fprintln(c.Log, "warning:", w)
	}
}

// count returns a number with its noun.
func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}
