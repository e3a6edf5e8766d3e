package analysis

import (
	"cmp"
	"slices"
	"strconv"

	"beaconry/table"
)

// A pool gathers one tally over the replications of a run.
type pool struct {
	name    string
	keys    []table.Column
	figures []table.Figure
	rows    []*pooledRow
	index   map[string]*pooledRow
	each    bool // keep each replication's quantiles
}

type pooledRow struct {
	id      string
	key     []any
	samples []sample // in order of replication
	ages    distribution
	outages table.AgeLimits // the greatest of all replications
}

type sample struct {
	replication int
	sums        []table.Sum
}

func newPool(t *table.Tally, each bool) *pool {
	return &pool{name: t.Name, keys: t.Keys, figures: t.Figures, index: map[string]*pooledRow{}, each: each}
}

func (p *pool) add(replication int, t *table.Tally) {
	for _, r := range t.Rows {
		id := r.ID()
		row := p.index[id]
		if row == nil {
			row = &pooledRow{id: id, key: r.Key}
			p.index[id], p.rows = row, append(p.rows, row)
		}
		row.ages.add(r)
		row.outages.Window, row.outages.Length = max(row.outages.Window, r.Limits.Window), max(row.outages.Length, r.Limits.Length)
		sums := r.Sums
		if p.each {
			sums = p.withQuantiles(r)
		}
		row.samples = append(row.samples, sample{replication, sums})
	}
}

// withQuantiles returns a row's sums with its own quantiles in their places.
func (p *pool) withQuantiles(r *table.TallyRow) []table.Sum {
	sums := slices.Clone(r.Sums)
	var own distribution
	own.add(r)
	for i, f := range p.figures {
		if f.Estimate == table.Quantile {
			sums[i] = table.Sum{Amount: own.quantile(f.Level).value, Weight: 1}
		}
	}
	return sums
}

func (p *pool) sort() {
	slices.SortStableFunc(p.rows, func(a, b *pooledRow) int { return slices.CompareFunc(a.key, b.key, compareCells) })
}

// compareCells puts null first, and ids that are numbers in their order, so that 2 comes before 10.
func compareCells(a, b any) int {
	if a == nil || b == nil {
		return cmp.Compare(rank(a != nil), rank(b != nil))
	}
	switch x := a.(type) {
	case int64:
		y, _ := b.(int64)
		return cmp.Compare(x, y)
	case float64:
		y, _ := b.(float64)
		return cmp.Compare(x, y)
	case bool:
		return cmp.Compare(rank(x), rank(b == true))
	case string:
		y, _ := b.(string)
		m, errM := strconv.Atoi(x)
		n, errN := strconv.Atoi(y)
		return cmp.Or(cmp.Compare(rank(errM != nil), rank(errN != nil)), cmp.Compare(m, n), cmp.Compare(x, y))
	}
	return 0
}

func rank(b bool) int {
	if b {
		return 1
	}
	return 0
}
