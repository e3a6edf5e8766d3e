package node

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"beaconry/internal/fault"
)

func lines(n int, line func(i int) string) string {
	var b strings.Builder
	for i := range n {
		fmt.Fprintln(&b, line(i))
	}
	return b.String()
}

func depth(n *Node) (deepest int) {
	for _, item := range n.Items {
		deepest = max(deepest, depth(item))
	}
	for _, p := range n.Pairs {
		deepest = max(deepest, depth(p.Value))
	}
	if n.Kind == List || n.Kind == Map {
		deepest++
	}
	return deepest
}

var nestings = map[string]func(n int) string{
	"brackets": func(n int) string { return strings.Repeat("[", n) + strings.Repeat("]", n) },
	"braces":   func(n int) string { return strings.Repeat("{b: 1, a: ", n) + "1" + strings.Repeat("}", n) },
	"dashes":   func(n int) string { return strings.Repeat("- ", n) + "1" },
	"indents": func(n int) string {
		return lines(n, func(i int) string { return fmt.Sprintf("%*sb: 1\n%*sa:", i, "", i, "") })
	},
	"dashes under keys": func(n int) string {
		return "a:\n" + lines((n-1)/2, func(i int) string { return strings.Repeat("  ", i) + "- a:" }) + strings.Repeat("  ", (n-1)/2) + strings.Repeat("- ", (n-1)%2) + " 1"
	},
}

func TestNesting(t *testing.T) {
	for name, nested := range nestings {
		if root, err := Parse("p", nested(maxDepth)); err != nil || depth(root) != 32 {
			t.Errorf("%s at the limit: %v", name, err)
		}
		if _, err := Parse("p", nested(maxDepth+1)); err == nil || !strings.Contains(err.Error(), "nested more than 32 deep") {
			t.Errorf("%s past the limit: %v", name, err)
		}
	}
}

func TestTagsDoNotNest(t *testing.T) {
	root, err := Parse("p", "a: !t\nb: !!map &x\n  c: !t !t 1\nd: !t # note\ne: *x\nf: !!seq\n- !!str 2")
	if want := "{a: null, b: {c: 1}, d: null, e: {c: 1}, f: [2]}"; err != nil || root.String() != want {
		t.Errorf("got %v, %v; want %s", root, err, want)
	}
}

func TestLimits(t *testing.T) {
	tenfold := func(first, next string) func(int) string {
		return func(n int) string {
			return "a0: &a0 " + first + "\n" + lines(n, func(i int) string {
				return fmt.Sprintf("a%d: &a%[1]d "+next, i+1, strings.Repeat(fmt.Sprintf("*a%d, ", i), 10))
			})
		}
	}
	for _, c := range []struct {
		text   func(n int) string
		within int
		want   string
	}{
		{func(n int) string { return "a: 1\n#" + strings.Repeat(",", n) }, 999_997, `2: the file has more than 1000000`},
		{func(n int) string { return "a:\n " + strings.Repeat("k", n) + ": [1]" }, 999, `2: the keys that lead here are longer`},
		{func(n int) string {
			return "{" + lines(n, func(i int) string { return fmt.Sprintf("k%d: 1,", i) }) + "}"
		}, 20_000, `20001: a map has more than 20000 keys`},
		{func(n int) string { return strings.Repeat("-\n", n) + "- 1" }, 10_000, `10002: more than 10000 values are left out`},
		{func(n int) string { return strings.Repeat("- {a, b: }\n", n) }, 5000, `5001: more than 10000 values are left out`},
		{func(n int) string { return strings.Repeat("- &a\n", n) + "- 1" }, 32, `34: more than 32 anchors have no value`},
		{tenfold("lol", "[%[2]s]"), 6, `8: with its aliases written out, the file is larger than 16 MiB`},
		{tenfold("{k: lol}", "{<<: [%[2]s]}"), 6, `8: with its aliases written out`},
		{tenfold("|\n "+strings.Repeat("x", 100_000), "[%[2]s]"), 2, `5: with its aliases written out`},
	} {
		if _, err := Parse("p", c.text(c.within)); err != nil {
			t.Errorf("within the limit: %v", err)
		}
		if _, err := Parse("p", c.text(c.within+1)); !fault.IsUsage(err) || !regexp.MustCompile("^p:"+c.want).MatchString(err.Error()) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}

// FuzzParse checks that every refusal has a line, and that no way of nesting gets past the limit.
func FuzzParse(f *testing.F) {
	for _, nested := range nestings {
		f.Add(nested(3), "", "")
	}
	f.Add("", "? a\n: &b\n", "c")
	f.Add("x: ", "{a: [", "]}")
	f.Add("a: &a {b: 1}\nc: {<<: *a}\nd: !!str |\n  text\n", "? k\n: 'v' # note\n", "")
	f.Fuzz(func(t *testing.T, head, opening, closing string) {
		text := head + strings.Repeat(opening, 3*maxDepth) + strings.Repeat(closing, 3*maxDepth)
		root, err := Parse("p", text)
		if err != nil && (!fault.IsUsage(err) || !regexp.MustCompile(`^p:[1-9]`).MatchString(err.Error())) {
			t.Fatal(err)
		}
		if err == nil && !strings.Contains(text, "*") && depth(root) > 2*maxDepth {
			t.Fatalf("%d deep:\n%s", depth(root), text)
		}
	})
}
