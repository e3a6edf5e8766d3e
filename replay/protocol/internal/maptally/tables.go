package maptally

import (
	"slices"

	"beaconry/replay"
	"beaconry/replay/protocol/internal/roadmap"
	"beaconry/replay/protocol/internal/trafficmap"
	"beaconry/table"
)

// The figures of trafficmap_summary.
const (
	speedError = iota
	awareness
	entries
	connectedDistance
	mappedFraction
	agedError
	interpolatedError
	sampleError
	reachability
	coverage
	delay
	hopCount
	sendRate
	floods
)

var summaryFigures = []table.Figure{
	speedError:        {Name: "speed_error_mps"},
	awareness:         {Name: "awareness_distance_m"},
	entries:           {Name: "entries"},
	connectedDistance: {Name: "connected_distance_m"},
	mappedFraction:    {Name: "mapped_fraction", Estimate: table.Share},
	agedError:         {Name: "aged_error_mps"},
	interpolatedError: {Name: "interpolated_error_mps"},
	sampleError:       {Name: "sample_error_mps"},
	reachability:      {Name: "reachability", Estimate: table.Chance},
	coverage:          {Name: "coverage", Estimate: table.Share},
	delay:             {Name: "delay_s"},
	hopCount:          {Name: "hops"},
	sendRate:          {Name: "send_rate_hz"},
	floods:            {Name: "floods", Estimate: table.Total},
}

// The figures of trafficmap_by_lane.
const (
	laneError = iota
	laneMapSpeed
	laneTrueSpeed
	laneMapped
)

var laneFigures = []table.Figure{
	laneError:     {Name: "speed_error_mps"},
	laneMapSpeed:  {Name: "map_speed_mps"},
	laneTrueSpeed: {Name: "true_speed_mps"},
	laneMapped:    {Name: "mapped_fraction", Estimate: table.Share},
}

// The figures of congestion_warnings.
const (
	missed = iota
	unfounded
	tailError
	tailBias
	headError
	delayError
	leadTime
	leadCutShort
	unwarned
	warningOn
	pedalOn
	stopAndGoOn
)

var warningFigures = []table.Figure{
	missed:       {Name: "missed_fraction", Estimate: table.Share},
	unfounded:    {Name: "false_fraction", Estimate: table.Share},
	tailError:    {Name: "tail_error_m"},
	tailBias:     {Name: "tail_bias_m", Estimate: table.Signed},
	headError:    {Name: "head_error_m"},
	delayError:   {Name: "delay_error_s"},
	leadTime:     {Name: "lead_time_s"},
	leadCutShort: {Name: "lead_cut_short_fraction", Estimate: table.Chance},
	unwarned:     {Name: "unwarned_fraction", Estimate: table.Chance},
	warningOn:    {Name: "warning_fraction", Estimate: table.Share},
	pedalOn:      {Name: "active_pedal_fraction", Estimate: table.Share},
	stopAndGoOn:  {Name: "stop_and_go_fraction", Estimate: table.Share},
}

type tables struct {
	summary, warnings     *table.TallyRow
	sizes                 []*table.TallyRow // by the number of entries
	byLane, byAge, byTime *table.Tally
	snapshot, advice      *table.Tally
	laneRows              map[laneKey]*table.TallyRow
}

type laneKey struct {
	collector  string
	road, lane int
}

func columns(kind table.Type, names ...string) (list []table.Column) {
	for _, name := range names {
		list = append(list, table.Column{Name: name, Type: kind})
	}
	return list
}

func newTables(w *replay.World) tables {
	roads, lane := columns(table.String, "collector", "road"), columns(table.Int, "lane")
	instant := columns(table.Float, "time_s")
	t := tables{
		summary:  w.Tally("trafficmap_summary", nil, summaryFigures...).Row(),
		warnings: w.Tally("congestion_warnings", nil, warningFigures...).Row(),
		byLane:   w.Tally("trafficmap_by_lane", slices.Concat(roads, lane), laneFigures...),
		byAge:    w.Tally("trafficmap_by_age", columns(table.Float, "from_s", "to_s"), summaryFigures[speedError]),
		byTime:   w.Tally("trafficmap_by_time", slices.Concat(roads, instant), summaryFigures[awareness], summaryFigures[connectedDistance]),
		snapshot: w.Tally("trafficmap_snapshot", slices.Concat(instant, columns(table.String, "collector", "kind", "road"), lane,
			columns(table.Float, "distance_m", "true_speed_mps", "map_speed_mps", "age_s"))),
		advice: w.Tally("congestion_advice", slices.Concat(instant, roads[1:], lane, columns(table.Float, "position_m"), columns(table.String, "vehicle"),
			columns(table.Float, "speed_mps", "tail_m", "head_m", "time_to_jam_s", "expected_delay_s"),
			columns(table.Bool, "warning", "active_pedal", "stop_and_go"), columns(table.Float, "true_tail_m", "true_head_m"))),
		laneRows: map[laneKey]*table.TallyRow{},
	}
	sizes := w.Tally("trafficmap_size", columns(table.Int, "entries"), table.Figure{Name: "message_fraction", Estimate: table.Share})
	for size := range trafficmap.MaxEntries + 1 {
		t.sizes = append(t.sizes, sizes.Row(size))
	}
	return t
}

func (t *Tallies) laneRow(collector string, at roadmap.Place) *table.TallyRow {
	key := laneKey{collector, at.Road, at.Lane}
	if t.laneRows[key] == nil {
		t.laneRows[key] = t.byLane.Row(collector, t.roads.Name(at.Road), at.Lane)
	}
	return t.laneRows[key]
}
