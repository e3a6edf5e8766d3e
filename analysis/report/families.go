package report

import "beaconry/analysis/report/internal/chart"

// A measure is a figure of a table, in words.
type measure struct {
	column, name, unit string
	higherIsBetter     bool
	decades            int  // of a log axis, if one may suit
	tail               bool // as in chart.Axis
	near1              bool // a linear axis need not start at 0
}

func (m measure) heading() string {
	if m.unit == "" {
		return capital(m.name)
	}
	return capital(m.name) + " (" + m.unit + ")"
}

func (m measure) axis() chart.Axis {
	return chart.Axis{Label: m.heading(), Decades: m.decades, Tail: m.tail, Zero: !m.near1}
}

var (
	blackout   = measure{column: "blackout_fraction", name: "blackout fraction", decades: 4}
	meanAge    = measure{column: "mean_age_s", name: "mean age", unit: "s", decades: 5}
	neverHeard = measure{column: "never_heard_fraction", name: "never-heard fraction"}
	delivery   = measure{column: "delivery_ratio", name: "delivery ratio"}

	reachability = measure{column: "reachability", name: "reachability", higherIsBetter: true}
	delay        = measure{column: "delay_s", name: "delay", unit: "s", decades: 5}

	maxInformed = measure{column: "max_i", name: "peak informed share", higherIsBetter: true}
	timeToPeak  = measure{column: "first_i_s", name: "time to the peak", unit: "s", decades: 5}

	awareness  = measure{column: "awareness_distance_m", name: "awareness distance", unit: "m", higherIsBetter: true}
	connected  = measure{column: "connected_distance_m", name: "connected distance", unit: "m"}
	speedError = measure{column: "speed_error_mps", name: "speed error", unit: "m/s"}
	mapped     = measure{column: "mapped_fraction", name: "mapped fraction", higherIsBetter: true}
)

// A family is the protocols that answer one question, and so share their tables.
type family struct {
	summary string
	// The first measure ranks the runs. The second covers only the cases that
	// succeeded, so it ranks only runs whose coverage is within slack of the best.
	first, second, coverage measure
	slack                   float64
	caveat                  string

	plotted []measure // of the summary
	listed  []measure // in the page's table, after those
	curves  []curve
}

// A curve is a figure of some measures over a key of their table.
type curve struct {
	table    string
	x        string // a column; one that starts with from_ stands for the middle of its bin
	axis     chart.Axis
	measures []measure
	parts    []string // further keys, whose commonest values get panels of their own
	mark     chart.Mark
	caption  string
}

var distanceAxis = chart.Axis{Label: "Distance (m)", Zero: true}

const (
	ageCaveat   = "Mean age leaves out pairs that never heard of each other; blackout counts them."
	curveCaveat = ageCaveat + " Where they are the majority, no mean age is drawn."
)

var families = []*family{
	{
		summary: "awareness_summary", first: blackout, second: meanAge, coverage: neverHeard, slack: 0.001, caveat: ageCaveat,
		plotted: []measure{blackout, meanAge},
		listed:  []measure{neverHeard, {column: "age_p95_s", name: "95th percentile of age", unit: "s"}},
		curves: []curve{
			{table: "awareness_by_hop", x: "hop", axis: chart.Axis{Label: "Hop (1 + the vehicles in between)", Whole: true}, measures: []measure{meanAge, blackout},
				caption: "Awareness by hop. " + curveCaveat},
			{table: "awareness_by_distance", x: "from_m", axis: distanceAxis, measures: []measure{meanAge, blackout},
				caption: "Awareness by distance. " + curveCaveat},
			{table: "fcw_reliability", x: "leader", axis: chart.Axis{Label: "Leader (1 is directly ahead)", Whole: true},
				measures: []measure{{column: "reliability", name: "FCW reliability", near1: true},
					{column: "timely_fraction", name: "share of time warned in time"}, {column: "too_late_fraction", name: "share of time already too late"}},
				caption: "Forward collision warning (FCW). Reliability is the share of time in which a follower's record of a leader is no older than tau. " +
					"A warning comes in time if the record is fresh enough for the follower to stop; it is already too late where even an instant one would not help."},
			{table: "outage_durations", x: "duration_s", axis: chart.Axis{Label: "Time between two updates (s)", Decades: 4}, mark: chart.Line,
				measures: []measure{{column: "exceeded_fraction", name: "share of gaps that are longer", decades: 6, tail: true}},
				caption:  "How long a vehicle waits for the next update of another, over all pairs in scope."},
			{table: "emergency_stop", x: "follower", axis: chart.Axis{Label: "Follower (1 is directly behind)", Whole: true},
				measures: collisions.measures,
				caption:  "The share of emergency stops in which a follower hits the vehicle ahead of it."},
			{table: "awareness_by_time", x: "time_s", axis: chart.Axis{Label: "Time (s)"}, mark: chart.Line, measures: []measure{meanAge, blackout},
				caption: "Awareness over time. " + curveCaveat},
			{table: "junction_warning", x: "lead_time_s", axis: chart.Axis{Label: "Time until they would meet (s)", Whole: true},
				measures: []measure{{column: "aware_fraction", name: "share that know of each other"}},
				caption:  "Vehicles on crossing paths: the share of pairs in which each has a fresh record of the other."},
			{table: "unit_coverage", x: "from_m", axis: distanceAxis, parts: []string{"unit", "direction"}, measures: []measure{delivery},
				caption: "The coverage of each roadside unit."},
			{table: "delivery_by_distance", x: "from_m", axis: distanceAxis,
				measures: []measure{delivery, {column: "mean_pir_s", name: "mean PIR", unit: "s", decades: 5}},
				caption:  "Direct receptions by distance, and the time between two of them (PIR). Forwarded records do not count here."},
			{table: "age_distribution", x: "age_s", axis: chart.Axis{Label: "Age (s)", Decades: 4}, parts: []string{"receiver"}, mark: chart.Line,
				measures: []measure{{column: "exceeded_fraction", name: "share of time above", decades: 5, tail: true}},
				caption:  "The share of time in which a receiver's information is older than a given age."},
		},
	},
	{
		summary: "flood_summary", first: reachability, second: delay, coverage: reachability, slack: 0.02,
		caveat:  "Delay and hops cover only the floods that arrived.",
		plotted: []measure{reachability, delay, {column: "hops", name: "hops"}, {column: "transmissions", name: "transmissions", decades: 5}},
		listed:  []measure{{column: "busy_s", name: "busy time", unit: "s"}},
		curves: []curve{{table: "flood_by_slot", x: "slot", axis: chart.Axis{Label: "Slot", Whole: true},
			measures: []measure{{column: "rebroadcast_fraction", name: "share of rebroadcasts"}}, caption: "The slots in which vehicles rebroadcast."}},
	},
	{
		summary: "hazard_summary", first: maxInformed, second: timeToPeak, coverage: maxInformed, slack: 0.02,
		caveat:  "A warning that dies early also peaks early.",
		plotted: []measure{maxInformed, timeToPeak},
		listed:  []measure{{column: "zone_vehicles", name: "equipped vehicles in the zone"}, {column: "transmissions", name: "transmissions"}},
		curves: []curve{{table: "hazard_by_time", x: "time_s", axis: chart.Axis{Label: "Time since the accident (s)", Decades: 5}, mark: chart.Line,
			measures: []measure{{column: "informed_fraction", name: "informed share"}},
			caption:  "The share of the equipped vehicles in the zone that have the warning."}},
	},
	{
		summary: "trafficmap_summary", first: awareness, second: speedError, coverage: mapped, slack: 0.02,
		caveat:  "Speed error covers only the vehicles that the map reaches.",
		plotted: []measure{awareness, speedError},
		listed:  []measure{connected, mapped, {column: "entries", name: "entries"}},
		curves: []curve{
			{table: "trafficmap_by_time", x: "time_s", axis: chart.Axis{Label: "Time (s)"}, parts: []string{"collector", "road"}, mark: chart.Line,
				measures: []measure{awareness, connected},
				caption:  "How far ahead the map reaches, and how far an unbroken chain of radios does."},
			{table: "trafficmap_by_age", x: "from_s", axis: chart.Axis{Label: "Age of the map (s)", Zero: true}, measures: []measure{speedError},
				caption: "The map's error as it ages."},
		},
	},
}
