package pages

import (
	"encoding/binary"
	"math"

	"github.com/parquet-go/parquet-go/format"
)

// Floats is a column of doubles, in which NaN stands for null.
type Floats struct{ *chunk }

// Floats adds a column.
func (f *File) Floats(name string) Floats { return Floats{f.add(name, format.Double)} }

// Add adds a value to the open page.
func (c Floats) Add(v float64) {
	if math.IsNaN(v) {
		c.levels = append(c.levels, 0)
		return
	}
	c.levels = append(c.levels, 1)
	c.plain = binary.LittleEndian.AppendUint64(c.plain, math.Float64bits(v))
}

// Dictionary is a column of values that repeat.
type Dictionary[T string | int64] struct {
	*chunk
	null   T
	encode func([]byte, T) []byte
	index  map[T]int32
	recent [1 << 14]struct {
		value T
		after int32 // its index plus 1
	}
}

// Strings adds a column in which "" stands for null.
func (f *File) Strings(name string) *Dictionary[string] {
	return newDictionary(f.add(name, format.ByteArray), "", func(b []byte, s string) []byte {
		return append(binary.LittleEndian.AppendUint32(b, uint32(len(s))), s...)
	})
}

// Ints adds a column in which -1 stands for null.
func (f *File) Ints(name string) *Dictionary[int64] {
	return newDictionary(f.add(name, format.Int64), -1, func(b []byte, v int64) []byte {
		return binary.LittleEndian.AppendUint64(b, uint64(v))
	})
}

func newDictionary[T string | int64](c *chunk, null T, encode func([]byte, T) []byte) *Dictionary[T] {
	d := &Dictionary[T]{chunk: c, null: null, encode: encode, index: map[T]int32{}}
	c.forget = func() {
		clear(d.index)
		clear(d.recent[:])
	}
	return d
}

// Add adds a value to the open page. It is fastest if the same hint mostly comes with the same value.
func (d *Dictionary[T]) Add(v T, hint int) {
	if v == d.null {
		d.levels = append(d.levels, 0)
		return
	}
	r := &d.recent[uint(hint)%uint(len(d.recent))]
	if r.after == 0 || r.value != v {
		i, ok := d.index[v]
		if !ok {
			i, d.index[v] = d.entries, d.entries
			d.entries++
			d.dictionary = d.encode(d.dictionary, v)
		}
		r.value, r.after = v, i+1
	}
	d.levels = append(d.levels, 1)
	d.indexes = append(d.indexes, r.after-1)
}
