// Package summary cuts the main tables of a run down to what fits on a screen.
package summary

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"beaconry/table"
)

// MaxRows is how many rows of one table and experiment are printed.
const MaxRows = 32

const maxFigures = 4

// An Excerpt is a table with the rows of each experiment's first MaxRows runs.
type Excerpt struct {
	*table.Table
	Total map[string]int // the rows that each experiment has in the whole table
}

// A view is the part of a table that is printed.
type view struct {
	table         string
	keys, figures []string // without figures, the first few that have intervals
}

var (
	fitView = view{"fit_summary", []string{"channel", "variant", "class"}, []string{
		"measured_delivery_ratio", "model_delivery_ratio", "measured_blackout_fraction", "model_blackout_fraction"}}
	// Any table named *_summary follows these, unless it is minor.
	views = []view{
		{"awareness_by_hop", []string{"hop"}, []string{"mean_age_s", "blackout_fraction", "never_heard_fraction", "few_outages"}},
		{"fcw_reliability", []string{"leader"}, []string{"reliability", "timely_fraction", "too_late_fraction"}},
		{"outage_durations", []string{"duration_s"}, []string{"exceeded_fraction"}},
		{"junction_warning", []string{"lead_time_s"}, []string{"aware_fraction", "either_aware_fraction"}},
		{"channel_load", nil, nil},
	}
	minor = []string{fitView.table, "awareness_summary", "forwarding_summary"}
)

// Shows reports whether a table of runs is printed.
func Shows(name string) bool {
	return hasView(name) || strings.HasSuffix(name, "_summary") && !slices.Contains(minor, name)
}

func hasView(name string) bool {
	return slices.ContainsFunc(views, func(v view) bool { return v.table == name })
}

// Of returns the text that a run prints.
func Of(excerpts []Excerpt, manifest *table.Manifest) (string, error) {
	var b strings.Builder
	byName, all := map[string]*Excerpt{}, slices.Clone(views)
	for _, t := range excerpts {
		if byName[t.Meta.Name] = &t; Shows(t.Meta.Name) && !hasView(t.Meta.Name) {
			all = append(all, view{table: t.Meta.Name})
		}
	}
	if t := byName["fit_errors"]; t != nil {
		for _, row := range t.Rows[:min(len(t.Rows), MaxRows)] {
			name := fmt.Sprint("channel ", row[0])
			if at := t.Index("variant"); at >= 0 && row[at] != nil {
				name += fmt.Sprintf(" (%s)", row[at])
			}
			fmt.Fprintf(&b, "%s\n%s\n\n", heading(name, t.Meta.Synthetic), strings.ReplaceAll(fmt.Sprint(row[t.Index("verdict")]), ". ", ".\n"))
		}
	}
	if t := byName[fitView.table]; t != nil {
		if err := write(&b, heading(t.Meta.Name, t.Meta.Synthetic), t.Table, t.Rows, len(t.Rows), fitView.keys, fitView.figures); err != nil {
			return "", err
		}
	}
	for _, e := range manifest.Experiments {
		for _, v := range all {
			if t := byName[v.table]; t != nil {
				if err := v.write(&b, t.Table, t.Total[e.Name], e); err != nil {
					return "", err
				}
			}
		}
	}
	return b.String(), nil
}

func heading(text string, synthetic bool) string {
	if quoted := strconv.Quote(text); strings.ContainsFunc(text, func(r rune) bool { return !strconv.IsGraphic(r) }) {
		text = quoted
	}
	if synthetic {
		text += " (from synthetic data)"
	}
	return text
}

func (v view) write(b *strings.Builder, t *table.Table, total int, e table.ManifestExperiment) error {
	var rows [][]any
	for _, row := range t.Rows {
		if row[0] == e.Name {
			rows = append(rows, row)
		}
	}
	if total == 0 {
		return nil
	}
	labels := slices.Concat(e.Swept, v.keys)
	if v.table == "outage_durations" {
		rows = slices.DeleteFunc(rows, func(row []any) bool { return !slices.Contains([]any{0.5, 1.0, 2.0}, row[t.Index(v.keys[0])]) })
	} else if v.keys != nil && total > MaxRows {
		rows = thin(rows, t.Index(v.keys[0]))
	}
	if v.figures == nil {
		labels, v.figures = guess(t, rows, labels)
	}
	title := heading(e.Name+": "+v.table, e.Synthetic)
	if e.Runs[0].Replications == 1 {
		title += ", without intervals, which need two replications"
	}
	return write(b, title, t, rows, total, labels, v.figures)
}

// thin keeps the rows whose whole-numbered key is 1, 2, 4, 8 and so on, as far as there is room.
func thin(rows [][]any, key int) [][]any {
	var kept [][]any
	for limit := int64(1); limit < 1<<16; limit *= 2 {
		more := slices.DeleteFunc(slices.Clone(rows), func(row []any) bool {
			k, _ := row[key].(int64)
			return k > limit || k&(k-1) != 0
		})
		if len(more) > MaxRows && len(kept) > 0 {
			break
		}
		kept = more
	}
	return kept
}

// guess takes the first figures of a table, and adds to the labels any column before them that varies.
func guess(t *table.Table, rows [][]any, known []string) (labels, figures []string) {
	for i, c := range t.Columns {
		switch {
		case t.Index(c.Name+"_lo") >= 0 && len(figures) < maxFigures && !isNull(rows, i):
			figures = append(figures, c.Name)
		case figures == nil && !slices.Contains(known, c.Name) && varies(rows, i):
			labels = append(labels, c.Name)
		}
	}
	return append(known, labels...), figures
}

func isNull(rows [][]any, column int) bool {
	return !slices.ContainsFunc(rows, func(row []any) bool { return row[column] != nil })
}

// varies reports whether a column has two values other than null.
func varies(rows [][]any, column int) bool {
	var first any
	return slices.ContainsFunc(rows, func(row []any) bool {
		first = cmp.Or(first, row[column])
		return row[column] != nil && row[column] != first
	})
}

// write prints the first rows under the labels that are not null, and the figures with their intervals.
func write(b *strings.Builder, title string, t *table.Table, rows [][]any, total int, labels, figures []string) error {
	rows = rows[:min(len(rows), MaxRows)]
	names := slices.DeleteFunc(slices.Clone(labels), func(name string) bool { return t.Index(name) < 0 || isNull(rows, t.Index(name)) })
	for _, f := range figures {
		names = append(names, f, f+"_lo", f+"_hi")
	}
	shown := &table.Table{Rows: make([][]any, len(rows))}
	for _, name := range names {
		if at := t.Index(name); at >= 0 {
			shown.Columns = append(shown.Columns, t.Columns[at])
			for i, row := range rows {
				shown.Rows[i] = append(shown.Rows[i], row[at])
			}
		}
	}
	if len(rows) < total {
		title += fmt.Sprintf(", %d of %d rows", len(rows), total)
	}
	fmt.Fprintln(b, title)
	err := shown.Render(b, "table")
	fmt.Fprintln(b)
	return err
}
