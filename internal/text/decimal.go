package text

import (
	"bytes"
	"math"
	"regexp"
	"strings"
)

// What the head of a file shows about a column.
const (
	usesPoint byte = 1 << iota
	usesComma
	holdsText
)

var (
	// In 1,234 and 1.234 the mark may stand before the decimals or after the thousands.
	ambiguous   = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}[.,]\d{3}$`)
	pointNumber = regexp.MustCompile(`^[-+]?(\d*|[1-9]\d{0,2}(,\d{3})+)\.\d+([eE][-+]?\d+)?$`)
	commaNumber = regexp.MustCompile(`^[-+]?(\d*|[1-9]\d{0,2}(\.\d{3})+),\d+([eE][-+]?\d+)?$`)
	grouped     = map[byte]*regexp.Regexp{
		'.': regexp.MustCompile(`^[-+]?[1-9]\d{0,2}([, ']\d{3})+(\.\d*)?$`),
		',': regexp.MustCompile(`^[-+]?[1-9]\d{0,2}([. ']\d{3})+(,\d*)?$`),
	}
	typography = strings.NewReplacer("−", "-", "\u00a0", " ", "\u202f", " ", "’", "'")
)

// enoughVotes is how many cells settle a column, so that one garbled cell does not.
const enoughVotes = 10

func isAmbiguous(cell []byte) bool { return ambiguous.Match(cell) }

// detectMarks gives each column the decimal mark that its own cells prove, or
// else the one that the others do.
func (t *Table) detectMarks(lines [][]byte, option string) {
	votes := make([][holdsText + 1]int, len(t.Columns))
	s := splitter{separator: t.separator}
	for _, line := range lines {
		if _, comment := uncomment(line); comment || !s.split(line) || filled(s.cells) > len(votes) {
			continue
		}
		for i, cell := range s.cells[:filled(s.cells)] {
			if v := &votes[i]; max(v[usesPoint], v[usesComma], v[holdsText]) < enoughVotes {
				v[evidence(cell)]++
			}
		}
	}
	t.marks = make([]byte, len(t.Columns))
	var all byte
	for i, v := range votes {
		switch {
		case v[holdsText] > v[0]+v[usesPoint]+v[usesComma]:
			t.marks[i] = holdsText
		case v[usesPoint] > v[usesComma]:
			t.marks[i] = usesPoint
		case v[usesComma] > v[usesPoint]:
			t.marks[i] = usesComma
		}
		all |= t.marks[i] &^ holdsText
	}
	given := map[string]byte{"point": usesPoint, "comma": usesComma}[option]
	t.certain = given != 0
	for i, m := range t.marks {
		if t.certain {
			t.marks[i] = m&holdsText | given
		} else if m&^holdsText == 0 {
			t.marks[i] |= all
		}
	}
}

func evidence(cell []byte) byte {
	if _, whole := ParseInt(cell); whole || IsMissing(cell) || isAmbiguous(cell) {
		return 0
	}
	switch cell = []byte(strings.ReplaceAll(typography.Replace(string(cell)), " ", "")); {
	case pointNumber.Match(cell):
		return usesPoint
	case commaNumber.Match(cell):
		return usesComma
	case isValue(cell):
		return 0
	}
	return holdsText
}

// mark returns the column's decimal mark, or 0 if the file uses both.
func (t *Table) mark(column int) byte {
	return [4]byte{'.', '.', ',', 0}[t.marks[column]&^holdsText]
}

// Float reads a cell as a number. It returns NaN for a cell that IsMissing and
// for column -1, and an infinity for "inf".
func (t *Table) Float(column int) (float64, error) {
	if column < 0 {
		return math.NaN(), nil
	}
	cell := t.cells[column]
	if v, ok := plainDecimal(cell, t.mark(column)); ok {
		return v, nil
	}
	if IsMissing(cell) {
		return math.NaN(), nil
	}
	plain, err := t.plainNumber(column)
	v, _ := ParseFloat(plain)
	return v, err
}

// plainNumber returns the cell as ParseFloat reads it.
func (t *Table) plainNumber(column int) ([]byte, error) {
	cell, mark := t.cells[column], t.mark(column)
	if _, ok := ParseFloat(cell); ok && (mark == '.' || bytes.IndexByte(cell, '.') < 0) {
		return cell, nil
	}
	s := typography.Replace(string(cell))
	switch {
	case isAmbiguous([]byte(s)) && !t.certain && strings.IndexByte(s, mark) < 0:
		return nil, t.cellError(column, "may have decimals or thousands; say which mark is the decimal one with --decimal point or --decimal comma")
	case mark != 0 && grouped[mark].MatchString(s):
		s = strings.Map(func(r rune) rune {
			if r != rune(mark) && strings.ContainsRune(",. '", r) {
				return -1
			}
			return r
		}, s)
	case t.certain && strings.ContainsAny(strings.ReplaceAll(s, string(mark), ""), ".,"):
		return nil, t.cellError(column, "does not have the mark that --decimal names")
	}
	plain := []byte(strings.Replace(s, ",", ".", 1))
	if _, ok := ParseFloat(plain); !ok {
		return nil, t.cellError(column, "is not a number; mend or remove the row")
	}
	return plain, nil
}
