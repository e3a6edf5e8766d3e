// Package simtest runs replications for tests and looks figures up in their tables.
package simtest

import (
	"fmt"
	"math"
	"testing"

	"beaconry/analysis"
	"beaconry/replay"
	"beaconry/table"
)

// Results holds the tables of one run.
type Results struct {
	t        testing.TB
	Tables   map[string]*table.Table
	Warnings []string // of the last replication
}

// Run plays replications with seed 1. A Measure without a Bin means the default one.
func Run(t testing.TB, s replay.Setup, replications int) *Results {
	t.Helper()
	if s.Measure.Bin == 0 {
		s.Measure = replay.DefaultMeasure()
	}
	r := &Results{t: t, Tables: map[string]*table.Table{}}
	tables, err := analysis.Tables(t.Context(), []*analysis.Run{{Replications: replications,
		Tallies: func(replication int) ([]*table.Tally, error) {
			result, err := replay.Run(t.Context(), s, replay.Seed{Seed: 1, Replication: replication})
			r.Warnings = result.Warnings
			return result.Tallies, err
		}}})
	if err != nil {
		t.Fatal(err)
	}
	for _, tb := range tables {
		r.Tables[tb.Meta.Name] = tb
	}
	return r
}

// Row returns the row of a table that starts with the keys given, or nil.
func (r *Results) Row(name string, keys ...any) []any {
	r.t.Helper()
	if r.Tables[name] == nil {
		r.t.Fatalf("no table %s", name)
	}
	for _, row := range r.Tables[name].Rows {
		if fmt.Sprintln(row[:len(keys)]...) == fmt.Sprintln(keys...) {
			return row
		}
	}
	return nil
}

// Get returns a figure from the Row with the keys given, and NaN for null.
func (r *Results) Get(name, column string, keys ...any) float64 {
	r.t.Helper()
	row, i := r.Row(name, keys...), r.Tables[name].Index(column)
	if row == nil || i < 0 {
		r.t.Fatalf("%s has no %s at %v", name, column, keys)
	}
	if v, ok := row[i].(float64); ok {
		return v
	}
	return math.NaN()
}

// Want fails the test unless a figure is within a tolerance of a value.
func (r *Results) Want(name, column string, want, tolerance float64, keys ...any) {
	r.t.Helper()
	if got := r.Get(name, column, keys...); !(math.Abs(got-want) <= tolerance) {
		r.t.Errorf("%s: %s at %v = %.6g, want %.6g ± %.2g", name, column, keys, got, want, tolerance)
	}
}
