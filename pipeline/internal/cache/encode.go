package cache

import (
	"encoding/binary"
	"fmt"
	"math"

	"beaconry/replay"
	"beaconry/table"
)

// A result is encoded without loss, so that a table cannot tell a cached
// replication from a fresh one. Keys include the program's build, so the
// encoding may change from one release to the next.
type encoder []byte

// The tags of a key's cells.
const (
	nullCell = iota
	stringCell
	intCell
	floatCell
	falseCell
	trueCell
)

func (e *encoder) count(n int)     { *e = binary.AppendUvarint(*e, uint64(n)) }
func (e *encoder) float(v float64) { *e = binary.LittleEndian.AppendUint64(*e, math.Float64bits(v)) }

func (e *encoder) text(s string) {
	e.count(len(s))
	*e = append(*e, s...)
}

func (e *encoder) result(r replay.Result) error {
	e.count(len(r.Warnings))
	for _, w := range r.Warnings {
		e.text(w)
	}
	e.count(len(r.Tallies))
	for _, t := range r.Tallies {
		e.heading(t)
		e.count(len(t.Rows))
		for _, row := range t.Rows {
			if len(row.Key) != len(t.Keys) || len(row.Sums) != len(t.Figures) {
				return fmt.Errorf("a row of the tally %s does not match its columns", t.Name)
			}
			if err := e.row(row); err != nil {
				return fmt.Errorf("tally %s: %w", t.Name, err)
			}
		}
	}
	return nil
}

func (e *encoder) heading(t *table.Tally) {
	e.text(t.Name)
	e.count(len(t.Keys))
	for _, k := range t.Keys {
		e.text(k.Name)
		e.count(int(k.Type))
	}
	e.count(len(t.Figures))
	for _, f := range t.Figures {
		e.text(f.Name)
		e.count(int(f.Estimate))
		e.float(f.Level)
	}
}

func (e *encoder) row(r *table.TallyRow) error {
	for _, cell := range r.Key {
		if err := e.cell(cell); err != nil {
			return err
		}
	}
	for _, s := range r.Sums {
		e.float(s.Amount)
		e.float(s.Weight)
	}
	e.count(len(r.Ages))
	for _, seconds := range r.Ages {
		e.float(seconds)
	}
	return nil
}

func (e *encoder) cell(cell any) error {
	switch v := cell.(type) {
	case nil:
		e.count(nullCell)
	case string:
		e.count(stringCell)
		e.text(v)
	case int64:
		e.count(intCell)
		e.count(int(v))
	case float64:
		e.count(floatCell)
		e.float(v)
	case bool:
		e.count(map[bool]int{false: falseCell, true: trueCell}[v])
	default:
		return fmt.Errorf("a key cannot hold a %T", cell)
	}
	return nil
}

// A decoder reads what an encoder wrote and a checksum has vouched for.
type decoder []byte

func (d *decoder) take(n int) []byte {
	b := (*d)[:n]
	*d = (*d)[n:]
	return b
}

func (d *decoder) count() int {
	v, n := binary.Uvarint(*d)
	d.take(n)
	return int(v)
}

func (d *decoder) float() float64 { return math.Float64frombits(binary.LittleEndian.Uint64(d.take(8))) }
func (d *decoder) text() string   { return string(d.take(d.count())) }

func list[T any](n int, item func() T) []T {
	if n == 0 {
		return nil
	}
	items := make([]T, n)
	for i := range items {
		items[i] = item()
	}
	return items
}

func (d *decoder) result() replay.Result {
	warnings := list(d.count(), d.text)
	return replay.Result{Warnings: warnings, Tallies: list(d.count(), d.tally)}
}

func (d *decoder) tally() *table.Tally {
	t := &table.Tally{Name: d.text()}
	t.Keys = list(d.count(), func() table.Column { return table.Column{Name: d.text(), Type: table.Type(d.count())} })
	t.Figures = list(d.count(), func() table.Figure {
		return table.Figure{Name: d.text(), Estimate: table.Estimate(d.count()), Level: d.float()}
	})
	t.Rows = list(d.count(), func() *table.TallyRow {
		row := &table.TallyRow{Key: list(len(t.Keys), d.cell)}
		row.Sums = list(len(t.Figures), func() table.Sum { return table.Sum{Amount: d.float(), Weight: d.float()} })
		row.Ages = list(d.count(), d.float)
		return row
	})
	return t
}

func (d *decoder) cell() any {
	switch tag := d.count(); tag {
	case stringCell:
		return d.text()
	case intCell:
		return int64(d.count())
	case floatCell:
		return d.float()
	case falseCell, trueCell:
		return tag == trueCell
	}
	return nil
}
