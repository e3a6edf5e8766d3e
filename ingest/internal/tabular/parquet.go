package tabular

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"strings"
	"time"

	"beaconry/ingest/internal/source"
	"beaconry/ingest/internal/spool"
	"beaconry/internal/interrupt"
	"beaconry/internal/text"
	"beaconry/table"
)

// Parquet is a trace that SUMO, Beaconry or a user wrote, with the columns of any preset.
var Parquet = source.Format{
	Name:   "parquet",
	Detect: func(in *source.Input) bool { return bytes.HasPrefix(in.File.Peek(), []byte("PAR1")) },
	Read:   readParquet,
	Takes:  []string{"columns", "units", "where", "vehicle_types"},
}

func readParquet(ctx context.Context, in *source.Input) (err error) {
	path := in.Path
	if info, statErr := os.Stat(path); path == "-" || in.File.Compression != "" || statErr != nil || !info.Mode().IsRegular() {
		copied, err := spool.TempFile(in.TempDir) // Parquet is read from its end
		if err != nil {
			return err
		}
		path = copied.Name()
		defer interrupt.Temporary(path)()
		defer func() { _ = os.Remove(path) }()
		_, err = io.Copy(copied, in.File.Binary())
		if err = errors.Join(err, copied.Close()); err != nil {
			return in.File.Errorf(0, "cannot make a plain copy to read: %w", err)
		}
	}
	rename := func(err error) error { return errors.New(strings.ReplaceAll(err.Error(), path, in.File.Name)) }
	scanner, err := table.Scan(path)
	if err != nil {
		return rename(err)
	}
	defer func() { err = errors.Join(err, scanner.Close()) }()
	p := &parquetRows{Scanner: scanner, file: in.File, rename: rename, cells: make([][]byte, len(scanner.Columns))}
	h := p.header(in)
	r, err := newReader(h, p)
	if err != nil {
		return err
	}
	for _, column := range h.used {
		if err := scanner.Choose(column); err != nil {
			return rename(err)
		}
	}
	return r.read(ctx)
}

// parquetRows makes a Parquet file look like a text.Table.
type parquetRows struct {
	*table.Scanner
	file   *text.File
	rename func(error) error
	cells  [][]byte
	row    int64
	err    error
}

func (p *parquetRows) header(in *source.Input) *header {
	h := &header{in: in, preset: commonPreset}
	for _, c := range p.Columns {
		h.columns = append(h.columns, text.NewColumn(c.Name))
	}
	switch {
	case sumoPreset.marks(h.has) && len(in.Columns)+len(in.Units) == 0:
		h.preset, in.Variant = sumoPreset, "SUMO's columns"
	case ngsimPreset.marks(h.has):
		h.preset, in.Variant = ngsimPreset, "NGSIM's columns"
	case p.Meta.Kind == table.KindTrace:
		var detail table.TraceDetail
		in.Stored, in.Variant = &p.Meta, "already ingested"
		// Another program may have filtered the rows and kept the description.
		in.Tracked = json.Unmarshal(p.Meta.Detail, &detail) == nil && detail.Rows == p.Len()
	}
	return h
}

func (p *parquetRows) Next() bool {
	p.row++
	p.err = p.Scanner.Next()
	return p.err == nil
}

func (p *parquetRows) Err() error {
	if errors.Is(p.err, io.EOF) {
		return nil
	}
	return p.rename(p.err)
}

func (p *parquetRows) Errorf(format string, args ...any) error {
	return p.file.Errorf(0, "row %d: %w", p.row, fmt.Errorf(format, args...))
}

func (p *parquetRows) Cell(column int) []byte {
	if column < 0 {
		return nil
	}
	p.cells[column] = p.AppendText(p.cells[column][:0], column)
	return p.cells[column]
}

func (p *parquetRows) Float(column int) (float64, error) {
	switch {
	case column < 0:
		return math.NaN(), nil
	case p.Columns[column].Type != table.String:
		return p.Scanner.Float(column), nil
	case text.IsMissing(p.Cell(column)):
		return math.NaN(), nil
	}
	v, ok := text.ParseFloat(p.cells[column])
	if !ok {
		return 0, p.Errorf("%.40q in column %s is not a number", p.cells[column], p.Columns[column].Name)
	}
	return v, nil
}

func (p *parquetRows) Time(column int, unit time.Duration) (time.Duration, text.TimeForm, error) {
	tick := p.Tick(column)
	if tick > 0 {
		unit = tick
	}
	t, form := text.ParseTime(p.Cell(column), unit)
	if form == text.NoTime {
		return 0, form, p.Errorf("%.40q in column %s is not a time", p.cells[column], p.Columns[column].Name)
	}
	if tick > 0 {
		form = text.Date
	}
	return t, form, nil
}
