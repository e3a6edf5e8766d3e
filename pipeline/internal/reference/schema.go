// Package reference describes the keys of a pipeline file from their tags: as a
// JSON Schema for editors, and as tables for the manual.
package reference

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"beaconry/internal/param"
	"beaconry/pipeline/internal/node"
	"beaconry/pipeline/internal/plan"
)

type schema = map[string]any

// Schema returns the JSON Schema, in draft 7, which editors support best. It
// cannot check the bounds of quantities or the names that experiments refer to.
func Schema(c *plan.Catalog) ([]byte, error) {
	root := object(param.Fields(new(plan.DefaultSettings())))
	end := schema{"type": []string{"string", "number"}}
	definitions := schema{"range": schema{"type": "object", "properties": schema{"from": end, "to": end, "step": end},
		"minProperties": 3, "additionalProperties": false}}
	for _, r := range roles(c) {
		for _, k := range r.kinds {
			definitions[r.name+"."+k.Name] = object(k.Fields())
		}
	}
	maps.Copy(root, schema{"$schema": "http://json-schema.org/draft-07/schema#", "title": "Beaconry pipeline", "definitions": definitions})
	maps.Copy(root["properties"].(schema), schema{
		"traces":      section("the traffic, by name", entry(roles(c)[0])),
		"channels":    section("who receives what, by name", entry(roles(c)[1])),
		"experiments": section("what to replay, by name", experiment(c)),
	})
	var b bytes.Buffer
	err := write(&b, root, "\n")
	return append(b.Bytes(), '\n'), err
}

// write writes JSON with one line for each setting.
func write(b *bytes.Buffer, v any, newline string) error {
	line, err := json.Marshal(v)
	s, isObject := v.(schema)
	if err != nil || !isObject || len(line) < 160 || s["description"] != nil && !bytes.Contains(line, []byte(`"properties"`)) {
		b.Write(line)
		return err
	}
	separator := "{"
	for _, key := range slices.Sorted(maps.Keys(s)) {
		fmt.Fprintf(b, "%s%s  %q: ", separator, newline, key)
		if err := write(b, s[key], newline+"  "); err != nil {
			return err
		}
		separator = ","
	}
	b.WriteString(newline + "}")
	return nil
}

// A role is the traces, the channels or the protocols.
type role struct {
	name  string
	kinds []plan.Kind
}

func roles(c *plan.Catalog) []role {
	return []role{{"trace", plan.ByName(c.Traces)}, {"channel", plan.ByName(c.Channels)}, {"protocol", plan.ByName(c.Protocols)}}
}

// ref refers to the definition of a kind, or of one of its settings.
func (r role) ref(k plan.Kind, key ...string) schema {
	return schema{"$ref": strings.Join(append([]string{"#/definitions/" + r.name + "." + k.Name}, key...), "/properties/")}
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
func entry(r role) schema {
	var choices []schema
	for _, k := range r.kinds {
		properties, under := schema{}, anyOf(r.ref(k), schema{"type": "null"})
		for _, f := range k.Fields() {
			if properties[f.Key] = r.ref(k, f.Key); f.Key == k.Main {
				under = anyOf(r.ref(k), r.ref(k, f.Key), listOf(r.ref(k, f.Key)))
			}
		}
		if r.name == "trace" {
			properties[plan.UnitsKey] = schema{"description": "roadside units, each with its x and y; and the units of a recorded trace's columns", "type": "object"}
		}
		properties[k.Name], under["description"] = under, k.Doc
		choices = append(choices, schema{"type": "object", "properties": properties, "required": []string{k.Name}, "additionalProperties": false})
	}
	return anyOf(choices...)
}

func experiment(c *plan.Catalog) schema {
	s := object(param.Fields(new(plan.DefaultDesign())))
	properties, name := s["properties"].(schema), schema{}
	for _, k := range c.Metrics {
		choices := []schema{{"type": []string{"boolean", "null"}}, object(k.Fields())}
		if fields := k.Fields(); len(fields) > 0 {
			choices = append(choices, setting(fields[0]))
		}
		properties["measure"].(schema)["properties"].(schema)[k.Name] = schema{"description": k.Doc, "anyOf": choices}
	}
	for _, k := range plan.ByName(c.Protocols) {
		names, _ := name["enum"].([]string)
		name["enum"] = append(names, k.Name)
	}
	properties["protocol"].(schema)["anyOf"] = []schema{name, listOf(name)}
	properties["with"] = schema{"description": "settings of the protocol, the channel or the trace; a list or a range is a sweep",
		"type": []string{"object", "null"}, "properties": sweepable(c), "additionalProperties": false}
	properties["baseline"] = schema{"description": "the swept values of the run that the others are compared with", "type": "object"}
	return s
}

// sweepable describes the keys of `with`. A key may belong to several kinds, so it takes the values of any.
func sweepable(c *plan.Catalog) schema {
	values, docs := map[string][]schema{}, map[string][]string{}
	for _, r := range roles(c) {
		for _, k := range r.kinds {
			for _, f := range flatten(k.Fields()) {
				v, keys := r.ref(k, strings.Split(f.Key, ".")...), []string{r.name + "." + f.Key}
				if node.IsGroup(f) || strings.Contains(f.Key, ".") {
					v = value(f, f.Value.Type()) // an optional group's members have no plain path
				}
				if k.TakesBare(f.Key) {
					keys = append(keys, f.Key)
				}
				for _, key := range keys {
					values[key], docs[key] = append(values[key], v, listOf(v)), append(docs[key], k.Name+": "+f.Doc)
					if f.IsNumber() && node.IsSingle(f) {
						values[key] = append(values[key], schema{"$ref": "#/definitions/range"})
					}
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
