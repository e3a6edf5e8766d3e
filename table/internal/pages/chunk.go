package pages

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"

	"github.com/klauspost/compress/s2"
	"github.com/parquet-go/parquet-go/encoding/rle"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

// A chunk is one column of the current row group.
type chunk struct {
	file *File
	name string
	kind format.Type

	// The open page: 1 for each row with a value, and those values in one of two forms.
	levels  []byte
	plain   []byte
	indexes []int32

	dictionary []byte // plainly encoded
	entries    int32
	forget     func() // empties the dictionary's index; nil without a dictionary

	pages        []byte
	rows, nulls  int64
	uncompressed int64
}

type scratch struct{ encoded, body, compressed []byte }

func (c *chunk) endPage() {
	if len(c.levels) == 0 {
		return
	}
	s, encoding := &c.file.scratch, format.Plain
	var err error
	s.encoded, err = (&rle.Encoding{BitWidth: 1}).EncodeLevels(s.encoded, c.levels)
	c.file.fail(err)
	s.body = append(binary.LittleEndian.AppendUint32(s.body[:0], uint32(len(s.encoded))), s.encoded...)
	values := c.plain
	if c.forget != nil {
		s.encoded, err = new(rle.DictionaryEncoding).EncodeInt32(s.encoded, c.indexes)
		c.file.fail(err)
		values, encoding = s.encoded, format.RLEDictionary
	}
	s.body = append(s.body, values...)
	nulls := int64(bytes.Count(c.levels, []byte{0}))
	c.pages = c.appendPage(c.pages, s.body, format.PageHeader{Type: format.DataPage, DataPageHeader: thrift.New(format.DataPageHeader{
		NumValues: int32(len(c.levels)), Encoding: encoding, DefinitionLevelEncoding: format.RLE, RepetitionLevelEncoding: format.RLE,
		Statistics: format.Statistics{NullCount: nulls}})})
	c.rows += int64(len(c.levels))
	c.nulls += nulls
	c.levels, c.plain, c.indexes = c.levels[:0], c.plain[:0], c.indexes[:0]
}

func (c *chunk) appendPage(to, body []byte, header format.PageHeader) []byte {
	s := &c.file.scratch
	s.compressed = s2.EncodeSnappy(s.compressed[:cap(s.compressed)], body)
	header.UncompressedPageSize, header.CompressedPageSize = int32(len(body)), int32(len(s.compressed))
	header.CRC = int32(crc32.ChecksumIEEE(s.compressed))
	head := c.file.marshal(&header)
	c.uncompressed += int64(len(head) + len(body))
	return append(append(to, head...), s.compressed...)
}

// flush writes the chunk to the file, and starts the next.
func (c *chunk) flush() format.ColumnMetaData {
	f, start := c.file, c.file.offset
	meta := format.ColumnMetaData{Type: c.kind, Encoding: []format.Encoding{format.Plain, format.RLE},
		PathInSchema: []string{c.name}, Codec: format.Snappy, NumValues: c.rows, Statistics: format.Statistics{NullCount: c.nulls}}
	if c.forget != nil {
		meta.DictionaryPageOffset, meta.Encoding = start, append(meta.Encoding, format.RLEDictionary)
		f.write(c.appendPage(nil, c.dictionary, format.PageHeader{Type: format.DictionaryPage,
			DictionaryPageHeader: thrift.New(format.DictionaryPageHeader{NumValues: c.entries, Encoding: format.Plain})}))
		c.forget()
	}
	meta.DataPageOffset = f.offset
	f.write(c.pages)
	meta.TotalUncompressedSize, meta.TotalCompressedSize = c.uncompressed, f.offset-start
	c.pages, c.dictionary = c.pages[:0], c.dictionary[:0]
	c.entries, c.rows, c.nulls, c.uncompressed = 0, 0, 0, 0
	return meta
}
