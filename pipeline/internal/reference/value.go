package reference

import (
	"fmt"
	"reflect"
	"regexp"
	"strings"

	"beaconry/internal/param"
	"beaconry/internal/unit"
	"beaconry/pipeline/internal/node"
)

func setting(f param.Field) schema {
	s := value(f, f.Value.Type())
	s["description"] = f.Doc
	if text := defaultOf(f); text != "" {
		s["description"] = f.Doc + " (default: " + text + ")"
	}
	return s
}

// defaultOf writes a default in the unit that makes it shortest, or "" if the field's doc gives it.
func defaultOf(f param.Field) string {
	if f.Scalar().Kind() == reflect.Struct || f.Tag.Get("required") == "true" ||
		f.Value.IsZero() && (strings.Contains(f.Doc, "default") || strings.Contains(f.Doc, "if not given")) {
		return ""
	}
	text := f.String()
	v, err := unit.Parse(text, f.Unit)
	if err != nil || v == 0 || f.Unit == "dBm" {
		return text
	}
	for _, symbol := range append(unit.Symbols(f.Unit), "") {
		factor, err := unit.Parse("1"+symbol, f.Unit)
		if other := fmt.Sprintf("%.6g%s", v/factor, symbol); err == nil && len(other) < len(text) && (symbol != "" || f.Unit == "") {
			text = other
		}
	}
	return text
}

// value describes the field's type t, or a part of it.
func value(f param.Field, t reflect.Type) schema {
	switch t.Kind() {
	case reflect.Pointer:
		return anyOf(value(f, t.Elem()), schema{"type": "null"})
	case reflect.Slice:
		return anyOf(value(f, t.Elem()), listOf(value(f, t.Elem())))
	case reflect.Map:
		return schema{"type": []string{"object", "string"}, "additionalProperties": value(f, t.Elem())}
	case reflect.Struct:
		if main, ok := node.Find(node.Members(f), f.Tag.Get("main")); ok {
			return anyOf(object(node.Members(f)), value(main, main.Value.Type()))
		}
		return object(node.Members(f))
	case reflect.Bool:
		return schema{"type": "boolean"}
	case reflect.String:
		if choices := f.Choices(); choices != nil {
			return schema{"enum": choices}
		}
		return schema{"type": []string{"string", "number"}}
	}
	return quantity(f, t)
}

func quantity(f param.Field, t reflect.Type) schema {
	number := schema{"type": "number"}
	if t.Kind() != reflect.Float64 {
		number["type"] = "integer"
	}
	for tag, keyword := range map[string]string{"min": "minimum", "above": "exclusiveMinimum", "max": "maximum"} {
		if limit, err := unit.Parse(f.Tag.Get(tag), f.Unit); err == nil {
			number[keyword] = limit
		}
	}
	symbols := unit.Symbols(f.Unit)
	if symbols == nil {
		return number
	}
	for i, symbol := range symbols {
		symbols[i] = regexp.QuoteMeta(symbol)
	}
	written := schema{"type": "string", "pattern": `^[-+]?[0-9.]+([eE][-+]?[0-9]+)? *(` + strings.Join(symbols, "|") + `)$`}
	if _, err := unit.Parse("1", f.Unit); err == nil {
		return anyOf(written, number)
	}
	if _, err := f.Parse("0"); err == nil {
		return anyOf(written, schema{"const": 0})
	}
	return written
}
