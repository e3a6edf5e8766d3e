package table

import (
	"fmt"
	"io"
	"slices"

	"github.com/parquet-go/parquet-go"

	"beaconry/internal/atomicfile"
)

// orderedGroup keeps the columns in our order; parquet.Group sorts them by name.
type orderedGroup struct {
	parquet.Group
	fields []parquet.Field
}

func (g orderedGroup) Fields() []parquet.Field { return g.fields }

// schemaOf returns a schema of optional leaves.
func schemaOf(columns []Column) (*parquet.Schema, error) {
	group := parquet.Group{}
	position := map[string]int{}
	for i, c := range columns {
		if group[c.Name] != nil {
			return nil, fmt.Errorf("two columns are named %q", c.Name)
		}
		position[c.Name] = i
		group[c.Name] = parquet.Optional([]parquet.Node{
			String: parquet.Encoded(parquet.String(), &parquet.RLEDictionary),
			Int:    parquet.Int(64),
			Float:  parquet.Leaf(parquet.DoubleType),
			Bool:   parquet.Leaf(parquet.BooleanType),
		}[c.Type])
	}
	fields := group.Fields()
	slices.SortFunc(fields, func(a, b parquet.Field) int { return position[a.Name()] - position[b.Name()] })
	return parquet.NewSchema("beaconry", orderedGroup{group, fields}), nil
}

// Write stores the table as Parquet. The file appears whole or not at all.
func (t *Table) Write(path string) error {
	return atomicfile.Write(path, t.Encode)
}

// Encode writes the table as Parquet.
func (t *Table) Encode(out io.Writer) error {
	w, err := NewWriter(out, t.Meta, t.Columns)
	if err != nil {
		return err
	}
	for _, row := range t.Rows {
		if err := w.Add(row); err != nil {
			return err
		}
	}
	return w.Close()
}

func valueOf(cell any, t Type) (parquet.Value, bool) {
	switch v := cell.(type) {
	case string:
		return parquet.ByteArrayValue([]byte(v)), t == String
	case int64:
		return parquet.Int64Value(v), t == Int
	case float64:
		return parquet.DoubleValue(v), t == Float
	case bool:
		return parquet.BooleanValue(v), t == Bool
	}
	return parquet.NullValue(), cell == nil
}
