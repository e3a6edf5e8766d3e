package table

import (
	"fmt"
	"io"
	"slices"

	"github.com/parquet-go/parquet-go"

	"beaconry/internal/atomicfile"
)

// rowGroupRows caps a row group, which a writer holds in memory.
const rowGroupRows = 1 << 18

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
	schema, err := schemaOf(t.Columns)
	if err != nil {
		return fmt.Errorf("table %s: %w", t.Meta.Name, err)
	}
	meta, err := t.Meta.encode(KindTable)
	if err != nil {
		return err
	}
	w := parquet.NewWriter(out, schema, parquet.Compression(&parquet.Snappy),
		parquet.MaxRowsPerRowGroup(rowGroupRows), parquet.KeyValueMetadata(metaKey, meta))
	rows := []parquet.Row{make(parquet.Row, len(t.Columns))}
	for _, cells := range t.Rows {
		if len(cells) != len(t.Columns) {
			return fmt.Errorf("table %s: a row has %d cells for %d columns", t.Meta.Name, len(cells), len(t.Columns))
		}
		for i, cell := range cells {
			v, ok := valueOf(cell, t.Columns[i].Type)
			if !ok {
				return fmt.Errorf("table %s: column %s cannot hold a %T", t.Meta.Name, t.Columns[i].Name, cell)
			}
			if rows[0][i] = v.Level(0, 1, i); cell == nil {
				rows[0][i] = v.Level(0, 0, i)
			}
		}
		if _, err := w.WriteRows(rows); err != nil {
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
