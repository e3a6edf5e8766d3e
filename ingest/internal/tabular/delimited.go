package tabular

import (
	"bytes"
	"context"
	"errors"
	"slices"
	"strings"

	"beaconry/ingest/internal/columns"
	"beaconry/ingest/internal/source"
	"beaconry/internal/text"
)

// tableOptions are the keys of the options that tables heed.
var tableOptions = []string{"columns", "units", "where", "point_order"}

func (p *preset) format() source.Format {
	takes := tableOptions
	if p.sumo {
		takes = []string{"where", "vehicle_types"}
	}
	return source.Format{Name: p.name, Detect: p.detect, Read: p.readText, Takes: takes, Joins: !p.stepwise && !p.sumo}
}

// heeds reports that the preset can do as the user says. SUMO's columns and units are fixed.
func (p *preset) heeds(s source.Settings) bool { return !p.sumo || len(s.Columns)+len(s.Units) == 0 }

// table looks at a file's head, and reports whether its first row is that of the preset without a header.
func (p *preset) table(f *text.File, s source.Settings) (t *text.Table, bare bool, err error) {
	layout := text.Layout{Known: p.known(s), Ragged: !p.sumo}
	if t, err = f.Table(layout); err != nil || t.Header > 0 || p.bare == nil {
		return t, false, err
	}
	lines := bytes.Split(f.Head(), []byte{'\n'})
	bare = len(t.Preamble) < len(lines) && p.bare.Match(bytes.TrimSpace(lines[len(t.Preamble)]))
	layout.Order = strings.Fields(p.order)
	t, err = f.Table(layout)
	return t, bare, err
}

func (p *preset) detect(in *source.Input) bool {
	if !p.heeds(in.Settings) || in.File.Foreign() != nil {
		return false
	}
	t, bare, err := p.table(in.File, in.Settings)
	if err != nil || len(t.Columns) < 2 {
		return false
	}
	if t.Header == 0 && p.bare != nil {
		return bare
	}
	return p.marks(newHeader(in, p, t.Columns))
}

func (p *preset) readText(ctx context.Context, in *source.Input) error {
	t, _, err := p.table(in.File, in.Settings)
	if err != nil {
		return err
	}
	applyLegend(t.Columns, t.Preamble)
	h := newHeader(in, p, t.Columns)
	if head, _, err := p.table(in.File.HeadCopy(), in.Settings); err == nil && !p.sumo && len(head.Columns) == len(t.Columns) {
		if h.Cells = columns.Sample(head, len(t.Columns)); len(h.cells(0)) == 0 && head.Err() == nil && len(in.File.Peek()) < text.HeadSize {
			return in.File.Errorf(0, "no vehicle positions to keep: the table has no rows; export the trace again")
		}
	}
	if t.Header == 0 && p.bare == nil && len(in.Columns) == 0 {
		nameByContent(t.Columns, h.Cells)
	}
	r, err := newReader(h, t)
	if err != nil {
		return err
	}
	t.Need(slices.Max(append(h.needed, 0)), h.needed)
	r.isCut = cutInLastCell(t, p.sumo)
	if err = r.read(ctx); errors.Is(err, text.ErrCut) {
		cell, whole := t.CutCell(r.clock.index)
		sameStep := bytes.Equal(r.clock.cell, cell) || !whole && bytes.HasPrefix(r.clock.cell, cell)
		in.Cut(err, sameStep && !in.Unsorted(), r.clock.now)
		return nil
	}
	return err
}

// nameByContent names the columns of a table without a header if they are a date, a point and so an id, as in the taxi traces of Rome.
func nameByContent(all []text.Column, cells []columns.Cells) {
	names := make([]string, len(cells))
	for i, c := range cells {
		switch names[i] = "id"; {
		case c.Mostly(isWKT):
			names[i] = "point"
		case c.Mostly(isDate):
			names[i] = "time"
		}
	}
	if slices.Equal(slices.Sorted(slices.Values(names)), []string{"id", "point", "time"}) {
		for i, name := range names {
			all[i] = text.NewColumn(name)
		}
	}
}

// cutInLastCell returns a test of whether the row is the last and ends inside its
// last number. That can be told only from a writer with a fixed number of decimals.
func cutInLastCell(t *text.Table, fixedDecimals bool) func() bool {
	usual := 0
	return func() bool {
		cell := t.Cell(len(t.Columns) - 1)
		if !fixedDecimals || len(cell) == 0 {
			return false
		}
		before := usual
		usual = 0
		if point := bytes.IndexByte(cell, '.'); point >= 0 {
			usual = len(cell) - point - 1
		}
		return t.Unterminated() && usual < before
	}
}
