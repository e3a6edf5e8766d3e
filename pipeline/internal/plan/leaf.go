package plan

import (
	"fmt"
	"path/filepath"
	"reflect"
	"strconv"
	"strings"
	"time"

	"beaconry/analysis"
	"beaconry/internal/param"
	"beaconry/pipeline/internal/digest"
	"beaconry/pipeline/internal/node"
	"beaconry/table"
)

// A leaf is a setting that holds no others. Its Key is a path such as slow.speed.
type leaf struct {
	param.Field
	null bool // ignored, or in a group that is not given
}

func leaves(config any, fields []param.Field) []leaf {
	ignorer, _ := config.(param.Ignorer)
	all := make([]leaf, 0, len(fields))
	for _, f := range fields {
		null := ignorer != nil && ignorer.Ignores(f.Key) || f.Value.Kind() == reflect.Pointer && f.Value.IsNil()
		if !node.IsGroup(f) {
			all = append(all, leaf{f, null})
			continue
		}
		for _, l := range leaves(groupOf(f), node.Members(f)) {
			l.Key, l.null = f.Key+"."+l.Key, l.null || null
			all = append(all, l)
		}
	}
	return all
}

// groupOf returns the settings of a group that is given by a pointer, and otherwise nil.
func groupOf(f param.Field) any {
	if f.Value.Kind() == reflect.Pointer && !f.Value.IsNil() {
		return f.Value.Interface()
	}
	return nil
}

func (l leaf) paths() []string {
	if l.null || l.Value.IsZero() || l.Tag.Get("path") == "" {
		return nil
	}
	if paths, ok := l.Value.Interface().([]string); ok {
		return paths
	}
	return []string{reflect.Indirect(l.Value).String()}
}

func (l leaf) column() string { return strings.ReplaceAll(l.Column(), ".", "_") }

// text writes the setting as a pipeline file would.
func (f *Files) text(l leaf) string {
	paths := l.paths()
	if paths == nil {
		return l.String()
	}
	names := make([]string, len(paths))
	for i, path := range paths {
		names[i] = f.Inputs[path].Name
	}
	return strings.Join(names, ",")
}

// label returns the setting as a cell in SI units.
func (f *Files) label(l leaf, column string) analysis.Label {
	v := reflect.Indirect(l.Value)
	if !v.IsValid() {
		v = reflect.Zero(l.Scalar())
	}
	label := analysis.Label{Column: table.Column{Name: column}}
	switch {
	case v.Type() == reflect.TypeFor[time.Duration]():
		label.Type, label.Value = table.Float, float64(v.Int())/1e9
	case v.CanFloat():
		label.Type, label.Value = table.Float, v.Float()
	case v.CanInt():
		label.Type, label.Value = table.Int, v.Int()
	case v.Kind() == reflect.Bool:
		label.Type, label.Value = table.Bool, v.Bool()
	case l.Tag.Get("code") != "":
		label.Value = digest.Of(v.String()).String()[:8]
	default:
		label.Value = f.text(l)
	}
	if l.null || label.Value == "" {
		label.Value = nil
	}
	return label
}

// Key identifies settings by their effect: files count by content, and what is ignored does not count.
func (f *Files) Key(config any) digest.Key { return f.key(leaves(config, param.Fields(config))) }

func (f *Files) key(all []leaf) digest.Key {
	b := make([]byte, 0, 256)
	for _, l := range all {
		if l.null {
			continue
		}
		b = append(append(b, l.Key...), '=')
		paths := l.paths()
		for _, path := range paths {
			b = append(append(b, f.Inputs[path].SHA256...), filepath.Ext(path)...)
		}
		if paths == nil {
			b = appendExact(b, l)
		}
		b = append(b, '\n')
	}
	return digest.Of(string(b))
}

func appendExact(b []byte, l leaf) []byte {
	switch v := reflect.Indirect(l.Value); {
	case v.CanInt():
		return strconv.AppendInt(b, v.Int(), 10)
	case v.CanFloat():
		return strconv.AppendFloat(b, v.Float(), 'x', -1, 64)
	case l.Scalar().Kind() == reflect.Struct:
		return append(b, l.String()...) // %#v would print the addresses of pointers
	default:
		return fmt.Appendf(b, "%#v", v.Interface())
	}
}

// Parameters returns the settings of config that have an effect, as a pipeline file would write them.
func (f *Files) Parameters(config any) map[string]string {
	parameters := map[string]string{}
	for _, l := range leaves(config, param.Fields(config)) {
		if text := f.text(l); !l.null && text != "" {
			parameters[l.Key] = text
		}
	}
	return parameters
}

func named(column, value string) analysis.Label {
	return analysis.Label{Column: table.Column{Name: column}, Value: value}
}

// Describe returns a name with the labels that are not null, as in "storm (scheme=slotted)".
func Describe(name string, labels []analysis.Label) string {
	var values []string
	for _, l := range labels {
		if l.Value != nil {
			values = append(values, fmt.Sprintf("%s=%v", l.Name, l.Value))
		}
	}
	if values == nil {
		return name
	}
	return name + " (" + strings.Join(values, ", ") + ")"
}
