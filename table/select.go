package table

import "github.com/parquet-go/parquet-go"

// Select calls visit with every row, which is valid only during the call. It
// decodes only the columns that keep accepts, and leaves the other cells nil.
func (r *Reader) Select(keep func(column string) bool, visit func(cells []any) error) error {
	for _, group := range r.parquet.RowGroups() {
		if err := r.selectIn(group, keep, visit); err != nil {
			return err
		}
	}
	return nil
}

// A selected column keeps its cell for as long as the value repeats, which spares most allocations.
type selected struct {
	columnCursor
	index int
}

func (r *Reader) selectIn(group parquet.RowGroup, keep func(string) bool, visit func([]any) error) error {
	var columns []*selected
	for i, chunk := range group.ColumnChunks() {
		if keep(r.Columns[i].Name) {
			c := &selected{columnCursor{pages: chunk.Pages(), buffer: make([]parquet.Value, 256)}, i}
			defer c.close()
			columns = append(columns, c)
		}
	}
	cells := make([]any, len(r.Columns))
	for range group.NumRows() {
		if err := r.advance(columns, cells); err != nil {
			return err
		}
		if err := visit(cells); err != nil {
			return err
		}
	}
	return nil
}

func (r *Reader) advance(columns []*selected, cells []any) (err error) {
	defer r.guard(&err)
	for _, c := range columns {
		if err := c.fill(); err != nil {
			return r.damaged(err)
		}
		if v := c.values[0]; !holds(cells[c.index], v) {
			cells[c.index] = cellOf(v)
		}
		c.values = c.values[1:]
	}
	return nil
}

func holds(cell any, v parquet.Value) bool {
	switch old := cell.(type) {
	case string:
		return v.Kind() == parquet.ByteArray && old == string(v.ByteArray())
	case float64:
		return v.Kind() == parquet.Double && old == v.Double()
	}
	return false
}
