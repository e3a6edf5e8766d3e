package table

import (
	"bufio"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
)

// Rows is a stream of rows that ends with io.EOF, such as a Reader.
type Rows interface{ Next() ([]any, error) }

// Formats lists the formats of Render.
func Formats() []string { return []string{"table", "csv", "json", "latex", "arrow"} }

// Render writes rows in one of the Formats. Only "table" and "latex" round, and
// they show a figure and its interval in one cell.
func Render(out io.Writer, format string, meta Meta, columns []Column, rows Rows) error {
	render := map[string]func(*bufio.Writer, Meta, []Column, Rows) error{
		"table": renderText, "csv": renderCSV, "json": renderJSON, "latex": renderLaTeX, "arrow": renderArrow}[format]
	if render == nil {
		return fmt.Errorf("unknown format %q; use one of %s", format, strings.Join(Formats(), ", "))
	}
	w := bufio.NewWriterSize(out, 64<<10) // remembers the first error of a write
	if err := render(w, meta, columns, rows); err != nil {
		return err
	}
	return w.Flush()
}

// Render writes the table in one of the Formats.
func (t *Table) Render(out io.Writer, format string) error {
	return Render(out, format, t.Meta, t.Columns, &rowSlice{t.Rows})
}

type rowSlice struct{ rows [][]any }

func (s *rowSlice) Next() (row []any, err error) {
	if len(s.rows) == 0 {
		return nil, io.EOF
	}
	row, s.rows = s.rows[0], s.rows[1:]
	return row, nil
}

func eachRow(rows Rows, f func([]any) error) error {
	for {
		row, err := rows.Next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err == nil {
			err = f(row)
		}
		if err != nil {
			return err
		}
	}
}

// exact writes a cell without loss; null is empty.
func exact(cell any) string {
	switch v := cell.(type) {
	case nil:
		return ""
	case float64:
		if size := math.Abs(v); size >= 1e-4 && size < 1e15 {
			return strconv.FormatFloat(v, 'f', -1, 64)
		}
	}
	return fmt.Sprint(cell)
}

func renderCSV(w *bufio.Writer, _ Meta, columns []Column, rows Rows) error {
	out, record := csv.NewWriter(w), make([]string, len(columns))
	for i, c := range columns {
		record[i] = Inert(c.Name)
	}
	if err := out.Write(record); err != nil {
		return err
	}
	err := eachRow(rows, func(row []any) error {
		for i, cell := range row {
			if record[i] = exact(cell); columns[i].Type == String {
				record[i] = Inert(record[i])
			}
		}
		return out.Write(record)
	})
	out.Flush()
	return errors.Join(err, out.Error())
}

// Inert puts an apostrophe before text that a spreadsheet would take for a
// formula. A plain number, such as the SUMO edge -12, is left alone.
func Inert(text string) string {
	trimmed := strings.TrimLeft(text, " ")
	if trimmed == "" || !strings.ContainsRune("=+-@\t\r\n", rune(trimmed[0])) {
		return text
	}
	if v, err := strconv.ParseFloat(text, 64); err == nil && v-v == 0 {
		return text
	}
	return "'" + text
}

// renderJSON writes an array with one object for each row.
func renderJSON(w *bufio.Writer, _ Meta, columns []Column, rows Rows) error {
	names := make([][]byte, len(columns))
	for i, c := range columns {
		names[i], _ = json.Marshal(c.Name) // a string always encodes
	}
	separator := "\n"
	fmt.Fprint(w, "[")
	err := eachRow(rows, func(row []any) error {
		line := append([]byte(separator), '{')
		for i, cell := range row {
			value, err := json.Marshal(normal(cell))
			if err != nil {
				return err
			}
			if i > 0 {
				line = append(line, ',')
			}
			line = append(append(append(line, names[i]...), ':'), value...)
		}
		separator = ",\n"
		_, err := w.Write(append(line, '}'))
		return err
	})
	fmt.Fprint(w, "\n]\n")
	return err
}
