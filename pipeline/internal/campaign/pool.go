package campaign

import (
	"cmp"
	"context"
	"io"
	"path/filepath"
	"slices"
	"sync"

	"beaconry/analysis"
	"beaconry/internal/atomicfile"
	"beaconry/pipeline/internal/plan"
	"beaconry/pipeline/internal/progress"
	"beaconry/pipeline/internal/sheet"
	"beaconry/replay"
	"beaconry/table"
)

// whole returns the runs that have all their replications. One that lacks any
// has no rows: those that happened to succeed would be a biased sample.
func (c *Campaign) whole() []*run {
	return slices.DeleteFunc(slices.Clone(c.runs), (*run).lost)
}

// writeTables pools the cached replications, run by run, into the tables of dir.
// It notes each run's warnings, and returns the tables' names.
func (c *Campaign) writeTables(ctx context.Context, dir string, runs []*run) (names []string, err error) {
	book, err := sheet.NewBook(dir)
	if err != nil {
		return nil, err
	}
	defer func() { err = cmp.Or(err, book.Close()) }()
	if err := c.pool(ctx, book, runs); err != nil {
		return nil, err
	}
	sheets, err := book.Sheets(func(i int) []analysis.Label { return runs[i].Labels() })
	if err != nil {
		return nil, err
	}
	err = c.inParallel(ctx, len(sheets), func(ctx context.Context, i int) error { return c.writeSheet(ctx, dir, sheets[i], runs) })
	for _, s := range sheets {
		names = append(names, s.Name)
	}
	return names, err
}

// quietTasks is the size of campaign up to which pooling is too quick to need a meter.
const quietTasks = 2000

func (c *Campaign) pool(ctx context.Context, book *sheet.Book, runs []*run) error {
	log := c.Log
	if c.total() <= quietTasks {
		log = io.Discard
	}
	meter := progress.Start(log, "pool", len(runs))
	defer meter.Close()
	of := make(map[*plan.Run]*run, len(runs))
	for _, r := range runs {
		of[r.Run] = r
	}
	return c.inParallel(ctx, len(runs), func(ctx context.Context, i int) error {
		r, ages := runs[i], scratch.Get().(*[]float64)
		defer scratch.Put(ages)
		pooled := c.pooledWithRefits(r, ages, func(result *replay.Result) { r.warnings = appendNew(r.warnings, result.Warnings...) })
		pooled.EachReplication, pooled.BaselineName = r.Experiment.EachReplication, r.Experiment.Baseline
		if baseline := of[r.Baseline]; baseline != nil {
			pooled.Baseline = c.pooledWithRefits(baseline, ages, func(*replay.Result) {})
		}
		tables, err := analysis.Tables(ctx, []*analysis.Run{pooled})
		for _, t := range tables {
			r.warnings, err = appendNew(r.warnings, t.Meta.Warnings...), cmp.Or(err, book.Add(i, t))
		}
		meter.Add(1)
		return err
	})
}

// scratch holds memory for the histograms of one replication. The analysis adds them up and does not keep them.
var scratch = sync.Pool{New: func() any { return new([]float64) }}

func (c *Campaign) pooledWithRefits(r *run, ages *[]float64, see func(*replay.Result)) *analysis.Run {
	pooled := c.pooled(r, r.work, ages, see)
	for _, w := range r.refits {
		pooled.Refits = append(pooled.Refits, c.pooled(r, w, ages, see))
	}
	return pooled
}

// pooled returns one work of a run for the analysis. Each replication passes by see on its way.
func (c *Campaign) pooled(r *run, w *work, ages *[]float64, see func(*replay.Result)) *analysis.Run {
	return &analysis.Run{Replications: r.replications, Tallies: func(replication int) ([]*table.Tally, error) {
		result, err := c.replication(w, replication, ages)
		see(&result)
		return result.Tallies, err
	}}
}

func tablePath(dir, name string) string { return filepath.Join(dir, "tables", name+".parquet") }

func (c *Campaign) writeSheet(ctx context.Context, dir string, s *sheet.Sheet, runs []*run) error {
	var own []*run
	for i := range s.Runs {
		own = append(own, runs[i])
	}
	meta := c.metaOf(own)
	meta.Name = s.Name
	return atomicfile.Write(tablePath(dir, s.Name), func(out io.Writer) error {
		w, err := table.NewWriter(out, meta, s.Columns)
		if err != nil {
			return err
		}
		if err := s.Rows(ctx, w.Add); err != nil {
			return err
		}
		return w.Close()
	})
}
