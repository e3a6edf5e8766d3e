package table

import (
	"bufio"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A shown column is a column for people: a figure with its interval folded in.
type shown struct {
	Column
	at, low, high int // low is -1 without an interval
}

func fold(columns []Column) []shown {
	t := Table{Columns: columns}
	var folded []shown
	bounds := map[int]bool{}
	for i, c := range columns {
		s := shown{c, i, t.Index(c.Name + "_lo"), t.Index(c.Name + "_hi")}
		if s.low < 0 || s.high < 0 {
			s.low = -1
		} else {
			bounds[s.low], bounds[s.high] = true, true
		}
		folded = append(folded, s)
	}
	return slices.DeleteFunc(folded, func(s shown) bool { return bounds[s.at] })
}

// cell writes a value and its interval, if it has one, with the function given.
func (s shown) cell(row []any, write func(cell any, digits int) string) string {
	if s.low < 0 {
		return write(row[s.at], 6)
	}
	if row[s.at] == nil || row[s.low] == nil || row[s.high] == nil {
		return write(row[s.at], 4)
	}
	// Rounding alike keeps the order of the three.
	return write(row[s.at], 4) + " [" + write(row[s.low], 4) + ", " + write(row[s.high], 4) + "]"
}

// rounded writes a number to so many significant digits. It never rounds to
// more than the second decimal, which would blur times and coordinates.
func rounded(v float64, digits int) string {
	if size := math.Abs(v); size >= 1 && size < 1e15 {
		digits = max(digits, int(math.Log10(size))+1+min(digits-3, 3))
	}
	text := strconv.FormatFloat(v, 'g', digits, 64)
	if text == "1" && v < 1-1e-9 && digits < 9 {
		return rounded(v, digits+1) // a reliability short of 1 must not read as 1
	}
	return text
}

func plainCell(cell any, digits int) string {
	switch v := cell.(type) {
	case nil:
		return "-"
	case float64:
		return rounded(v, digits)
	case string:
		if strings.ContainsFunc(v, unicode.IsControl) {
			return strconv.Quote(v) // keeps escape sequences away from the terminal
		}
	}
	return fmt.Sprint(cell)
}

// pageRows is how many rows are aligned at a time.
const pageRows = 5000

func renderText(w *bufio.Writer, meta Meta, columns []Column, rows Rows) error {
	folded := fold(columns)
	header, widths := make([]string, len(folded)), make([]int, len(folded))
	for i, s := range folded {
		header[i] = plainCell(s.Name, 0)
	}
	page := [][]string{header}
	err := eachRow(rows, func(row []any) error {
		line := make([]string, len(folded))
		for i, s := range folded {
			line[i] = s.cell(row, plainCell)
		}
		if page = append(page, line); len(page) < pageRows {
			return nil
		}
		align(w, page, widths)
		page = page[:0]
		return w.Flush()
	})
	align(w, page, widths)
	for _, note := range meta.remarks() {
		fmt.Fprintln(w, "note:", plainCell(note, 0))
	}
	return err
}

// remarks returns the notes, with one that says so if the data is synthetic.
func (m Meta) remarks() []string {
	said := slices.ContainsFunc(m.Notes, func(n string) bool { return strings.Contains(strings.ToLower(n), "synthetic") })
	if m.Synthetic && !said {
		return append([]string{"made from synthetic data"}, m.Notes...)
	}
	return m.Notes
}

func align(w *bufio.Writer, lines [][]string, widths []int) {
	for _, line := range lines {
		for i, cell := range line {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	for _, line := range lines {
		for i, cell := range line {
			if i < len(line)-1 {
				cell += strings.Repeat(" ", widths[i]+2-utf8.RuneCountInString(cell))
			}
			fmt.Fprint(w, cell)
		}
		fmt.Fprintln(w)
	}
}
