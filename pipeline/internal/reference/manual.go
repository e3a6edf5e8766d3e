package reference

import (
	"fmt"
	"strings"

	"beaconry/internal/param"
	"beaconry/pipeline/internal/plan"
)

// Manual returns every key as Markdown tables.
func Manual(c *plan.Catalog) string {
	var b strings.Builder
	keyTable(&b, "The file", "Beside these stand `traces`, `channels` and `experiments`.", param.Fields(new(plan.DefaultSettings())))
	keyTable(&b, "An experiment", "Beside these stand `with` and `baseline`.", param.Fields(new(plan.DefaultDesign())))
	for _, r := range append(roles(c), role{"metric", plan.ByName(c.Metrics)}) {
		for _, k := range r.kinds {
			title := "The " + r.name + " `" + k.Name + "`"
			keyTable(&b, title, strings.ToUpper(k.Doc[:1])+k.Doc[1:]+".", k.Fields())
		}
	}
	return b.String()
}

var cell = strings.NewReplacer("|", `\|`, "<", "&lt;", "*", `\*`)

func keyTable(b *strings.Builder, title, doc string, fields []param.Field) {
	fmt.Fprintf(b, "\n### %s\n\n%s\n\n| Key | Default | Values | Meaning |\n|---|---|---|---|\n", title, doc)
	for _, f := range flatten(fields) {
		given := defaultOf(f)
		if f.Tag.Get("required") == "true" {
			given = "required"
		}
		fmt.Fprintf(b, "| `%s` | %s | %s | %s |\n", f.Key, cell.Replace(given), allowed(f), cell.Replace(f.Doc))
	}
}

func allowed(f param.Field) string {
	words := f.Choices()
	for _, bound := range [][2]string{{"min", "≥ "}, {"above", "> "}, {"max", "≤ "}} {
		if limit, ok := f.Tag.Lookup(bound[0]); ok {
			words = append(words, bound[1]+limit)
		}
	}
	if words == nil && f.Unit != "" {
		return "in " + f.Unit
	}
	return strings.Join(words, ", ")
}
