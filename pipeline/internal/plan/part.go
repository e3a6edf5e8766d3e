package plan

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"beaconry/analysis"
	"beaconry/internal/param"
	"beaconry/pipeline/internal/digest"
	"beaconry/pipeline/internal/node"
	"beaconry/replay"
	"beaconry/table"
)

// A Part is a trace, a channel, a protocol or a metric with all its settings.
type Part struct {
	Name, Kind string
	Place      node.Place
	Config     any        // as Kind.New returns it
	Key        digest.Key // equal for parts that behave alike
	Warnings   []string   // what the settings have to say of themselves
	Inputs     []table.Input
	Duration   time.Duration // of a generated trace
	Units      []replay.Unit // of a trace

	labels  []*analysis.Label
	defined *Part
}

// Labels returns a protocol's scalar parameters, and whatever `with` sets.
func (p *Part) Labels() []analysis.Label {
	labels := slices.Grow([]analysis.Label(nil), len(p.labels))
	for _, l := range p.labels {
		labels = append(labels, *l)
	}
	return labels
}

// Defined returns a trace or a channel as it is before `with` changes it.
func (p *Part) Defined() *Part { return cmp.Or(p.defined, p) }

// A definition is a named trace or channel, or a protocol, before `with` applies.
type definition struct {
	name  string
	group string // the name of the pattern that matched it, if any
	kind  Kind
	keys  *node.Node
	part  *Part // without any change; nil for a protocol
}

// section reads the traces or the channels.
func (m *maker) section(r role, n *node.Node) ([]*Part, error) {
	entries, err := n.Entries(r.String() + "s")
	if err != nil {
		return nil, err
	}
	var parts []*Part
	for _, entry := range entries {
		d, err := define(r, entry, m.catalog.kinds(r))
		if err != nil {
			return nil, err
		}
		all := []*definition{d}
		if r == traceRole && d.kind.Main != "" && d.kind.Name != JoinKind {
			if all, err = m.forEachFile(d); err != nil {
				return nil, err
			}
		}
		for _, d := range all {
			if slices.ContainsFunc(parts, func(p *Part) bool { return p.Name == d.name }) {
				return nil, entry.Errorf("two %ss are named %q; rename one", r, d.name)
			}
			if d.part, _, err = m.part(r, d, d.keys); err != nil {
				return nil, err
			}
			parts, m.defined[r] = append(parts, d.part), append(m.defined[r], d)
		}
	}
	return parts, nil
}

// define finds the one key of an entry that names a kind. The kind's settings
// stand under that key or beside it.
func define(r role, entry node.Pair, kinds []Kind) (*definition, error) {
	var names []string
	var d *definition
	for _, kind := range kinds {
		names = append(names, kind.Name)
		if value := entry.Value.Get(kind.Name); value != nil {
			if d != nil {
				return nil, value.Errorf("%s %q is both %s and %s; keep one", r, entry.Key, d.kind.Name, kind.Name)
			}
			d = &definition{name: entry.Key, kind: kind}
		}
	}
	if d == nil && len(entry.Value.Pairs) > 0 {
		return nil, entry.Value.Pairs[0].Unknown(names)
	}
	if d == nil {
		return nil, entry.Errorf("%s %q needs one of the keys %s, as in {%s: ...}", r, entry.Key, strings.Join(names, ", "), names[0])
	}
	d.keys = &node.Node{Place: entry.Place, Kind: node.Map}
	for _, p := range entry.Value.Pairs {
		pairs := []node.Pair{p}
		switch own := strings.EqualFold(p.Key, d.kind.Name); {
		case own && d.kind.Main != "" && p.Value.Kind != node.Map:
			pairs[0].Key = d.kind.Main
		case own:
			var err error
			if pairs, err = p.Value.Entries(d.kind.Name); err != nil {
				return nil, err
			}
		}
		d.keys.Pairs = append(d.keys.Pairs, pairs...)
	}
	return d, nil
}

// forEachFile turns a trace whose path is a pattern or a list into one trace for each file, named NAME/FILE.
func (m *maker) forEachFile(d *definition) ([]*definition, error) {
	written := d.keys.Get(d.kind.Main)
	if written == nil {
		return []*definition{d}, nil
	}
	found, err := m.Files.resolvePaths(m.ctx, written, param.Fields(&struct {
		Paths []string `key:"path"`
	}{})[0])
	if err != nil {
		return nil, err
	}
	if written.Kind == node.Scalar && (!strings.ContainsAny(written.Text, "*?[") || found.Items[0].Text == m.Files.join(written.Text)) {
		return []*definition{d}, nil
	}
	var all []*definition
	for i, name := range shortNames(found.Items) {
		file := *found.Items[i]
		path := file.Text
		file.Text = m.Files.Inputs[path].Name
		m.Files.Matches[file.Text] = []string{path}
		all = append(all, &definition{name: d.name + "/" + name, group: d.name, kind: d.kind,
			keys: d.keys.With([]string{d.kind.Main}, &file)})
	}
	return m.joinVehicles(d, all), nil
}

// shortNames returns as few of the last elements of each path as tell them all apart.
func shortNames(paths []*node.Node) []string {
	for depth := 1; ; depth++ {
		names := make([]string, len(paths))
		for i, path := range paths {
			elements := strings.Split(filepath.ToSlash(path.Text), "/")
			names[i] = strings.Join(elements[max(0, len(elements)-depth):], "/")
		}
		if len(slices.Compact(slices.Sorted(slices.Values(names)))) == len(names) {
			return names
		}
	}
}

// part makes a definition's settings from keys.
func (m *maker) part(r role, d *definition, keys *node.Node) (*Part, []leaf, error) {
	config := d.kind.New()
	fields := param.Fields(config)
	var units []replay.Unit
	var err error
	if r == traceRole {
		keys, units, err = roadsideUnits(keys)
	}
	if err == nil {
		keys, err = m.Files.resolve(m.ctx, keys, fields)
	}
	if err == nil {
		err = keys.DecodeFields(d.kind.Name, config, fields)
	}
	if err != nil {
		return nil, nil, err
	}
	resetIgnored(config, fields, d.kind)
	all := leaves(config, fields)
	p := &Part{Name: d.name, Kind: d.kind.Name, Place: keys.Place, Config: config, defined: d.part, Units: units}
	p.Key = digest.Of(p.Kind, m.Files.key(all).String(), fmt.Sprintf("%#v", units))
	for _, l := range all {
		if r == traceRole && l.Key == "duration" {
			p.Duration, _ = l.Value.Interface().(time.Duration)
		}
		for _, path := range l.paths() {
			p.Inputs = append(p.Inputs, m.Files.Inputs[path])
		}
	}
	if w, ok := config.(interface{ Warnings() []string }); ok {
		for _, text := range w.Warnings() {
			p.Warnings = append(p.Warnings, fmt.Sprintf("%s %s: %s", r, p.Name, text))
		}
		m.warn(p.Warnings)
	}
	return p, all, nil
}

// resetIgnored makes sure that runs which share a key share all their settings.
func resetIgnored(config any, fields []param.Field, kind Kind) {
	if ignorer, ok := config.(param.Ignorer); ok {
		for i, f := range kind.Fields() {
			if ignorer.Ignores(f.Key) {
				fields[i].Value.Set(f.Value)
			}
		}
	}
}
