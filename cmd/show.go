package cmd

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"beaconry/internal/fault"
	"beaconry/internal/param"
	"beaconry/table"
)

func init() { commands = append(commands, showCommand) }

type showOptions struct {
	Format  string            `key:"format" oneof:"table|csv|json|latex|arrow" doc:"how to print"`
	Columns []string          `key:"columns" doc:"print only these columns, each figure with its interval"`
	Where   map[string]string `key:"where" doc:"print only the rows with these values; an empty value means null"`
	Limit   int               `key:"limit" min:"1" doc:"print at most so many rows"`
	Width   *int              `key:"width" min:"0" doc:"leave out the columns of a table that do not fit so many characters; 0 prints all (default: the terminal's width)"`
	Meta    bool              `key:"meta" doc:"print how the file was made, as JSON, and not its rows"`
}

func showCommand() *cobra.Command {
	o := showOptions{Format: "table"}
	c := &cobra.Command{
		Use:   "show FILE.parquet",
		Short: "Print a stored table, trace or log",
		Example: "  beaconry show out/tables/awareness_by_hop.parquet --columns strategy,hop,mean_age_s --where hop=4\n" +
			"  beaconry show out/tables/fcw_reliability.parquet --format latex",
		Args: cobra.ExactArgs(1),
		RunE: func(c *cobra.Command, args []string) error {
			r, err := table.Open(args[0])
			if err != nil {
				return err
			}
			return errors.Join(show(c, r, o), r.Close())
		},
	}
	param.AddFlags(c.Flags(), &o)
	return c
}

func show(c *cobra.Command, r *table.Reader, o showOptions) error {
	if o.Meta {
		out := json.NewEncoder(c.OutOrStdout())
		out.SetIndent("", "  ")
		return out.Encode(r.Meta)
	}
	s, err := newSelection(r, o)
	if err != nil {
		return err
	}
	warn(c, r.Meta.Warnings...)
	if r.Meta.Synthetic && (o.Format == "csv" || o.Format == "json") {
		fmt.Fprintln(c.ErrOrStderr(), "note: made from synthetic data")
	}
	s.interrupted = c.Context().Err
	width := 0
	if o.Width != nil {
		width = *o.Width
	} else if o.Columns == nil {
		width = terminalWidth(c.OutOrStdout())
	}
	if o.Format == "table" && width > 0 {
		return showWithin(c.OutOrStdout(), width, r.Meta, s)
	}
	return table.Render(c.OutOrStdout(), o.Format, r.Meta, s.columns, s)
}

// A selection is the rows and columns that the flags ask for.
type selection struct {
	rows        table.Rows
	columns     []table.Column
	picks       []int
	wanted      map[int]any
	left        int
	interrupted func() error
}

func newSelection(r *table.Reader, o showOptions) (*selection, error) {
	s := &selection{rows: r, wanted: map[int]any{}, left: o.Limit}
	if o.Limit == 0 {
		s.left = -1
	}
	var names []string
	for _, c := range r.Columns {
		names = append(names, c.Name)
	}
	if o.Columns == nil {
		o.Columns = names
	}
	for _, name := range o.Columns {
		if !slices.Contains(names, name) {
			return nil, fault.Usage("--columns: no column %q; %s", name, fault.Suggest(name, names))
		}
		for _, part := range []string{name, name + "_lo", name + "_hi"} {
			if i := slices.Index(names, part); i >= 0 && !slices.Contains(s.picks, i) {
				s.picks, s.columns = append(s.picks, i), append(s.columns, r.Columns[i])
			}
		}
	}
	for name, text := range o.Where {
		i := slices.Index(names, name)
		if i < 0 {
			return nil, fault.Usage("--where: no column %q; %s", name, fault.Suggest(name, names))
		}
		var err error
		if s.wanted[i], err = parseCell(text, r.Columns[i].Type); err != nil {
			return nil, fault.Usage("--where: column %s cannot hold %q; write the value as show prints it", name, text)
		}
	}
	return s, nil
}

func parseCell(text string, t table.Type) (any, error) {
	switch {
	case text == "":
		return nil, nil
	case t == table.Int:
		return strconv.ParseInt(text, 10, 64)
	case t == table.Float:
		return strconv.ParseFloat(text, 64)
	case t == table.Bool:
		return strconv.ParseBool(text)
	}
	return text, nil
}

func (s *selection) Next() ([]any, error) {
	for s.left != 0 {
		row, err := s.rows.Next()
		if err = cmp.Or(err, s.interrupted()); err != nil {
			return nil, err
		}
		if s.matches(row) {
			s.left--
			return pick(row, s.picks), nil
		}
	}
	return nil, io.EOF
}

func (s *selection) matches(row []any) bool {
	for i, value := range s.wanted {
		if row[i] != value {
			return false
		}
	}
	return true
}
