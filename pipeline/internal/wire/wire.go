// Package wire packs numbers, texts and cells into bytes, for files that only the same build reads again.
package wire

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"
)

// An Encoder is the bytes so far.
type Encoder []byte

// The tags of cells.
const (
	nullCell = iota
	stringCell
	intCell
	floatCell
	falseCell
	trueCell
)

// Int appends a whole number, most briefly if it is small and not negative.
func (e *Encoder) Int(n int) { *e = binary.AppendUvarint(*e, uint64(n)) }

// Float appends a number without loss.
func (e *Encoder) Float(v float64) { *e = binary.LittleEndian.AppendUint64(*e, math.Float64bits(v)) }

// Text appends a string.
func (e *Encoder) Text(s string) {
	e.Int(len(s))
	*e = append(*e, s...)
}

// Cells appends the cells of a table's row.
func (e *Encoder) Cells(cells []any) error {
	for _, cell := range cells {
		switch v := cell.(type) {
		case nil:
			e.Int(nullCell)
		case string:
			e.Int(stringCell)
			e.Text(v)
		case int64:
			e.Int(intCell)
			e.Int(int(v))
		case float64:
			e.Int(floatCell)
			e.Float(v)
		case bool:
			e.Int(map[bool]int{false: falseCell, true: trueCell}[v])
		default:
			return fmt.Errorf("a cell cannot hold a %T", cell)
		}
	}
	return nil
}

// A run of equal bins is its length in one byte and its value as a float32.
const runSize = 5

// Histogram appends bins, rounded to 7 digits. That makes neighbours equal which
// differ only by the noise of their sums, and a run of equal bins is stored once.
func (e *Encoder) Histogram(bins []float64) {
	e.Int(len(bins))
	out := slices.Grow(*e, runSize*len(bins))
	for i := 0; i < len(bins); {
		first, v := i, float32(bins[i])
		for i++; i < len(bins) && i-first < math.MaxUint8 && float32(bins[i]) == v; {
			i++
		}
		out = binary.LittleEndian.AppendUint32(append(out, byte(i-first)), math.Float32bits(v))
	}
	*e = out
}

// A Decoder is the bytes not yet read. It trusts that an Encoder wrote them.
type Decoder []byte

func (d *Decoder) take(n int) []byte {
	b := (*d)[:n]
	*d = (*d)[n:]
	return b
}

// Int reads what Encoder.Int wrote.
func (d *Decoder) Int() int {
	v, n := binary.Uvarint(*d)
	d.take(n)
	return int(v)
}

// Float reads what Encoder.Float wrote.
func (d *Decoder) Float() float64 { return math.Float64frombits(binary.LittleEndian.Uint64(d.take(8))) }

// Text reads what Encoder.Text wrote.
func (d *Decoder) Text() string { return string(d.take(d.Int())) }

// Cell reads one of what Encoder.Cells wrote.
func (d *Decoder) Cell() any {
	switch tag := d.Int(); tag {
	case stringCell:
		return d.Text()
	case intCell:
		return int64(d.Int())
	case floatCell:
		return d.Float()
	case falseCell, trueCell:
		return tag == trueCell
	}
	return nil
}

// Histogram appends to bins what Encoder.Histogram wrote.
func (d *Decoder) Histogram(bins []float64) []float64 {
	start, count := len(bins), d.Int()
	bins = slices.Grow(bins, count)[:start+count]
	in := *d
	for rest := bins[start:]; len(rest) > 0; in = in[runSize:] {
		run, v := rest[:in[0]], float64(math.Float32frombits(binary.LittleEndian.Uint32(in[1:])))
		for i := range run {
			run[i] = v
		}
		rest = rest[len(run):]
	}
	*d = in
	return bins
}
