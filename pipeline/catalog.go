package pipeline

import (
	"beaconry/pipeline/internal/campaign"
	"beaconry/pipeline/internal/plan"
	"beaconry/replay"
	"beaconry/replay/channel/disk"
	"beaconry/replay/channel/dot11p"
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

	addChannel("dot11p", "packet-level IEEE 802.11p, which reacts to load", dot11p.Default)
	addChannel("disk", "a fixed range with carrier sensing and collisions", disk.Default)

	addProtocol("piggyback", "periodic beacons that may carry records of other vehicles", piggyback.Default)
	addProtocol("flood", "a message that is rebroadcast from one end of the road to the other", flood.Default)
	addProtocol("hazard", "the warning of an accident, spread to those who approach it", hazard.Default)
	addProtocol("trafficfilter", "floods a speed profile of the road ahead against the traffic", trafficfilter.Default)
	addProtocol("otha", "floods a speed profile for each road and lane ahead", otha.Default)
}

// addTrace adds a generated trace, given the function that returns its default settings.
func addTrace[T any, P interface {
	*T
	replay.Trace
}](name, doc string, defaults func() T) {
	catalog.Traces = append(catalog.Traces, kind[T, P](name, doc, defaults))
}

func addChannel[T any, P interface {
	*T
	replay.Channel
}](name, doc string, defaults func() T) {
	catalog.Channels = append(catalog.Channels, kind[T, P](name, doc, defaults))
}

func addProtocol[T any, P interface {
	*T
	replay.Protocol
}](name, doc string, defaults func() T) {
	catalog.Protocols = append(catalog.Protocols, kind[T, P](name, doc, defaults))
}

func kind[T any, P ~*T](name, doc string, defaults func() T) plan.Kind {
	return plan.Kind{Name: name, Doc: doc, New: func() any { return P(new(defaults())) }}
}
