package tabular

import (
	"bytes"
	"context"
	"errors"
	"strings"

	"beaconry/ingest/internal/source"
	"beaconry/ingest/internal/xmlscan"
	"beaconry/internal/text"
)

func (p *preset) format(name string) source.Format {
	takes := []string{"columns", "units", "where"}
	if p.sumo {
		takes = []string{"where", "vehicle_types"}
	}
	return source.Format{Name: name, Detect: p.detect, Read: p.readText, Takes: takes}
}

// table looks at the file's head, and reports whether its first row is that of the preset without a header.
func (p *preset) table(in *source.Input) (t *text.Table, bare bool, err error) {
	layout := text.Layout{Known: func(key string) bool { return p.known(in.Settings, key) }}
	if t, err = in.File.Table(layout); err != nil || t.Header > 0 || p.bare == nil {
		return t, false, err
	}
	lines := bytes.Split(in.File.Head(), []byte{'\n'})
	bare = len(t.Preamble) < len(lines) && p.bare.Match(bytes.TrimSpace(lines[len(t.Preamble)]))
	layout.Order = strings.Fields(p.order)
	t, err = in.File.Table(layout)
	return t, bare, err
}

func (p *preset) detect(in *source.Input) bool {
	if head := in.File.Head(); xmlscan.Root(head) != "" || bytes.Count(head, []byte{0}) > len(head)/20 {
		return false
	}
	t, bare, err := p.table(in)
	if err != nil || len(t.Columns) < 2 || p.sumo && len(in.Columns)+len(in.Units) > 0 {
		return false
	}
	if t.Header == 0 && p.bare != nil {
		return bare
	}
	return p.marks((&header{columns: t.Columns}).has)
}

func (p *preset) readText(ctx context.Context, in *source.Input) error {
	t, _, err := p.table(in)
	if err != nil {
		return err
	}
	applyLegend(t.Columns, t.Preamble)
	r, err := newReader(&header{in: in, preset: p, columns: t.Columns}, t)
	if err != nil {
		return err
	}
	r.isCut = cutInLastCell(t, p.sumo)
	if err = r.read(ctx); errors.Is(err, text.ErrCut) {
		cell, whole := t.CutCell(r.time.index)
		sameStep := bytes.Equal(r.timeCell, cell) || !whole && bytes.HasPrefix(r.timeCell, cell)
		in.Cut(err, sameStep && !in.Unsorted(), r.now)
		return nil
	}
	return err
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
