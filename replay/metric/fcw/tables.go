package fcw

import (
	"maps"
	"slices"

	"beaconry/replay/internal/records"
	"beaconry/table"
)

var (
	leaderKey = []table.Column{{Name: "leader", Type: table.Int}}
	figures   = []table.Figure{
		{Name: "reliability", Estimate: table.Share},
		{Name: "kinematic_reliability", Estimate: table.Share},
		{Name: "too_late_fraction", Estimate: table.Share},
		{Name: "equipped_reliability", Estimate: table.Share},
		{Name: "timely_fraction", Estimate: table.Share},
	}
)

func (m *meter) report() {
	addRows(m.truth.Tally("fcw_reliability", leaderKey, figures...), nil, &m.sums)
	if m.byPlace == nil {
		return
	}
	t := m.truth.Tally("fcw_by_place", slices.Concat(records.PlaceKeys, leaderKey), figures...)
	for _, square := range slices.SortedFunc(maps.Keys(m.byPlace), func(a, b [2]int32) int { return slices.Compare(a[:], b[:]) }) {
		addRows(t, m.measure.Centre(square), m.byPlace[square])
	}
}

func addRows(t *table.Tally, keys []any, byLeader *[leaders]sums) {
	for k, s := range byLeader {
		if s.time > 0 {
			row := t.Row(append(keys, k+1)...)
			row.Add(0, s.aware*1e-9, s.time*1e-9)
			row.Add(1, s.awareWhileItHelps*1e-9, s.avoidable*1e-9)
			row.Add(2, (s.time-s.avoidable)*1e-9, s.time*1e-9)
			row.Add(3, s.aware*1e-9, s.equippedTime*1e-9)
			row.Add(4, s.awareWhileItHelps*1e-9, s.time*1e-9)
		}
	}
}
