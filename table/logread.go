package table

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/parquet-go/parquet-go"
)

// A LogReader reads a log.
type LogReader struct {
	Meta   Meta
	Detail LogDetail
	Labels []string // the names of the label columns
	r      *Reader
	fixed  int // the number of columns before the labels
}

// OpenLog opens a file that a LogWriter wrote.
func OpenLog(path string) (*LogReader, error) {
	r, err := Open(path)
	if err != nil {
		return nil, err
	}
	l := &LogReader{Meta: r.Meta, r: r, fixed: len(fixedLogColumns(r.Meta.Version, nil))}
	for _, c := range r.Columns[min(l.fixed, len(r.Columns)):] {
		l.Labels = append(l.Labels, c.Name)
	}
	switch {
	case r.Meta.Kind != KindLog:
		err = fmt.Errorf("%s: a Parquet file, but not a log that 'beaconry ingest log' wrote; give the log as delimited text", path)
	case len(r.Columns) < l.fixed || !slices.Equal(r.Columns[:l.fixed], fixedLogColumns(r.Meta.Version, l.Labels)):
		err = r.damaged("it lacks the columns of a log")
	case json.Unmarshal(r.Meta.Detail, &l.Detail) != nil || l.Detail.Period <= 0:
		err = r.damaged("it lacks the beacon period")
	}
	if err != nil {
		return nil, errors.Join(err, r.Close())
	}
	return l, nil
}

// Close closes the file.
func (l *LogReader) Close() error { return l.r.Close() }

// Each calls visit with every row, which is valid only during the call.
func (l *LogReader) Each(visit func(*Burst) error) error {
	b := Burst{Number: -1, Labels: make([]string, len(l.Labels))}
	for _, group := range l.r.parquet.RowGroups() {
		if err := l.eachInGroup(group, &b, visit); err != nil {
			return err
		}
	}
	return nil
}

func (l *LogReader) eachInGroup(group parquet.RowGroup, b *Burst, visit func(*Burst) error) error {
	var cursors []*columnCursor
	for _, chunk := range group.ColumnChunks() {
		c := &columnCursor{pages: chunk.Pages(), buffer: make([]parquet.Value, logBatch)}
		defer c.close()
		cursors = append(cursors, c)
	}
	for left := group.NumRows(); left > 0; {
		n, err := l.fill(cursors)
		if err != nil {
			return err
		}
		for i := range n {
			if err := l.decode(cursors, i, b); err != nil {
				return err
			}
			if err := visit(b); err != nil {
				return err
			}
		}
		for _, c := range cursors {
			c.values = c.values[n:]
		}
		left -= int64(n)
	}
	return nil
}

// fill returns the number of rows that all the cursors hold, which is at least one.
func (l *LogReader) fill(cursors []*columnCursor) (n int, err error) {
	defer l.r.guard(&err)
	n = logBatch
	for _, c := range cursors {
		if err := c.fill(); err != nil {
			return 0, l.r.damaged(err)
		}
		n = min(n, len(c.values))
	}
	return n, nil
}

func (l *LogReader) decode(c []*columnCursor, i int, b *Burst) error {
	if number := int(c[logContact].values[i].Int64()); number != b.Number {
		b.Number = number
		for column, s := range [...]*string{&b.Contact.Recording, &b.Contact.Sender, &b.Contact.Receiver, &b.Contact.Stream} {
			setString(s, c[column].values[i])
		}
	}
	b.Time = time.Duration(math.Round(c[logTime].values[i].Double() * 1e9))
	b.Received, b.Lost = int(c[logReceived].values[i].Int64()), int(c[logLost].values[i].Int64())
	b.Hop, b.Distance = int(c[logHop].values[i].Int64()), math.NaN()
	if v := c[logDistance].values[i]; !v.IsNull() {
		b.Distance = v.Double()
	}
	if l.fixed > logRSSI { // a null reads as zero
		b.RSSI, b.Travelled = c[logRSSI].values[i].Double(), c[logTravelled].values[i].Double()
		b.Cut, b.Irregular = int(c[logCut].values[i].Int64()), c[logIrregular].values[i].Boolean()
	}
	for j := range b.Labels {
		setString(&b.Labels[j], c[l.fixed+j].values[i])
	}
	if min(b.Received, b.Lost, b.Cut) < 0 || max(b.Received, b.Lost, b.Cut) > math.MaxInt32 {
		return l.r.damaged("a count is out of range in contact " + strconv.Itoa(b.Number))
	}
	return nil
}

func setString(s *string, v parquet.Value) {
	if text := v.ByteArray(); string(text) != *s {
		*s = string(text)
	}
}

// A columnCursor reads one column of a row group.
type columnCursor struct {
	pages          parquet.Pages
	page           parquet.Page
	reader         parquet.ValueReader
	buffer, values []parquet.Value
}

// fill reads on if no value is left.
func (c *columnCursor) fill() error {
	for len(c.values) == 0 {
		if c.reader == nil {
			parquet.Release(c.page)
			var err error
			if c.page, err = c.pages.ReadPage(); err != nil {
				return err
			}
			c.reader = c.page.Values()
		}
		n, err := c.reader.ReadValues(c.buffer)
		if c.values = c.buffer[:n]; errors.Is(err, io.EOF) {
			c.reader = nil
		} else if err != nil {
			return err
		}
	}
	return nil
}

func (c *columnCursor) close() {
	parquet.Release(c.page)
	_ = c.pages.Close() // only read from
}
