package replay

import (
	"slices"

	"beaconry/table"
)

var (
	distanceKeys = []table.Column{{Name: "from_m", Type: table.Float}, {Name: "to_m", Type: table.Float}}

	awarenessFigures = []table.Figure{
		{Name: "mean_age_s"},
		{Name: "blackout_fraction", Estimate: table.Share},
		{Name: "never_heard_fraction", Estimate: table.Share},
		{Name: "peak_age_s"},
		{Name: "position_error_m"},
		{Name: "pair_time_s", Estimate: table.Total},
		{Name: "age_p50_s", Estimate: table.Quantile, Level: 0.5},
		{Name: "age_p95_s", Estimate: table.Quantile, Level: 0.95},
		{Name: "age_p99_s", Estimate: table.Quantile, Level: 0.99},
	}
)

// report turns what the replication counted into tallies.
func (m *awareness) report() {
	w := m.w
	m.reportAwareness("awareness_summary", nil, func(c *cell, _ class) ([]any, *histogram) { return []any{}, c.ofBin })
	m.reportAwareness("awareness_by_hop", []table.Column{{Name: "hop", Type: table.Int}},
		func(c *cell, k class) ([]any, *histogram) { return []any{k.hop}, c.ofHop })
	m.reportAwareness("awareness_by_distance", distanceKeys,
		func(c *cell, k class) ([]any, *histogram) { return m.edges(k.bin), c.ofBin })
	if m.cells.pairs {
		m.reportAwareness("awareness_by_pair", []table.Column{{Name: "source"}, {Name: "receiver"}},
			func(c *cell, k class) ([]any, *histogram) { return []any{k.source, k.receiver}, c.ofPair })
	}
	if len(m.measure.AgeAt) > 0 {
		m.reportDistribution()
	}
	m.reportDelivery()
	m.reportFCW()
	if len(m.cells.all) == 0 {
		w.Warn("no two equipped vehicles came within the measured range, so a replication counted nothing; check measure.range, measure.x and equipment")
	}
}

func (m *awareness) edges(bin int) []any {
	return []any{float64(bin) * m.measure.Bin, min(float64(bin+1)*m.measure.Bin, m.measure.scope(m.w.scene))}
}

// A total is the sum of some cells, which must include all that share their histograms.
type total struct {
	cell
	ages   histogram
	merged map[*histogram]bool
}

func (t *total) include(c *cell, ages *histogram) {
	if t.merged == nil {
		t.merged = map[*histogram]bool{}
	}
	if t.merge(c); !t.merged[ages] {
		t.merged[ages] = true
		t.ages.merge(*ages)
	}
}

// reportAwareness adds each cell to the row whose key rowOf gives.
func (m *awareness) reportAwareness(name string, keys []table.Column, rowOf func(*cell, class) ([]any, *histogram)) {
	t := m.w.Tally(name, keys, awarenessFigures...)
	var sums []total
	at := map[[2]any]int{}
	for i, k := range m.cells.classes {
		c := &m.cells.all[i]
		if c.heard+c.unheard == 0 {
			continue
		}
		key, ages := rowOf(c, k)
		var id [2]any
		copy(id[:], key)
		if _, ok := at[id]; !ok {
			at[id], sums = len(sums), append(sums, total{})
			t.Row(key...)
		}
		sums[at[id]].include(c, ages)
	}
	for i, row := range t.Rows {
		c := &sums[i]
		all := c.heard + c.unheard
		row.Add(0, c.ageArea, c.heard)
		row.Add(1, c.blackout+c.unheard, all)
		row.Add(2, c.unheard, all)
		row.Add(3, c.peakTime, c.peaks)
		row.Add(4, c.errorArea, c.heard)
		row.Add(5, all, 1)
		row.Ages = c.ages.times()
	}
}

// distributionLimit is the greatest age in age_distribution, in seconds.
const distributionLimit = 20

func (m *awareness) reportDistribution() {
	t := m.w.Tally("age_distribution", []table.Column{{Name: "receiver"}, {Name: "age_s", Type: table.Float}},
		table.Figure{Name: "exceeded_fraction", Estimate: table.Share})
	for _, id := range slices.Compact(slices.Sorted(slices.Values(m.measure.AgeAt))) {
		if _, seen := m.w.firstSerial[id]; !seen {
			m.w.Warn("measure.age_at names the vehicle %q, which is not in the trace", id)
		}
		var c total
		for i, k := range m.cells.classes {
			if k.named && k.receiver == id {
				c.include(&m.cells.all[i], m.cells.all[i].ofPair)
			}
		}
		if c.heard+c.unheard == 0 {
			continue
		}
		ages, older := c.ages.reach(table.AgeBin(distributionLimit)).times(), c.unheard
		for bin := len(ages) - 1; bin >= 0; bin-- {
			if older += ages[bin]; table.AgeEdge(bin) <= distributionLimit {
				t.Row(id, table.AgeEdge(bin)).Add(0, older, c.heard+c.unheard)
			}
		}
	}
}

func (m *awareness) reportDelivery() {
	t := m.w.Tally("delivery_by_distance", distanceKeys,
		table.Figure{Name: "delivery_ratio", Estimate: table.Share},
		table.Figure{Name: "mean_pir_s"},
		table.Figure{Name: "long_pir_fraction", Estimate: table.Share},
		table.Figure{Name: "expected", Estimate: table.Total},
		table.Figure{Name: "received", Estimate: table.Total})
	for bin, d := range m.deliveries {
		if d.expected > 0 {
			row := t.Row(m.edges(bin)...)
			row.Add(0, float64(d.received), float64(d.expected))
			row.Add(1, d.pirTime*1e-9, float64(d.pirs))
			row.Add(2, float64(d.longPIRs), float64(d.pirs))
			row.Add(3, float64(d.expected), 1)
			row.Add(4, float64(d.received), 1)
		}
	}
}

func (m *awareness) reportFCW() {
	t := m.w.Tally("fcw_reliability", []table.Column{{Name: "leader", Type: table.Int}},
		table.Figure{Name: "reliability", Estimate: table.Share},
		table.Figure{Name: "kinematic_reliability", Estimate: table.Share},
		table.Figure{Name: "too_late_fraction", Estimate: table.Share},
		table.Figure{Name: "equipped_reliability", Estimate: table.Share})
	for k, s := range m.fcw {
		if s.time > 0 {
			row := t.Row(k + 1)
			row.Add(0, s.aware*1e-9, s.time*1e-9)
			row.Add(1, s.awareWhileItHelps*1e-9, s.avoidable*1e-9)
			row.Add(2, (s.time-s.avoidable)*1e-9, s.time*1e-9)
			row.Add(3, s.aware*1e-9, s.equippedTime*1e-9)
		}
	}
}
