package pipeline

import (
	"beaconry/pipeline/internal/campaign"
	"beaconry/pipeline/internal/plan"
	"beaconry/replay"
	"beaconry/replay/mobility"
	"beaconry/replay/protocol/piggyback"
)

// catalog is all that a pipeline file may name. The files catalog*.go fill it.
var catalog = plan.Catalog{Traces: campaign.Traces(), Channels: campaign.Channels()}

func init() {
	addTrace("platoon", "a generated line of vehicles at one speed; ids run from 1, which leads", mobility.DefaultPlatoon)
	addProtocol("piggyback", "periodic beacons that may carry records of other vehicles", piggyback.Default)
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
