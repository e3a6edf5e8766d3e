package piggyback

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"beaconry/internal/testenv"
)

// TestTheGuide builds the example of docs/strategies.md as a module of its own, and runs its pipeline.
func TestTheGuide(t *testing.T) {
	t.Parallel()
	root, dir := testenv.Root(t), t.TempDir()
	read := func(name string) string {
		content, err := os.ReadFile(filepath.Join(root, name))
		if err != nil {
			t.Fatal(err)
		}
		return string(content)
	}
	block := func(language string) string {
		return regexp.MustCompile("(?s)```" + language + "\n(.*?)```").FindStringSubmatch(read("docs/strategies.md"))[1]
	}
	// The checkout's requirements stand in for `go mod tidy`, which would use the network.
	module := strings.Replace(read("go.mod"), "module beaconry", "module example.org/upstream", 1) +
		"\nrequire beaconry v0.0.0\nreplace beaconry => " + strconv.Quote(root) + "\n"
	for name, content := range map[string]string{"main.go": block("go"), "pipeline.yaml": block("yaml"), "go.mod": module, "go.sum": read("go.sum")} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	run := func(name string, args ...string) string {
		c := exec.CommandContext(t.Context(), name, args...)
		var problems strings.Builder
		c.Dir, c.Stderr = dir, &problems
		output, err := c.Output()
		if err != nil {
			t.Fatalf("%s: %v\n%s", c, err, &problems)
		}
		return string(output)
	}
	program := filepath.Join(dir, "upstream.exe")
	run("go", "build", "-trimpath", "-o", program, ".")
	run(program, "run", "pipeline.yaml")
	// Records travel backward only.
	for pair, want := range map[string]string{"source=1,receiver=3": "0", "source=3,receiver=1": "1"} {
		got := run(program, "show", "out/tables/awareness_by_pair.parquet", "--format", "csv",
			"--where", "strategy=upstream,"+pair, "--columns", "never_heard_fraction")
		if !strings.Contains(got, "\n"+want+",") {
			t.Errorf("%s: got\n%s\nwant a share of %s", pair, got, want)
		}
	}
}
