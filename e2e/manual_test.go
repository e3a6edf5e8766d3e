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

// shellBlock matches commands, and the output that follows them, if it is shown.
var shellBlock = regexp.MustCompile("(?ms)^ *```sh\n(.*?)^ *```$(?:\n\n```output\n(.*?)^```$)?")

// prelude stands in for what must not run inside a test. Targets that CI runs by
// themselves, or that never end, have only to exist; go test only compiles; pip
// installs the plain package without its dependencies, and install_test.go tries the other ways; a clone is of this checkout.
const prelude = `set -euo pipefail
make() {
	case " $* " in
	*" test "* | *" bench "* | *" notebooks "* | *" pycheck "* | *" lab "* | *" dist "* | *" compat "*) command make --dry-run "$@" ;;
	*) command make "$@" ;;
	esac
}
go() { if [ "$1" = test ]; then command go "$@" -run='^$' -bench='^$' -fuzz=; else command go "$@"; fi; }
pip() { if [ "$2" = ./notebooks ]; then python3 -m pip "$@" --quiet --no-deps --target "$PREFIX/python"; fi; }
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
			blocks := shellBlock.FindAllStringSubmatch(text, -1)
			for _, block := range blocks {
				script += "echo " + nextBlock + "\n" + block[1]
			}
			if script == prelude {
				return
			}
			prefix := t.TempDir()
			write(t, filepath.Join(prefix, "page.sh"), script)
			path := strings.Join([]string{filepath.Dir(program), os.Getenv("PATH")}, string(os.PathListSeparator))
			printed := run(t, clone(t, url), append(os.Environ(), "PATH="+path, "PREFIX="+prefix, "REPOSITORY="+url), "bash", filepath.Join(prefix, "page.sh"))
			for i, output := range strings.Split(printed, nextBlock+"\n")[1:] {
				if shown := blocks[i][2]; shown != "" && !outputPattern(shown).MatchString(output) {
					t.Errorf("the page shows\n%s\nand the commands print\n%s", shown, output)
				}
			}
		})
	}
}

const nextBlock = "next-block-of-the-page"

// outputPattern matches exactly what a page shows. A line of three dots stands for any lines.
func outputPattern(shown string) *regexp.Regexp {
	return regexp.MustCompile("^" + strings.ReplaceAll(regexp.QuoteMeta(shown), `\.\.\.`+"\n", `(?s:.*)`) + "$")
}
