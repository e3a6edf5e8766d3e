//go:build peers

package compat

import (
	"cmp"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"beaconry/internal/testenv"
)

func TestReleasedPythonNames(t *testing.T) {
	eachRelease(t, func(t *testing.T, release, checkout version) {
		wantBreaks(t, pythonOf(t, release.pythonPath()).breaks(pythonOf(t, checkout.pythonPath())))
	})
}

func (v version) pythonPath() string { return filepath.Join(v.dir, "notebooks", "src") }

// python runs a script of testdata with the package beaconry that lies in path.
// It uses the environment that `make notebooks` makes, or the one in $VENV.
func python(t *testing.T, path, script string, args ...string) string {
	t.Helper()
	t.Setenv("PYTHONPATH", path)
	root := testenv.Root(t)
	return run(t, root, filepath.Join(cmp.Or(os.Getenv("VENV"), ".venv"), "bin", "python"),
		append([]string{"-B", filepath.Join(root, "compat", "testdata", script)}, args...)...)
}

func pythonOf(t *testing.T, path string) offer {
	o := offer{}
	for line := range strings.Lines(python(t, path, "names.py")) {
		o[strings.TrimSpace(line)] = true
	}
	return o
}

func TestPythonBreaksAreFound(t *testing.T) {
	edited := func(edits ...string) offer {
		return pythonOf(t, folderOf(t, "beaconry/__init__.py", strings.NewReplacer(edits...).Replace(`
__all__ = ["fit", "Results"]
def fit(logs, output, order=10, **options): ...
class Results(LookupError):
    def __init__(self): self.folder = 1
    def table(self, name): ...
`)))
	}
	release := edited()
	wantBreaks(t, release.breaks(edited("output,", "output=None,", "self, name", "self, name, experiment=None")))
	wantBreaks(t, release.breaks(edited(`"fit", `, "", "folder", "path", "LookupError", "Exception")), "fit", "Results.folder", "is a LookupError")
	wantBreaks(t, release.breaks(edited("logs, output", "output, logs", "10", "8", ", **options", "", "self, name", "self, name, experiment")),
		"argument 0 is logs", "argument 1 is output", "order=10", "any keyword", "table: requires experiment")
}
