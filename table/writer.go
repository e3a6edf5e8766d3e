package table

import (
	"fmt"
	"io"

	"github.com/parquet-go/parquet-go"
)

// A Writer holds writerBatch rows as values and writerGroup rows as pages.
const (
	writerBatch = 1 << 7
	writerGroup = 1 << 16
)

// A Writer writes a table that need not fit in memory.
type Writer struct {
	name    string
	columns []Column
	w       *parquet.GenericWriter[any]
	values  [][]parquet.Value
	above   []any // the last row
	rows    int
}

// NewWriter starts a table. Meta.Name is its name.
func NewWriter(out io.Writer, meta Meta, columns []Column) (*Writer, error) {
	schema, err := schemaOf(columns)
	if err != nil {
		return nil, fmt.Errorf("table %s: %w", meta.Name, err)
	}
	text, err := meta.encode(KindTable)
	if err != nil {
		return nil, err
	}
	return &Writer{name: meta.Name, columns: columns, values: make([][]parquet.Value, len(columns)), above: make([]any, len(columns)),
		w: parquet.NewGenericWriter[any](out, schema, parquet.Compression(&parquet.Snappy), parquet.KeyValueMetadata(metaKey, text))}, nil
}

// Add appends a row, with cells as in Table.Rows. It does not keep the slice.
func (w *Writer) Add(row []any) error {
	if len(row) != len(w.columns) {
		return fmt.Errorf("table %s: a row has %d cells for %d columns", w.name, len(row), len(w.columns))
	}
	for i, cell := range row {
		values := w.values[i]
		if text, isText := cell.(string); isText && len(values) > 0 && w.above[i] == text {
			w.values[i] = append(values, values[len(values)-1]) // saves a copy of the text
			continue
		}
		v, ok := valueOf(cell, w.columns[i].Type)
		if !ok {
			return fmt.Errorf("table %s: column %s cannot hold a %T", w.name, w.columns[i].Name, cell)
		}
		defined := 1
		if cell == nil {
			defined = 0
		}
		w.values[i], w.above[i] = append(values, v.Level(0, defined, i)), cell
	}
	if w.rows++; w.rows%writerBatch != 0 {
		return nil
	}
	return w.flush()
}

func (w *Writer) flush() error {
	for i, c := range w.w.ColumnWriters() {
		if _, err := c.WriteRowValues(w.values[i]); err != nil {
			return err
		}
		w.values[i] = w.values[i][:0]
	}
	if w.rows%writerGroup != 0 {
		return nil
	}
	return w.w.Flush()
}

// Close ends the table.
func (w *Writer) Close() error {
	if w.rows%writerBatch != 0 {
		if err := w.flush(); err != nil {
			return err
		}
	}
	return w.w.Close()
}
