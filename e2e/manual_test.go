//go:build peers

package e2e

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"beaconry/internal/testenv"
)

var shellBlock = regexp.MustCompile("(?ms)^ *```sh\n(.*?)^ *```$")

// prelude stands in for what must not run inside a test. Targets that CI runs by
// themselves, or that never end, have only to exist; go test only compiles; pip
// builds and installs a package without its dependencies; a clone is of this checkout.
const prelude = `set -euo pipefail
make() {
	case " $* " in
	*" test "* | *" bench "* | *" notebooks "* | *" pycheck "* | *" lab "* | *" dist "* | *" compat "*) command make --dry-run "$@" ;;
	*) command make "$@" ;;
	esac
}
go() { if [ "$1" = test ]; then command go "$@" -run='^$' -bench='^$' -fuzz=; else command go "$@"; fi; }
pip() { python3 -m pip "$@" --quiet --no-deps --target "$PREFIX/python"; }
git() { if [ "$1" = clone ]; then rm -f beaconry; command git clone --quiet "$REPOSITORY" "${3:-beaconry}"; else command git "$@"; fi; }
trap 'echo "failed: $BASH_COMMAND"' ERR
`

// TestManual runs the sh blocks of each page in order, in a clone of its own.
func TestManual(t *testing.T) {
	root, url := testenv.Root(t), repository(t)
	pages, err := filepath.Glob(filepath.Join(root, "docs", "*.md"))
	if err != nil || len(pages) == 0 {
		t.Fatal("no pages in docs", err)
	}
	for _, page := range append(pages, filepath.Join(root, "README.md")) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			script, text := prelude, read(t, page)
			if other := regexp.MustCompile("(?m)^ *```(bash|shell|console)").FindString(text); other != "" {
				t.Errorf("a block starts with %s; mark it sh to have it tested, or text", other)
			}
			for _, block := range shellBlock.FindAllStringSubmatch(text, -1) {
				script += block[1]
			}
			if script == prelude {
				return
			}
			prefix := t.TempDir()
			write(t, filepath.Join(prefix, "page.sh"), script, 0o666)
			path := strings.Join([]string{filepath.Dir(program), os.Getenv("PATH")}, string(os.PathListSeparator))
			run(t, clone(t, url), append(os.Environ(), "PATH="+path, "PREFIX="+prefix, "REPOSITORY="+url), "bash", filepath.Join(prefix, "page.sh"))
		})
	}
}
