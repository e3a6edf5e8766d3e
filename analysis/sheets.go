package analysis

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"beaconry/table"
)

// A block is one run's rows in a table. A row holds its keys and then its figures.
type block struct {
	labels        []Label
	keys, figures []table.Column
	rows          [][]any
	warning       string
}

// sheets lays the blocks of all runs out as tables.
type sheets struct{ blocks map[string][]block }

func (s *sheets) add(name string, b block) {
	if s.blocks == nil {
		s.blocks = map[string][]block{}
	}
	s.blocks[name] = append(s.blocks[name], b)
}

func floats(names ...string) []table.Column {
	columns := make([]table.Column, len(names))
	for i, name := range names {
		columns[i] = table.Column{Name: name, Type: table.Float}
	}
	return columns
}

func (s *sheets) addPooled(r *Run, p *pool, refits refitted) {
	b := block{labels: r.Labels, keys: p.keys}
	for _, f := range p.figures {
		if b.figures = append(b.figures, floats(f.Name)...); f.Estimate != table.Total {
			b.figures = append(b.figures, floats(f.Name+"_lo", f.Name+"_hi")...)
		}
	}
	b.figures = append(b.figures, table.Column{Name: "replications", Type: table.Int})
	outages := slices.ContainsFunc(p.figures, func(f table.Figure) bool { return f.Outages != table.NoOutages })
	if outages {
		b.figures = append(b.figures, table.Column{Name: "few_outages", Type: table.Bool})
	}
	for _, row := range p.rows {
		cells := slices.Clone(row.key)
		for i, f := range p.figures {
			e := refits.figure(row, i, f)
			if cells = append(cells, e.value); f.Estimate != table.Total {
				cells = append(cells, e.low, e.high)
			}
		}
		if cells = append(cells, len(row.samples)); outages {
			few := row.restsOnFew(p.figures)
			if cells = append(cells, few); few && len(p.keys) == 0 {
				b.warning = "a few long outages carry the figures of " + p.name + ", so their intervals are wide; more or longer replications narrow them"
			}
		}
		b.rows = append(b.rows, cells)
	}
	s.add(p.name, b)
}

func (s *sheets) addEach(r *Run, p *pool) {
	b := block{labels: r.Labels, keys: append(slices.Clone(p.keys), table.Column{Name: "replication", Type: table.Int})}
	for _, f := range p.figures {
		b.figures = append(b.figures, floats(f.Name)...)
	}
	for _, row := range p.rows {
		for _, sample := range row.samples {
			cells := append(slices.Clone(row.key), sample.replication)
			for i, sum := range sample.sums {
				value := math.NaN()
				if f := p.figures[i]; f.Estimate == table.Total {
					value = sum.Amount
				} else if sum.Weight > 0 {
					value = bound(sum.Amount/sum.Weight, f)
				}
				cells = append(cells, value)
			}
			b.rows = append(b.rows, cells)
		}
	}
	s.add(p.name+"_by_replication", b)
}

func (s *sheets) tables() ([]*table.Table, error) {
	var tables []*table.Table
	for _, name := range slices.Sorted(maps.Keys(s.blocks)) {
		t, err := layOut(name, s.blocks[name])
		if err != nil {
			return nil, err
		}
		tables = append(tables, t)
	}
	return tables, nil
}

func (b block) columns() [3][]table.Column {
	var labels []table.Column
	for _, l := range b.labels {
		labels = append(labels, l.Column)
	}
	return [3][]table.Column{labels, b.keys, b.figures}
}

// layOut joins blocks: all their labels first, then all keys, then all figures.
func layOut(name string, blocks []block) (*table.Table, error) {
	t := table.New(name)
	for group := range 3 {
		start := len(t.Columns)
		for _, b := range blocks {
			for _, c := range b.columns()[group] {
				if i := t.Index(c.Name); i < 0 {
					t.Columns = append(t.Columns, c)
				} else if i < start || t.Columns[i] != c {
					return nil, fmt.Errorf("table %s would have two different columns named %s", name, c.Name)
				}
			}
		}
	}
	cells := make([]any, len(t.Columns))
	for _, b := range blocks {
		if clear(cells); b.warning != "" && !slices.Contains(t.Meta.Warnings, b.warning) {
			t.Meta.Warnings = append(t.Meta.Warnings, b.warning)
		}
		for _, l := range b.labels {
			cells[t.Index(l.Name)] = l.Value
		}
		var places []int
		for _, c := range slices.Concat(b.keys, b.figures) {
			places = append(places, t.Index(c.Name))
		}
		for _, row := range b.rows {
			for i, cell := range row {
				cells[places[i]] = cell
			}
			t.Add(cells...)
		}
	}
	return t, nil
}
