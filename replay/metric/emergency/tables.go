package emergency

import "beaconry/table"

// sums are those of one follower, or of all.
type sums struct {
	followers     float64
	collisions    [ways]float64
	warned, delay float64
	impactSpeed   float64
}

func (m *meter) count(s *stop) {
	for way := range ways {
		m.motions = s.motions(m.motions[:0], way)
		for i := 1; i < len(m.motions); i++ {
			closing, hit := impact(m.motions[:i+1])
			for _, into := range [...]*sums{&m.sums[0], &m.sums[i]} {
				if hit {
					into.collisions[way]++
				}
				if way != withRadio {
					continue
				}
				into.followers++
				into.impactSpeed += closing
				if at := s.vehicles[i].warnedAt; at <= horizon.Seconds() {
					into.warned, into.delay = into.warned+1, into.delay+at
				}
			}
		}
	}
}

var figures = []table.Figure{
	{Name: "collision_fraction", Estimate: table.Chance},
	{Name: "unaided_collision_fraction", Estimate: table.Chance},
	{Name: "ideal_collision_fraction", Estimate: table.Chance},
	{Name: "avoided_fraction", Estimate: table.Signed},
	{Name: "warned_fraction", Estimate: table.Chance},
	{Name: "warning_delay_s"},
	{Name: "impact_speed_mps"},
	{Name: "followers", Estimate: table.Total},
}

func (s *sums) addTo(row *table.TallyRow) {
	for way, collisions := range s.collisions {
		row.Add(way, collisions, s.followers)
	}
	row.Add(3, s.collisions[unaided]-s.collisions[withRadio], s.collisions[unaided])
	row.Add(4, s.warned, s.followers)
	row.Add(5, s.delay, s.warned)
	row.Add(6, s.impactSpeed, s.collisions[withRadio])
	row.Add(7, s.followers, 1)
}

func (m *meter) report() {
	for _, s := range m.open {
		m.count(s)
	}
	if m.sums[0].followers == 0 {
		m.truth.Warn("emergency_stop: no moving vehicle had a follower for %v after the warmup, so a replication counted no stop; use a longer or denser trace", horizon)
		return
	}
	m.sums[0].addTo(m.truth.Tally("emergency_stop_summary", nil, figures...).Row())
	t := m.truth.Tally("emergency_stop", []table.Column{{Name: "follower", Type: table.Int}}, figures...)
	for i := 1; i < len(m.sums) && m.sums[i].followers > 0; i++ {
		m.sums[i].addTo(t.Row(i))
	}
}
