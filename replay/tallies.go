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
	m.reportAwareness("awareness_summary", nil, func(class) []any { return []any{} })
	m.reportAwareness("awareness_by_hop", []table.Column{{Name: "hop", Type: table.Int}},
		func(k class) []any { return []any{k.hop} })
	m.reportAwareness("awareness_by_distance", distanceKeys, func(k class) []any { return m.edges(k.bin) })
	if m.cells.pairs {
		m.reportAwareness("awareness_by_pair", []table.Column{{Name: "source"}, {Name: "receiver"}},
			func(k class) []any { return []any{k.source, k.receiver} })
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

func (m *awareness) reportAwareness(name string, keys []table.Column, keyOf func(class) []any) {
	t := m.w.Tally(name, keys, awarenessFigures...)
	var sums []cell
	at := map[[2]any]int{}
	for i, k := range m.cells.classes {
		c := &m.cells.all[i]
		if c.heard+c.unheard == 0 {
			continue
		}
		key := keyOf(k)
		var id [2]any
		copy(id[:], key)
		if _, ok := at[id]; !ok {
			at[id], sums = len(sums), append(sums, cell{})
			t.Row(key...)
		}
		sums[at[id]].merge(c)
	}
	for i, row := range t.Rows {
		c := &sums[i]
		total := c.heard + c.unheard
		row.Add(0, c.ageArea, c.heard)
		row.Add(1, c.blackout+c.unheard, total)
		row.Add(2, c.unheard, total)
		row.Add(3, c.peakTime, c.peaks)
		row.Add(4, c.errorArea, c.heard)
		row.Add(5, total, 1)
		row.Ages = c.ages()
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
		var c cell
		for i, k := range m.cells.classes {
			if k.named && k.receiver == id {
				c.merge(&m.cells.all[i])
			}
		}
		if c.heard+c.unheard == 0 {
			continue
		}
		c.extend(table.AgeBin(distributionLimit) + 1)
		ages, older := c.ages(), c.unheard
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
