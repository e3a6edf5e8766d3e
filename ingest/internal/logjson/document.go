package logjson

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"maps"
	"slices"
	"strings"

	"beaconry/internal/text"
)

// A document yields the objects of JSON that is not laid out line by line: the elements
// of its lists, or the objects at its top. It checks no more than it needs to find their ends.
type document struct {
	file *text.File
	r    *bufio.Reader
	line int
	err  error

	wholeTops bool    // the objects at the top are the rows
	open      []level // around the place that has been reached
	tops      int

	object []byte
	start  int // its line
}

// A level is an open object or list, with the key that it stands under.
type level struct {
	key    string
	isList bool
}

func newDocument(f *text.File, wholeTops bool) *document {
	return &document{file: f, r: bufio.NewReader(f.Text()), line: 1, wholeTops: wholeTops}
}

// list names the list that holds the object, by the keys that lead to it.
func (d *document) list() string {
	var keys []string
	for _, l := range d.open {
		if l.key != "" {
			keys = append(keys, l.key)
		}
	}
	return strings.Join(keys, ".")
}

func (d *document) next() bool {
	var key string
	for d.err == nil {
		inList := len(d.open) > 0 && d.open[len(d.open)-1].isList
		switch c := d.read(); {
		case c == '#' || c == '/':
			for d.err == nil && d.read() != '\n' { // a comment
			}
		case c == '"':
			d.object = d.object[:0]
			if d.readString(); !inList && d.err == nil {
				key = string(d.object[:len(d.object)-1])
			}
		case c == '{' && (inList || d.wholeTops && len(d.open) == 0):
			return d.readObject()
		case (c == '{' || c == '[') && len(d.open) > maxDepth:
			d.err = d.file.Errorf(d.line, "the JSON is nested more than the limit of %d levels deep", maxDepth)
		case c == '{' || c == '[':
			if len(d.open) == 0 {
				d.tops++
			}
			d.open, key = append(d.open, level{key, c == '['}), ""
		case (c == '}' || c == ']') && len(d.open) > 0:
			d.open = d.open[:len(d.open)-1]
		}
	}
	if errors.Is(d.err, io.EOF) && len(d.open) > 0 {
		d.err = d.file.Errorf(d.line, "%w before its last bracket", text.ErrCut)
	}
	return false
}

func (d *document) read() (c byte) {
	if d.err == nil {
		if c, d.err = d.r.ReadByte(); c == '\n' {
			d.line++
		}
	}
	return c
}

// keep reads a byte and adds it to the object.
func (d *document) keep() byte {
	if len(d.object) > text.MaxLine && d.err == nil {
		d.err = d.file.Errorf(d.line, "a JSON value is longer than the limit of %d MiB; write one object for each beacon", text.MaxLine>>20)
	}
	c := d.read()
	d.object = append(d.object, c)
	return c
}

// readString reads on from an opening quote.
func (d *document) readString() {
	for c := d.keep(); c != '"' && d.err == nil; c = d.keep() {
		switch c {
		case '\\':
			d.keep()
		case '\n':
			d.err = d.file.Errorf(d.line-1, `a quote (") is never closed; close or remove it`)
		}
	}
}

// readObject reads on from an opening brace.
func (d *document) readObject() bool {
	d.object, d.start = append(d.object[:0], '{'), d.line
	for depth := 1; depth > 0 && d.err == nil; {
		switch d.keep() {
		case '"':
			d.readString()
		case '{':
			depth++
		case '}':
			depth--
		}
	}
	if errors.Is(d.err, io.EOF) {
		d.err = d.file.Errorf(d.start, "%w inside this object", text.ErrCut)
	}
	return d.err == nil
}

// A layout says where a file's rows are: on its lines, in one list, or at the top one after another.
type layout struct {
	inList, atTop bool
	list          string
}

// layoutOf looks at the file's head. Of several lists it takes the longest there.
func layoutOf(f *text.File) layout {
	head, sizes := afterComments(f.Head()), map[string]int{}
	if len(head) == 0 || head[0] != '{' && head[0] != '[' {
		return layout{}
	}
	d := newDocument(f.HeadCopy(), false)
	for d.next() {
		sizes[d.list()] += len(d.object)
	}
	whole, others, s := 0, 0, scanner{keys: &keys{}}
	for line := range bytes.Lines(head) {
		if line = unwrap(line); s.scan(line) {
			whole++
		} else if len(line) > 0 {
			others++
		}
	}
	switch wrapped, byLines := head[0] == '{' && d.tops == 1, whole > others; {
	case len(sizes) > 0 && (wrapped || head[0] == '[' && !byLines):
		longest := slices.MaxFunc(slices.Sorted(maps.Keys(sizes)), func(a, b string) int { return sizes[a] - sizes[b] })
		return layout{inList: true, list: longest}
	case d.tops > 1 && others > 2*whole && (errors.Is(d.err, io.EOF) || errors.Is(d.err, text.ErrCut)):
		return layout{atTop: true}
	}
	return layout{}
}
