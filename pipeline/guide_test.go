package pipeline

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"beaconry/internal/testenv"
)

// A guideModule is the examples of docs/strategies.md, built as a module of their own.
type guideModule struct {
	*testing.T
	dir       string
	pipelines []string
}

func buildGuide(t *testing.T) guideModule {
	root, g := testenv.Root(t), guideModule{T: t, dir: t.TempDir()}
	read := func(name string) string {
		content, err := os.ReadFile(filepath.Join(root, name))
		if err != nil {
			t.Fatal(err)
		}
		return string(content)
	}
	for i, block := range regexp.MustCompile("(?s)```(go|yaml)\n(.*?)```").FindAllStringSubmatch(read("docs/strategies.md"), -1) {
		if block[1] == "yaml" {
			g.pipelines = append(g.pipelines, block[2])
			continue
		}
		if lines := strings.Count(block[2], "\n"); lines >= 60 {
			t.Errorf("example %d takes %d lines", i, lines)
		}
		g.write(fmt.Sprintf("example%d.go", i), block[2])
	}
	// The checkout's requirements stand in for `go mod tidy`, which would use the network.
	g.write("go.mod", strings.Replace(read("go.mod"), "module beaconry", "module example.org/mine", 1)+
		"\nrequire beaconry v0.0.0\nreplace beaconry => "+strconv.Quote(root)+"\n")
	g.write("go.sum", read("go.sum"))
	build := exec.CommandContext(t.Context(), "go", "build", "-trimpath", "-o", "mine.exe", ".")
	build.Dir = g.dir
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	return g
}

func (g guideModule) write(name, content string) {
	if err := os.WriteFile(filepath.Join(g.dir, name), []byte(content), 0o600); err != nil {
		g.Fatal(err)
	}
}

func (g guideModule) command(args ...string) *exec.Cmd {
	c := exec.CommandContext(g.Context(), filepath.Join(g.dir, "mine.exe"), args...)
	c.Dir = g.dir
	return c
}

// run runs a pipeline, and fails unless that ends with an error exactly if one is wanted.
func (g guideModule) run(pipeline, wantError string) {
	g.Helper()
	g.write("pipeline.yaml", pipeline)
	output, err := g.command("run").CombinedOutput()
	if (err != nil) != (wantError != "") || !strings.Contains(string(output), wantError) {
		g.Fatalf("got %v, want the error %q:\n%s", err, wantError, output)
	}
}

func (g guideModule) want(table, where, column string, want, tolerance float64) {
	g.Helper()
	output, err := g.command("show", "out/tables/"+table+".parquet", "--format", "csv", "--where", where, "--columns", column).Output()
	rows, _ := csv.NewReader(strings.NewReader(string(output))).ReadAll()
	if err != nil || len(rows) != 2 {
		g.Fatalf("%s where %s: %v\n%s", table, where, err, output)
	}
	if got, err := strconv.ParseFloat(rows[1][0], 64); err != nil || math.Abs(got-want) > tolerance {
		g.Errorf("%s where %s: %s is %s, want %g", table, where, column, rows[1][0], want)
	}
}

func TestTheGuide(t *testing.T) {
	t.Parallel()
	g := buildGuide(t)

	// Records travel backward only, and with a depth of 40 m no further than from the next vehicle.
	g.run(g.pipelines[0], "")
	for where, want := range map[string]float64{"depth_m=300,source=1,receiver=4": 0, "depth_m=300,source=3,receiver=1": 1,
		"depth_m=40,source=1,receiver=3": 0, "depth_m=40,source=1,receiver=4": 1} {
		g.want("awareness_by_pair", where, "never_heard_fraction", want, 0)
	}
	g.want("forwarding_summary", "strategy=single-hop", "records_per_beacon", 0, 0) // one run, whatever the depth
	g.run(strings.Replace(g.pipelines[0], "40m", "-1m", 1), "pipeline.yaml:10: depth:")

	// Eight vehicles in a line have 14 links of 30 m, and 12 of 60 m.
	const measure = "near: 40m"
	g.run(g.pipelines[1], "")
	g.want("near_receivers", "loss=0", "per_frame", 14.0/8, 1e-9)
	g.want("near_receivers", "loss=0.5", "per_frame", 7.0/8, 0.03)
	g.want("awareness_by_hop", "loss=0,hop=2", "mean_age_s", 0.1, 1e-9)
	for setting, want := range map[string]float64{"near: true": 26.0 / 8, "near: {within: 20m}": 0} {
		g.run(strings.Replace(g.pipelines[1], measure, setting, 1), "")
		g.want("near_receivers", "loss=0", "per_frame", want, 1e-9)
	}
	for setting, want := range map[string]string{"neer: true": `"near"`, "near: 0m": "pipeline.yaml:11: within:", "near: {far: 1}": `unknown key "far"`} {
		g.run(strings.Replace(g.pipelines[1], measure, setting, 1), want)
	}
	g.run(strings.Replace(g.pipelines[1], measure, "near: false", 1), "")
	if _, err := os.Stat(filepath.Join(g.dir, "out/tables/near_receivers.parquet")); err == nil {
		t.Error("a metric that is not asked for has a table")
	}
}
