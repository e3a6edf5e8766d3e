package text

import (
	"bytes"
	"errors"
	"slices"
	"strings"
	"unicode/utf8"
)

// A Layout says what a caller expects of a delimited file.
type Layout struct {
	// Known reports whether the caller has a use for a column with this Key.
	// It tells the header from titles, comments and units.
	Known func(key string) bool
	// List says that a file without a header may be one column of numbers, so
	// that 0,1 is a number and not two cells.
	List bool
	// Order names the columns of a file without a header, which are otherwise numbered.
	Order []string
	// Ragged lets rows end early, as far as Table.Need allows. The cells that they lack are empty.
	// It has no effect where spaces are the separator, since any cell may then be the missing one.
	Ragged bool
	// BadRow, if set, is told of each row that has the wrong width or an open
	// quote, and reading goes on. No cell can then run over several lines.
	BadRow func(error)
}

// A Table reads delimited text row by row without allocating. It passes over
// empty rows, comments (#, %, // and *), and repeats of the header.
type Table struct {
	Columns  []Column
	Header   int      // the header's line, or 0 if there is none
	Preamble []string // the lines above the header or the first row

	lines  *Lines
	layout Layout
	splitter
	marks   []byte // the decimal mark of each column
	certain bool   // the user gave the mark
	line    int
	joined  []byte
	ends    rowEnds
	err     error
}

// Table detects the separator, the header and the decimal mark from the file's
// head. It reads nothing until Next is called, so it also serves to detect a
// format. An empty file gives a Table without columns.
func (f *File) Table(layout Layout) (*Table, error) {
	separators, err := f.options.separators()
	if err != nil {
		return nil, err
	}
	lines := f.headLines()
	if hint := bytes.Trim(lines[0], `" `); len(hint) >= 5 && bytes.EqualFold(hint[:4], []byte("sep=")) {
		if lines[0] = nil; len(separators) > 1 && hint[4] < utf8.RuneSelf {
			separators = hint[4:5]
		}
	}
	layout.List = layout.List || f.options.Decimal == "comma"
	s := detectShape(lines, separators, layout)
	t := &Table{lines: &Lines{file: f}, layout: layout, splitter: splitter{separator: s.separator}}
	above := len(lines)
	switch {
	case s.header >= 0:
		t.takeHeader(s)
		above = t.Header - 1
	case s.first < len(s.rows):
		t.takeFirstRow(s)
		above = t.line
	}
	for _, line := range lines[:above] {
		t.Preamble = append(t.Preamble, string(line))
	}
	t.detectMarks(lines[min(t.line, len(lines)):], f.options.Decimal)
	return t, nil
}

func (t *Table) takeHeader(s shape) {
	header := s.rows[s.header]
	t.Columns, t.Header, t.line = columnsOf(header.cells), header.line, header.line
	if s.header+1 == len(s.rows) {
		return
	}
	if below := s.rows[s.header+1]; !below.comment && isUnitRow(below.cells) {
		t.line = below.line
		for i, cell := range below.cells[:min(len(below.cells), len(t.Columns))] {
			if unit := strings.Trim(string(cell), "[]()- "); unit != "" {
				t.Columns[i].Unit = unit
			}
		}
	}
}

// takeFirstRow starts a file without a header. A row of another width that holds
// nothing but values is no title, so it is left for Next to report.
func (t *Table) takeFirstRow(s shape) {
	width := 0
	for _, r := range s.rows[s.first:] {
		if r.isData() && len(r.cells) == s.width {
			width = max(width, filled(r.cells))
		}
	}
	first := slices.IndexFunc(s.rows[:s.first], func(r sampleRow) bool { return r.isData() && r.values == filled(r.cells) })
	if first < 0 {
		first = s.first
	}
	t.Columns, t.line = numberedColumns(width), s.rows[first].line-1
	if t.layout.Order != nil {
		t.Columns = t.Columns[:0]
		for _, name := range t.layout.Order {
			t.Columns = append(t.Columns, NewColumn(name))
		}
	}
}

// Index returns the position of the column that has the first of these names
// found, in any letter case, or -1.
func (t *Table) Index(names ...string) int {
	for _, name := range names {
		key := Key(name)
		if i := slices.IndexFunc(t.Columns, func(c Column) bool { return c.Key == key }); i >= 0 {
			return i
		}
	}
	return -1
}

// Names lists the columns as they are written.
func (t *Table) Names() []string {
	names := make([]string, len(t.Columns))
	for i, c := range t.Columns {
		names[i] = c.Name
	}
	return names
}

// Next moves to the next row. It returns false at the end and on an error.
func (t *Table) Next() bool {
	if t.lines.r == nil {
		t.lines = t.lines.file.Lines()
		for t.lines.number < t.line && t.lines.Next() {
		}
	}
	for t.err == nil && t.lines.Next() {
		t.line = t.lines.number
		line, comment := uncomment(t.lines.line)
		if comment && !t.isRowDespiteMark() || !comment && !t.split(line) && !t.joinLines() {
			continue
		}
		if n := filled(t.cells); n > 0 && !t.repeatsHeader() {
			if t.layout.Ragged && t.isCutInLastCell() {
				t.err = t.Errorf("%w inside this row, as its last cell is shorter than any before", ErrCut)
			} else if len(t.cells) == len(t.Columns) || t.fit(n) {
				return true
			}
			t.forgive()
		}
	}
	return false
}

// forgive hands the row's error to Layout.BadRow, if there is one.
func (t *Table) forgive() {
	if t.layout.BadRow != nil && t.err != nil && !errors.Is(t.err, ErrCut) {
		t.layout.BadRow(t.err)
		t.err = nil
	}
}

// isRowDespiteMark recognises a row whose first cell is an id such as #12 or an
// error such as #N/A. A row that was commented out starts with a number instead.
func (t *Table) isRowDespiteMark() bool {
	line := Trim(t.lines.line)
	if len(line) < 2 || line[1] == ' ' || t.separator == blanks || !t.split(line) {
		return false
	}
	if isSheetError(t.cells[0]) {
		return true
	}
	return len(t.cells) == len(t.Columns) && t.marks[0]&holdsText != 0 && slices.ContainsFunc(t.cells[1:], isValue)
}

// joinLines reads on while a quoted cell runs over several lines.
func (t *Table) joinLines() bool {
	t.joined = append(t.joined[:0], t.lines.line...)
	for more := 0; t.layout.BadRow == nil && more < 100 && len(t.joined) <= MaxLine && t.lines.Next(); more++ {
		t.joined = append(append(t.joined, '\n'), t.lines.line...)
		if t.split(t.joined) {
			return true
		}
	}
	if t.lines.unterminated && t.lines.number == t.line {
		t.err = t.Errorf("%w inside a quoted cell", ErrCut)
	} else if t.lines.Err() == nil {
		t.err = t.Errorf(`a quote (") is never closed; close or remove it`)
	}
	t.forgive()
	return false
}

func (t *Table) repeatsHeader() bool {
	if t.Header == 0 || len(t.cells) < len(t.Columns) {
		return false
	}
	for i := range t.Columns {
		if string(t.cells[i]) != t.Columns[i].Name {
			return false
		}
	}
	return true
}

// fit deals with a row that has more or fewer cells than there are columns.
func (t *Table) fit(filled int) bool {
	short := len(t.cells) < len(t.Columns)
	switch short = short && !t.mayEndEarly(); {
	case short && t.lines.unterminated:
		t.err = t.Errorf("%w inside this row, after %d of %d cells", ErrCut, len(t.cells), len(t.Columns))
	case filled > len(t.Columns) && t.separator == ',':
		t.err = t.Errorf("the row has %d cells for %d columns; quote cells that hold a comma, or name another separator with --separator", filled, len(t.Columns))
	case short && len(t.cells) == 1:
		t.err = t.Errorf("the row has 1 cell for %d columns; mend it, or name the right separator with --separator", len(t.Columns))
	case filled > len(t.Columns), short:
		t.err = t.Errorf("the row has %d cells for %d columns; mend or remove it", len(t.cells), len(t.Columns))
	}
	for len(t.cells) < len(t.Columns) {
		t.cells = append(t.cells, nil)
	}
	return t.err == nil
}

// Cell returns a cell of the row without padding and quotes, and nil for column -1.
// It is valid until Next is called.
func (t *Table) Cell(column int) []byte {
	if column < 0 {
		return nil
	}
	return t.cells[column]
}

// CutCell returns what there is of a cell of the row in which the file was cut
// off, and whether that is all of the cell.
func (t *Table) CutCell(column int) (cell []byte, whole bool) {
	if t.split(t.lines.line); column >= len(t.cells) {
		return nil, false
	}
	return t.cells[column], column < len(t.cells)-1
}

// Line returns the line on which the row starts.
func (t *Table) Line() int { return t.line }

// Unterminated reports that the row is the last and has no line end.
func (t *Table) Unterminated() bool { return t.lines.unterminated }

// Err returns what stopped Next, or nil at the end of a whole file. It wraps
// ErrCut if the file ends inside a row or inside compressed data.
func (t *Table) Err() error {
	if t.err != nil {
		return t.err
	}
	return t.lines.Err()
}

// Errorf returns an error that starts with the file's name and the row's line.
func (t *Table) Errorf(format string, args ...any) error {
	return t.lines.file.Errorf(t.line, format, args...)
}

func (t *Table) cellError(column int, problem string) error {
	return t.Errorf("%.40q in column %s %s", t.cells[column], t.Columns[column].Name, problem)
}
