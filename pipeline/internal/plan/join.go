package plan

import (
	"context"
	"fmt"
	"slices"

	"beaconry/pipeline/internal/node"
)

// JoinKind is the kind of trace that makes one trace of several files.
const JoinKind = "join"

// joinVehicles adds to the traces of a pattern's files one that joins them, if each file is one vehicle and so has no pair.
// That trace takes the pattern's name.
func (m *maker) joinVehicles(pattern *definition, each []*definition) []*definition {
	kinds := m.catalog.kinds(traceRole)
	kind := slices.IndexFunc(kinds, func(k Kind) bool { return k.Name == JoinKind })
	if len(each) < 2 || kind < 0 || slices.ContainsFunc(each, func(d *definition) bool { return !m.isOneVehicle(d) }) {
		return each
	}
	for _, d := range each {
		d.group = ""
	}
	keys := &node.Node{Place: pattern.keys.Place, Kind: node.Map, Pairs: slices.Clone(pattern.keys.Pairs)}
	for i, p := range keys.Pairs {
		if p.Key == pattern.kind.Main {
			keys.Pairs[i].Key = JoinKind
		}
	}
	m.warn([]string{fmt.Sprintf("trace %s: each of its %d files is one vehicle, so they were joined into one trace; write %s: in place of %s: to say so",
		pattern.name, len(each), JoinKind, pattern.kind.Main)})
	return append(each, &definition{name: pattern.name, kind: kinds[kind], keys: keys})
}

func (m *maker) isOneVehicle(d *definition) bool {
	part, _, err := m.part(traceRole, d, d.keys)
	if err != nil {
		return false // the caller meets the error again
	}
	file, ok := part.Config.(interface{ IsOneVehicle(context.Context) bool })
	return ok && file.IsOneVehicle(m.ctx)
}
