package text

import (
	"bytes"
	"strings"

	"beaconry/internal/fault"
)

// The separators that are not simply a character.
const (
	noSeparator = '\n'
	blanks      = ' ' // any run of spaces and tabs
)

// separators returns the candidates, the most telling first.
func (o Options) separators() ([]byte, error) {
	names := map[string]byte{"comma": ',', "semicolon": ';', "tab": '\t', `\t`: '\t', "space": blanks, "none": noSeparator}
	if sep, ok := names[strings.ToLower(o.Separator)]; ok {
		return []byte{sep}, nil
	}
	switch {
	case o.Separator == "":
		return []byte{'\t', ';', ',', '|', blanks, noSeparator}, nil
	case len(o.Separator) == 1 && o.Separator != `"`:
		return []byte(o.Separator), nil
	}
	return nil, fault.Usage("the separator %q is neither one character nor comma, semicolon, tab, space or none", o.Separator)
}

// A splitter cuts lines into cells without their padding and quotes.
type splitter struct {
	separator byte
	cells     [][]byte
	unquoted  []byte
}

// split returns false if a quote is still open at the end of the line.
func (s *splitter) split(line []byte) bool {
	s.cells = s.cells[:0]
	if s.separator == blanks || bytes.IndexByte(line, '"') >= 0 {
		return s.splitSlowly(line)
	}
	start, separator := 0, s.separator
	for i, c := range line {
		if c == separator {
			s.cells = append(s.cells, Trim(line[start:i]))
			start = i + 1
		}
	}
	s.cells = append(s.cells, Trim(line[start:]))
	return true
}

func (s *splitter) splitSlowly(line []byte) bool {
	s.unquoted = s.unquoted[:0]
	if s.separator == blanks {
		line = Trim(line)
	}
	for {
		for len(line) > 0 && (line[0] == ' ' || line[0] == '\t' && s.separator != '\t') {
			line = line[1:]
		}
		var cell []byte
		quoted := len(line) > 0 && line[0] == '"'
		if quoted {
			var closed bool
			if cell, line, closed = s.unquote(line[1:]); !closed {
				return false
			}
		}
		end := 0
		for end < len(line) && line[end] != s.separator && (s.separator != blanks || line[end] != '\t') {
			end++
		}
		if quoted {
			s.unquoted = append(s.unquoted, line[:end]...)
			cell = s.unquoted[len(s.unquoted)-len(cell)-end:]
		} else {
			cell = line[:end]
		}
		s.cells = append(s.cells, Trim(cell))
		if end == len(line) {
			return true
		}
		line = line[end+1:]
	}
}

// unquote reads up to the closing quote. Two quotes stand for one.
func (s *splitter) unquote(line []byte) (cell, rest []byte, closed bool) {
	start := len(s.unquoted)
	for {
		part, after, found := bytes.Cut(line, []byte{'"'})
		if !found {
			return nil, nil, false
		}
		s.unquoted = append(s.unquoted, part...)
		if len(after) == 0 || after[0] != '"' {
			return s.unquoted[start:], after, true
		}
		s.unquoted, line = append(s.unquoted, '"'), after[1:]
	}
}

// padding includes NUL and Ctrl-Z from old exporters, and the byte-order marks of joined files.
const padding = " \t\n\x00\x1a\u00a0\u202f\u3000\ufeff"

// Trim returns a cell without its padding.
func Trim(b []byte) []byte {
	if len(b) == 0 || b[0]-'!' < 94 && b[len(b)-1]-'!' < 94 {
		return b
	}
	return bytes.Trim(b, padding)
}

// filled returns the number of cells up to the last that is not empty.
func filled(cells [][]byte) int {
	n := len(cells)
	for n > 0 && len(cells[n-1]) == 0 {
		n--
	}
	return n
}

// uncomment returns a line without the mark that makes it a comment, if it has one.
func uncomment(line []byte) (rest []byte, isComment bool) {
	if len(line) > 0 && line[0]-'0' < 10 {
		return line, false
	}
	bare := Trim(line)
	for _, mark := range []string{"#", "%", "//", "*", "```"} {
		if len(bare) >= len(mark) && string(bare[:len(mark)]) == mark {
			return bare[len(mark):], true
		}
	}
	return line, false
}
