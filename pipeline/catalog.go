package pipeline

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"beaconry/internal/param"
	"beaconry/pipeline/internal/campaign"
	"beaconry/pipeline/internal/node"
	"beaconry/pipeline/internal/plan"
	"beaconry/replay"
	"beaconry/replay/channel/disk"
	"beaconry/replay/metric"
	"beaconry/replay/mobility"
	"beaconry/replay/protocol/flood"
	"beaconry/replay/protocol/hazard"
	"beaconry/replay/protocol/otha"
	"beaconry/replay/protocol/piggyback"
	"beaconry/replay/protocol/trafficfilter"
)

// catalog is all that a pipeline file may name.
var catalog = plan.Catalog{Traces: campaign.Traces(), Channels: campaign.Channels()}

func init() {
	addTrace("platoon", "a generated line of vehicles at one speed; ids run from 1, which leads", mobility.DefaultPlatoon)
	addTrace("road", "a generated road on which the vehicles stand still", mobility.DefaultRoad)
	addTrace("idm", "a generated road on which the vehicles follow the Intelligent Driver Model", mobility.DefaultIDM)
	addTrace("highway", "a generated highway with traffic in both directions", mobility.DefaultHighway)
	addTrace("static", "OTHA's generated scenarios: IDM traffic with a jam, frozen", mobility.DefaultStatic)

	RegisterChannel("disk", "a fixed range with carrier sensing and collisions", disk.Default)

	RegisterProtocol("piggyback", "periodic beacons that may carry records of other vehicles", piggyback.Default)
	RegisterProtocol("flood", "a message that is rebroadcast from one end of the road to the other", flood.Default)
	RegisterProtocol("hazard", "the warning of an accident, spread to those who approach it", hazard.Default)
	RegisterProtocol("trafficfilter", "floods a speed profile of the road ahead against the traffic", trafficfilter.Default)
	RegisterProtocol("otha", "floods a speed profile for each road and lane ahead", otha.Default)

	catalog.Tables = strings.Fields(`age_distribution awareness_by_distance awareness_by_hop awareness_by_pair awareness_by_place awareness_by_time awareness_by_unit
		awareness_summary channel_load congestion_advice congestion_warnings delivery_by_distance emergency_stop emergency_stop_summary
		fcw_by_place fcw_reliability flood_by_slot flood_summary forwarding_by_vehicle forwarding_summary hazard_by_time hazard_summary
		junction_warning losses_by_distance outage_durations playback_events trafficmap_by_age trafficmap_by_lane trafficmap_by_time
		trafficmap_size trafficmap_snapshot trafficmap_summary unit_coverage`)
}

// addTrace adds a generated trace, given the function that returns its default settings.
func addTrace[T any, P interface {
	*T
	replay.Trace
}](name, doc string, defaults func() T) {
	add[T, P](&catalog.Traces, name, doc, defaults)
}

// RegisterProtocol makes a protocol available to pipeline files, given the function that returns
// its default settings. Call it before Load or cmd.Main. It panics if the name is taken, or is
// not made of lower-case letters, digits, - and _.
//
// Each field of T with a key tag is a parameter. docs/strategies.md lists the tags:
//
//	Range float64 `key:"range" unit:"m" min:"1m" doc:"how far a frame carries"`
func RegisterProtocol[T any, P interface {
	*T
	replay.Protocol
}](name, doc string, defaults func() T) {
	add[T, P](&catalog.Protocols, name, doc, defaults)
}

// RegisterChannel is RegisterProtocol for a kind of channel.
func RegisterChannel[T any, P interface {
	*T
	replay.Channel
}](name, doc string, defaults func() T) {
	add[T, P](&catalog.Channels, name, doc, defaults)
}

// RegisterMetric is RegisterProtocol for a metric. It counts, beside the default ones, in the
// experiments that name it under measure: with true, a map of its parameters, or the value of its first.
func RegisterMetric[T any, P interface {
	*T
	metric.Metric
}](name, doc string, defaults func() T) {
	if _, taken := node.Find(param.Fields(new(replay.Measure)), name); taken {
		panic(fmt.Sprintf("pipeline: %q is a key of measure, so a metric cannot have that name", name))
	}
	add[T, P](&catalog.Metrics, name, doc, defaults)
}

var validName = regexp.MustCompile(`^[a-z][a-z0-9_-]*$`)

func add[T any, P ~*T](kinds *[]plan.Kind, name, doc string, defaults func() T) {
	if !validName.MatchString(name) {
		panic(fmt.Sprintf("pipeline: cannot register %q; start a name with a lower-case letter, and go on with those, digits, - and _", name))
	}
	if slices.ContainsFunc(*kinds, func(k plan.Kind) bool { return k.Name == name }) {
		panic(fmt.Sprintf("pipeline: %q is registered twice", name))
	}
	catalog.Tables = nil // the new kind may have tables of its own
	*kinds = append(*kinds, plan.Kind{Name: name, Doc: doc, New: func() any { return P(new(defaults())) }})
}
