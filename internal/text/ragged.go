package text

import "slices"

// rowEnds remembers how the last rows of a ragged table ended, to tell whether a last line without a line end is whole.
type rowEnds struct {
	needed int
	used   []int
	rows   int
	recent [64]rowEnd
}

type rowEnd struct{ cells, length, decimals int }

// Need says which columns of a Ragged table the caller reads, and the last that every row must have.
func (t *Table) Need(needed int, used []int) { t.ends.needed, t.ends.used = needed, used }

// mayEndEarly reports that a short row only leaves off what can be spared.
// If it has no line end, some row before it must have been as short.
func (t *Table) mayEndEarly() bool {
	e := &t.ends
	if !t.layout.Ragged || t.separator == blanks || len(t.cells) <= max(e.needed, 1) {
		return false
	}
	return !t.lines.unterminated || slices.ContainsFunc(e.recent[:], func(r rowEnd) bool { return r.cells == len(t.cells) })
}

// isCutInLastCell reports that the file ends in a used cell that is shorter than any in its place
// before. A number may be shorter if it has as many decimals, and so may a counter that starts again at 0.
func (t *Table) isCutInLastCell() bool {
	const enoughRows = 8
	e, cell := &t.ends, t.cells[len(t.cells)-1]
	end := rowEnd{cells: len(t.cells), length: len(cell)}
	for i := len(cell) - 1; i >= 0; i-- {
		if cell[i]-'0' > 9 {
			if cell[i] == '.' || cell[i] == ',' {
				end.decimals = len(cell) - 1 - i
			}
			break
		}
	}
	if !t.lines.unterminated {
		e.recent[uint(e.rows)%uint(len(e.recent))] = end
		e.rows++
		return false
	}
	alike, shorter, fewerDecimals := 0, true, true
	for _, r := range e.recent {
		if r.cells == end.cells {
			alike, shorter, fewerDecimals = alike+1, shorter && end.length < r.length, fewerDecimals && end.decimals < r.decimals
		}
	}
	return alike >= enoughRows && slices.Contains(e.used, end.cells-1) && (fewerDecimals || shorter && end.decimals == 0 && string(cell) != "0")
}
