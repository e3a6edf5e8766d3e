package campaign

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"beaconry/analysis/report"
	"beaconry/pipeline/internal/folder"
	"beaconry/pipeline/internal/plan"
	"beaconry/table"
)

// publish replaces the results. If only the report fails, the rest is published without it.
func (c *Campaign) publish(ctx context.Context) (folder.Memo, error) {
	var memo folder.Memo
	var reportErr error
	err := c.folder.Publish(ctx, c.plan.Files.Paths(), func(dir string) (folder.Memo, error) {
		manifest, err := c.writeResults(ctx, dir)
		if err != nil {
			return memo, err
		}
		memo = folder.Memo{Warnings: manifest.Warnings, Tasks: c.finished(), Report: !c.NoReport}
		if c.reportFits() {
			memo.Summary, reportErr = report.Summary(ctx, dir)
		}
		if memo.Report && reportErr == nil {
			reportErr = report.Write(ctx, dir)
		}
		if isFull(reportErr) {
			return memo, reportErr
		}
		if reportErr == nil && manifest.Failures == nil {
			memo.Stamp = c.stamp()
		}
		return memo, ctx.Err()
	})
	if err != nil {
		return folder.Memo{}, err
	}
	if reportErr != nil {
		memo.Report = false
		return memo, fmt.Errorf("the tables are written, but the report is not: %w", reportErr)
	}
	return memo, nil
}

func (c *Campaign) writeResults(ctx context.Context, dir string) (*table.Manifest, error) {
	sources := slices.DeleteFunc(slices.Clone(c.sources), func(s *source) bool { return slices.ContainsFunc(s.works, (*work).lost) })
	for _, s := range sources {
		if err := c.describe(s); err != nil {
			return nil, err
		}
	}
	runs := c.whole()
	if err := c.export(dir, sources, runs); err != nil {
		return nil, err
	}
	fitted, err := c.fitTables(sources)
	if err != nil {
		return nil, err
	}
	names, err := c.writeTables(ctx, dir, runs)
	for _, t := range fitted {
		err = cmp.Or(err, t.Write(tablePath(dir, t.Meta.Name)))
		names = append(names, t.Meta.Name)
	}
	if err != nil {
		return nil, err
	}
	manifest := c.manifest(sources, runs)
	manifest.Tables = append(manifest.Tables, slices.Sorted(slices.Values(names))...)
	return manifest, manifest.Write(dir)
}

// exports says where the files of entries go in the results folder.
var exports = []struct{ file, dir string }{{traceFile, "traces"}, {logFile, "logs"}, {modelFile, "models"}, {beaconFile, "logs"}}

// A namedWork is a work under one of the names that ask for it.
type namedWork struct {
	*work
	name string
}

// export copies the ingested traces and logs, the models and the runs' own logs out of the cache.
func (c *Campaign) export(dir string, sources []*source, runs []*run) (err error) {
	names, copied := folder.Names{}, map[namedWork]string{}
	place := func(w *work, title string) string {
		for _, e := range exports {
			from := c.cache.Path(w.key, e.file)
			if _, missing := os.Stat(from); missing == nil {
				name := names.Take(e.dir, title, e.file[strings.Index(e.file, "."):])
				err = cmp.Or(err, folder.Copy(from, filepath.Join(dir, name)))
				return name
			}
		}
		return ""
	}
	for _, s := range sources {
		for _, w := range s.works {
			id := namedWork{w, s.Name}
			if copied[id] == "" {
				copied[id] = place(w, plan.Describe(s.Name, s.Labels()))
			}
			s.files = append(s.files, copied[id])
		}
	}
	for _, r := range runs {
		if r.log != nil && r.log.made {
			r.logFile = place(r.log, r.String())
		}
	}
	return err
}
