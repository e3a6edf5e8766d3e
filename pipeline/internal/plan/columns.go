package plan

import (
	"fmt"
	"slices"

	"beaconry/table"
)

func (c *Catalog) isProtocolColumn(name string) bool {
	return slices.ContainsFunc(c.Protocols, func(k Kind) bool {
		return slices.ContainsFunc(leaves(nil, k.Fields()), func(l leaf) bool { return l.column() == name })
	})
}

// sweptColumns lists the columns that tell an experiment's runs apart, in the order of the file.
func (s *sweep) sweptColumns() []string {
	var swept []string
	for r := range roles {
		if slices.ContainsFunc(s.choices[r], func(d *definition) bool { return d != s.choices[r][0] }) {
			swept = append(swept, r.String())
		}
	}
	for _, a := range s.axes {
		if len(a.values) > 1 {
			swept = append(swept, a.columns...)
		}
	}
	return swept
}

// unifyColumns gives a column that several kinds share one type: a float where all hold numbers, and otherwise text.
func (m *maker) unifyColumns() {
	numeric := func(t table.Type) bool { return t == table.Int || t == table.Float }
	types, clash := map[string]table.Type{}, false
	for _, l := range m.labels {
		switch t, seen := types[l.Name]; {
		case !seen:
			types[l.Name] = l.Type
		case t == l.Type:
		case numeric(t) && numeric(l.Type):
			types[l.Name], clash = table.Float, true
		default:
			types[l.Name], clash = table.String, true
		}
	}
	if !clash {
		return
	}
	for _, l := range m.labels {
		l.Type = types[l.Name]
		if whole, ok := l.Value.(int64); ok && l.Type == table.Float {
			l.Value = float64(whole)
		} else if l.Value != nil && l.Type == table.String {
			l.Value = fmt.Sprint(l.Value)
		}
	}
}
