package cache

import (
	"fmt"
	"slices"

	"beaconry/pipeline/internal/wire"
	"beaconry/replay"
	"beaconry/table"
)

// encode appends a result. Keys include the program's build, so the encoding may
// change from one release to the next. Every replication reaches the tables
// through it, so they cannot tell a cached one from a fresh one.
func encode(e *wire.Encoder, r replay.Result) error {
	e.Int(len(r.Warnings))
	for _, w := range r.Warnings {
		e.Text(w)
	}
	e.Int(len(r.Tallies))
	for _, t := range r.Tallies {
		encodeHeading(e, t)
		e.Int(len(t.Rows))
		for _, row := range t.Rows {
			if len(row.Key) != len(t.Keys) || len(row.Sums) != len(t.Figures) {
				return fmt.Errorf("a row of the tally %s does not match its columns", t.Name)
			}
			if err := e.Cells(row.Key); err != nil {
				return fmt.Errorf("tally %s: %w", t.Name, err)
			}
			for _, s := range row.Sums {
				e.Float(s.Amount)
				e.Float(s.Weight)
			}
			if e.Histogram(row.Ages); hasOutages(t) {
				e.Float(row.Limits.Oldest)
				e.Float(row.Limits.Window)
				e.Float(row.Limits.Length)
			}
		}
	}
	return nil
}

func hasOutages(t *table.Tally) bool {
	return slices.ContainsFunc(t.Figures, func(f table.Figure) bool { return f.Outages != table.NoOutages })
}

func encodeHeading(e *wire.Encoder, t *table.Tally) {
	e.Text(t.Name)
	e.Int(len(t.Keys))
	for _, k := range t.Keys {
		e.Text(k.Name)
		e.Int(int(k.Type))
	}
	e.Int(len(t.Figures))
	for _, f := range t.Figures {
		e.Text(f.Name)
		e.Int(int(f.Estimate))
		e.Float(f.Level)
		e.Int(int(f.Outages))
	}
}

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

// decode puts the histograms, which are most of a result, into the memory of ages.
func decode(d *wire.Decoder, ages *[]float64) replay.Result {
	*ages = (*ages)[:0]
	warnings := list(d.Int(), d.Text)
	return replay.Result{Warnings: warnings, Tallies: list(d.Int(), func() *table.Tally { return decodeTally(d, ages) })}
}

func decodeTally(d *wire.Decoder, ages *[]float64) *table.Tally {
	t := &table.Tally{Name: d.Text()}
	t.Keys = list(d.Int(), func() table.Column { return table.Column{Name: d.Text(), Type: table.Type(d.Int())} })
	t.Figures = list(d.Int(), func() table.Figure {
		return table.Figure{Name: d.Text(), Estimate: table.Estimate(d.Int()), Level: d.Float(), Outages: table.Outages(d.Int())}
	})
	rows := make([]table.TallyRow, d.Int())
	sums := make([]table.Sum, len(rows)*len(t.Figures))
	t.Rows = make([]*table.TallyRow, len(rows))
	for i := range rows {
		row := &rows[i]
		t.Rows[i], row.Key = row, list(len(t.Keys), d.Cell)
		row.Sums, sums = slices.Clip(sums[:len(t.Figures)]), sums[len(t.Figures):]
		for j := range row.Sums {
			row.Sums[j] = table.Sum{Amount: d.Float(), Weight: d.Float()}
		}
		start := len(*ages)
		*ages = d.Histogram(*ages)
		if row.Ages = slices.Clip((*ages)[start:]); hasOutages(t) {
			row.Limits = table.AgeLimits{Oldest: d.Float(), Window: d.Float(), Length: d.Float()}
		}
	}
	return t
}
