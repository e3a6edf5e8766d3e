package node

import (
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/lexer"
	"github.com/goccy/go-yaml/parser"
	"github.com/goccy/go-yaml/token"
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
	if err := checkMarks(top, text); err != nil {
		return nil, err
	}
	tokens := withoutLoneTags(lexer.Tokenize(text))
	if err := checkShape(file, tokens); err != nil {
		return nil, err
	}
	parsed, err := parser.Parse(tokens, 0, parser.AllowDuplicateMapKey())
	if err != nil {
		return nil, syntaxError(top, text, err)
	}
	c := converter{file: file, anchors: map[string]anchor{}}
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

// withoutLoneTags drops the tags, such as !!map, that end a line or precede another. No tag
// has a meaning here, and the parser would nest all that follows under each of these.
func withoutLoneTags(tokens token.Tokens) token.Tokens {
	return slices.DeleteFunc(tokens, func(t *token.Token) bool {
		next := t.Next
		if t.Type == token.TagType && next != nil && next.Type == token.AnchorType && next.Next != nil {
			next = next.Next.Next // after the anchor's name
		}
		return t.Type == token.TagType && next != nil && (next.Type == token.TagType || next.Type == token.CommentType || next.Position.Line > t.Position.Line)
	})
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
	anchors map[string]anchor
	size    int // of all values so far, in bytes, with the aliases written out
}

type anchor struct {
	*Node
	size int
}

func (c *converter) place(a ast.Node) Place { return Place{c.file, a.GetToken().Position.Line} }

func (c *converter) convert(a ast.Node) (*Node, error) {
	n := &Node{Place: c.place(a)}
	c.size += 1 + len(a.GetToken().Value)
	switch a := a.(type) {
	case *ast.NullNode:
	case *ast.LiteralNode:
		n.Kind, n.Text = Scalar, strings.TrimRight(a.Value.Value, "\n")
		c.size += len(n.Text)
	case *ast.TagNode:
		return c.convert(a.Value)
	case *ast.MappingKeyNode:
		return c.convert(a.Value)
	case *ast.AnchorNode:
		before := c.size
		n, err := c.convert(a.Value)
		c.anchors[a.Name.GetToken().Value] = anchor{n, c.size - before}
		return n, err
	case *ast.AliasNode:
		name := a.Value.GetToken().Value
		if c.anchors[name].Node == nil {
			return nil, n.Errorf("no anchor &%s stands above; put a pattern that starts with * in quotes", name)
		}
		if c.size += c.anchors[name].size; c.size > maxExpanded {
			return nil, n.Errorf("with its aliases written out, the file is larger than %d MiB; use fewer aliases within anchors", maxExpanded>>20)
		}
		return c.anchors[name].Node, nil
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

func (c *converter) fill(n *Node, entries *ast.MapNodeIter) error {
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
		if lines[p.Key] == 0 {
			lines[p.Key], n.Pairs = p.Line, append(n.Pairs, p)
		}
	}
	return nil
}
