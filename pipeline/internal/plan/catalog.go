package plan

import (
	"slices"
	"strings"

	"beaconry/internal/param"
)

// A Catalog lists what a pipeline file may name.
type Catalog struct {
	Traces, Channels, Protocols, Metrics []Kind
	// Tables are those that measure.tables may name. It is nil if any name may be one.
	Tables []string
}

// A Kind is a type of trace, channel, protocol or metric.
type Kind struct {
	Name, Doc string
	// New returns a pointer to the default settings. A protocol's is a replay.Protocol, a metric's a metric.Metric,
	// and a channel's has the method Accepts of a replay.Channel.
	New func() any
	// Main is the setting that a plain value under the kind's name sets.
	Main string
	// Bare, unless nil, lists the only keys that `with` may set without a prefix.
	Bare []string
}

// A role is the part that a trace, a channel or a protocol plays in a run.
type role int

const (
	traceRole role = iota
	channelRole
	protocolRole
	roles
	metricRole = roles // a metric belongs to the experiment, so no sweep varies it
)

var roleNames = [...]string{"trace", "channel", "protocol", "metric"}

func (r role) String() string { return roleNames[r] }

func (c *Catalog) kinds(r role) []Kind {
	return ByName([roles][]Kind{c.Traces, c.Channels, c.Protocols}[r])
}

// ByName returns kinds in the order of their names.
func ByName(kinds []Kind) []Kind {
	return slices.SortedFunc(slices.Values(kinds), func(a, b Kind) int { return strings.Compare(a.Name, b.Name) })
}

// TakesBare reports whether `with` may set a key without a prefix.
func (k Kind) TakesBare(key string) bool { return k.Bare == nil || slices.Contains(k.Bare, key) }

// Fields returns the kind's settings with their defaults.
func (k Kind) Fields() []param.Field { return param.Fields(k.New()) }
