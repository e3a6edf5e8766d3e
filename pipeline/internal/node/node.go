// Package node reads YAML into a tree that remembers where each value stands,
// and decodes that tree into structs of settings (see package param).
package node

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"beaconry/internal/fault"
	"beaconry/internal/param"
)

// Kind is the shape of a Node.
type Kind uint8

// The shapes. A scalar stays text until a setting says how to read it.
const (
	Null Kind = iota
	Scalar
	List
	Map
)

// A Place is a line of a file.
type Place struct {
	File string
	Line int
}

// Errorf returns a usage error that starts with the place.
func (p Place) Errorf(format string, args ...any) error {
	return fault.Usage("%s:%d: %w", p.File, p.Line, fmt.Errorf(format, args...))
}

// A Node is a value. Aliases share nodes, so none is ever changed.
type Node struct {
	Place
	Kind  Kind
	Text  string
	Items []*Node
	Pairs []Pair
	SI    bool // a number needs no unit
}

// TakeAsSI marks all values. It is the one change to a tree, and comes before the tree is read.
func (n *Node) TakeAsSI() {
	if n.SI {
		return
	}
	n.SI = true
	for _, item := range n.Items {
		item.TakeAsSI()
	}
	for _, p := range n.Pairs {
		p.Value.TakeAsSI()
	}
}

// A Pair is one entry of a map. Its place is the key's.
type Pair struct {
	Place
	Key   string
	Value *Node
}

// Get returns the value of a key in any letter case, or nil.
func (n *Node) Get(key string) *Node {
	if i := n.index(key); i >= 0 {
		return n.Pairs[i].Value
	}
	return nil
}

func (n *Node) index(key string) int {
	if n == nil {
		return -1
	}
	return slices.IndexFunc(n.Pairs, func(p Pair) bool { return strings.EqualFold(p.Key, key) })
}

// Without returns the map less some keys.
func (n *Node) Without(keys ...string) *Node {
	rest := &Node{Place: n.Place, Kind: Map}
	for _, p := range n.Pairs {
		if !slices.Contains(keys, strings.ToLower(p.Key)) {
			rest.Pairs = append(rest.Pairs, p)
		}
	}
	return rest
}

// With returns the map with one value set. The path leads through nested maps.
func (n *Node) With(path []string, value *Node) *Node {
	if len(path) == 0 {
		return value
	}
	out := &Node{Place: value.Place, Kind: Map}
	if n != nil && n.Kind == Map {
		out.Place, out.Pairs = n.Place, slices.Clone(n.Pairs)
	}
	pair := Pair{value.Place, path[0], out.Get(path[0]).With(path[1:], value)}
	if i := out.index(path[0]); i >= 0 {
		out.Pairs[i] = pair
	} else {
		out.Pairs = append(out.Pairs, pair)
	}
	return out
}

// Entries returns the pairs of a map, which may be absent or empty. What names it in an error.
func (n *Node) Entries(what string) ([]Pair, error) {
	if n == nil {
		return nil, nil
	}
	if n.Kind == Map || n.Kind == Null {
		return n.Pairs, nil
	}
	return nil, n.Errorf("%s needs keys and values, such as {key: value} with a space after the colon, not %s", what, n.describe())
}

// Each returns the items of a list, or else the node alone.
func (n *Node) Each() []*Node {
	if n.Kind == List {
		return n.Items
	}
	return []*Node{n}
}

func (n *Node) describe() string {
	return [...]string{Null: "nothing", Scalar: fmt.Sprintf("%.80q", n.Text), List: "a list", Map: "keys and values"}[n.Kind]
}

// Blame places an error about the settings of a map: at the key that a
// *param.Error names, if that is given, and otherwise at the map.
func (n *Node) Blame(err error) error {
	at := n.Place
	if e, ok := errors.AsType[*param.Error](err); ok {
		for key := range strings.SplitSeq(e.Key, ".") {
			if i := n.index(key); i >= 0 {
				at, n = n.Pairs[i].Place, n.Pairs[i].Value
			}
		}
	}
	return at.Errorf("%w", err)
}

// Unknown returns the error for a key that is none of the valid ones.
func (p Pair) Unknown(valid []string) error {
	if p.Value.Kind == Null && strings.IndexAny(p.Key, "0123456789") == 0 {
		return p.Errorf("%q stands alone after a comma; write decimals with a point, and lists in [brackets]", p.Key)
	}
	return p.Errorf("unknown key %.80q; %s", p.Key, fault.Suggest(p.Key, valid))
}

// String writes the node on one line.
func (n *Node) String() string {
	var items []string
	for _, item := range n.Items {
		items = append(items, item.String())
	}
	for _, p := range n.Pairs {
		items = append(items, p.Key+": "+p.Value.String())
	}
	list := strings.Join(items, ", ")
	return [...]string{Null: "null", Scalar: n.Text, List: "[" + list + "]", Map: "{" + list + "}"}[n.Kind]
}
