// Package sheet joins the tables of single runs into tables of all runs. Which
// columns those have is known only at the end, so the rows wait in a file.
package sheet

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"sync"

	"beaconry/analysis"
	"beaconry/pipeline/internal/wire"
	"beaconry/table"
)

// A Book gathers sheets. Several goroutines may add to it, and afterwards read it.
type Book struct {
	spool *os.File

	mu     sync.Mutex
	size   int64
	sheets map[string]*Sheet
}

// A Sheet is the table of one name.
type Sheet struct {
	Name    string
	Columns []table.Column // the labels, then the keys, then the figures

	spool   *os.File
	layouts [][]table.Column
	blocks  []block
	labels  func(run int) []analysis.Label
	places  map[string]int // of the labels
}

// A block is the rows of one run.
type block struct {
	run, rows, layout int
	offset, size      int64
}

// NewBook starts a book whose rows wait in dir.
func NewBook(dir string) (*Book, error) {
	spool, err := os.CreateTemp(dir, "rows")
	return &Book{spool: spool, sheets: map[string]*Sheet{}}, err
}

// Close removes the rows.
func (b *Book) Close() error { return cmp.Or(b.spool.Close(), os.Remove(b.spool.Name())) }

// Add adds a table of the run with a number. The table has no labels.
func (b *Book) Add(run int, t *table.Table) error {
	e := make(wire.Encoder, 0, 9*len(t.Rows)*len(t.Columns))
	for _, row := range t.Rows {
		if err := e.Cells(row); err != nil {
			return err
		}
	}
	_, err := b.spool.WriteAt(e, b.reserve(run, t, int64(len(e))))
	return err
}

func (b *Book) reserve(run int, t *table.Table, size int64) (offset int64) {
	b.mu.Lock()
	defer b.mu.Unlock()
	s := b.sheets[t.Meta.Name]
	if s == nil {
		s = &Sheet{Name: t.Meta.Name, spool: b.spool}
		b.sheets[s.Name] = s
	}
	layout := slices.IndexFunc(s.layouts, func(columns []table.Column) bool { return slices.Equal(columns, t.Columns) })
	if layout < 0 {
		layout, s.layouts = len(s.layouts), append(s.layouts, t.Columns)
	}
	s.blocks = append(s.blocks, block{run, len(t.Rows), layout, b.size, size})
	b.size += size
	return b.size - size
}

// Sheets ends the adding, and returns the sheets by name. Their rows are in the
// order of the runs' numbers, and start with the labels of their runs.
func (b *Book) Sheets(labels func(run int) []analysis.Label) ([]*Sheet, error) {
	sheets := slices.SortedFunc(maps.Values(b.sheets), func(x, y *Sheet) int { return strings.Compare(x.Name, y.Name) })
	for _, s := range sheets {
		s.labels = labels
		slices.SortFunc(s.blocks, func(x, y block) int { return x.run - y.run })
		if err := s.layOut(); err != nil {
			return nil, err
		}
	}
	return sheets, nil
}

func (s *Sheet) layOut() error {
	var own []table.Column
	merged := map[int]bool{}
	for _, b := range s.blocks {
		if !merged[b.layout] {
			merged[b.layout], own = true, merge(own, s.layouts[b.layout])
		}
	}
	s.places = map[string]int{}
	for _, b := range s.blocks {
		for _, l := range s.labels(b.run) {
			if _, known := s.places[l.Name]; known {
				continue
			}
			if s.places[l.Name] = len(s.Columns); index(own, l.Name) >= 0 {
				l.Name = "setting_" + l.Name
			}
			s.Columns = append(s.Columns, l.Column)
		}
	}
	s.Columns = append(s.Columns, own...)
	for i, c := range s.Columns {
		if index(s.Columns, c.Name) != i {
			return fmt.Errorf("table %s would have two different columns named %s", s.Name, c.Name)
		}
	}
	return nil
}

// merge puts each new column before the one that follows it, so that keys stay in front of figures.
func merge(all, columns []table.Column) []table.Column {
	at := len(all)
	for _, c := range slices.Backward(columns) {
		if i := slices.Index(all, c); i >= 0 {
			at = i
		} else {
			all = slices.Insert(all, at, c)
		}
	}
	return all
}

func index(columns []table.Column, name string) int {
	return slices.IndexFunc(columns, func(c table.Column) bool { return c.Name == name })
}

// Runs yields the numbers of the runs that have the table.
func (s *Sheet) Runs(yield func(run int) bool) {
	for _, b := range s.blocks {
		if !yield(b.run) {
			return
		}
	}
}

// Rows calls f for each row. It reuses the row.
func (s *Sheet) Rows(ctx context.Context, f func(row []any) error) error {
	places := make([][]int, len(s.layouts))
	for i, layout := range s.layouts {
		for _, c := range layout {
			places[i] = append(places[i], index(s.Columns, c.Name))
		}
	}
	row := make([]any, len(s.Columns))
	var buffer []byte
	for _, b := range s.blocks {
		if err := ctx.Err(); err != nil {
			return err
		}
		buffer = slices.Grow(buffer[:0], int(b.size))[:b.size]
		if _, err := s.spool.ReadAt(buffer, b.offset); err != nil {
			return err
		}
		clear(row)
		for _, l := range s.labels(b.run) {
			row[s.places[l.Name]] = l.Value
		}
		d := wire.Decoder(buffer)
		for range b.rows {
			for _, at := range places[b.layout] {
				row[at] = d.Cell()
			}
			if err := f(row); err != nil {
				return err
			}
		}
	}
	return nil
}
