package project

import (
	"maps"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"beaconry/internal/param"
)

var plainValue = regexp.MustCompile(`^[A-Za-z0-9/][\w./*-]*$`)

// quote writes a value so that YAML reads it as the same text.
func quote(value string) string {
	if plainValue.MatchString(value) && !strings.EqualFold(value, "null") {
		return value
	}
	return strconv.Quote(value) // YAML's double quotes take Go's escapes
}

// keys writes the options that differ from their defaults as lines of a pipeline file in dir.
func keys(dir string, options, defaults any) (lines []string, err error) {
	usual := param.Fields(defaults)
	for i, f := range param.Fields(options) {
		if f.String() == usual[i].String() {
			continue
		}
		var items []string
		switch value := f.Value.Interface().(type) {
		case map[string]string:
			for _, name := range slices.Sorted(maps.Keys(value)) {
				items = append(items, quote(name)+": "+quote(value[name]))
			}
			lines = append(lines, f.Key+": {"+strings.Join(items, ", ")+"}")
			continue
		case []string:
			items = slices.Clone(value)
		default:
			items = []string{f.String()}
		}
		for j, item := range items {
			if f.Tag.Get("path") != "" {
				if item, err = pathFrom(dir, item); err != nil {
					return nil, err
				}
			}
			items[j] = quote(item)
		}
		if f.Value.Kind() == reflect.Slice {
			items[0] = "[" + strings.Join(items, ", ") + "]"
		}
		lines = append(lines, f.Key+": "+items[0])
	}
	return lines, nil
}

// expandPaths replaces the patterns among the options' lists of files by the files that they match.
func expandPaths(options any) error {
	for _, f := range param.Fields(options) {
		if patterns, ok := f.Value.Interface().([]string); ok && f.Tag.Get("path") != "" {
			paths, err := expand("--"+strings.ReplaceAll(f.Key, "_", "-"), patterns)
			if err != nil {
				return err
			}
			f.Value.Set(reflect.ValueOf(paths))
		}
	}
	return nil
}
