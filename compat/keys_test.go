//go:build peers

package compat

import (
	"encoding/json"
	"fmt"
	"regexp"
	"strings"
	"testing"
)

func TestReleasedKeys(t *testing.T) {
	eachRelease(t, func(t *testing.T, release, checkout version) {
		released := keysOf(t, release.beaconry(t, ".", "schema"))
		if !released["traces.*.platoon.mean_gap: takes the unit km"] || !released["protocol.flood.range: default 250m"] {
			t.Fatal("the release's schema was not understood:", released)
		}
		wantBreaks(t, released.breaks(keysOf(t, checkout.beaconry(t, ".", "schema"))))
	})
}

// A schema is the part of JSON Schema that `beaconry schema` uses.
type schema struct {
	Ref                     string `json:"$ref"`
	Definitions, Properties map[string]*schema
	AdditionalProperties    json.RawMessage // false, or a schema
	AnyOf                   []*schema
	Items                   *schema
	Required, Enum          []string
	Type                    any
	Pattern, Description    string
}

var (
	unitsInPattern = regexp.MustCompile(` \*\((.*)\)\??\$$`)
	plainDefault   = regexp.MustCompile(`\(default: (\S+)\)$`)
)

// keysOf lists each key of a pipeline file with its types, units, choices and default.
func keysOf(t *testing.T, text string) offer {
	var root schema
	must(t, json.Unmarshal([]byte(text), &root))
	o := offer{}
	var visit func(key string, s *schema)
	visit = func(key string, s *schema) {
		if path, ok := strings.CutPrefix(s.Ref, "#/definitions/"); ok {
			target := &schema{Properties: root.Definitions}
			for name := range strings.SplitSeq(path, "/properties/") {
				target = target.Properties[name]
			}
			s = target
		}
		o.addValues(key, s)
		for name, member := range s.Properties {
			visit(strings.TrimPrefix(key+"."+name, "."), member)
		}
		if each := new(schema); json.Unmarshal(s.AdditionalProperties, each) == nil {
			visit(key+".*", each)
		}
		if s.Items != nil {
			visit(key+"[]", s.Items)
		}
		for _, choice := range s.AnyOf {
			if c := *choice; strings.HasSuffix(key, ".*") && len(c.Required) == 1 { // it names the kind, whose settings stand under that name too
				visit(key+"."+c.Required[0], c.Properties[c.Required[0]])
			} else {
				visit(key, choice)
			}
		}
	}
	visit("", &root)
	for name, kind := range root.Definitions {
		if strings.HasPrefix(name, "protocol.") { // under `with`, another protocol's key could hide a missing one
			visit(name, kind)
		}
	}
	return o
}

func (o offer) addValues(key string, s *schema) {
	o[key] = true
	takes := s.Enum
	if s.Type != nil {
		takes = append(takes, strings.Fields(strings.Trim(strings.ReplaceAll(fmt.Sprint(s.Type), "number", "number integer"), "[]"))...)
	}
	if m := unitsInPattern.FindStringSubmatch(s.Pattern); m != nil {
		for unit := range strings.SplitSeq(m[1], "|") {
			takes = append(takes, "the unit "+unit)
		}
	}
	for _, value := range takes {
		o[key+": takes "+value] = true
	}
	if m := plainDefault.FindStringSubmatch(s.Description); m != nil {
		o[key+": default "+m[1]] = true
	}
	for _, name := range s.Required {
		o[key+requires+name] = true
	}
}

func TestKeyBreaksAreFound(t *testing.T) {
	edited := func(edits ...string) offer {
		return keysOf(t, strings.NewReplacer(edits...).Replace(`{
			"properties": {"road": {"$ref": "#/definitions/road"}},
			"definitions": {"road": {"required": [], "properties": {
				"lanes": {"type": "integer", "description": "how many (default: 1)"},
				"kind": {"enum": ["divided", "undivided"]},
				"length": {"pattern": "^[0-9]+ *(m|km)$"}}}}}`))
	}
	wantBreaks(t, edited().breaks(edited("integer", "number", "m|km", "m|km|mi", `"kind":`, `"new": {"required": ["x"]}, "kind":`)))
	wantBreaks(t, edited().breaks(edited("lanes", "tracks")), "road.lanes")
	wantBreaks(t, edited().breaks(edited("default: 1", "default: 2", `, "undivided"`, "", "m|km", "m", "[]", `["kind"]`, "integer", "boolean")),
		"default 1", "takes undivided", "the unit km", "road: requires kind", "takes integer")
}
