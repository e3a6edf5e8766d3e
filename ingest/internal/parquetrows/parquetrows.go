// Package parquetrows makes a flat Parquet file look like a text.Table.
package parquetrows

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"strings"
	"time"

	"beaconry/ingest/internal/spool"
	"beaconry/internal/interrupt"
	"beaconry/internal/text"
	"beaconry/table"
)

// Detect reports that a file is Parquet.
func Detect(f *text.File) bool { return bytes.HasPrefix(f.Peek(), []byte("PAR1")) }

// Rows are the rows of a Parquet file. A column is empty unless it has been chosen, as is column -1.
type Rows struct {
	Meta    table.Meta
	Columns []text.Column

	scanner *table.Scanner
	file    *text.File
	path    string
	remove  func() error // the copy, if there is one
	chosen  []bool
	cells   [][]byte
	row     int64
	err     error
}

// Open starts to read a file that was opened from path. Parquet is read from its
// end, so a pipe or a compressed file is first copied to tempDir.
func Open(f *text.File, path, tempDir string) (*Rows, error) {
	if info, err := os.Stat(path); path != "-" && f.Compression == "" && err == nil && info.Mode().IsRegular() {
		return open(f, path)
	}
	copied, err := spool.TempFile(tempDir)
	if err != nil {
		return nil, err
	}
	forget := interrupt.Temporary(copied.Name())
	remove := func() error {
		defer forget()
		return os.Remove(copied.Name())
	}
	_, err = io.Copy(copied, f.Binary())
	if err = errors.Join(err, copied.Close()); err != nil {
		return nil, errors.Join(f.Errorf(0, "cannot make a plain copy to read: %w", err), remove())
	}
	r, err := open(f, copied.Name())
	if err != nil {
		return nil, errors.Join(err, remove())
	}
	r.remove = remove
	return r, nil
}

func open(f *text.File, path string) (r *Rows, err error) {
	r = &Rows{file: f, path: path}
	if r.scanner, err = table.Scan(path); err != nil {
		return nil, r.rename(err)
	}
	for i, c := range r.scanner.Columns {
		r.Columns = append(r.Columns, text.NewColumn(c.Name))
		if tick := r.scanner.Tick(i); tick > 0 {
			r.Columns[i].Unit = strings.TrimPrefix(tick.String(), "1")
		}
	}
	r.Meta, r.chosen, r.cells = r.scanner.Meta, make([]bool, len(r.Columns)), make([][]byte, len(r.Columns))
	return r, nil
}

func (r *Rows) rename(err error) error {
	return errors.New(strings.ReplaceAll(err.Error(), r.path, r.file.Name))
}

// Head returns a second reader of the file, with all readable columns chosen. It has to be closed too.
func (r *Rows) Head() (*Rows, error) {
	head, err := open(r.file, r.path)
	if err == nil {
		head.ChooseReadable()
	}
	return head, err
}

// Choose adds columns to those that are read. It must come before Next.
func (r *Rows) Choose(columns ...int) error {
	for _, column := range columns {
		if err := r.scanner.Choose(column); err != nil {
			return r.rename(err)
		}
		r.chosen[column] = true
	}
	return nil
}

// ChooseReadable chooses all columns but those of a type that cannot be read.
func (r *Rows) ChooseReadable() {
	for column := range r.Columns {
		_ = r.Choose(column)
	}
}

// Len returns the number of rows in the file.
func (r *Rows) Len() int64 { return r.scanner.Len() }

// Close closes the file, and removes its copy.
func (r *Rows) Close() error {
	err := r.scanner.Close()
	if r.remove != nil {
		err = errors.Join(err, r.remove())
	}
	return err
}

// Next moves to the next row. It returns false at the end and on an error.
func (r *Rows) Next() bool {
	r.row++
	r.err = r.scanner.Next()
	return r.err == nil
}

// Err returns what stopped Next, or nil at the end of a whole file.
func (r *Rows) Err() error {
	if r.err == nil || errors.Is(r.err, io.EOF) {
		return nil
	}
	return r.rename(r.err)
}

// Errorf returns an error that starts with the file's name and the row's number.
func (r *Rows) Errorf(format string, args ...any) error {
	return r.file.Errorf(0, "row %d: %w", r.row, fmt.Errorf(format, args...))
}

// Cell returns a cell as text, without padding. It is valid until Next is called.
func (r *Rows) Cell(column int) []byte {
	if column < 0 || !r.chosen[column] {
		return nil
	}
	r.cells[column] = r.scanner.AppendText(r.cells[column][:0], column)
	return text.Trim(r.cells[column])
}

// Float reads a cell as a number, which is NaN if it is missing.
func (r *Rows) Float(column int) (float64, error) {
	if column >= 0 && r.chosen[column] && r.scanner.Columns[column].Type != table.String {
		return r.scanner.Float(column), nil
	}
	cell := r.Cell(column)
	if text.IsMissing(cell) {
		return math.NaN(), nil
	}
	v, ok := text.ParseFloat(cell)
	if !ok {
		return 0, r.Errorf("%.40q in column %s is not a number", cell, r.Columns[column].Name)
	}
	return v, nil
}

// Time reads a cell as a time. A column of timestamps has a unit of its own.
func (r *Rows) Time(column int, unit time.Duration) (time.Duration, text.TimeForm, error) {
	tick := r.scanner.Tick(column)
	if tick > 0 {
		unit = tick
	}
	t, form := text.ParseTime(r.Cell(column), unit)
	if form == text.NoTime {
		return 0, form, r.Errorf("%.40q in column %s is not a time", r.Cell(column), r.Columns[column].Name)
	}
	if tick > 0 {
		form = text.Date
	}
	return t, form, nil
}
