package table

import (
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"time"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"
)

// A Scanner reads chosen columns of a flat Parquet file, a page at a time and
// without allocating for each row. It is for files too long for Reader.Next.
type Scanner struct {
	Meta    Meta
	Columns []Column

	file    *Reader
	cursors []*cursor // by column; nil if not chosen
	row     int       // in the stretch that all cursors hold
	stretch int
	left    int64
}

// A cursor holds the decoded rows of one column that have not been passed.
type cursor struct {
	index   int
	bits    int // of its floats
	group   int
	pages   parquet.Pages
	numbers []float64 // NaN is null
	ints    []int64   // beside numbers in a column of integers
	texts   []string  // "" is null

	numberPage []float64
	intPage    []int64
	textPage   []string
	dictionary []string
}

// Scan opens a Parquet file.
func Scan(path string) (*Scanner, error) {
	r, err := Open(path)
	if err != nil {
		return nil, err
	}
	return &Scanner{Meta: r.Meta, Columns: r.Columns, file: r, cursors: make([]*cursor, len(r.Columns)), left: r.Len()}, nil
}

// Choose adds a column to those that are read. It must come before Next.
func (s *Scanner) Choose(column int) error {
	t, readable := s.physicalType(column), true
	switch s.logicalType(column).(type) {
	case *format.NullType:
	case *format.DecimalType, *format.TimeType, *format.DateType:
		readable = false
	default:
		readable = t.Kind() != parquet.Int96 && t.Kind() != parquet.FixedLenByteArray
	}
	if !readable {
		return fmt.Errorf("%s: column %s has the type %s; store it as floats, integers, booleans, strings or timestamps", s.file.path, s.Columns[column].Name, t)
	}
	if s.cursors[column] = (&cursor{index: column, bits: 64}); t.Kind() == parquet.Float {
		s.cursors[column].bits = 32
	}
	return nil
}

// Len returns the number of rows in the file.
func (s *Scanner) Len() int64 { return s.file.Len() }

// Tick returns what one unit of a timestamp column stands for, and 0 for any other column.
func (s *Scanner) Tick(column int) time.Duration {
	if t, ok := s.logicalType(column).(*format.TimestampType); ok && t.Unit.Value != nil {
		return t.Unit.Value.Duration()
	}
	return 0
}

func (s *Scanner) physicalType(column int) parquet.Type {
	return s.file.parquet.Schema().Fields()[column].Type()
}

func (s *Scanner) logicalType(column int) format.LogicalTypeValue {
	if t := s.physicalType(column).LogicalType(); t != nil {
		return t.Value
	}
	return nil
}

// Next moves to the next row, or returns io.EOF.
func (s *Scanner) Next() error {
	if s.row++; s.row < s.stretch {
		return nil
	}
	return s.nextStretch()
}

func (s *Scanner) nextStretch() (err error) {
	defer s.file.guard(&err)
	if s.left <= 0 {
		return io.EOF
	}
	passed := s.stretch
	s.row, s.stretch = 0, 0
	rows := int(min(s.left, math.MaxInt32))
	for _, c := range s.cursors {
		if c == nil {
			continue
		}
		c.pass(passed)
		for c.len() == 0 {
			if err := c.nextPage(s.file.parquet); err != nil {
				return s.file.damaged(err)
			}
		}
		rows = min(rows, c.len())
	}
	s.stretch = rows
	s.left -= int64(rows)
	return nil
}

// Float returns a cell of a chosen column of numbers, and NaN for null.
func (s *Scanner) Float(column int) float64 { return s.cursors[column].numbers[s.row] }

// Int returns a cell of a chosen column of integers, and 0 for null.
func (s *Scanner) Int(column int) int64 { return s.cursors[column].ints[s.row] }

// text returns a cell of a chosen column of strings, and "" for null.
func (s *Scanner) text(column int) string {
	if c := s.cursors[column]; len(c.texts) > 0 {
		return c.texts[s.row]
	}
	return ""
}

// AppendText appends a cell of any chosen column as text, and nothing for null.
func (s *Scanner) AppendText(b []byte, column int) []byte {
	switch c := s.cursors[column]; {
	case len(c.texts) > 0:
		return append(b, c.texts[s.row]...)
	case math.IsNaN(c.numbers[s.row]):
		return b
	case len(c.ints) > 0:
		return strconv.AppendInt(b, c.ints[s.row], 10)
	default:
		return strconv.AppendFloat(b, c.numbers[s.row], 'f', -1, c.bits)
	}
}

// Close closes the file.
func (s *Scanner) Close() error {
	var err error
	for _, c := range s.cursors {
		if c != nil && c.pages != nil {
			err = errors.Join(err, c.pages.Close())
		}
	}
	return errors.Join(err, s.file.Close())
}

func (c *cursor) len() int { return max(len(c.numbers), len(c.texts)) }

func (c *cursor) pass(rows int) {
	c.numbers = c.numbers[min(rows, len(c.numbers)):]
	c.ints = c.ints[min(rows, len(c.ints)):]
	c.texts = c.texts[min(rows, len(c.texts)):]
}

func (c *cursor) nextPage(file *parquet.File) error {
	if c.pages == nil {
		if c.group == len(file.RowGroups()) {
			return errors.New("a column ends early")
		}
		c.pages, c.dictionary = file.RowGroups()[c.group].ColumnChunks()[c.index].Pages(), nil
		c.group++
	}
	page, err := c.pages.ReadPage()
	if errors.Is(err, io.EOF) {
		err, c.pages = c.pages.Close(), nil
	} else if err == nil {
		c.decode(page)
		parquet.Release(page)
	}
	return err
}

func (c *cursor) decode(page parquet.Page) {
	data, levels := page.Data(), page.DefinitionLevels()
	var indexes []int32
	if d := page.Dictionary(); d != nil {
		indexes, data = data.Int32(), d.Page().Data()
		if len(indexes) == 0 {
			indexes = []int32{}
		}
	}
	if page.NumNulls() == 0 {
		levels = nil
	}
	rows := int(page.NumValues())
	switch kind := page.Type().Kind(); {
	case page.NumNulls() == page.NumValues():
		c.numbers = spread(&c.numberPage, rows, []float64(nil), nil, nil, math.NaN())
		c.ints = spread(&c.intPage, rows, []int64(nil), nil, nil, 0)
		c.texts = nil
	case kind == parquet.Boolean:
		c.decodeBooleans(page)
	case kind == parquet.Double:
		c.numbers = spread(&c.numberPage, rows, data.Double(), indexes, levels, math.NaN())
	case kind == parquet.Float:
		c.numbers = spread(&c.numberPage, rows, data.Float(), indexes, levels, math.NaN())
	case kind == parquet.Int64:
		c.numbers = spread(&c.numberPage, rows, data.Int64(), indexes, levels, math.NaN())
		c.ints = spread(&c.intPage, rows, data.Int64(), indexes, levels, 0)
	case kind == parquet.Int32:
		c.numbers = spread(&c.numberPage, rows, data.Int32(), indexes, levels, math.NaN())
		c.ints = spread(&c.intPage, rows, data.Int32(), indexes, levels, 0)
	default:
		if indexes == nil || c.dictionary == nil {
			c.dictionary = splitStrings(data.ByteArray())
		}
		c.decodeTexts(rows, indexes, levels)
	}
}

// decodeBooleans gives 1 for true and 0 for false.
func (c *cursor) decodeBooleans(page parquet.Page) {
	c.numbers = c.numberPage[:0]
	values, batch := page.Values(), make([]parquet.Value, 256)
	for more := true; more; {
		n, err := values.ReadValues(batch)
		more = err == nil
		for _, v := range batch[:n] {
			number := 0.0
			if v.IsNull() {
				number = math.NaN()
			} else if v.Boolean() {
				number = 1
			}
			c.numbers = append(c.numbers, number)
		}
	}
	c.numberPage = c.numbers
}

// spread returns a value for each row, given those of the rows that are not null.
func spread[From int32 | int64 | float32 | float64, To int64 | float64](buffer *[]To, rows int, values []From, indexes []int32, levels []byte, null To) []To {
	out := resize(buffer, rows)
	if indexes == nil && len(values) == rows {
		for i, v := range values {
			out[i] = To(v)
		}
		return out
	}
	next := 0
	for i := range out {
		switch {
		case len(values) == 0 || levels != nil && levels[i] == 0:
			out[i] = null
			continue
		case indexes != nil:
			out[i] = To(values[indexes[next]])
		default:
			out[i] = To(values[next])
		}
		next++
	}
	return out
}

func (c *cursor) decodeTexts(rows int, indexes []int32, levels []byte) {
	c.texts = resize(&c.textPage, rows)
	next := 0
	for i := range c.texts {
		switch {
		case levels != nil && levels[i] == 0:
			c.texts[i] = ""
			continue
		case indexes != nil:
			c.texts[i] = c.dictionary[indexes[next]]
		default:
			c.texts[i] = c.dictionary[next]
		}
		next++
	}
	if indexes == nil {
		c.dictionary = nil
	}
}

func splitStrings(data []byte, offsets []uint32) []string {
	all := string(data)
	texts := make([]string, max(0, len(offsets)-1))
	for i := range texts {
		texts[i] = all[offsets[i]:offsets[i+1]]
	}
	return texts
}

func resize[T any](buffer *[]T, n int) []T {
	if cap(*buffer) < n {
		*buffer = make([]T, n)
	}
	return (*buffer)[:n]
}
