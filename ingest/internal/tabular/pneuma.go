package tabular

import (
	"bytes"
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"beaconry/ingest/internal/source"
	"beaconry/internal/text"
)

// PNEUMA has one line for each vehicle. The header's columns from the latitude on repeat along the line, once for each time.
var PNEUMA = source.Format{Name: pneumaPreset.name, Detect: detectPNEUMA, Read: readPNEUMA, Takes: tableOptions}

func splitCells(line []byte) [][]byte {
	cells := bytes.Split(bytes.TrimRight(line, "; \t"), []byte{';'})
	for i, cell := range cells {
		cells[i] = bytes.TrimSpace(cell)
	}
	return cells
}

// pneumaHeader returns the columns, and the first of those that repeat or -1.
func pneumaHeader(line []byte) (all []text.Column, repeated int) {
	for _, name := range splitCells(line) {
		all = append(all, text.NewColumn(string(name)))
	}
	if !slices.ContainsFunc(all[len(all)-1:], usualRoles["time"].Fits) {
		return all, -1
	}
	return all, slices.IndexFunc(all, usualRoles["lat"].Fits)
}

func detectPNEUMA(in *source.Input) bool {
	lines := bytes.Split(in.File.Head(), []byte{'\n'})
	all, repeated := pneumaHeader(lines[0])
	return repeated > 0 && slices.ContainsFunc(lines[1:], func(line []byte) bool { return len(splitCells(line)) >= 2*len(all)-repeated })
}

func readPNEUMA(ctx context.Context, in *source.Input) error {
	w := &wideRows{lines: in.LongLines(), repeated: -1}
	if w.lines.Next() {
		w.columns, w.repeated = pneumaHeader(w.lines.Bytes())
	}
	if err := w.lines.Err(); err != nil {
		return err
	}
	if w.repeated <= 0 {
		return in.File.Errorf(1, "the header is not like pNEUMA's, track_id; type; lat; lon; speed; time; leave out --format to have the format detected")
	}
	r, err := newReader(newHeader(in, pneumaPreset, w.columns), w)
	if err != nil {
		return err
	}
	if err = r.read(ctx); errors.Is(err, text.ErrCut) {
		in.Cut(err, false, 0)
		return nil
	}
	return err
}

// wideRows gives a row for each repeat of a line's columns.
type wideRows struct {
	lines    *source.LongLines
	columns  []text.Column
	repeated int      // the first column that repeats
	cells    [][]byte // of the row
	rest     []byte   // of the line
	err      error
}

func (w *wideRows) Next() bool {
	lastTime := 0 // its length, in the row before on this line
	if len(w.rest) > 0 {
		lastTime = len(w.cells[len(w.cells)-1])
	}
	w.cells = w.cells[:min(len(w.cells), w.repeated)]
	for len(w.rest) == 0 {
		if !w.lines.Next() {
			return false
		}
		w.cells, w.rest = w.cells[:0], bytes.TrimRight(w.lines.Bytes(), "; \t")
	}
	for len(w.cells) < len(w.columns) && len(w.rest) > 0 {
		var cell []byte
		cell, w.rest, _ = bytes.Cut(w.rest, []byte{';'})
		w.cells = append(w.cells, bytes.TrimSpace(cell))
	}
	switch short := len(w.cells) < len(w.columns); {
	case w.lines.Unterminated && len(w.rest) == 0 && (short || len(w.cells[len(w.cells)-1]) < lastTime):
		w.err = w.Errorf("%w inside this line", text.ErrCut)
	case short:
		w.err = w.Errorf("the line ends before column %s, so a cell is missing; mend or remove it", w.columns[len(w.cells)].Name)
	}
	return w.err == nil
}

func (w *wideRows) Err() error {
	if w.err != nil {
		return w.err
	}
	return w.lines.Err()
}

func (w *wideRows) Errorf(format string, args ...any) error { return w.lines.Errorf(format, args...) }

func (w *wideRows) Cell(column int) []byte {
	if column < 0 {
		return nil
	}
	return w.cells[column]
}

func (w *wideRows) Float(column int) (float64, error) {
	if text.IsMissing(w.Cell(column)) {
		return math.NaN(), nil
	}
	v, ok := text.ParseFloat(w.cells[column])
	if !ok {
		return 0, w.notA("number", column)
	}
	return v, nil
}

func (w *wideRows) Time(column int, unit time.Duration) (time.Duration, text.TimeForm, error) {
	t, form := text.ParseTime(w.cells[column], unit)
	if form == text.NoTime {
		return 0, form, w.notA("time", column)
	}
	return t, form, nil
}

func (w *wideRows) notA(kind string, column int) error {
	return w.Errorf("%.40q in column %s is not a %s; mend or remove the line", w.cells[column], w.columns[column].Name, kind)
}
