package pipeline_test

import (
	"bytes"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"

	"beaconry/internal/fault"
	"beaconry/pipeline"
)

// allTasks is what fromFiles takes: two ingests, a fit, and four runs of three replications.
const allTasks = 15

func TestTablesDoNotDependOnJobs(t *testing.T) {
	text := strings.Replace(fromFiles, "replications: 3", "replications: 5, with: {strategy: [random, nc-owl]}, baseline: {strategy: random}", 1)
	one := newProject(t, text).withFiles()
	one.options.Jobs = 1
	one.run()
	for _, jobs := range []int{2, 7} {
		many := newProject(t, text).withFiles()
		many.options.Jobs = jobs
		many.run().wantResultsOf(one)
	}
}

func TestOnlyWhatIsMissingIsDone(t *testing.T) {
	p := newProject(t, fromFiles).withFiles()
	edit := func(from, to string) { p.write("pipeline.yaml", strings.Replace(p.read("pipeline.yaml"), from, to, 1)) }
	p.wantTasks(allTasks, "at first")
	printed := p.stdout
	if p.wantTasks(0, "again"); p.stdout != printed || !strings.Contains(p.stderr, "nothing to do") {
		t.Errorf("the second run printed:\n%s%s", p.stdout, p.stderr)
	}
	p.must(os.Chtimes(p.path("road.csv"), time.Unix(1, 0), time.Unix(1, 0)))
	p.wantTasks(0, "a touched trace")
	edit("replications: 3", "replications: 4, with: {rate: 10Hz}")
	p.wantTasks(4, "one more replication, and a default spelt out")
	edit("rate: 10Hz", "strategy: [full, single-hop]")
	p.wantTasks(16, "a new sweep value")
	p.write("road.csv", strings.Replace(roadCSV(30), "120", "121", 1))
	p.must(os.Chtimes(p.path("road.csv"), time.Unix(1, 0), time.Unix(1, 0)))
	p.wantTasks(1+16, "a changed trace of the same size and date")
	p.write("log-2.csv", logCSV(5))
	p.wantTasks(2+16, "another log")
	edit("order: 2", "order: 3")
	p.wantTasks(1+16, "another order needs no ingest")
	edit("order: 3", "order: 3, range: 100m")
	p.wantTasks(16, "another range needs no fit")
	edit("replications: 4", "replications: 2")
	edit("  e:", "  renamed:")
	p.wantTasks(0, "fewer replications under another name")

	fresh := newProject(t, p.read("pipeline.yaml"))
	for _, name := range []string{"road.csv", "log-1.csv", "log-2.csv"} {
		fresh.write(name, p.read(name))
	}
	p.wantResultsOf(fresh.run())
}

func TestAnotherBuildReusesNothing(t *testing.T) {
	p := newProject(t, experiment("replications: 2")).run()
	same := p.command("run")
	if out, err := same.CombinedOutput(); err != nil || !strings.Contains(string(out), "nothing to do") {
		t.Fatalf("the same build: %v\n%s", err, out)
	}
	id, err := exec.Command("go", "tool", "buildid", same.Path).Output()
	p.must(err)
	program, err := os.ReadFile(same.Path)
	p.must(err)
	content := id[bytes.LastIndexByte(id, '/')+1 : len(id)-1]
	p.must(os.WriteFile(p.path("other.exe"), bytes.Replace(program, content, bytes.Repeat([]byte("x"), len(content)), 1), 0o777))
	other := p.command("run")
	other.Path = p.path("other.exe")
	if out, err := other.CombinedOutput(); err != nil || !strings.Contains(string(out), "2 tasks run") {
		t.Errorf("another build: %v\n%s", err, out)
	}
}

func TestDamageIsNoticedAndRedone(t *testing.T) {
	reference := newProject(t, fromFiles).withFiles().run()
	flip := func(s string) string { return s[:len(s)/2] + string(s[len(s)/2]^1) + s[len(s)/2+1:] }
	for _, c := range []struct {
		pattern string
		damage  func(string) string
		tasks   int
	}{
		{"*.tallies", flip, 1},
		{"*.tallies", func(s string) string { return s[:len(s)-1] }, 1},
		{"*.tallies", func(s string) string { return "garbage" + s[7:] }, 1},
		{"*.tallies", func(string) string { return "garbage" }, 12},
		{"*/trace.parquet", flip, 1},
		{"*/model.json", flip, 1},
		{"*/SHA256SUMS", flip, 3},
	} {
		p := newProject(t, fromFiles).withFiles().run()
		for _, name := range p.glob("out/cache/" + c.pattern) {
			p.write(name, c.damage(p.read(name)))
			p.must(os.Chtimes(p.path(name), time.Unix(1, 0), time.Unix(1, 0))) // a file system's clock may be coarse
		}
		if p.wantTasks(c.tasks, c.pattern); !strings.Contains(p.stderr, "damaged") {
			t.Errorf("%s: no warning in:\n%s", c.pattern, p.stderr)
		}
		p.wantResultsOf(reference)
		p.must(os.Remove(p.path("out/tables/awareness_by_hop.parquet")))
		if p.wantTasks(0, "a removed table"); strings.Contains(p.stderr, "damaged") {
			t.Errorf("%s: the damage is still there", c.pattern)
		}
		p.wantResultsOf(reference)
	}
}

func TestOneFailureDoesNotLoseTheOthers(t *testing.T) {
	p := newProject(t, strings.Replace(fromFiles, "replications: 3", "replications: 3, with: {strategy: [broken, full]}", 1)).withFiles()
	p.write("road.csv", roadCSV(30)+"4,v0,oops,0\n5,v0,100,0\n")
	err := p.try()
	p.wantError(err, `ingest of trace road failed: .*road.csv:14: `)
	p.wantError(err, `experiment e \(trace=q, channel=fitted, strategy=broken\), replication 0 and 1 other task failed: .*helper_test.go:\d+: out of ideas`)
	equal(t, fault.IsUsage(err), false)
	equal(t, p.rows("awareness_summary", "trace", "channel", "strategy"), []string{"q fitted full", "q c full"})
	equal(t, len(p.manifest().Failures), 3)
	if warnings := p.table("awareness_summary").Meta.Warnings; !slices.Contains(warnings, "6 of 8 runs failed, and no table has their rows") {
		t.Errorf("the table warns of %q", warnings)
	}
	p.wantError(p.try(), "3 tasks failed") // a failure is never taken for done
	p.withFiles().write("pipeline.yaml", strings.Replace(p.read("pipeline.yaml"), "broken, ", "", 1))
	p.wantTasks(1+6, "after the repair")
}

func TestARemedyNamesThePipelinesKey(t *testing.T) {
	p := newProject(t, fromFiles).withFiles()
	p.write("road.csv", "time,id,x,across\n0,a,0,0\n1,a,20,0\n")
	p.wantError(p.try(), `--columns y=across.*--columns is the trace's key columns`)
}

func TestWarmupBeyondARecordedTraceIsAUsageError(t *testing.T) {
	p := newProject(t, strings.NewReplacer("[road, q]", "road", "replications: 3", "warmup: 1min").Replace(fromFiles)).withFiles()
	err := p.try()
	p.wantError(err, `^\S*pipeline.yaml:8: .* leaves nothing to count`)
	equal(t, fault.IsUsage(err), true)
}

func TestInputThatChangesDuringTheRunIsNotKept(t *testing.T) {
	p := newProject(t, fromFiles).withFiles()
	p.wantError(p.do(func(l *pipeline.Pipeline, o pipeline.Options) error {
		p.write("road.csv", roadCSV(99))
		return l.Run(t.Context(), o)
	}), "road.csv changed during the run")
	p.withFiles().run().wantResultsOf(newProject(t, fromFiles).withFiles().run())
}

func TestStatusAndClean(t *testing.T) {
	p := newProject(t, fromFiles).withFiles()
	status := func(want string) {
		t.Helper()
		p.must(p.do(func(l *pipeline.Pipeline, o pipeline.Options) error { return l.Status(t.Context(), o) }))
		if !strings.Contains(p.stdout, want) {
			t.Errorf("no %q in:\n%s", want, p.stdout)
		}
	}
	clean := func(all bool) {
		p.must(p.do(func(l *pipeline.Pipeline, o pipeline.Options) error { return l.Clean(t.Context(), o, all) }))
	}
	status("0 of 15 tasks done")
	clean(false)
	equal(t, exists(p.options.Dir), false)
	p.run().write("out/cache/notes.txt", "mine")
	p.write("pipeline.yaml", strings.Replace(fromFiles, "order: 2", "order: 1", 1))
	status("8 of 15 tasks done")
	results := p.run().results()
	clean(false)
	status("15 of 15 tasks done; the results in " + p.options.Dir + " are up to date")
	p.write("pipeline.yaml", fromFiles)
	status("8 of 15 tasks done") // the first fit and its runs are gone
	clean(true)
	equal(t, p.glob("out/cache/*"), []string{"out/cache/notes.txt"})
	equal(t, p.results(), results)
}

func TestResultsDoNotDependOnTheWorkingDirectory(t *testing.T) {
	text := strings.NewReplacer("road.csv", "../road.csv", "log-*", "../log-*").Replace(fromFiles)
	near, far := newProject(t, "").withFiles(), newProject(t, "").withFiles()
	near.write("study/pipeline.yaml", text)
	far.write("study/pipeline.yaml", text)
	near.must(near.command("run", "study/pipeline.yaml").Run())
	far.must(far.command("run", far.path("study/pipeline.yaml")).Run())
	equal(t, far.manifest().Inputs[0].Name, "../road.csv")
	for _, name := range append(near.glob("out/tables/*"), "out/manifest.json") {
		equal(t, far.read(name) == near.read(name), true)
	}
}
