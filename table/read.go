package table

import (
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/parquet-go/parquet-go"
)

// A Reader streams the rows of any flat Parquet file.
type Reader struct {
	Meta    Meta
	Columns []Column

	path    string
	file    *os.File
	parquet *parquet.File
	rows    parquet.Rows
	batch   []parquet.Row
	pending []parquet.Row
}

// Open opens a Parquet file. It refuses one of a newer format version.
func Open(path string) (*Reader, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	r := &Reader{path: path, file: file}
	if err := r.open(); err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return r, nil
}

func (r *Reader) open() (err error) {
	defer r.guard(&err)
	info, err := r.file.Stat()
	if err != nil {
		return err
	}
	r.parquet, err = parquet.OpenFile(r.file, info.Size(), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	if err != nil {
		return r.damaged(err)
	}
	if text, ok := r.parquet.Lookup(metaKey); ok {
		if r.Meta, err = decodeMeta(text); err != nil {
			return fmt.Errorf("%s: %w", r.path, err)
		}
	}
	for _, f := range r.parquet.Schema().Fields() {
		if !f.Leaf() || f.Repeated() {
			return fmt.Errorf("%s: column %s is nested; only flat tables can be read", r.path, f.Name())
		}
		t := String
		switch f.Type().Kind() {
		case parquet.Boolean:
			t = Bool
		case parquet.Int32, parquet.Int64:
			t = Int
		case parquet.Float, parquet.Double:
			t = Float
		}
		r.Columns = append(r.Columns, Column{f.Name(), t})
	}
	return nil
}

func (r *Reader) damaged(cause any) error {
	return fmt.Errorf("%s: not a whole Parquet file (%v); make it again from its source", r.path, cause)
}

// guard, when deferred, turns a panic of the decoder on a damaged file into an error.
func (r *Reader) guard(err *error) {
	if p := recover(); p != nil {
		*err = r.damaged(p)
	}
}

// Len returns the number of rows in the file.
func (r *Reader) Len() int64 { return r.parquet.NumRows() }

// Next returns the next row, or io.EOF.
func (r *Reader) Next() (cells []any, err error) {
	defer r.guard(&err)
	if r.rows == nil {
		r.rows, r.batch = parquet.MultiRowGroup(r.parquet.RowGroups()...).Rows(), make([]parquet.Row, 256)
	}
	if len(r.pending) == 0 {
		n, err := r.rows.ReadRows(r.batch)
		if err != nil && !errors.Is(err, io.EOF) {
			return nil, r.damaged(err)
		}
		if n == 0 {
			return nil, io.EOF
		}
		r.pending = r.batch[:n]
	}
	cells = make([]any, len(r.Columns))
	for _, v := range r.pending[0] {
		cells[v.Column()] = cellOf(v)
	}
	r.pending = r.pending[1:]
	return cells, nil
}

func cellOf(v parquet.Value) any {
	if v.IsNull() {
		return nil
	}
	switch v.Kind() {
	case parquet.Boolean:
		return v.Boolean()
	case parquet.Int32:
		return int64(v.Int32())
	case parquet.Int64:
		return v.Int64()
	case parquet.Float:
		return float64(v.Float())
	case parquet.Double:
		return v.Double()
	}
	return v.String()
}

// Close closes the file.
func (r *Reader) Close() error { return r.file.Close() }

// Read loads a whole Parquet file.
func Read(path string) (*Table, error) {
	r, err := Open(path)
	if err != nil {
		return nil, err
	}
	t := &Table{Meta: r.Meta, Columns: r.Columns}
	for {
		row, err := r.Next()
		if errors.Is(err, io.EOF) {
			return t, r.Close()
		}
		if err != nil {
			return nil, errors.Join(err, r.Close())
		}
		t.Rows = append(t.Rows, row)
	}
}
