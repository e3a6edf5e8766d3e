package plan

import (
	"reflect"
	"slices"
	"strings"

	"beaconry/internal/param"
	"beaconry/pipeline/internal/node"
)

// An axis is one key under `with`.
type axis struct {
	node.Pair
	role     role
	path     []string // of the setting, in lower case
	prefixed bool
	values   []*node.Node
	fields   map[*definition]param.Field // of the choices that have the key
	columns  []string                    // that show its values
	heeded   bool                        // by some run
}

func (s *sweep) readWith() error {
	pairs, err := s.keys.Get("with").Entries("with")
	if err != nil {
		return err
	}
	for _, p := range pairs {
		a, err := s.locate(p)
		if err != nil {
			return err
		}
		for _, other := range s.axes {
			if n := min(len(a.path), len(other.path)); a.role == other.role && slices.Equal(a.path[:n], other.path[:n]) {
				return p.Errorf("%q sets what %q does on line %d; keep one", p.Key, other.Key, other.Line)
			}
		}
		if a.values = []*node.Node{p.Value}; a.sweeps() {
			a.values = p.Value.Items
		} else if f, ok := a.rangeField(s.choices[a.role]); ok {
			if a.values, err = a.expandRange(f); err != nil {
				return err
			}
		}
		if len(a.values) == 0 {
			return p.Errorf("%s: an empty list leaves nothing to run; give a value", p.Key)
		}
		s.axes = append(s.axes, a)
	}
	return nil
}

// sweeps reports whether the value is a sweep. For a setting that is itself a list, that takes a list of lists.
func (a *axis) sweeps() bool {
	for _, f := range a.fields {
		if f.Value.Kind() == reflect.Slice {
			return len(a.Value.Items) > 0 && a.Value.Items[0].Kind == node.List
		}
	}
	return a.Value.Kind == node.List
}

// locate finds whose setting a key is: the protocol's, or else the channel's or the trace's.
func (s *sweep) locate(p node.Pair) (*axis, error) {
	path := strings.Split(strings.ToLower(p.Key), ".")
	var found [roles]*axis
	for r := range roles {
		a := &axis{Pair: p, role: r, path: path, fields: map[*definition]param.Field{}}
		if a.prefixed = len(path) > 1 && path[0] == r.String(); a.prefixed {
			a.path = path[1:]
		}
		for _, d := range s.choices[r] {
			if f, ok := descend(d.kind.Fields(), a.path); ok && (a.prefixed || d.kind.TakesBare(path[0])) {
				a.fields[d], found[r] = f, a
			}
		}
	}
	switch {
	case found[protocolRole] != nil:
		return found[protocolRole], nil
	case found[channelRole] != nil && found[traceRole] != nil:
		return nil, p.Errorf("both the channel and the trace have %q; write channel.%[1]s or trace.%[1]s", p.Key)
	case found[channelRole] != nil:
		return found[channelRole], nil
	case found[traceRole] != nil:
		return found[traceRole], nil
	}
	return nil, s.unknown(p)
}

func descend(fields []param.Field, path []string) (param.Field, bool) {
	f, ok := node.Find(fields, path[0])
	if !ok || len(path) == 1 {
		return f, ok
	}
	if !node.IsGroup(f) {
		return f, false
	}
	return descend(node.Members(f), path[1:])
}

func (s *sweep) unknown(p node.Pair) error {
	var valid []string
	for _, r := range []role{protocolRole, channelRole, traceRole} {
		for _, d := range s.choices[r] {
			for _, l := range leaves(nil, d.kind.Fields()) {
				key, bare := r.String()+"."+l.Key, d.kind.TakesBare(l.Key)
				if !bare && strings.EqualFold(l.Key, p.Key) {
					return p.Errorf("the protocol has no %q; write %s if you mean the %s's", p.Key, key, r)
				}
				if !strings.HasPrefix(strings.ToLower(p.Key), r.String()+".") {
					key = l.Key
				}
				if (bare || key != l.Key) && !slices.Contains(valid, key) {
					valid = append(valid, key)
				}
			}
		}
	}
	return p.Unknown(valid)
}

// covers reports whether the axis sets a leaf.
func (a *axis) covers(l leaf) bool {
	key := strings.Join(a.path, ".")
	return l.Key == key || strings.HasPrefix(l.Key, key+".")
}

// shownIn notes that a part has a column for a leaf that the axis sets.
func (a *axis) shownIn(column string, l leaf) {
	if a.heeded = a.heeded || !l.null; !slices.Contains(a.columns, column) {
		a.columns = append(a.columns, column)
	}
}
