package node

import (
	"reflect"

	"beaconry/internal/param"
)

// IsSingle reports whether a field is neither a list nor a map.
func IsSingle(f param.Field) bool {
	return f.Value.Kind() != reflect.Slice && f.Value.Kind() != reflect.Map
}

// IsGroup reports whether a field is a struct of settings, or a pointer to one.
func IsGroup(f param.Field) bool { return f.Scalar().Kind() == reflect.Struct && IsSingle(f) }

// Members returns the settings in a group, or their defaults if it is not given.
func Members(group param.Field) []param.Field {
	if v := reflect.Indirect(group.Value); v.Kind() == reflect.Struct {
		return param.Fields(v.Addr().Interface())
	}
	return param.Fields(withDefaults(group.Scalar()))
}

// AsGroup returns the map for which a plain value stands, if the group has a main setting.
func (n *Node) AsGroup(group param.Field) *Node {
	main := group.Tag.Get("main")
	if main == "" || n.Kind != Scalar {
		return n
	}
	return &Node{Place: n.Place, Kind: Map, Pairs: []Pair{{Place: n.Place, Key: main, Value: n}}}
}
