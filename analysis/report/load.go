package report

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"beaconry/table"
)

func columnsOf(measures []measure) (columns []string) {
	for _, m := range measures {
		columns = append(columns, m.column)
	}
	return columns
}

// loadSummaries reads the tables that have one row for each run, and the comparisons of the figures that rank.
func (r *results) loadSummaries(ctx context.Context) error {
	all, ranks := slices.Clone(listings), map[[2]string]bool{}
	for _, f := range families {
		all = append(all, listing{f.summary, slices.Concat(f.plotted, f.listed)})
		ranks[[2]string{f.summary, f.first.column}], ranks[[2]string{f.summary, f.second.column}] = true, true
	}
	for _, l := range all {
		if err := r.load(ctx, l.table, columnsOf(l.measures), func(*run, row) bool { return true }); err != nil {
			return err
		}
	}
	return r.load(ctx, "comparison", []string{"table", "figure", "baseline_value", "difference", "ratio"},
		func(_ *run, c row) bool { return ranks[[2]string{c.text("table"), c.text("figure")}] })
}

// loadCurves reads the longer tables, for the runs that get a curve.
func (r *results) loadCurves(ctx context.Context) error {
	drawn := map[*run]bool{}
	for _, e := range r.experiments[:min(len(r.experiments), mostPlotted)] {
		for _, s := range e.studies() {
			a := s.arrange("", mostSeries)
			for _, g := range a.series {
				for _, one := range g.runs {
					drawn[one] = a.facetOf[one] > 0
				}
			}
		}
	}
	keep := func(one *run, _ row) bool { return drawn[one] }
	for _, f := range families {
		for _, c := range f.curves {
			keys := []string{c.x, strings.Replace(c.x, "from_", "to_", 1), neverHeard.column}
			if err := r.load(ctx, c.table, slices.Concat(keys, c.parts, columnsOf(c.measures)), keep); err != nil {
				return err
			}
		}
	}
	return errors.Join(r.load(ctx, snapshotTable, snapshotColumns, keep), r.loadPlaces(ctx))
}

// loadPlaces reads the tables of the maps and the playbacks.
func (r *results) loadPlaces(ctx context.Context) error {
	drawn := map[*run]bool{}
	for _, e := range r.experiments[:min(len(r.experiments), mostPlotted)] {
		for _, one := range e.runs[:min(len(e.runs), mostMaps)] {
			drawn[one] = true
		}
	}
	keep := func(one *run, _ row) bool { return drawn[one] }
	for _, l := range layers {
		if err := r.load(ctx, l.table, []string{"x_m", "y_m", "leader", l.column, meanAge.column, "timely_fraction", "pair_time_s"}, keep); err != nil {
			return err
		}
	}
	return r.load(ctx, playbackTable, playbackColumns, keep)
}

func (r *results) has(name string) bool { return slices.Contains(r.manifest.Tables, name) }

func (r *results) path(name string) string { return filepath.Join(r.dir, "tables", name+".parquet") }

// load streams some columns of a table, if there is one, with their intervals, and
// gives each run those of its rows that keep accepts.
func (r *results) load(ctx context.Context, name string, wanted []string, keep func(*run, row) bool) (err error) {
	if !r.has(name) {
		return nil
	}
	reader, err := table.Open(r.path(name))
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, reader.Close()) }()
	needed := func(column string) bool {
		return column == "experiment" || r.swept[column] || slices.Contains(wanted, strings.TrimSuffix(strings.TrimSuffix(column, "_lo"), "_hi"))
	}
	columns, labels := indexOf(reader.Columns), []int{}
	for column, i := range columns {
		if column == "experiment" || r.swept[column] {
			labels = append(labels, i)
		}
	}
	var previous []any
	var owner *run
	return reader.Select(needed, func(cells []any) error {
		if owner == nil || slices.ContainsFunc(labels, func(i int) bool { return cells[i] != previous[i] }) {
			if previous, owner = slices.Clone(cells), r.runOf(row{columns, cells}); owner == nil {
				return fmt.Errorf("%s has rows of a run that the manifest lacks; run the pipeline again", r.path(name))
			}
			if err := ctx.Err(); err != nil {
				return err
			}
		}
		if keep(owner, row{columns, cells}) {
			owner.rows[name] = append(owner.rows[name], row{columns, slices.Clone(cells)})
		}
		return nil
	})
}

func (r *results) runOf(labelled row) *run {
	e := r.byName[labelled.text("experiment")]
	if e == nil {
		return nil
	}
	probe := run{values: map[string]any{}}
	for _, column := range e.Swept {
		probe.values[column] = labelled.cell(column)
	}
	return e.byKey[probe.key(e.Swept)]
}
