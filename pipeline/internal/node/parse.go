package node

import (
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/parser"
)

// pastedSpaces matches the no-break spaces that text from a web page has where YAML needs plain ones.
var pastedSpaces = regexp.MustCompile(`(?m)(^|[:,-])[ \x{a0}]+`)

// Parse reads one YAML document, with its anchors and merge keys resolved.
func Parse(file, text string) (root *Node, err error) {
	top := Place{file, 1}
	defer func() {
		if recover() != nil { // the parser trips over some malformed input
			root, err = nil, top.Errorf("this is not YAML")
		}
	}()
	text = pastedSpaces.ReplaceAllStringFunc(text, strings.NewReplacer("\u00a0", " ").Replace)
	parsed, err := parser.ParseBytes([]byte(text), 0, parser.AllowDuplicateMapKey())
	if err != nil {
		return nil, syntaxError(top, text, err)
	}
	c := converter{file, map[string]*Node{}}
	root = &Node{Place: top}
	for _, doc := range parsed.Docs {
		if _, directive := doc.Body.(*ast.DirectiveNode); doc.Body == nil || directive {
			continue
		}
		if root.Kind != Null {
			return nil, c.place(doc.Body).Errorf("a second document starts here; remove the --- above it")
		}
		if root, err = c.convert(doc.Body); err != nil {
			return nil, err
		}
	}
	return root, nil
}

func syntaxError(at Place, text string, err error) error {
	message, remedy := err.Error(), "check the indentation, brackets and quotes"
	if e, ok := errors.AsType[yaml.Error](err); ok && e.GetToken() != nil {
		at.Line, message = e.GetToken().Position.Line, e.GetMessage()
	}
	if strings.Contains(text, "\n\t") {
		remedy = "indent with spaces, not tabs"
	}
	return at.Errorf("not valid YAML (%s); %s", message, remedy)
}

type converter struct {
	file    string
	anchors map[string]*Node
}

func (c converter) place(a ast.Node) Place { return Place{c.file, a.GetToken().Position.Line} }

func (c converter) convert(a ast.Node) (*Node, error) {
	n := &Node{Place: c.place(a)}
	switch a := a.(type) {
	case *ast.NullNode:
	case *ast.LiteralNode:
		n.Kind, n.Text = Scalar, strings.TrimRight(a.Value.Value, "\n")
	case *ast.TagNode:
		return c.convert(a.Value)
	case *ast.MappingKeyNode:
		return c.convert(a.Value)
	case *ast.AnchorNode:
		n, err := c.convert(a.Value)
		c.anchors[a.Name.GetToken().Value] = n
		return n, err
	case *ast.AliasNode:
		name := a.Value.GetToken().Value
		if c.anchors[name] == nil {
			return nil, n.Errorf("no anchor &%s stands above; put a pattern that starts with * in quotes", name)
		}
		return c.anchors[name], nil
	case *ast.SequenceNode:
		n.Kind = List
		for _, value := range a.Values {
			item, err := c.convert(value)
			if err != nil {
				return nil, err
			}
			n.Items = append(n.Items, item)
		}
	case ast.MapNode:
		n.Kind = Map
		return n, c.fill(n, a.MapRange())
	default:
		n.Kind, n.Text = Scalar, a.GetToken().Value
	}
	return n, nil
}

func (c converter) fill(n *Node, entries *ast.MapNodeIter) error {
	var merged []Pair
	lines := map[string]int{}
	for entries.Next() {
		key, err := c.convert(entries.Key())
		if err != nil {
			return err
		}
		value, err := c.convert(entries.Value())
		if err != nil {
			return err
		}
		switch {
		case entries.Key().IsMergeKey():
			for _, m := range value.Each() {
				pairs, err := m.Entries("<<")
				if err != nil {
					return err
				}
				merged = append(merged, pairs...)
			}
		case key.Kind != Scalar || key.Text == "":
			return key.Errorf("a key must be a name, not %s", key.describe())
		case lines[key.Text] != 0:
			return key.Errorf("%q is given twice, first on line %d; keep one", key.Text, lines[key.Text])
		default:
			lines[key.Text] = key.Line
			if value.Kind == Null {
				value = &Node{Place: key.Place}
			}
			n.Pairs = append(n.Pairs, Pair{key.Place, key.Text, value})
		}
	}
	for _, p := range merged {
		if !slices.ContainsFunc(n.Pairs, func(q Pair) bool { return q.Key == p.Key }) {
			n.Pairs = append(n.Pairs, p)
		}
	}
	return nil
}
