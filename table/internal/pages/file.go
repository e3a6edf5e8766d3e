// Package pages writes flat Parquet files from whole pages of typed values.
//
// parquet.Writer takes each cell as a boxed value, which on a large trace costs
// more than all the parsing does. This package keeps that library's structures
// and encodings, and only lays the pages out itself.
package pages

import (
	"encoding/binary"
	"io"

	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

const magic = "PAR1"

// A File is a Parquet file being written. All its columns are optional.
type File struct {
	out     io.Writer
	offset  int64
	columns []*chunk
	footer  format.FileMetaData
	scratch scratch
	err     error
}

// NewFile starts a file. Add its columns before any page.
func NewFile(out io.Writer, createdBy string) *File {
	f := &File{out: out, footer: format.FileMetaData{Version: 1, CreatedBy: createdBy, Schema: []format.SchemaElement{{Name: "beaconry"}}}}
	f.write([]byte(magic))
	return f
}

func (f *File) add(name string, t format.Type) *chunk {
	element := format.SchemaElement{Name: name, Type: thrift.New(t), RepetitionType: thrift.New(format.Optional)}
	if t == format.ByteArray {
		element.ConvertedType, element.LogicalType = thrift.New(deprecated.UTF8), format.LogicalType{Value: &format.StringType{}}
	}
	c := &chunk{file: f, name: name, kind: t}
	f.columns, f.footer.Schema = append(f.columns, c), append(f.footer.Schema, element)
	f.footer.Schema[0].NumChildren = thrift.New(int32(len(f.columns)))
	return c
}

func (f *File) write(b []byte) {
	if f.err == nil {
		_, f.err = f.out.Write(b)
		f.offset += int64(len(b))
	}
}

func (f *File) marshal(v any) []byte {
	b, err := thrift.Marshal(new(thrift.CompactProtocol), v)
	f.fail(err)
	return b
}

func (f *File) fail(err error) {
	if f.err == nil {
		f.err = err
	}
}

// EndPage ends a page in each column. All must have had the same number of values.
func (f *File) EndPage() {
	for _, c := range f.columns {
		c.endPage()
	}
}

// EndRowGroup writes out the pages that have been ended, and returns the first error so far.
func (f *File) EndRowGroup() error {
	group := format.RowGroup{NumRows: f.columns[0].rows, FileOffset: f.offset, Ordinal: int16(len(f.footer.RowGroups))}
	if group.NumRows == 0 {
		return f.err
	}
	for _, c := range f.columns {
		meta := c.flush()
		group.Columns = append(group.Columns, format.ColumnChunk{MetaData: meta})
		group.TotalByteSize += meta.TotalUncompressedSize
		group.TotalCompressedSize += meta.TotalCompressedSize
	}
	f.footer.NumRows += group.NumRows
	f.footer.RowGroups = append(f.footer.RowGroups, group)
	return f.err
}

// Close ends the row group and writes the footer with one entry of metadata.
func (f *File) Close(key, value string) error {
	f.fail(f.EndRowGroup())
	f.footer.KeyValueMetadata = []format.KeyValue{{Key: key, Value: value}}
	footer := f.marshal(&f.footer)
	f.write(append(binary.LittleEndian.AppendUint32(footer, uint32(len(footer))), magic...))
	return f.err
}
