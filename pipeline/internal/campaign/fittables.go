package campaign

import (
	"cmp"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"beaconry/table"
)

// A fitPiece is one channel's part of a fit's table.
type fitPiece struct {
	*table.Table
	source *source
}

// writeFitTables puts the tables of one fit into its entry.
func writeFitTables(dir string, tables []*table.Table) (err error) {
	for _, t := range tables {
		err = cmp.Or(err, t.Write(filepath.Join(dir, t.Meta.Name+".parquet")))
	}
	return err
}

// fitTables joins the tables of all fits, with the channel's name in front.
func (c *Campaign) fitTables(sources []*source) ([]*table.Table, error) {
	pieces, seen := map[string][]fitPiece{}, map[namedWork]bool{}
	for _, s := range sources {
		i := slices.IndexFunc(s.works, func(w *work) bool { return w.stage == fitStage })
		if i < 0 || seen[namedWork{s.works[i], s.Name}] {
			continue
		}
		seen[namedWork{s.works[i], s.Name}] = true
		names, err := fs.Glob(os.DirFS(c.cache.Path(s.works[i].key, "")), "[a-z]*.parquet")
		if err != nil {
			return nil, err
		}
		for _, name := range names {
			t, err := table.Read(c.cache.Path(s.works[i].key, name))
			if err != nil {
				return nil, err
			}
			pieces[t.Meta.Name] = append(pieces[t.Meta.Name], fitPiece{t, s})
		}
	}
	var tables []*table.Table
	for _, name := range slices.Sorted(maps.Keys(pieces)) {
		tables = append(tables, c.join(name, pieces[name]))
	}
	return tables, nil
}

// join stacks the pieces. If a sweep has fitted a channel in other ways, a column `variant` says how.
func (c *Campaign) join(name string, pieces []fitPiece) *table.Table {
	t, m := table.New(name, table.Column{Name: "channel"}), newMerger()
	varied := slices.ContainsFunc(pieces, func(p fitPiece) bool { return p.source.Labels() != nil })
	if varied {
		t.Columns = append(t.Columns, table.Column{Name: "variant"})
	}
	for _, p := range pieces {
		m.addSource(p.source, c.plan.Files)
		for _, column := range p.Columns {
			if t.Index(column.Name) < 0 {
				t.Columns = append(t.Columns, column)
			}
		}
	}
	for _, p := range pieces {
		cells := make([]any, len(t.Columns))
		if cells[0] = p.source.Name; p.source.Labels() != nil {
			cells[1] = variant(p.source)
		}
		for _, row := range p.Rows {
			for i, column := range p.Columns {
				cells[t.Index(column.Name)] = row[i]
			}
			t.Add(cells...)
		}
	}
	m.Name = name
	t.Meta = m.Meta
	return t
}

func variant(s *source) string {
	var values []string
	for _, l := range s.Labels() {
		values = append(values, fmt.Sprintf("%s=%v", l.Name, l.Value))
	}
	return strings.Join(values, ", ")
}
