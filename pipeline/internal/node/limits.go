package node

import (
	"strings"

	"github.com/goccy/go-yaml/token"

	"beaconry/internal/text"
)

// The YAML parser takes a kilobyte for each value, and more for one that lies deep or under long
// keys. Its time grows with the square of the keys of a map, and of the values that are left out.
const (
	maxMarks    = 1_000_000
	maxDepth    = 32
	maxPath     = 1000
	maxKeys     = 20_000
	maxOmitted  = 10_000
	maxExpanded = text.MaxFile
)

// checkMarks bounds the number of tokens before any is made: each starts with a mark or follows one.
func checkMarks(at Place, text string) error {
	marks := 0
	for i := range len(text) {
		if strings.IndexByte("\n\r-?:,[]{}#&*!|>'\"%", text[i]) >= 0 {
			if marks++; marks > maxMarks {
				at.Line += strings.Count(text[:i], "\n")
				return at.Errorf("the file has more than %d line ends and punctuation marks; split it, or keep a long chain in a model file", maxMarks)
			}
		}
	}
	return nil
}

// A level is a map or a list that is open.
type level struct {
	opener token.Type // a bracket, a dash or a colon
	column int        // of its keys or dashes; 0 after a bracket
	keys   int
	key    int // the length of the present key
}

// A shape follows the levels through the tokens.
type shape struct {
	open    []level
	omitted int
	anchors int // without a value; the parser may nest all that follows under each
}

// checkShape refuses tokens that the parser cannot afford. It leaves all other faults to the parser.
func checkShape(file string, tokens token.Tokens) error {
	s := shape{open: []level{{}}}
	previous, start := token.New("", "", &token.Position{}), 0
	for _, t := range tokens {
		if t.Type == token.CommentType {
			continue
		}
		if previous.Position.Line != t.Position.Line || previous.Indicator == token.BlockStructureIndicator {
			start = max(1, t.Position.Column) // of a key, with its anchor or tag
		}
		if s.omits(previous, t) {
			s.omitted++
		}
		if previous.PreviousType() == token.AnchorType && s.leaves(t) {
			s.anchors++
		}
		s.follow(previous, t, start)
		if err := s.check(Place{file, t.Position.Line}); err != nil {
			return err
		}
		previous = t
	}
	return nil
}

func (s *shape) top() *level { return &s.open[len(s.open)-1] }

// closeFrom closes the indented levels from a column on.
func (s *shape) closeFrom(column int) {
	for s.top().column >= column {
		s.open = s.open[:len(s.open)-1]
	}
}

// omits reports whether a key or a dash before t has no value.
func (s *shape) omits(previous, t *token.Token) bool {
	top := s.top()
	if t.Type == token.CollectEntryType || t.Type == token.MappingEndType {
		return top.opener == token.MappingStartType && (previous.Type == token.MappingValueType || top.key == 0 && previous.Indicator == token.NotIndicator)
	}
	return previous.Indicator == token.BlockStructureIndicator && s.leaves(t)
}

// leaves reports whether t stands too far left to be the value of the last key or dash.
func (s *shape) leaves(t *token.Token) bool {
	listUnderKey := s.top().opener == token.MappingValueType && t.Type == token.SequenceEntryType && t.Position.Column == s.top().column
	return t.Position.Column <= s.top().column && !listUnderKey
}

func (s *shape) follow(previous, t *token.Token, column int) {
	switch t.Type {
	case token.SequenceStartType, token.MappingStartType:
		s.open = append(s.open, level{opener: t.Type})
	case token.SequenceEndType, token.MappingEndType:
		s.closeFrom(1)
		s.open = s.open[:max(1, len(s.open)-1)]
	case token.CollectEntryType:
		s.closeFrom(1)
		s.top().key = 0
	case token.SequenceEntryType, token.MappingKeyType, token.MappingValueType:
		s.closeFrom(column + 1)
		opener := token.MappingValueType
		if t.Type == token.SequenceEntryType {
			opener = t.Type
		} else if s.top().opener == token.SequenceEntryType && s.top().column == column { // its dashes stood right under their key
			s.open = s.open[:len(s.open)-1]
		}
		inBraces := s.top().opener == token.MappingStartType && s.top().key == 0
		if !inBraces && (s.top().column != column || s.top().opener != opener) {
			s.open = append(s.open, level{opener: opener, column: column})
		}
		if t.Type == token.MappingValueType {
			s.top().keys, s.top().key = s.top().keys+1, max(1, len(previous.Value))
		}
	}
}

func (s *shape) check(at Place) error {
	path := 0
	for _, l := range s.open {
		path += l.key
	}
	switch {
	case len(s.open)-1 > maxDepth:
		return at.Errorf("maps and lists are nested more than %d deep; check the brackets and the indentation", maxDepth)
	case s.anchors > maxDepth:
		return at.Errorf("more than %d anchors have no value; remove them", maxDepth)
	case path > maxPath:
		return at.Errorf("the keys that lead here are longer than %d bytes together; shorten them", maxPath)
	case s.top().keys > maxKeys:
		return at.Errorf("a map has more than %d keys; use a sweep or a pattern in place of many entries, or split the file", maxKeys)
	case s.omitted > maxOmitted:
		return at.Errorf("more than %d values are left out; write null, or remove their keys", maxOmitted)
	}
	return nil
}
