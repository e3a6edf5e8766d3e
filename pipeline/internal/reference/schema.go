// Package reference describes the keys of a pipeline file from their tags: as a
// JSON Schema for editors, and as tables for the manual.
package reference

import (
	"encoding/json"
	"fmt"
	"maps"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"beaconry/internal/param"
	"beaconry/internal/unit"
	"beaconry/pipeline/internal/node"
	"beaconry/pipeline/internal/plan"
)

type schema = map[string]any

// Schema returns the JSON Schema, in draft 7, which editors support best. It
// cannot check the bounds of quantities or the names that experiments refer to.
func Schema(c *plan.Catalog) ([]byte, error) {
	root := object(param.Fields(new(plan.DefaultSettings())))
	maps.Copy(root, schema{"$schema": "http://json-schema.org/draft-07/schema#", "title": "Beaconry pipeline"})
	maps.Copy(root["properties"].(schema), schema{
		"traces":      section("the traffic, by name", entry(c.Traces, true)),
		"channels":    section("who receives what, by name", entry(c.Channels, false)),
		"experiments": section("what to replay, by name", experiment(c)),
	})
	data, err := json.MarshalIndent(root, "", " ")
	return append(data, '\n'), err
}

func section(doc string, each schema) schema {
	return schema{"description": doc, "type": []string{"object", "null"}, "additionalProperties": each}
}

func anyOf(choices ...schema) schema { return schema{"anyOf": choices} }
func listOf(item schema) schema      { return schema{"type": "array", "items": item} }

func object(fields []param.Field) schema {
	properties := schema{}
	s := schema{"type": "object", "properties": properties, "additionalProperties": false}
	var required []string
	for _, f := range fields {
		if properties[f.Key] = setting(f); f.Tag.Get("required") == "true" {
			required = append(required, f.Key)
		}
	}
	if required != nil {
		s["required"] = required
	}
	return s
}

// entry describes a named trace or channel: one kind, with its settings under its name or beside it.
func entry(kinds []plan.Kind, batches bool) schema {
	var choices []schema
	for _, k := range plan.ByName(kinds) {
		beside, under := object(k.Fields()), object(k.Fields())
		under["type"] = []string{"object", "null"}
		if main, ok := node.Find(k.Fields(), k.Main); ok {
			plain := value(main, main.Value.Type())
			if batches {
				plain = anyOf(plain, listOf(plain))
			}
			under = anyOf(plain, under)
		}
		under["description"] = k.Doc
		beside["properties"].(schema)[k.Name], beside["required"] = under, []string{k.Name}
		choices = append(choices, beside)
	}
	return anyOf(choices...)
}

func experiment(c *plan.Catalog) schema {
	s := object(param.Fields(new(plan.DefaultDesign())))
	properties, name := s["properties"].(schema), schema{}
	for _, k := range plan.ByName(c.Protocols) {
		names, _ := name["enum"].([]string)
		name["enum"] = append(names, k.Name)
	}
	properties["protocol"].(schema)["anyOf"] = []schema{name, listOf(name)}
	properties["with"] = schema{"description": "settings of the protocol, the channel or the trace; a list is a sweep",
		"type": []string{"object", "null"}, "properties": sweepable(c), "additionalProperties": false}
	properties["baseline"] = schema{"description": "the swept values of the run that the others are compared with", "type": "object"}
	return s
}

// sweepable describes the keys of `with`. A key may belong to several kinds, so it takes the values of any.
func sweepable(c *plan.Catalog) schema {
	values, docs := map[string][]schema{}, map[string][]string{}
	add := func(key string, k plan.Kind, f param.Field) {
		v := value(f, f.Value.Type())
		if !slices.ContainsFunc(values[key], func(other schema) bool { return reflect.DeepEqual(v, other) }) {
			values[key] = append(values[key], v, listOf(v))
		}
		docs[key] = append(docs[key], k.Name+": "+f.Doc)
	}
	for i, kinds := range [][]plan.Kind{c.Protocols, c.Channels, c.Traces} {
		for _, k := range plan.ByName(kinds) {
			for _, f := range flatten(k.Fields()) {
				if add([]string{"protocol.", "channel.", "trace."}[i]+f.Key, k, f); k.TakesBare(f.Key) {
					add(f.Key, k, f)
				}
			}
		}
	}
	properties := schema{}
	for key := range values {
		properties[key] = schema{"anyOf": values[key], "description": strings.Join(docs[key], "; ")}
	}
	return properties
}

// flatten puts the members of each group after it, under keys such as slow.speed.
func flatten(fields []param.Field) []param.Field {
	var all []param.Field
	for _, f := range fields {
		if all = append(all, f); f.Scalar().Kind() == reflect.Struct {
			for _, member := range flatten(node.Members(f)) {
				member.Key = f.Key + "." + member.Key
				all = append(all, member)
			}
		}
	}
	return all
}

func setting(f param.Field) schema {
	s := value(f, f.Value.Type())
	s["description"] = f.Doc
	if text := defaultOf(f); text != "" {
		s["description"] = f.Doc + " (default: " + text + ")"
	}
	return s
}

func defaultOf(f param.Field) string {
	if f.Scalar().Kind() == reflect.Struct || f.Tag.Get("required") == "true" {
		return ""
	}
	if f.Value.IsZero() && (strings.Contains(f.Doc, "default") || strings.Contains(f.Doc, "if not given")) {
		return ""
	}
	if v, ok := f.Value.Interface().(float64); ok && f.Unit == "m/s" && len(f.String()) > len("99.99m/s") {
		return fmt.Sprintf("%.6gkm/h", v*3.6)
	}
	return f.String()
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
