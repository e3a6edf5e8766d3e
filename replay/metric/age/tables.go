package age

import (
	"maps"
	"slices"

	"beaconry/replay/internal/records"
	"beaconry/table"
)

func (m *meter) figures() []table.Figure {
	return []table.Figure{
		{Name: "mean_age_s", Outages: table.AgeAbove, Level: m.truth.Traffic().Period.Seconds() / 2},
		{Name: "blackout_fraction", Estimate: table.Share, Outages: table.TimeAbove, Level: m.tau},
		{Name: "never_heard_fraction", Estimate: table.Share},
		{Name: "peak_age_s"},
		{Name: "position_error_m"},
		{Name: "pair_time_s", Estimate: table.Total},
		{Name: "age_p50_s", Estimate: table.Quantile, Level: 0.5},
		{Name: "age_p95_s", Estimate: table.Quantile, Level: 0.95},
		{Name: "age_p99_s", Estimate: table.Quantile, Level: 0.99},
	}
}

// byUnit alone has the pairs with a roadside unit.
const byUnit = "awareness_by_unit"

// report turns what the replication counted into tallies.
func (m *meter) report() {
	if m.settleCells(); m.intervals != nil {
		m.endInterval()
	}
	m.reportAwareness("awareness_summary", nil, func(c *cell, _ records.Class) ([]any, *histogram) { return []any{}, c.ofBin })
	m.reportAwareness("awareness_by_hop", []table.Column{{Name: "hop", Type: table.Int}},
		func(c *cell, k records.Class) ([]any, *histogram) { return []any{k.Hop}, c.ofHop })
	m.reportAwareness("awareness_by_distance", records.DistanceKeys,
		func(c *cell, k records.Class) ([]any, *histogram) { return m.tracker.Edges(k.Bin), c.ofBin })
	if m.tracker.ByPair {
		m.reportAwareness("awareness_by_pair", []table.Column{{Name: "source"}, {Name: "receiver"}},
			func(c *cell, k records.Class) ([]any, *histogram) { return []any{k.Source, k.Receiver}, c.ofPair })
	}
	if m.measure.Place > 0 {
		m.reportAwareness("awareness_by_place", records.PlaceKeys,
			func(c *cell, k records.Class) ([]any, *histogram) { return m.measure.Centre(k.Square), c.ofPlace })
	}
	if len(m.byUnit) > 0 {
		m.reportAwareness(byUnit, records.UnitKeys, func(c *cell, k records.Class) ([]any, *histogram) { return k.UnitOf(), c.ofBin })
	}
	if len(m.seen) > 0 {
		m.reportDistribution()
	}
}

// A total is the sum of some cells, which must include all that share their histograms.
type total struct {
	cell
	ages   histogram
	merged map[*histogram]bool
	outage float64 // as the channel knows it
}

func (t *total) include(c *cell, ages *histogram) {
	if t.merged == nil {
		t.merged = map[*histogram]bool{}
	}
	if t.merge(c, 1); !t.merged[ages] {
		t.merged[ages] = true
		t.ages.merge(*ages, 1)
	}
}

// reportAwareness adds each cell to the row whose key rowOf gives.
func (m *meter) reportAwareness(name string, keys []table.Column, rowOf func(*cell, records.Class) ([]any, *histogram)) {
	t := m.truth.Tally(name, keys, m.figures()...)
	var sums []total
	at := map[[2]any]int{}
	for i, k := range m.tracker.All {
		c := &m.cells[i]
		if c.heard+c.unheard == 0 || k.Ends == records.BetweenUnits || (k.Ends == records.Vehicles) == (name == byUnit) {
			continue
		}
		key, ages := rowOf(c, k)
		var id [2]any
		copy(id[:], key)
		if _, ok := at[id]; !ok {
			at[id], sums = len(sums), append(sums, total{})
			t.Row(key...)
		}
		sum, edges := &sums[at[id]], m.tracker.Edges(k.Bin)
		near, far := edges[0].(float64), edges[1].(float64)
		if !slices.Equal(keys, records.DistanceKeys) {
			far *= 2 // other replications may draw wider gaps, at which the channel is worse
		}
		sum.include(c, ages)
		sum.outage = max(sum.outage, m.truth.OutageLength(near, far, k.Hop).Seconds())
	}
	from, to := m.truth.Window()
	for i, row := range t.Rows {
		sums[i].oldest = max(sums[i].oldest, sums[i].oldestEver)
		sums[i].addTo(row, (to - from).Seconds())
	}
}

// addTo fills a row that covers some seconds.
func (t *total) addTo(row *table.TallyRow, seconds float64) {
	all := t.heard + t.unheard
	row.Add(0, t.ageArea, t.heard)
	row.Add(1, t.blackout+t.unheard, all)
	row.Add(2, t.unheard, all)
	row.Add(3, t.peakTime, t.peaks)
	row.Add(4, t.errorArea, t.heard)
	row.Add(5, all, 1)
	row.Ages, row.Limits = t.ages.times(), table.AgeLimits{Oldest: t.oldest, Window: seconds, Length: t.outage}
}

// distributionLimit is the greatest age in age_distribution, in seconds.
const distributionLimit = 20

func (m *meter) reportDistribution() {
	t := m.truth.Tally("age_distribution", []table.Column{{Name: "receiver"}, {Name: "age_s", Type: table.Float}},
		table.Figure{Name: "exceeded_fraction", Estimate: table.Share})
	for _, id := range slices.Sorted(maps.Keys(m.seen)) {
		if !m.seen[id] {
			m.truth.Warn("measure.age_at names the vehicle %q, which is not in the trace", id)
		}
		var c total
		for i, k := range m.tracker.All {
			if k.Named && k.Receiver == id {
				c.include(&m.cells[i], m.cells[i].ofPair)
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
