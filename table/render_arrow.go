package table

import (
	"bufio"
	"encoding/json"
	"errors"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/ipc"
	"github.com/apache/arrow-go/v18/arrow/memory"
)

const arrowBatchRows = 1 << 16

var arrowTypes = []arrow.DataType{String: arrow.BinaryTypes.String, Int: arrow.PrimitiveTypes.Int64,
	Float: arrow.PrimitiveTypes.Float64, Bool: arrow.FixedWidthTypes.Boolean}

// renderArrow writes an IPC stream whose schema carries the Meta as Parquet's footer does.
func renderArrow(w *bufio.Writer, meta Meta, columns []Column, rows Rows) error {
	fields := make([]arrow.Field, len(columns))
	for i, c := range columns {
		fields[i] = arrow.Field{Name: c.Name, Type: arrowTypes[c.Type], Nullable: true}
	}
	description, err := json.Marshal(meta)
	if err != nil {
		return err
	}
	metadata := arrow.NewMetadata([]string{metaKey}, []string{string(description)})
	schema := arrow.NewSchema(fields, &metadata)
	stream, builder := ipc.NewWriter(w, ipc.WithSchema(schema)), array.NewRecordBuilder(memory.DefaultAllocator, schema)
	defer builder.Release()
	flush := func() error {
		batch := builder.NewRecordBatch()
		defer batch.Release()
		return stream.Write(batch)
	}
	count := 0
	err = eachRow(rows, func(row []any) error {
		for i, cell := range row {
			appendCell(builder.Field(i), cell)
		}
		if count++; count%arrowBatchRows == 0 {
			return flush()
		}
		return nil
	})
	if err != nil {
		return err
	}
	return errors.Join(flush(), stream.Close())
}

func appendCell(b array.Builder, cell any) {
	switch v := cell.(type) {
	case string:
		b.(*array.StringBuilder).Append(v)
	case int64:
		b.(*array.Int64Builder).Append(v)
	case float64:
		b.(*array.Float64Builder).Append(v)
	case bool:
		b.(*array.BooleanBuilder).Append(v)
	default:
		b.AppendNull()
	}
}
