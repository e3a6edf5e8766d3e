package tabular

import (
	"bytes"
	"context"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"beaconry/ingest/internal/source"
	"beaconry/internal/text"
)

// rows is what text.Table and Parquet have in common. Column -1 is empty.
type rows interface {
	Next() bool
	Err() error
	Errorf(format string, args ...any) error
	Cell(column int) []byte
	Float(column int) (float64, error)
	Time(column int, unit time.Duration) (time.Duration, text.TimeForm, error)
}

// A recorder turns the row at hand into a record.
type recorder interface {
	record(now time.Duration) error
	// blank reports that the row holds only a time, as that of an empty step does.
	blank() bool
	finish()
}

// A reader does what all tables need: it selects rows and reads their times.
type reader struct {
	rows
	in       *source.Input
	recorder recorder
	isCut    func() bool

	time     field
	date     int
	timeCell []byte
	now      time.Duration

	where   []condition
	run     int
	runName string
	runCell []byte
}

type condition struct {
	column int
	value  []byte
}

func newReader(h *header, table rows) (*reader, error) {
	in, p := h.in, h.preset
	if err := checkSettings(in.Settings); err != nil {
		return nil, err
	}
	in.Stepwise, in.Reference = p.facts.Stepwise, p.facts.Reference
	r := &reader{rows: table, in: in, isCut: func() bool { return false },
		time: h.field("time", unit{scale: 1}), date: h.find("date", p.names["date"]), run: h.find("", p.run)}
	if r.time.index < 0 && r.date >= 0 {
		r.time.index, r.date = r.date, -1
	}
	h.require("time", r.time.index)
	for _, name := range slices.Sorted(maps.Keys(in.Where)) {
		r.where = append(r.where, condition{h.named(name), []byte(strings.TrimSpace(in.Where[name]))})
	}
	if r.run >= 0 {
		r.runName = h.columns[r.run].Name
	}
	if p.sumo {
		r.recorder = newSUMORecorder(h, table)
	} else {
		r.recorder = newCommonRecorder(h, table)
	}
	return r, h.err
}

func (r *reader) read(ctx context.Context) error {
	defer r.recorder.finish()
	for n := 0; r.Next(); n++ {
		if n%4096 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		if err := r.row(); err != nil {
			return err
		}
	}
	return r.Err()
}

func (r *reader) row() error {
	if r.isCut() {
		return r.Errorf("%w inside this row", text.ErrCut)
	}
	if r.recorder.blank() {
		return nil
	}
	for _, c := range r.where {
		if !bytes.EqualFold(r.Cell(c.column), c.value) {
			r.in.Drop("not selected by --where")
			return nil
		}
	}
	if cell := r.Cell(r.run); len(r.runCell) == 0 {
		r.runCell = append(r.runCell, cell...)
	} else if !bytes.Equal(cell, r.runCell) {
		return r.Errorf("%s changes from %q to %q, so several recordings share the file; choose one with --where %[1]s=%[2]s", r.runName, r.runCell, cell)
	}
	if err := r.readTime(); err != nil {
		return err
	}
	return r.recorder.record(r.now)
}

// sheetEpoch is 1970 in the days by which spreadsheets count.
const sheetEpoch = 25569 * 24 * time.Hour

// unixScale returns the seconds in one unit of a time: that under which it is a Unix time from 1990 to 2100, or else 1.
func unixScale(cell []byte) float64 {
	v, _ := text.ParseFloat(cell)
	for _, scale := range []float64{1e-3, 1e-6, 1e-9} {
		if v*scale > 6.3e8 && v*scale < 4.1e9 {
			return scale
		}
	}
	return 1
}

func (r *reader) readTime() error {
	cell := r.Cell(r.time.index)
	if len(cell) > 0 && bytes.Equal(cell, r.timeCell) && r.date < 0 {
		return nil
	}
	if r.timeCell == nil && !r.time.stated {
		r.time.scale = unixScale(cell)
	}
	now, form, err := r.Time(r.time.index, time.Duration(math.Round(r.time.scale*1e9)))
	switch v, _ := text.ParseFloat(cell); {
	case err != nil && v > 1e9 && !math.IsInf(v, 0):
		return r.Errorf("the time %s is too large for its unit; give that, as in --units time=ms", cell)
	case err != nil:
		return err
	case form == text.Clock && r.date >= 0:
		if now, form = text.ParseTime(slices.Concat(r.Cell(r.date), []byte{' '}, cell), time.Second); form != text.Date {
			return r.Errorf("the date %q is not of the form 2024-01-31; rewrite it, or do without it by --columns date=", r.Cell(r.date))
		}
	case form == text.Clock && !r.in.SUMO && now >= 0:
		r.in.ClockHours |= 1 << min(now/time.Hour, 24)
	case form == text.Plain && r.time.scale == 86400 && now > sheetEpoch:
		now -= sheetEpoch
	case form == text.Plain && !r.time.stated:
		r.in.UnsureTime = true
	}
	r.now, r.timeCell = now, append(r.timeCell[:0], cell...)
	return nil
}

// numbers reads cells as numbers, and keeps the first error.
type numbers struct {
	rows
	err error
}

func (n *numbers) float(column int) float64 {
	v, err := n.Float(column)
	if n.err == nil {
		n.err = err
	}
	return v
}

// locate adds the file and the row to an error that lacks them.
func (n *numbers) locate(err error) error {
	if err == nil {
		return nil
	}
	return n.Errorf("%w", err)
}
