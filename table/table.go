// Package table holds the stored schemas, through which the stages meet.
// It is the only code that touches Parquet or Arrow.
package table

import "slices"

// Type is the type of a column.
type Type uint8

// The cells of these columns are string, int64, float64 and bool.
const (
	String Type = iota
	Int
	Float
	Bool
)

// A Column is a name and a type. Any cell may be null.
type Column struct {
	Name string
	Type Type
}

// A Table is a flat table that fits in memory. Meta.Name is its name.
type Table struct {
	Meta    Meta
	Columns []Column
	Rows    [][]any // nil is null
}

// New returns a table without rows.
func New(name string, columns ...Column) *Table {
	return &Table{Meta: Meta{Name: name}, Columns: columns}
}

// Add appends a row. It stores an int as int64, and NaN and the infinities as null.
func (t *Table) Add(cells ...any) {
	row := make([]any, len(cells))
	for i, c := range cells {
		row[i] = normal(c)
	}
	t.Rows = append(t.Rows, row)
}

func normal(cell any) any {
	switch v := cell.(type) {
	case int:
		return int64(v)
	case float64:
		if v-v != 0 {
			return nil
		}
	}
	return cell
}

// Index returns the position of a column, or -1.
func (t *Table) Index(name string) int {
	return slices.IndexFunc(t.Columns, func(c Column) bool { return c.Name == name })
}
