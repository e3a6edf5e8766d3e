package cmd

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/term"

	"beaconry/internal/text"
	"beaconry/table"
)

// terminalWidth returns 0 for a pipe or a file, unless the variable COLUMNS gives a width.
func terminalWidth(w io.Writer) int {
	if f, ok := w.(*os.File); ok {
		if width, _, err := term.GetSize(int(f.Fd())); err == nil && width > 0 {
			return width
		}
	}
	width, _ := strconv.Atoi(os.Getenv("COLUMNS"))
	return max(width, 0)
}

// headRows is how many rows decide which columns fit.
const headRows = 20000

// showWithin prints the columns that tell the rows apart, then as many figures as fit, and names the rest.
func showWithin(w io.Writer, width int, meta table.Meta, s *selection) error {
	head := &table.Table{Columns: s.columns}
	for len(head.Rows) < headRows {
		row, err := s.Next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return err
		}
		head.Rows = append(head.Rows, row)
	}
	kept, omitted := fitColumns(head, width)
	narrow := &narrowed{head: head.Rows, rest: s, kept: kept}
	notes := meta.Notes
	if meta.Synthetic && !strings.Contains(strings.ToLower(strings.Join(notes, " ")), "synthetic") {
		notes = append(notes, "made from synthetic data")
	}
	if omitted != nil {
		notes = append(notes, "left out to fit the terminal: "+strings.Join(omitted, ", ")+". Choose with --columns, or print all with --width 0.")
	}
	err := table.Render(w, "table", table.Meta{}, pick(s.columns, kept), narrow)
	for _, note := range notes {
		fmt.Fprintln(w, text.Wrap("note: "+note, width))
	}
	return err
}

func fitColumns(t *table.Table, width int) (kept []int, omitted []string) {
	all := make([]int, len(t.Columns))
	for i := range all {
		all[i] = i
	}
	if widthOf(t, all) <= width {
		return all, nil
	}
	firstFigure := slices.IndexFunc(t.Columns, func(c table.Column) bool { return t.Index(c.Name+"_lo") >= 0 })
	full, groups, settings := false, min(len(t.Rows), 1), 0
	for i, c := range t.Columns {
		if stem := strings.TrimSuffix(strings.TrimSuffix(c.Name, "_lo"), "_hi"); stem != c.Name && t.Index(stem) >= 0 {
			continue
		}
		more := slices.DeleteFunc(append(slices.Clone(kept), i, t.Index(c.Name+"_lo"), t.Index(c.Name+"_hi")), func(at int) bool { return at < 0 })
		needed := true
		if i < firstFigure {
			before := groups
			groups = distinct(t, more)
			needed = groups > before
		}
		if full = full || needed && kept != nil && widthOf(t, more) > width; needed && !full {
			kept = more
		} else if needed {
			omitted = append(omitted, c.Name)
		} else {
			settings++
		}
	}
	if settings > 0 {
		omitted = append(omitted, fmt.Sprintf("%d of the columns before the figures, which tell no rows apart", settings))
	}
	return kept, omitted
}

func distinct(t *table.Table, columns []int) int {
	seen := map[string]bool{}
	for _, row := range t.Rows {
		seen[fmt.Sprintf("%#v", pick(row, columns))] = true
	}
	return len(seen)
}

func widthOf(t *table.Table, columns []int) (width int) {
	var b strings.Builder
	_ = table.Render(&b, "table", table.Meta{}, pick(t.Columns, columns), &narrowed{head: t.Rows, kept: columns}) // a Builder takes everything
	for line := range strings.SplitSeq(b.String(), "\n") {
		width = max(width, utf8.RuneCountInString(line))
	}
	return width
}

func pick[T any](all []T, indices []int) []T {
	picked := make([]T, len(indices))
	for i, at := range indices {
		picked[i] = all[at]
	}
	return picked
}

// narrowed is some columns of the rows that were read ahead, and then of the rest, if there is one.
type narrowed struct {
	head [][]any
	rest table.Rows
	kept []int
}

func (n *narrowed) Next() (row []any, err error) {
	switch {
	case len(n.head) > 0:
		row, n.head = n.head[0], n.head[1:]
	case n.rest == nil:
		return nil, io.EOF
	default:
		if row, err = n.rest.Next(); err != nil {
			return nil, err
		}
	}
	return pick(row, n.kept), nil
}
