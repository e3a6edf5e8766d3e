package text

import (
	"bytes"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A Column is one column of a Table.
type Column struct {
	Name string // as written; "1", "2" and so on without a header
	Key  string // Key(Name)
	// Unit is what stands in brackets after the name, or in a row of units below
	// it. A caller that reads the column as a quantity has to heed it.
	Unit string
}

// cutUnit splits "speed [km/h]" and "speed (km/h)".
func cutUnit(name string) (stem, unit string) {
	name = strings.TrimSpace(name)
	if strings.HasSuffix(name, "]") || strings.HasSuffix(name, ")") {
		if i := strings.LastIndexAny(name, "[("); i > 0 {
			return name[:i], strings.TrimSpace(name[i+1 : len(name)-1])
		}
	}
	return name, ""
}

// Key returns the form in which column names are compared: in lower case, without
// a unit in brackets, and with an underscore for each run of spaces and hyphens.
func Key(name string) string {
	name, _ = cutUnit(name)
	return strings.Join(strings.Fields(strings.ReplaceAll(strings.ToLower(name), "-", " ")), "_")
}

// withoutSection removes what Vissim puts before a header's first name, as in $VEHICLE:SIMSEC.
func withoutSection(cell []byte) string {
	if _, name, found := bytes.Cut(cell, []byte{':'}); found && cell[0] == '$' {
		return string(name)
	}
	return string(cell)
}

func columnsOf(cells [][]byte) []Column {
	columns := make([]Column, filled(cells))
	for i := range columns {
		columns[i] = NewColumn(withoutSection(cells[i]))
	}
	return columns
}

// NewColumn returns the column that a header calls name.
func NewColumn(name string) Column {
	_, unit := cutUnit(name)
	return Column{name, Key(name), unit}
}

func numberedColumns(n int) []Column {
	columns := make([]Column, n)
	for i := range columns {
		columns[i] = Column{Name: strconv.Itoa(i + 1), Key: strconv.Itoa(i + 1)}
	}
	return columns
}

// A sampleRow is a line of the file's head, split at one candidate separator.
type sampleRow struct {
	line    int
	comment bool
	cells   [][]byte
	values  int // cells that hold a number or a time
}

func (r sampleRow) isData() bool { return !r.comment && r.values > 0 }

func sampleRows(lines [][]byte, separator byte) []sampleRow {
	var rows []sampleRow
	for i, line := range lines {
		row, s := sampleRow{line: i + 1}, splitter{separator: separator}
		if line, row.comment = uncomment(line); !s.split(line) || filled(s.cells) == 0 {
			continue
		}
		row.cells = s.cells
		for _, c := range row.cells {
			if isValue(c) {
				row.values++
			}
		}
		rows = append(rows, row)
	}
	return rows
}

var valueShape = regexp.MustCompile(`^[-+−]?[.,]?\d[\d.:/T-]*(,\d+)?([eE][-+]?\d+)?$`)

func isValue(cell []byte) bool {
	if len(cell) == 0 || len(cell) > maxName || cell[0]|0x20-'a' < 26 {
		return false
	}
	_, form := ParseTime(cell, 1)
	return form != NoTime || valueShape.Match(cell)
}

// A shape is one reading of a file's head.
type shape struct {
	separator byte
	rows      []sampleRow
	header    int // index in rows, or -1
	first     int // index in rows of the first data row
	width     int // of most data rows
	score     [4]int
}

const (
	maxPreamble = 300 // lines of the head that are examined
	maxName     = 64  // bytes of a cell that may be a known name or a value
)

// detectShape returns the separator and header that explain the head best.
func detectShape(lines [][]byte, separators []byte, layout Layout) shape {
	lines = lines[:min(len(lines), maxPreamble)]
	var best shape
	for i, separator := range separators {
		s := shapeOf(lines, separator, layout)
		if i == 0 || slices.Compare(s.score[:], best.score[:]) > 0 {
			best = s
		}
	}
	if len(separators) > 1 && best.separator == ',' && best.header < 0 && layout.List {
		if list := shapeOf(lines, noSeparator, layout); list.score[2] == 100 {
			best = list
		}
	}
	if len(separators) > 1 && best.width == 1 && (best.header < 0 || filled(best.rows[best.header].cells) == 1) {
		best.separator = noSeparator
	}
	return best
}

// shapeOf scores a reading by whether a known header fits the rows below, by its
// known names, by the share of rows that hold values alike, and by having columns.
func shapeOf(lines [][]byte, separator byte, layout Layout) shape {
	rows := sampleRows(lines, separator)
	s := shape{separator: separator, rows: rows, header: -1, first: len(rows)}
	count, body := map[int]int{}, 0
	for _, r := range rows {
		if r.isData() {
			if count[len(r.cells)]++; count[len(r.cells)] >= count[s.width] {
				s.width = len(r.cells)
			}
		}
	}
	for i, r := range rows {
		if s.first == len(rows) && r.isData() && len(r.cells) == s.width && !isLabelled(rows[:i], rows[i:], layout) {
			s.first = i
		}
		if !r.comment && i >= s.first {
			body++
		}
	}
	s.findHeader(layout)
	if body > 0 {
		s.score[2] = min(100, 100*count[s.width]/body)
		s.score[3] = min(2, filled(rows[s.first].cells))
	}
	return s
}

// isLabelled reports that the first row, though it holds a value, is a header or
// a detail above one, such as "Exported,2024-01-31,,". The repeat of a header above does not count.
func isLabelled(above, rows []sampleRow, layout Layout) bool {
	for _, r := range rows {
		if known := knownNames(r, layout); !r.comment && (known > 1 && known > r.values || known > 0 && r.values == 0) {
			return !slices.ContainsFunc(above, func(a sampleRow) bool { return slices.EqualFunc(a.cells, r.cells, bytes.Equal) })
		}
		if !r.comment && (r.values == filled(r.cells) || r.values > 1) {
			break
		}
	}
	return false
}

func knownNames(r sampleRow, layout Layout) int {
	known := 0
	for _, cell := range r.cells {
		if layout.Known == nil || len(cell) == 0 || len(cell) > maxName || isValue(cell) {
			continue
		}
		if layout.Known(Key(withoutSection(cell))) {
			known++
		}
	}
	return known
}

// findHeader picks, of the rows above the data, the one with the most known
// names, or else the nearest that is as wide as the data.
func (s *shape) findHeader(layout Layout) {
	for i, r := range s.rows[:s.first] {
		known := knownNames(r, layout)
		fits := s.first == len(s.rows) || len(r.cells) == s.width || filled(r.cells) == filled(s.rows[s.first].cells)
		fits = fits || layout.Ragged && s.separator != blanks && !r.comment && known > 0 && s.width > 1 && len(r.cells) > s.width
		if known < 2 && r.values > 0 || r.comment && (known == 0 || !fits) || known == 0 && !fits {
			continue
		}
		if known == 0 && s.header >= 0 && isUnitRow(r.cells) {
			continue
		}
		score := [4]int{0, known}
		if fits && known > 0 {
			score[0] = 1
		}
		if slices.Compare(score[:], s.score[:]) >= 0 {
			s.header, s.score = i, score
		}
	}
}

var unitShape = regexp.MustCompile(`(?i)^([\[(].*[\])]|-*|[mµun]?s|sec|seconds?|min|h|[kc]?m|met(er|re)s?|ft|feet|mph|kph|(k?m|ft)/[sh][2²]?|deg(rees?)?|°|rad|dBm?|[kMG]?Hz|%|units?|text|id|#|count|bytes)$`)

func isUnitRow(cells [][]byte) bool {
	units := 0
	for _, c := range cells {
		if isValue(c) {
			return false
		}
		if len(c) > 0 && unitShape.Match(c) {
			units++
		}
	}
	return units > 0
}

// headLines returns the whole lines of the file's head.
func (f *File) headLines() [][]byte {
	lines := bytes.Split(f.Head(), []byte{'\n'})
	if len(f.peeked) == HeadSize && len(lines) > 1 {
		lines = lines[:len(lines)-1]
	}
	return lines
}
