package plan

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"beaconry/internal/fault"
	"beaconry/internal/param"
	"beaconry/pipeline/internal/digest"
	"beaconry/pipeline/internal/node"
	"beaconry/table"
)

// Files is the plan's view of its input files. It looks at each only once.
type Files struct {
	Base    string                 // the pipeline file's folder
	Matches map[string][]string    // by pattern as written
	Inputs  map[string]table.Input // by path; named as the pipeline file does, so that no table depends on where the project lies
}

func newFiles(base string) *Files {
	return &Files{base, map[string][]string{}, map[string]table.Input{}}
}

// Paths lists the input files in order.
func (f *Files) Paths() []string { return slices.Sorted(maps.Keys(f.Inputs)) }

// Portable drops the folders from the inputs that a message names, since those depend on the working directory.
func (f *Files) Portable(message string) string {
	var pairs []string
	for _, path := range slices.Backward(f.Paths()) { // a path before any that it starts with
		if strings.Contains(message, path) {
			pairs = append(pairs, path, filepath.Base(path))
		}
	}
	return strings.NewReplacer(pairs...).Replace(message)
}

// Unchanged returns an error if an input of config no longer has the content
// that the plan saw, since its results would be kept under the wrong key.
func (f *Files) Unchanged(ctx context.Context, config any) error {
	for _, path := range Paths(config) {
		hash, err := digest.Path(ctx, path)
		if err != nil {
			return err
		}
		if hash != f.Inputs[path].SHA256 {
			return fmt.Errorf("%s changed during the run; run again when it is complete", path)
		}
	}
	return nil
}

func (f *Files) join(written string) string {
	path := filepath.FromSlash(written)
	if home, err := os.UserHomeDir(); err == nil && strings.HasPrefix(written, "~/") {
		return filepath.Join(home, path[2:])
	}
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(f.Base, path)
}

// find returns the files that a path or a pattern names, in order of name.
func (f *Files) find(ctx context.Context, written string) ([]string, error) {
	if paths, ok := f.Matches[written]; ok {
		return paths, nil
	}
	paths, err := f.match(written)
	if err != nil {
		return nil, err
	}
	for _, path := range paths {
		if _, seen := f.Inputs[path]; seen {
			continue
		}
		hash, err := digest.Path(ctx, path)
		if err != nil {
			return nil, err
		}
		name, err := filepath.Rel(f.Base, path)
		if err != nil || filepath.IsAbs(new(Files).join(written)) {
			name = path
		}
		f.Inputs[path] = table.Input{Name: filepath.ToSlash(name), SHA256: hash}
	}
	f.Matches[written] = paths
	return paths, nil
}

var literal = strings.NewReplacer("[", "[[]", "*", "[*]", "?", "[?]")

func (f *Files) match(written string) ([]string, error) {
	if written == "" || written == "-" {
		return nil, errors.New("give the name of a file")
	}
	path := f.join(written)
	_, err := os.Stat(path)
	if err == nil {
		return []string{path}, nil
	}
	if strings.Contains(written, `\`) && filepath.Separator == '/' { // as written on Windows
		return f.match(strings.ReplaceAll(written, `\`, "/"))
	}
	if !strings.ContainsAny(written, "*?[") {
		if errors.Is(err, fs.ErrNotExist) {
			err = fmt.Errorf("there is no file %s; %s", path, nearestFile(path))
		}
		return nil, err
	}
	paths, err := filepath.Glob((&Files{Base: literal.Replace(f.Base)}).join(written))
	paths = slices.DeleteFunc(paths, func(p string) bool { // as in a shell, * passes over hidden files
		return strings.HasPrefix(filepath.Base(p), ".") && !strings.HasPrefix(filepath.Base(path), ".")
	})
	if err != nil || len(paths) == 0 {
		return nil, fmt.Errorf("no file matches %s; paths are relative to the pipeline file", path)
	}
	return paths, nil
}

func nearestFile(path string) string {
	entries, _ := os.ReadDir(filepath.Dir(path)) // without a folder there is nothing to suggest
	var names []string
	for _, e := range entries {
		names = append(names, e.Name())
	}
	if remedy := fault.Suggest(filepath.Base(path), names); strings.HasSuffix(remedy, "?") {
		return remedy
	}
	return "paths are relative to the pipeline file"
}

// resolve returns the map with the paths among its settings made usable from the working directory.
func (f *Files) resolve(ctx context.Context, n *node.Node, fields []param.Field) (*node.Node, error) {
	for _, field := range fields {
		value := n.Get(field.Key)
		if value == nil || value.Kind == node.Null {
			continue
		}
		var err error
		switch {
		case field.Tag.Get("path") != "":
			value, err = f.resolvePaths(ctx, value, field)
		case node.IsGroup(field) && value.AsGroup(field).Kind == node.Map:
			value, err = f.resolve(ctx, value.AsGroup(field), node.Members(field))
		default:
			continue
		}
		if err != nil {
			return nil, err
		}
		n = n.With([]string{field.Key}, value)
	}
	return n, nil
}

func (f *Files) resolvePaths(ctx context.Context, n *node.Node, field param.Field) (*node.Node, error) {
	found := &node.Node{Place: n.Place, Kind: node.List}
	seen := map[string]bool{}
	for _, item := range n.Each() {
		paths, err := f.find(ctx, item.Text)
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if err != nil {
			return nil, item.Errorf("%s: %w", field.Key, err)
		}
		for _, path := range paths {
			if !seen[path] {
				seen[path] = true
				found.Items = append(found.Items, &node.Node{Place: item.Place, Kind: node.Scalar, Text: path})
			}
		}
	}
	switch count := len(found.Items); {
	case field.Value.Kind() == reflect.Slice && count > 0:
		return found, nil
	case count != 1:
		return nil, n.Errorf("%s takes a file, and this names %d", field.Key, count)
	}
	return found.Items[0], nil
}

// Paths lists the files that the settings of config name.
func Paths(config any) []string {
	var paths []string
	for _, l := range leaves(config, param.Fields(config)) {
		paths = append(paths, l.paths()...)
	}
	return paths
}
