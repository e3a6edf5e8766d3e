package replay_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// layers lists the parts of this folder from the bottom up. A part may import its own
// packages and those of lower layers. A * stands for each package in a folder.
var layers = [][]string{
	{"internal/events", "internal/random", "internal/kernel"},
	{"internal/index", "internal/lanes"},
	{"internal/space"},
	{"metric"},
	{"internal/records"},
	{"metric/*"},
	{"."},
	{"mobility"},
	{"channel", "protocol", "beaconlog"},
}

// partOf returns the part to which a package belongs and its layer, or -1.
func partOf(dir string) (part string, layer int) {
	for ; ; dir = path.Dir(dir) {
		for layer, parts := range layers {
			if slices.Contains(parts, dir) || slices.Contains(parts, path.Dir(dir)+"/*") {
				return dir, layer
			}
		}
		if !strings.Contains(dir, "/") {
			return dir, -1
		}
	}
}

// wrongImport returns why a file may not import a package, or "".
func wrongImport(file, imported string) string {
	own, layer := partOf(path.Dir(file))
	if layer < 0 {
		return "its package is in no layer"
	}
	inside, ok := strings.CutPrefix(imported+"/", "beaconry/replay/")
	if !ok {
		if stage, _, _ := strings.Cut(strings.TrimPrefix(imported, "beaconry/"), "/"); slices.Contains([]string{"analysis", "pipeline", "cmd"}, stage) {
			return "that comes after the replay"
		}
		return ""
	}
	switch part, below := partOf(path.Clean(inside)); {
	case part == own:
	case below >= layer:
		return "that is not in a lower layer"
	case strings.HasPrefix(part, "metric/") && file != "defaults.go":
		return "only the list of defaults may name a metric"
	}
	return ""
}

func TestImportsPointOneWay(t *testing.T) {
	for file, imported := range map[string]string{"world.go": "beaconry/replay/metric/age", "internal/space/grid.go": "beaconry/replay/metric",
		"metric/fcw/fcw.go": "beaconry/replay/metric/age", "protocol/flood/agent.go": "beaconry/replay/channel/disk", "play.go": "beaconry/analysis"} {
		if wrongImport(file, imported) == "" {
			t.Errorf("the rules let %s import %s", file, imported)
		}
	}
	err := filepath.WalkDir(".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		var paths []string
		for _, spec := range file.Imports {
			paths = append(paths, strings.Trim(spec.Path.Value, `"`))
		}
		if slices.Contains(paths, "testing") {
			return nil // a helper of tests, which may build whole scenarios
		}
		for _, imported := range paths {
			if why := wrongImport(filepath.ToSlash(name), imported); why != "" {
				t.Errorf("%s imports %s, but %s", name, imported, why)
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}
