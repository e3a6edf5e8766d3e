package tabular

import (
	"bytes"
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"
	"time"

	"beaconry/ingest/internal/columns"
	"beaconry/ingest/internal/source"
	"beaconry/internal/text"
)

// A recorder turns the row at hand into a record.
type recorder interface {
	record(now time.Duration) error
	// blank reports that the row holds only a time, as that of an empty step does.
	blank() bool
	finish()
}

// A reader does what all tables need: it selects rows and reads their times.
type reader struct {
	columns.Rows
	in       *source.Input
	recorder recorder
	isCut    func() bool

	clock   clock
	periods periods

	where   []condition
	run     int
	runName string
	runCell []byte
}

const notSelected = "not selected by --where"

type condition struct {
	column int
	value  []byte
}

func newReader(h *header, table columns.Rows) (*reader, error) {
	in, p := h.in, h.preset
	if err := checkSettings(in.Settings); err != nil {
		return nil, err
	}
	in.Stepwise, in.Reference = p.stepwise, p.reference
	r := &reader{Rows: table, in: in, isCut: func() bool { return false }, clock: newClock(h), run: h.column(p.run), periods: newPeriods(h)}
	for _, name := range slices.Sorted(maps.Keys(in.Where)) {
		if name != "period" || r.periods.frame < 0 {
			r.where = append(r.where, condition{h.named(name), []byte(strings.TrimSpace(in.Where[name]))})
		}
	}
	if r.run >= 0 {
		r.runName = h.Columns[r.run].Name
	}
	if p.sumo {
		r.recorder = newSUMORecorder(h, table)
	} else {
		r.recorder = newCommonRecorder(h, table, &r.clock)
	}
	return r, h.conclude()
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
	return cmp.Or(r.periods.check(r.in), r.Err())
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
			r.in.Drop(notSelected)
			return nil
		}
	}
	if cell := r.Cell(r.run); len(r.runCell) == 0 {
		r.runCell = append(r.runCell, cell...)
	} else if !bytes.Equal(cell, r.runCell) {
		return r.Errorf("%s changes from %q to %q, so several recordings share the file; choose one with --where %[1]s=%[2]s", r.runName, r.runCell, cell)
	}
	if err := r.clock.read(r.Rows, r.in); err != nil {
		return err
	}
	if r.periods.frame >= 0 {
		if frame, err := r.Float(r.periods.frame); err == nil && !r.periods.admits(r.clock.now, frame) {
			r.in.Drop(notSelected)
			return nil
		}
	}
	return r.recorder.record(r.clock.now)
}

// numbers reads cells as numbers, and keeps the first error.
type numbers struct {
	columns.Rows
	err error
}

func (n *numbers) float(column int) float64 {
	v, err := n.Float(column)
	if n.err == nil {
		n.err = err
	}
	return v
}

func (n *numbers) value(f field) float64 { return n.float(f.index)*f.Scale + f.Offset }

// locate adds the file and the row to an error that lacks them.
func (n *numbers) locate(err error) error {
	if err == nil {
		return nil
	}
	return n.Errorf("%w", err)
}
