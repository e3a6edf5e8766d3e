package pipeline_test

import (
	"bytes"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"beaconry/cmd"
	"beaconry/pipeline"
	"beaconry/replay/protocol/piggyback"
	"beaconry/table"
)

// With asMain set, the test binary is a researcher's own program: Beaconry with three more strategies.
const asMain = "BEACONRY_TEST_AS_MAIN"

func TestMain(m *testing.M) {
	piggyback.Register(piggyback.Strategy{Name: "quiet", Select: func(*piggyback.View) {}})
	piggyback.Register(piggyback.Strategy{Name: "broken", Select: func(*piggyback.View) { panic("out of ideas") }})
	piggyback.Register(piggyback.Strategy{Name: "held", Select: func(*piggyback.View) { waitAtGate() }})
	if os.Getenv(asMain) != "" {
		cmd.Main()
	}
	os.Exit(m.Run())
}

// waitAtGate holds a replication up for as long as the file $BEACONRY_TEST_GATE exists, and says so beside it.
func waitAtGate() {
	for gate := os.Getenv("BEACONRY_TEST_GATE"); exists(gate); time.Sleep(20 * time.Millisecond) {
		_ = os.WriteFile(gate+".reached", nil, 0o666) // the test fails if this never works
	}
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// basics defines the trace q and the channel c.
const basics = `traces:
  q: {platoon: {vehicles: 4, duration: 3s}}
channels:
  c: {markov: {by: hop, classes: {1: [0.8, 0.98], 2: [0.5, 0.95]}}}
`

// experiment returns a pipeline file whose sixth line is the experiment e.
func experiment(keys string) string {
	return basics + "experiments:\n  e: {trace: q, channel: c, protocol: piggyback, " + keys + "}\n"
}

// fromFiles needs the files of withFiles.
const fromFiles = `traces:
  road: {path: road.csv}
  q: {platoon: {vehicles: 4, duration: 3s}}
channels:
  fitted: {fit: {logs: log-*.csv, order: 2}}
  c: {markov: {classes: {any: [0.7]}}}
experiments:
  e: {trace: [road, q], channel: [fitted, c], protocol: piggyback, replications: 3}
`

// A project is a folder with a pipeline file.
type project struct {
	testing.TB
	dir            string
	options        pipeline.Options
	stdout, stderr string
}

func newProject(t testing.TB, text string) *project {
	return projectIn(t, t.TempDir(), text)
}

func projectIn(t testing.TB, dir, text string) *project {
	p := &project{TB: t, dir: dir}
	p.options = pipeline.Options{Dir: p.path("out"), NoReport: true}
	p.write("pipeline.yaml", text)
	return p
}

func (p *project) withFiles() *project {
	p.write("road.csv", roadCSV(30))
	p.write("log-1.csv", logCSV(7))
	return p
}

// roadCSV has three vehicles that drive for three seconds.
func roadCSV(gap int) string {
	text := "time,vehicle,x,y\n"
	for i := range 12 {
		text += fmt.Sprintf("%d,v%d,%d,0\n", i/3, i%3, i/3*20+i%3*gap)
	}
	return text
}

// logCSV loses every nth beacon.
func logCSV(n int) string {
	var b strings.Builder
	b.WriteString("time,sender,receiver,seq\n")
	for i := range 1001 {
		if i%n != 1 {
			fmt.Fprintf(&b, "%.1f,a,b,%d\n", float64(i)/10, i)
		}
	}
	return b.String()
}

func (p *project) path(name string) string { return filepath.Join(p.dir, name) }

func (p *project) must(err error) {
	p.Helper()
	if err != nil {
		p.Fatal(err)
	}
}

func (p *project) write(name, text string) {
	p.Helper()
	p.must(os.MkdirAll(filepath.Dir(p.path(name)), 0o777))
	p.must(os.WriteFile(p.path(name), []byte(text), 0o666))
}

func (p *project) read(name string) string {
	p.Helper()
	data, err := os.ReadFile(p.path(name))
	p.must(err)
	return string(data)
}

func (p *project) glob(pattern string) []string {
	names, err := fs.Glob(os.DirFS(p.dir), pattern)
	p.must(err)
	return names
}

// do loads the pipeline and acts on it.
func (p *project) do(act func(*pipeline.Pipeline, pipeline.Options) error) error {
	loaded, err := pipeline.Load(p.Context(), p.path("pipeline.yaml"))
	if err != nil {
		return err
	}
	var stdout, stderr bytes.Buffer
	o := p.options
	o.Output, o.Log = &stdout, &stderr
	err = act(loaded, o)
	p.stdout, p.stderr = stdout.String(), stderr.String()
	return err
}

func (p *project) try() error {
	return p.do(func(l *pipeline.Pipeline, o pipeline.Options) error { return l.Run(p.Context(), o) })
}

func (p *project) run() *project {
	p.Helper()
	p.must(p.try())
	return p
}

var taskCount = regexp.MustCompile(`(\d+) tasks? run`)

// wantTasks runs the pipeline, and checks how many tasks that took.
func (p *project) wantTasks(want int, why string) {
	p.Helper()
	if m := taskCount.FindStringSubmatch(p.run().stderr); m == nil || m[1] != strconv.Itoa(want) {
		p.Errorf("%s: want %d tasks run, got:\n%s", why, want, p.stderr)
	}
}

func (p *project) wantError(err error, pattern string) {
	p.Helper()
	if err == nil || !regexp.MustCompile(pattern).MatchString(err.Error()) {
		p.Errorf("got the error %v, want one like %s", err, pattern)
	}
}

// command returns the command line as a process of its own.
func (p *project) command(args ...string) *exec.Cmd {
	self, err := os.Executable()
	p.must(err)
	if slices.Contains(args, "run") && p.options.NoReport {
		args = append(args, "--no-report")
	}
	c := exec.Command(self, args...)
	c.Dir, c.Env = p.dir, append(os.Environ(), asMain+"=1", "BEACONRY_TEST_GATE="+p.path("gate"))
	return c
}

func (p *project) await(what string, done func() bool) {
	p.Helper()
	for deadline := time.Now().Add(time.Minute); !done(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			p.Fatal("waited in vain for " + what)
		}
	}
}

// results returns the content of every result, by name.
func (p *project) results() map[string]string {
	files := map[string]string{}
	for _, name := range slices.Concat(p.glob("out/[^.]*.*"), p.glob("out/[^.c]*/*")) {
		files[name] = p.read(name)
	}
	return files
}

// wantResultsOf checks that two projects hold the same results, byte for byte.
func (p *project) wantResultsOf(other *project) {
	p.Helper()
	got, want := p.results(), other.results()
	if want["out/tables/awareness_by_hop.parquet"] == "" || len(got) != len(want) {
		p.Fatalf("the results are %v, and the reference's %v", slices.Sorted(maps.Keys(got)), slices.Sorted(maps.Keys(want)))
	}
	for name := range want {
		if got[name] != want[name] {
			p.Errorf("%s differs from the reference's", name)
		}
	}
}

func (p *project) table(name string) *table.Table {
	p.Helper()
	t, err := table.Read(p.path("out/tables/" + name + ".parquet"))
	p.must(err)
	return t
}

// rows returns some columns of a table, one text for each row.
func (p *project) rows(name string, columns ...string) []string {
	p.Helper()
	t := p.table(name)
	var rows []string
	for _, row := range t.Rows {
		var cells []any
		for _, column := range columns {
			if t.Index(column) < 0 {
				p.Fatalf("%s has no column %s, only %v", name, column, t.Columns)
			}
			cells = append(cells, row[t.Index(column)])
		}
		rows = append(rows, strings.TrimSpace(fmt.Sprintln(cells...)))
	}
	return rows
}

func (p *project) manifest() *table.Manifest {
	m, err := table.ReadManifest(p.options.Dir)
	p.must(err)
	return m
}

func equal[T any](t testing.TB, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %#v\nwant %#v", got, want)
	}
}
