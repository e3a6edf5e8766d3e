// Package logjson reads beacon logs in JSON: one object to a line, or a list of
// objects, which may stand within an object. The key b of a nested object a is the column a.b.
package logjson

import (
	"bytes"
	"errors"
	"io"
	"math"
	"time"

	"beaconry/ingest/internal/beacon"
	"beaconry/ingest/internal/logrows"
	"beaconry/internal/text"
)

// Format is JSON.
var Format = beacon.Format{Name: "jsonl", Detect: detect, Read: read}

// maxColumns keeps objects that use data as keys from making a column for each row.
const maxColumns = 200

func detect(f *text.File) bool {
	objects, others := 0, 0
	for line := range bytes.Lines(f.Head()) {
		if line = unwrap(line); len(line) > 0 && line[0] == '{' {
			objects++
		} else if len(line) > 0 && !isComment(line) {
			others++
		}
	}
	return objects > others || bytes.HasPrefix(unwrap(afterComments(f.Head())), []byte{'{'})
}

func isComment(line []byte) bool {
	return bytes.HasPrefix(line, []byte("#")) || bytes.HasPrefix(line, []byte("//")) || bytes.HasPrefix(line, []byte("```"))
}

// afterComments returns the text from its first line that is neither blank nor a comment.
func afterComments(head []byte) []byte {
	for head = bytes.TrimSpace(head); isComment(head); head = bytes.TrimSpace(head) {
		_, head, _ = bytes.Cut(head, []byte{'\n'})
	}
	return head
}

// unwrap strips a line of what makes it an element of a JSON array.
func unwrap(line []byte) []byte {
	return bytes.TrimRight(bytes.TrimLeft(line, "[ \t\n\x1e"), "], \t\n")
}

func read(in *beacon.Input) error {
	layout, keys := layoutOf(in.File), &keys{index: map[string]int{}, open: true}
	rowsOf := func(f *text.File, in *beacon.Input) *rows {
		r := &rows{scanner: scanner{keys: keys}, file: f, in: in, layout: layout}
		if layout.inList || layout.atTop {
			r.document = newDocument(f, layout.atTop)
		} else {
			r.lines = f.Lines()
		}
		return r
	}
	found := 0
	for first := rowsOf(in.File.HeadCopy(), nil); first.Next(); found++ { // learns the columns
	}
	const mostOfLoneRow = 50 // more keys are a whole table, as pandas writes it by default
	if keys.open = false; found == 0 || len(keys.columns) == 0 || found == 1 && len(keys.columns) > mostOfLoneRow {
		return in.File.Errorf(1, "JSON without an object for each beacon; write a list of them, or one object to a line, as pandas does with orient='records'")
	}
	plan, err := logrows.NewPlan(in, keys.columns, rowsOf(in.File.HeadCopy(), nil))
	if err != nil {
		return err
	}
	if layout.list != "" {
		in.Taken += ", in the list " + layout.list
	}
	return plan.Read(rowsOf(in.File, in))
}

// keys numbers the columns.
type keys struct {
	columns []text.Column
	index   map[string]int
	open    bool // new keys become columns
}

// find returns a key's column, or -1. Expected is the column that most likely has it.
func (k *keys) find(key []byte, expected int) int {
	if expected < len(k.columns) && k.columns[expected].Name == string(key) {
		return expected
	}
	if i, ok := k.index[string(key)]; ok {
		return i
	}
	if !k.open || len(k.columns) == maxColumns {
		return -1
	}
	k.index[string(key)] = len(k.columns)
	k.columns = append(k.columns, text.Column{Name: string(key), Key: text.Key(string(key))})
	return len(k.columns) - 1
}

// rows reads either lines or a document.
type rows struct {
	scanner
	layout
	file     *text.File
	lines    *text.Lines
	document *document
	in       *beacon.Input // nil while only looking ahead
	warned   bool
	err      error
}

func (r *rows) Next() bool {
	if r.lines != nil {
		return r.nextLine()
	}
	for d := r.document; d.next(); {
		switch list := d.list(); {
		case list == r.list && r.scan(d.object):
			return true
		case r.in == nil:
		case list == r.list:
			r.in.Discard(r.Errorf("%.40q is not a valid JSON object", d.object))
		case !r.warned:
			r.warned = true
			r.in.Warn("only the list %.100q is read, and not others such as %.100q; to read another, save it alone, as jq does", r.list, list)
		}
	}
	if !errors.Is(r.document.err, io.EOF) {
		r.err = r.document.err
	}
	return false
}

func (r *rows) nextLine() bool {
	for r.lines.Next() {
		switch line := unwrap(r.lines.Bytes()); {
		case len(line) == 0:
		case r.scan(line):
			return true
		case r.in == nil:
		case isComment(line):
			logrows.TakeNote(r.in, string(line))
		case r.lines.Unterminated():
			r.err = r.Errorf("%w inside this object", text.ErrCut)
		default:
			r.in.Discard(r.Errorf("%.40q is not a whole JSON object", line))
		}
	}
	return false
}

func (r *rows) Cell(column int) []byte {
	if column < 0 {
		return nil
	}
	return r.cells[column]
}

func (r *rows) Float(column int) (float64, error) {
	if v, ok := text.ParseFloat(r.Cell(column)); ok {
		return v, nil
	}
	if text.IsMissing(r.Cell(column)) {
		return math.NaN(), nil
	}
	return 0, r.bad(column, "a number")
}

func (r *rows) Time(column int, unit time.Duration) (time.Duration, text.TimeForm, error) {
	t, form := text.ParseTime(r.cells[column], unit)
	if form == text.NoTime {
		return 0, form, r.bad(column, "a time")
	}
	return t, form, nil
}

func (r *rows) bad(column int, what string) error {
	return r.Errorf("%.40q under key %s is not %s", r.cells[column], r.keys.columns[column].Name, what)
}

func (r *rows) Errorf(format string, args ...any) error {
	if r.lines == nil {
		return r.file.Errorf(r.document.start, format, args...)
	}
	return r.lines.Errorf(format, args...)
}

func (r *rows) Err() error {
	if r.err != nil || r.lines == nil {
		return r.err
	}
	return r.lines.Err()
}
