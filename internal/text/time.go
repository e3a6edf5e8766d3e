package text

import (
	"bytes"
	"math"
	"regexp"
	"time"
)

// A TimeForm is a way of writing a time.
type TimeForm uint8

// The forms that ParseTime reads.
const (
	NoTime TimeForm = iota
	Plain           // a number
	Clock           // 14:05:09.1, which may start again at midnight
	Date            // 2024-01-31T14:05:09.1, counted from 1970 in UTC
)

// ParseTime reads a number of units, a clock time or a date, exact to the nanosecond.
//
// A clock time is H:MM:SS, D:HH:MM:SS as SUMO writes it, "1 days 00:00:09" as
// pandas does, or MM:SS.f. A date has its year first or is DD.MM.YYYY, and is in
// UTC unless it has an offset. Dates such as 01/02/2024 are ambiguous and refused.
func ParseTime(b []byte, unit time.Duration) (time.Duration, TimeForm) {
	if d, ok := parseSeconds(b, '.', unit); ok {
		return d, Plain
	}
	if bytes.IndexByte(b, ':') < 0 {
		v, ok := ParseFloat(b)
		if v *= float64(unit); ok && math.Abs(v) < math.MaxInt64/2 {
			return time.Duration(math.Round(v)), Plain
		}
		return 0, NoTime
	}
	c := cursor{rest: b}
	if d, ok := c.date(); ok {
		return d, Date
	}
	c = cursor{rest: b}
	if d, ok := c.elapsed(); ok {
		return d, Clock
	}
	return 0, NoTime
}

var slashedDate = regexp.MustCompile(`^(\d\d?)[/-](\d\d?)[/-](\d{4})\b`)

// YearFirst rewrites a date such as 01/02/2024 for ParseTime, or reports that the order of its day and month is not settled.
func (o Options) YearFirst(cell []byte) (rewritten []byte, settled bool) {
	order, ok := map[string]string{"day-first": "$3-$2-$1", "month-first": "$3-$1-$2"}[o.Dates]
	return slashedDate.ReplaceAll(cell, []byte(order)), ok || !slashedDate.Match(cell)
}

// Time reads a cell as ParseTime does, with the column's decimal mark and the user's order of dates.
func (t *Table) Time(column int, unit time.Duration) (time.Duration, TimeForm, error) {
	cell := t.cells[column]
	if d, ok := parseSeconds(cell, t.mark(column), unit); ok {
		return d, Plain, nil
	}
	if bytes.IndexByte(cell, ':') < 0 {
		var err error
		if cell, err = t.plainNumber(column); isAmbiguous(t.cells[column]) && err != nil {
			return 0, NoTime, err
		}
	}
	d, form := ParseTime(cell, unit)
	if form == NoTime {
		cell, settled := t.lines.file.options.YearFirst(cell)
		if !settled {
			return 0, form, t.cellError(column, "may have its day or its month first; say which with --dates day-first or --dates month-first")
		}
		d, form = ParseTime(cell, unit)
	}
	if form == NoTime {
		return 0, form, t.cellError(column, "is not a time; write a number of seconds, 14:05:09.1 or 2024-01-31T14:05:09.1")
	}
	return d, form, nil
}

// parseSeconds reads digits with a decimal mark without going through a float,
// which would lose the microseconds of a Unix time.
func parseSeconds(b []byte, mark byte, unit time.Duration) (time.Duration, bool) {
	c := cursor{rest: b}
	negative := c.skip('-')
	whole := c.number(1, 19)
	if c.failed || whole < 0 || float64(whole)*float64(unit) > math.MaxInt64/2 {
		return 0, false
	}
	d := time.Duration(whole) * unit
	if c.skip(mark) {
		d += c.fraction(unit)
	}
	if negative {
		d = -d
	}
	return d, c.done()
}

// A cursor reads the parts of a time, and remembers if one was missing.
type cursor struct {
	rest   []byte
	failed bool
}

func (c *cursor) done() bool { return !c.failed && len(c.rest) == 0 }

func (c *cursor) skip(b byte) bool {
	if len(c.rest) == 0 || c.rest[0] != b {
		return false
	}
	c.rest = c.rest[1:]
	return true
}

func (c *cursor) skipWord(word string) (found bool) {
	c.rest, found = bytes.CutPrefix(c.rest, []byte(word))
	return found
}

func (c *cursor) require(ok bool) { c.failed = c.failed || !ok }

func (c *cursor) number(fewest, most int) (v int64) {
	n := 0
	for ; n < most && n < len(c.rest) && c.rest[n]-'0' < 10; n++ {
		v = v*10 + int64(c.rest[n]-'0')
	}
	c.rest = c.rest[n:]
	c.require(n >= fewest)
	return v
}

// fraction reads the digits after a decimal mark.
func (c *cursor) fraction(unit time.Duration) time.Duration {
	before := len(c.rest)
	v := c.number(0, 12)
	scale := powersOfTen[before-len(c.rest)]
	c.number(0, len(c.rest))
	return time.Duration(float64(v)/scale*float64(unit) + 0.5)
}

// sixtieths reads two digits of minutes or seconds; 60 is a leap second.
func (c *cursor) sixtieths() time.Duration {
	v := c.number(1, 2)
	c.require(v <= 60)
	return time.Duration(v)
}

func (c *cursor) elapsed() (time.Duration, bool) {
	negative := c.skip('-')
	var days time.Duration
	d := time.Duration(c.number(1, 4))
	if c.skipWord(" days") || c.skipWord(" day") {
		c.skip(',')
		c.require(c.skip(' ') && !negative)
		days, d = d, time.Duration(c.number(1, 2))
	}
	parts := 1
	if bytes.Count(c.rest, []byte{':'}) == 3 && c.skip(':') {
		days, d = d, time.Duration(c.number(1, 2))
		c.require(d <= 24)
	}
	for ; parts < 3 && c.skip(':'); parts++ {
		d = d*60 + c.sixtieths()
	}
	d = d*time.Second + days*24*time.Hour
	if c.skip('.') || c.skip(',') {
		d += c.fraction(time.Second)
	} else {
		c.require(parts == 3) // 14:05 may be hours or minutes
	}
	if negative {
		d = -d
	}
	return d, c.done()
}

func (c *cursor) date() (time.Duration, bool) {
	year := c.number(1, 4)
	if len(c.rest) == 0 || c.rest[0] != '-' && c.rest[0] != '/' && c.rest[0] != '.' {
		return 0, false
	}
	separator := c.rest[0]
	c.skip(separator)
	month := c.number(1, 2)
	c.require(c.skip(separator))
	day := c.number(1, 4)
	if separator == '.' && day > 31 {
		year, day = day, year
	}
	midnight := time.Date(int(year), time.Month(month), int(day), 0, 0, 0, 0, time.UTC)
	c.require(year >= 1900 && year <= 2110 && month >= 1 && month <= 12 && midnight.Day() == int(day))
	c.require(c.skip('T') || c.skip(' '))
	d := time.Duration(c.number(1, 2)) * time.Hour
	c.require(d <= 24*time.Hour && c.skip(':'))
	d += c.sixtieths() * time.Minute
	if c.skip(':') {
		d += c.sixtieths() * time.Second
	}
	if c.skip('.') || c.skip(',') {
		d += c.fraction(time.Second)
	}
	d -= c.offset()
	return time.Duration(midnight.UnixNano()) + d, c.done()
}

func (c *cursor) offset() time.Duration {
	c.skip(' ')
	if len(c.rest) == 0 || c.skip('Z') || c.skipWord("UTC") {
		return 0
	}
	west := c.skip('-')
	c.require(west || c.skip('+'))
	d := time.Duration(c.number(2, 2)) * time.Hour
	c.skip(':')
	if d += time.Duration(c.number(0, 2)) * time.Minute; west {
		return -d
	}
	return d
}
