// Package xmlscan reads XML that holds only elements and attributes, as SUMO's
// does, many times as fast as encoding/xml. It checks that tags nest and
// that attributes are well formed. It expands no entities but XML's own.
package xmlscan

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"beaconry/internal/text"
)

const (
	// MaxTag is the longest tag or comment, in bytes.
	MaxTag = text.MaxLine
	// MaxDepth is the deepest nesting of elements.
	MaxDepth = 32

	chunkSize = 128 << 10
	slack     = 32 // zeros after the data, so that words can be loaded without a check
)

// A Kind is a kind of token.
type Kind uint8

// The kinds of token.
const (
	Start Kind = iota // <a>
	Empty             // <a/>
	End               // </a>
	Comment
	skipped // <?a?> and <!DOCTYPE a>
)

// errShort says that the token goes on beyond the buffer.
var errShort = errors.New("short")

// A Scanner holds one token at a time. What it returns is valid until Next is called.
type Scanner struct {
	Kind Kind
	Name []byte // the text of a Comment

	file  *text.File
	ahead *readAhead
	buf   []byte // the data, and then slack
	start int    // of the token
	pos   int    // after the token
	end   int    // of the data
	lines int    // before buf
	open  []string
	done  bool // the root has been closed
	err   error
	attributes
}

// New starts to read a file. Attr gives the attributes named here, at most 63,
// by their position in that list. The scanner must be closed.
func New(f *text.File, names ...string) *Scanner {
	return &Scanner{file: f, ahead: newReadAhead(f.Text()), buf: make([]byte, 2*chunkSize+slack), attributes: attributes{names: names}}
}

// Close stops the reading ahead.
func (s *Scanner) Close() { s.ahead.stop() }

// Depth returns the number of elements that are open after this token.
func (s *Scanner) Depth() int { return len(s.open) }

// Err returns what stopped Next, or nil after a whole document. It wraps
// text.ErrCut if the file ends before its root element does.
func (s *Scanner) Err() error {
	if errors.Is(s.err, io.EOF) {
		return nil
	}
	return s.err
}

// Errorf returns an error that starts with the file's name and the token's line.
func (s *Scanner) Errorf(format string, args ...any) error {
	return s.file.Errorf(s.lines+bytes.Count(s.buf[:s.start], []byte{'\n'})+1, format, args...)
}

// Next moves to the next tag or comment. It returns false at the end and on an error.
func (s *Scanner) Next() bool {
	for s.err == nil {
		switch err := s.token(); {
		case err == nil && s.Kind != skipped:
			return true
		case errors.Is(err, errShort):
			s.err = s.refill()
		case err != nil:
			s.err = s.Errorf("%w", err)
		}
	}
	return false
}

func (s *Scanner) refill() error {
	if s.end-s.start > MaxTag {
		return s.Errorf("a tag or comment is longer than the limit of %d MiB; is a quote or a > missing?", MaxTag>>20)
	}
	chunk, err := s.ahead.next()
	switch {
	case errors.Is(err, io.EOF) && s.done && s.start == s.end:
		return io.EOF
	case errors.Is(err, io.EOF), errors.Is(err, text.ErrCut):
		return s.Errorf("%w here", text.ErrCut)
	case err != nil:
		return err
	}
	s.lines += bytes.Count(s.buf[:s.start], []byte{'\n'})
	s.buf = append(append(s.buf[:0], s.buf[s.start:s.end]...), chunk...)
	s.start, s.pos, s.end = 0, 0, len(s.buf)
	s.buf = append(s.buf, make([]byte, slack)...)
	return nil
}

func (s *Scanner) token() error {
	b, i := s.buf, s.pos
	for i < s.end && b[i] <= ' ' {
		i++
	}
	s.start, s.pos = i, i
	switch {
	case i < s.end && b[i] != '<':
		return fmt.Errorf("text outside a tag: %.20q; mend or remove it", bytes.Fields(b[i:min(s.end, i+80)]))
	case i+1 >= s.end:
		return errShort
	case b[i+1] == '/':
		return s.endTag(i + 2)
	case b[i+1] == '!', b[i+1] == '?':
		return s.markup(b[i:s.end])
	}
	return s.startTag(i + 1)
}

func (s *Scanner) startTag(from int) error {
	i := s.skipName(from)
	s.Name = s.buf[from:i]
	if i == from {
		return s.unexpected(i)
	}
	i, err := s.scanAttributes(i)
	if err != nil {
		return err
	}
	if s.Kind = Start; s.buf[i] == '/' {
		s.Kind = Empty
		i++
	}
	switch {
	case s.buf[i] != '>':
		return s.unexpected(i)
	case s.done:
		return fmt.Errorf("<%.40s> follows the end of the document; were two files joined?", s.Name)
	case s.Kind == Start && len(s.open) == MaxDepth:
		return fmt.Errorf("elements nest deeper than the limit of %d", MaxDepth)
	case s.Kind == Start:
		s.open = append(s.open, string(s.Name))
	}
	s.pos, s.done = i+1, len(s.open) == 0
	return nil
}

func (s *Scanner) endTag(from int) error {
	i := s.skipName(from)
	s.Kind, s.Name = End, s.buf[from:i]
	switch i = s.skipSpace(i); {
	case s.buf[i] != '>':
		return s.unexpected(i)
	case len(s.open) == 0:
		return fmt.Errorf("</%.40s> closes nothing", s.Name)
	case s.open[len(s.open)-1] != string(s.Name):
		return fmt.Errorf("</%.40s> stands where <%.40s> should be closed", s.Name, s.open[len(s.open)-1])
	}
	s.open = s.open[:len(s.open)-1]
	s.pos, s.done = i+1, len(s.open) == 0
	return nil
}

// markup reads a comment, a processing instruction or a document type.
func (s *Scanner) markup(b []byte) error {
	opening, closing := "<!", ">"
	if s.Kind = skipped; b[1] == '?' {
		opening, closing = "<?", "?>"
	} else if bytes.HasPrefix(b, []byte("<!--")) {
		s.Kind, opening, closing = Comment, "<!--", "-->"
	}
	inside, _, found := bytes.Cut(b[len(opening):], []byte(closing))
	if !found {
		return errShort
	}
	if closing == ">" && (!bytes.HasPrefix(inside, []byte("DOCTYPE")) || bytes.ContainsAny(inside, "[<")) {
		return errors.New("CDATA and entity definitions are not read; remove them")
	}
	s.Name = inside
	s.pos += len(opening) + len(inside) + len(closing)
	return nil
}

var inName = func() (table [256]bool) {
	for c := range table {
		table[c] = c >= 0x80 || c|0x20 >= 'a' && c|0x20 <= 'z' || c >= '0' && c <= ':' || c == '_' || c == '-' || c == '.'
	}
	return table
}()

func (s *Scanner) skipName(i int) int {
	for b := s.buf; inName[b[i]]; {
		i++
	}
	return i
}

func (s *Scanner) skipSpace(i int) int {
	for b := s.buf; b[i] == ' ' || b[i] == '\n' || b[i] == '\t'; {
		i++
	}
	return i
}

// unexpected blames the byte at i, unless only zeros follow: those of the slack,
// or those that a crash leaves at the end of a file.
func (s *Scanner) unexpected(i int) error {
	if i >= s.end || len(bytes.TrimLeft(s.buf[i:s.end], "\x00")) == 0 {
		return errShort
	}
	return fmt.Errorf("unexpected %q in the tag %.60q; mend or remove it", s.buf[i:i+1], s.buf[s.start:i+1])
}

// Root returns the name of the first element in the head of a file, and "" if it is not XML.
func Root(head []byte) string {
	s := &Scanner{buf: append(bytes.Clone(head), make([]byte, slack)...), end: len(head)}
	for s.token() == nil {
		if s.Kind == Start || s.Kind == Empty {
			return string(s.Name)
		}
	}
	return ""
}
