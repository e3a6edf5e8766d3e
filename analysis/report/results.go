package report

import (
	"fmt"
	"math"
	"slices"

	"beaconry/table"
)

// results is a results folder, with the rows that the report needs sorted to their runs.
type results struct {
	dir         string
	manifest    *table.Manifest
	experiments []*experiment
	byName      map[string]*experiment
	swept       map[string]bool  // the columns that any experiment sweeps
	towns       map[string]*town // by trace
}

type experiment struct {
	table.ManifestExperiment
	runs  []*run
	byKey map[string]*run
	// The swept columns: conditions pose the question, and choices compete to answer it.
	conditions, choices []string
}

type run struct {
	trace  string
	values map[string]any // of the swept columns; every number is a float64
	rows   map[string][]row
}

// posesQuestion lists the protocols' parameters that describe the scenario, not the protocol.
var posesQuestion = []string{"trace", "channel", "equipment", "gps_error_m", "zone", "zone_length_m",
	"origin", "origin_x_m", "origin_y_m", "target", "target_x_m", "target_y_m", "jam_speed_mps", "free_speed_mps"}

func newResults(dir string, m *table.Manifest) *results {
	isCondition := map[string]bool{}
	for _, column := range posesQuestion {
		isCondition[column] = true
	}
	for _, part := range slices.Concat(m.Traces, m.Channels) {
		for column := range part.Values {
			isCondition[column] = true
		}
	}
	r := &results{dir: dir, manifest: m, byName: map[string]*experiment{}, swept: map[string]bool{}, towns: map[string]*town{}}
	for _, listed := range m.Experiments {
		e := &experiment{ManifestExperiment: listed, byKey: map[string]*run{}}
		for _, column := range e.Swept {
			if r.swept[column] = true; isCondition[column] {
				e.conditions = append(e.conditions, column)
			} else {
				e.choices = append(e.choices, column)
			}
		}
		for _, listed := range e.Runs {
			one := &run{trace: listed.Trace, values: listed.Values, rows: map[string][]row{}}
			e.runs, e.byKey[one.key(e.Swept)] = append(e.runs, one), one
		}
		r.experiments, r.byName[e.Name] = append(r.experiments, e), e
	}
	return r
}

func (r *run) key(columns []string) string {
	var key []byte
	for _, column := range columns {
		key = fmt.Appendf(key, "%#v,", r.values[column])
	}
	return string(key)
}

// ideal reports whether the run is a bound that no real beacon could reach.
func (r *run) ideal() bool { return r.values["strategy"] == "full" }

// A row is a row of a table, read by the names of its columns.
type row struct {
	columns map[string]int
	cells   []any
}

func indexOf(columns []table.Column) map[string]int {
	index := make(map[string]int, len(columns))
	for i, c := range columns {
		index[c.Name] = i
	}
	return index
}

// cell returns nil for a column that the table lacks, and any number as a float64.
func (r row) cell(column string) any {
	i, ok := r.columns[column]
	if !ok {
		return nil
	}
	if whole, ok := r.cells[i].(int64); ok {
		return float64(whole)
	}
	return r.cells[i]
}

func (r row) number(column string) float64 {
	if v, ok := r.cell(column).(float64); ok {
		return v
	}
	return math.NaN()
}

func (r row) text(column string) string {
	s, _ := r.cell(column).(string)
	return s
}

// An estimate is a figure with its 95% interval. What is unknown is NaN.
type estimate struct{ value, low, high float64 }

func (r row) estimate(column string) estimate {
	return estimate{r.number(column), r.number(column + "_lo"), r.number(column + "_hi")}
}

func (e estimate) known() bool   { return !math.IsNaN(e.value) }
func (e estimate) bounded() bool { return !math.IsNaN(e.low + e.high) }

// summary returns the run's row in a table that has one for each run.
func (r *run) summary(name string) row {
	if rows := r.rows[name]; len(rows) > 0 {
		return rows[0]
	}
	return row{}
}

// A group is the runs that agree in some columns.
type group struct {
	name string
	runs []*run
}

// groupBy keeps the order in which the runs come.
func groupBy(runs []*run, columns []string) []group {
	var groups []group
	at := map[string]int{}
	for _, r := range runs {
		key := r.key(columns)
		if _, ok := at[key]; !ok {
			at[key], groups = len(groups), append(groups, group{name: r.label(columns)})
		}
		groups[at[key]].runs = append(groups[at[key]].runs, r)
	}
	return groups
}
