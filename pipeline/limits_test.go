//go:build linux

package pipeline_test

import (
	"context"
	"fmt"
	"os"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"

	"beaconry/internal/fault"
	"beaconry/pipeline"
)

// capped starts a command under `ulimit -v`. Go reserves about 1,300,000 kB for itself.
func (p *project) capped(kilobytes int, args ...string) *process {
	c := &process{Cmd: p.command(args...)}
	c.Args = append([]string{"sh", "-c", fmt.Sprintf(`ulimit -v %d && exec "$0" "$@"`, kilobytes)}, c.Args...)
	c.Path, c.Stderr = "/bin/sh", &c.stderr
	p.must(c.Start())
	return c
}

// sweepOf has 100 × 100 × n combinations.
func sweepOf(n int) string {
	upTo := func(n int, unit string) (list string) {
		for i := range n {
			list += fmt.Sprint(i+1, unit, ", ")
		}
		return "[" + list + "]"
	}
	return "with: {strategy: owl, c: " + upTo(100, "") + ", equipment: " + upTo(100, "%") + ", alpha: " + upTo(n, "") + "}"
}

func TestWhatIsTooLargeIsRefused(t *testing.T) {
	another := func(name, keys string) string {
		return "  " + name + ": {trace: q, channel: c, protocol: piggyback, " + keys + "}\n"
	}
	for text, want := range map[string]string{
		"seed: 1\ntraces: " + strings.Repeat("[", 100_000) + strings.Repeat("]", 100_000):  `2: maps and lists are nested more than 32 deep; check`,
		experiment(sweepOf(100)) + another("f", sweepOf(101)):                              `7: experiment f has more than 1000000 combinations; sweep fewer`,
		experiment(sweepOf(100)) + another("f", sweepOf(100)) + another("g", sweepOf(100)): `[78]: with experiment . the file has .000000 combinations, too many for the \d\.\d GB`,
		experiment("replications: 10000000"):                                               `6: experiment e has 1 run of 10000000 replications, too many .*; lower replications`,
		experiment("replications: 10000, " + sweepOf(1)):                                   `6: experiment e has 10000 runs of 10000 replications, too many`,
		"traces:\n  t: {road: {length: 1000km, density: 1000/km, lanes: 2}}":               `2: density: the road would hold 2000000 vehicles`,
		"traces:\n  t: {platoon: {duration: 1000000h}}":                                    `2: duration: 1000000h is too long`,
	} {
		p := newProject(t, text)
		for _, command := range []string{"check", "run"} {
			p.capped(4<<20, command).wantExit(t, 2, "(?m)^beaconry: pipeline.yaml:"+want)
		}
		equal(t, exists(p.options.Dir), false)
	}
}

// A tenth of the largest sweep has to fit into a tenth of what a cap of 4 GiB leaves.
func TestLargeSweepFits(t *testing.T) {
	newProject(t, experiment(sweepOf(10))).capped(1_800_000, "check").wantExit(t, 0, "")
}

func TestFullMemoryStopsARun(t *testing.T) {
	p := newProject(t, strings.Replace(experiment(""), "platoon: {vehicles: 4,", "road: {length: 100km, density: 100/km, lanes: 4,", 1))
	p.capped(1_900_000, "run").wantExit(t, 1,
		`^warning: pipeline.yaml:6: experiment e may need \d\.\d GB(?s:.*)\nbeaconry: (pipeline.yaml:6: experiment e: )?out of memory: .*; make it smaller`)
	equal(t, p.glob("out/tables"), nil)
}

func TestHopelessRunFailsAlone(t *testing.T) {
	p := newProject(t, strings.Replace(experiment("with: {length: [50m, 400km]}"), "platoon: {vehicles: 4, duration: 3s", "road: {density: 1000/km, lanes: 2, duration: 0.2s", 1))
	p.capped(4<<20, "run").wantExit(t, 2, `(?s)1 task run.*pipeline.yaml:6: .*400000.*it would need about \d+ GB of memory`)
}

func TestCheckEstimatesTheCost(t *testing.T) {
	check := func(keys string) *project {
		p := newProject(t, experiment(keys))
		p.options.Jobs = 2
		p.must(p.do(func(l *pipeline.Pipeline, o pipeline.Options) error { return l.Check(t.Context(), o) }))
		return p
	}
	for keys, want := range map[string]string{
		"":                          `\nRough estimate: 1 s of CPU time, or 1 s with 2 jobs, and 40 MB of memory.*\n$`,
		"with: {duration: 100000h}": `: \d+ hours of CPU time, or \d+ hours with 2 jobs(?s:.*)pipeline.yaml:6: experiment e may take \d+ hours for one replication`,
		"with: {duration: 1h}, replications: 100000": `: \d+ hours of CPU time.*\n$`,
	} {
		if p := check(keys); !regexp.MustCompile(want).MatchString(p.stdout + p.stderr) {
			t.Errorf("%s: want %s in:\n%s%s", keys, want, p.stdout, p.stderr)
		}
	}
}

func TestStuckReplicationStopsAtSIGTERM(t *testing.T) {
	p := newProject(t, experiment("replications: 2, with: {strategy: [full, held]}"))
	held := p.startHeld("run", "--jobs", "1")
	p.must(held.Process.Signal(syscall.SIGTERM))
	held.wantExit(t, 1, "beaconry: interrupted\n$")
	p.release()
	p.wantTasks(2, "after the signal")
}

// standIns puts scripts in place of Slurm's commands, which note their calls in the file calls.
// The default cluster is named home and has no jobs; sbatch sends them to smp, where they wait until they are cancelled.
func (p *project) standIns(t *testing.T) {
	for name, script := range map[string]string{
		"scontrol": "echo 'ClusterName = home'",
		"sbatch":   "echo '101;smp'",
		"squeue":   `case "$*" in *--clusters=smp*) echo 'CLUSTER: smp'; grep -q 'scancel.*--clusters=smp' calls || echo 'PENDING Priority' ;; esac`,
		"scancel":  "",
	} {
		p.write("bin/"+name, "#!/bin/sh\necho "+name+` "$*" >> calls`+"\n"+script+"\n")
		p.must(os.Chmod(p.path("bin/"+name), 0o777))
	}
	p.write("calls", "")
	t.Setenv("PATH", p.path("bin")+":"+os.Getenv("PATH"))
}

func TestOptionForAnotherClusterIsRefused(t *testing.T) {
	p := newProject(t, experiment("")+"slurm: {options: [--cluster=smp]}")
	p.standIns(t)
	p.start("run", "--executor", "slurm").wantExit(t, 2, "pipeline.yaml:7: slurm.options: --cluster=smp would keep Beaconry from following its jobs; .*SLURM_CLUSTERS")
	equal(t, strings.Count(p.read("calls"), "sbatch"), 0)
	p.wantTasks(1, "without Slurm")
}

func TestJobsAreFollowedToTheClusterThatSbatchNames(t *testing.T) {
	p := newProject(t, experiment("")+"slurm: {options: [--cluster=home]}")
	p.standIns(t)
	run := p.start("run", "--executor", "slurm")
	p.await("a second look at the queue", func() bool { return strings.Count(p.read("calls"), "squeue") >= 2 })
	p.must(run.Process.Signal(os.Interrupt))
	run.wantExit(t, 1, "interrupted; the finished tasks are kept")
	calls := p.read("calls")
	equal(t, []int{strings.Count(calls, "sbatch"), strings.Count(calls, "scancel")}, []int{1, 1})
	if !regexp.MustCompile(`scancel .*--clusters=smp.*\nsqueue .*\n$`).MatchString(calls) {
		t.Errorf("the jobs were not cancelled on their cluster:\n%s", calls)
	}
}

// outside matches a path that may lead out of the project, where the fuzzer has no business.
var outside = regexp.MustCompile(`(^|[^[:alnum:]])/|\.\.|\.[*?[]|[~\\]`)

// FuzzPipeline checks that a file is either refused with a line, or gets an estimate in numbers.
func FuzzPipeline(f *testing.F) {
	f.Add(fromFiles)
	f.Add(experiment("with: {strategy: &s [owl, full], trace.duration: [1s, 2h]}, baseline: {strategy: full}, measure: {range: 50m, x: [0m, 1km]}"))
	f.Add(experiment("until: {table: t, figure: f, relative: 5%, where: {hop: 1}}, write_log: true") + "slurm: {time: 1h, options: [--qos=a]}")
	f.Add(`traces: {a: {idm: {slow: {from: 1km, to: 2km, speed: 9km/h}}}, b: {highway: {lanes: 2}}, c: {static: }, d: {road: {density: 9/km}}}
channels: {r: &r {dot11p: {nakagami_m: 3}}, s: {<<: *r, slot: 9us}, m: {disk: }, b: {builtin: congested, label: cbt18}}
experiments: {e: {trace: [a, b, c, d], channel: [r, m], protocol: [flood, hazard, otha, trafficfilter], with: {equipment: [5%, 1]}}}`)
	dir := newProject(f, "").withFiles().dir
	f.Fuzz(func(t *testing.T, text string) {
		if outside.MatchString(text) {
			t.Skip()
		}
		p := projectIn(t, dir, text)
		ctx, cancel := context.WithTimeout(t.Context(), 2*time.Second) // a large sweep is no fault
		defer cancel()
		var out strings.Builder
		loaded, err := pipeline.Load(ctx, p.path("pipeline.yaml"))
		if err == nil {
			err = loaded.Check(ctx, pipeline.Options{Dir: p.options.Dir, Output: &out})
		}
		if err != nil && ctx.Err() == nil && (!fault.IsUsage(err) || !strings.Contains(err.Error(), "pipeline.yaml:")) {
			t.Fatal(err)
		}
		if _, estimate, _ := strings.Cut(out.String(), "\nRough estimate"); strings.Contains(estimate, "NaN") || strings.Contains(estimate, "Inf") {
			t.Fatal(estimate)
		}
	})
}

func TestScriptsReserveNoMemoryUnderALimit(t *testing.T) {
	p := newProject(t, strings.Replace(experiment(""), "platoon: {vehicles: 4,", "road: {length: 1000km, density: 100/km, lanes: 4,", 1))
	p.capped(6<<20, "check").wantExit(t, 0, `may need .* and [3-4]\.\d GB is available`)
}
