package logjson

import (
	"bytes"
	"encoding/json"

	"beaconry/internal/text"
)

// maxDepth is how deeply values may nest.
const maxDepth = 32

// A scanner splits an object into cells without allocating, which encoding/json
// cannot. Arrays are passed over, and null is an empty cell.
type scanner struct {
	keys  *keys
	cells [][]byte

	rest []byte
	path []byte // the key being read, after those of the objects around it
	next int    // the column expected next
}

func (s *scanner) scan(line []byte) bool {
	if s.cells == nil {
		s.cells = make([][]byte, maxColumns)
	}
	clear(s.cells[:len(s.keys.columns)])
	s.rest, s.path, s.next = line, s.path[:0], 0
	return s.skip('{') && s.object(0, true) && len(s.rest) == 0
}

// skip passes over white space and then c, if that follows.
func (s *scanner) skip(c byte) bool {
	for len(s.rest) > 0 && (s.rest[0] == ' ' || s.rest[0] == '\t' || s.rest[0] == '\n') {
		s.rest = s.rest[1:]
	}
	if len(s.rest) == 0 || s.rest[0] != c {
		return false
	}
	s.rest = s.rest[1:]
	return true
}

// object reads on from an opening brace. Its values become cells if keep is set.
func (s *scanner) object(depth int, keep bool) bool {
	if s.skip('}') {
		return true
	}
	for outer := len(s.path); s.skip('"'); {
		key, ok := s.text()
		if s.path = append(s.path[:outer], key...); !ok || !s.skip(':') || !s.value(depth, keep) {
			return false
		}
		if !s.skip(',') {
			return s.skip('}')
		}
	}
	return false
}

func (s *scanner) array(depth int) bool {
	if s.skip(']') {
		return true
	}
	for s.value(depth, false) {
		if !s.skip(',') {
			return s.skip(']')
		}
	}
	return false
}

func (s *scanner) value(depth int, keep bool) (ok bool) {
	var cell []byte
	switch {
	case depth > maxDepth:
	case s.skip('"'):
		cell, ok = s.text()
	case s.skip('{'):
		s.path = append(s.path, '.')
		return s.object(depth+1, keep)
	case s.skip('['):
		return s.array(depth + 1)
	default:
		n := 0
		for n < len(s.rest) && isLiteral(s.rest[n]) {
			n++
		}
		if cell, s.rest, ok = s.rest[:n], s.rest[n:], n > 0; string(cell) == "null" {
			cell = nil
		}
	}
	if ok && keep {
		if column := s.keys.find(s.path, s.next); column >= 0 {
			s.cells[column], s.next = text.Trim(cell), column+1
		}
	}
	return ok
}

// isLiteral admits the bytes of numbers, true, false, null and Python's NaN.
func isLiteral(c byte) bool {
	return c-'0' < 10 || (c|0x20)-'a' < 26 || c == '.' || c == '-' || c == '+'
}

// text reads on from an opening quote.
func (s *scanner) text() ([]byte, bool) {
	for n := 0; n < len(s.rest); n++ {
		if s.rest[n] == '\\' {
			return s.escapedText()
		}
		if s.rest[n] == '"' {
			text := s.rest[:n]
			s.rest = s.rest[n+1:]
			return text, true
		}
	}
	return nil, false
}

func (s *scanner) escapedText() ([]byte, bool) {
	var text string
	d := json.NewDecoder(bytes.NewReader(append([]byte{'"'}, s.rest...)))
	if d.Decode(&text) != nil {
		return nil, false
	}
	s.rest = s.rest[d.InputOffset()-1:]
	return []byte(text), true
}
