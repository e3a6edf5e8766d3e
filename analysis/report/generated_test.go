package report

import (
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"beaconry/analysis/report/internal/chart"
)

var update = flag.Bool("update", false, "rewrite the glossary, and the Python package's words and colours")

func glossary() string {
	var b strings.Builder
	b.WriteString("# Glossary\n\n<!-- Generated from analysis/report/terms.go: go test ./analysis/report -run TestGenerated -update -->\n")
	for i, list := range [][]term{terms, strategyTerms} {
		b.WriteString([]string{"\n| Term | Meaning |\n|---|---|\n", "\n[Piggybacking](piggybacking.md) describes the strategies in full.\n\n| Strategy | Meaning |\n|---|---|\n"}[i])
		for _, t := range list {
			fmt.Fprintf(&b, "| %s | %s |\n", t.Name, t.Meaning)
		}
	}
	return b.String()
}

// pythonStyle is what lets the Python package label and colour a plot as the report does.
func pythonStyle(t *testing.T) string {
	labels, units, colors := map[string]string{}, [][]any{}, []string{}
	var measures []measure
	for _, f := range families {
		measures = slices.Concat(measures, f.plotted, f.listed)
		for _, c := range f.curves {
			if measures = append(measures, c.measures...); labels[c.x] == "" {
				labels[c.x] = c.axis.Label
			}
		}
	}
	for _, l := range listings {
		measures = append(measures, l.measures...)
	}
	for _, m := range slices.Backward(measures) {
		labels[m.column] = m.heading()
	}
	labels["exceeded_fraction"] = "Share above" // several tables have it
	for _, s := range suffixes {
		units = append(units, []any{s.ending, s.symbol, s.factor})
	}
	for _, c := range chart.Palette {
		colors = append(colors, fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B))
	}
	var lines []string
	for key, value := range map[string]any{"labels": labels, "units": units, "colors": colors, "styles": namedStyles, "own_styles": ownStyles} {
		text, err := json.Marshal(value)
		if err != nil {
			t.Fatal(err)
		}
		lines = append(lines, fmt.Sprintf("%q: %s", key, text))
	}
	slices.Sort(lines)
	return "{\n" + strings.Join(lines, ",\n") + "\n}\n"
}

func TestGenerated(t *testing.T) {
	for path, want := range map[string]string{"../../docs/glossary.md": glossary(), "../../notebooks/src/beaconry/style.json": pythonStyle(t)} {
		if *update {
			if err := os.WriteFile(path, []byte(want), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		if got, err := os.ReadFile(path); err != nil || string(got) != want {
			t.Errorf("%s is out of date; run: go test ./analysis/report -run TestGenerated -update", path)
		}
	}
}
