package columns

import (
	"bytes"
	"math"
	"time"

	"beaconry/internal/text"
)

// Rows is a table being read, whatever its format. Column -1 is empty.
type Rows interface {
	Next() bool
	Cell(column int) []byte
	Float(column int) (float64, error)
	Time(column int, unit time.Duration) (time.Duration, text.TimeForm, error)
	Errorf(format string, args ...any) error
	Err() error
}

// A Cell is a value from the first rows of a table.
type Cell struct {
	Text    string
	Missing bool
	Number  float64 // NaN unless it is a plain number
	Seconds float64 // NaN unless it is a date or a clock time
}

// Cells are the first cells of one column.
type Cells []Cell

// Sample reads the first rows of a table that has so many columns, and returns their cells by column.
func Sample(rows Rows, columns int) []Cells {
	const mostCells = text.HeadSize / 2
	sample := make([]Cells, columns)
	for n := 0; n < mostCells && columns > 0 && rows.Next(); n += columns {
		for i := range sample {
			sample[i] = append(sample[i], cellOf(rows, i))
		}
	}
	return sample
}

func cellOf(rows Rows, column int) Cell {
	cell := rows.Cell(column)
	c := Cell{Text: string(cell), Missing: text.IsMissing(cell), Number: math.NaN(), Seconds: math.NaN()}
	switch {
	case c.Missing, cell[0]|0x20-'a' < 26:
	case bytes.IndexByte(cell, ':') >= 0:
		if t, _, err := rows.Time(column, time.Second); err == nil {
			c.Seconds = t.Seconds()
		}
	default:
		if v, err := rows.Float(column); err == nil {
			c.Number = v
		} else if n, ok := text.ParseInt(cell); ok {
			c.Number = float64(n)
		}
	}
	return c
}

// IsNumber reports that a cell is a plain number.
func IsNumber(c Cell) bool { return !math.IsNaN(c.Number) }

// IsWhole reports that a cell is a whole number.
func IsWhole(c Cell) bool { return c.Number == math.Trunc(c.Number) }

// IsTime reports that a cell is a number, a date or a clock time.
func IsTime(c Cell) bool { return IsNumber(c) || !math.IsNaN(c.Seconds) }

// Count returns how many cells are not missing, and how many of those pass a test.
func (cells Cells) Count(test func(Cell) bool) (filled, passed int) {
	for _, c := range cells {
		if !c.Missing {
			if filled++; test == nil || test(c) {
				passed++
			}
		}
	}
	return filled, passed
}

// Mostly reports that there are values, and that nine in ten pass a test. The rest may be garbage.
func (cells Cells) Mostly(test func(Cell) bool) bool {
	filled, passed := cells.Count(test)
	return passed > 0 && passed >= filled*9/10
}

// Distinct returns the number of different values.
func (cells Cells) Distinct() int {
	values := map[string]bool{}
	cells.Count(func(c Cell) bool { values[c.Text] = true; return true })
	return len(values)
}

// Vary reports that there is more than one value.
func (cells Cells) Vary() bool { return cells.Distinct() > 1 }

// Rise reports that the values go up as those of a clock or a counter do, and not
// up and down as a delay does. They may start again, or stand still for some rows.
func (cells Cells) Rise() bool {
	up, down, last := 0, 0, math.NaN()
	cells.Count(func(c Cell) bool {
		v := c.Number
		if !IsNumber(c) {
			v = c.Seconds
		}
		if v > last {
			up++
		} else if v < last {
			down++
		}
		last = v
		return true
	})
	return up > 0 && up >= 3*down
}
