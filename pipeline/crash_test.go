//go:build unix

package pipeline_test

import (
	"bytes"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"
)

// A process is a command line under way.
type process struct {
	*exec.Cmd
	stderr bytes.Buffer
}

func (p *project) start(args ...string) *process {
	c := &process{Cmd: p.command(args...)}
	c.Stderr = &c.stderr
	p.must(c.Start())
	p.Cleanup(func() { _ = c.Process.Kill() }) // it has usually ended
	return c
}

// wantExit waits for the process, and checks its exit status and what it has said.
func (c *process) wantExit(t testing.TB, status int, pattern string) {
	t.Helper()
	_ = c.Wait() // the status is what counts
	if c.ProcessState.ExitCode() != status || !regexp.MustCompile(pattern).Match(c.stderr.Bytes()) {
		t.Fatalf("%v, want status %d and %q in:\n%s", c.ProcessState, status, pattern, &c.stderr)
	}
}

// startHeld starts a run, and returns once it has reached the strategy "held", where it stays until release.
func (p *project) startHeld(args ...string) *process {
	p.write("gate", "")
	p.must(os.RemoveAll(p.path("gate.reached")))
	c := p.start(args...)
	p.await("the gate", func() bool { return exists(p.path("gate.reached")) })
	return c
}

func (p *project) release() { p.must(os.Remove(p.path("gate"))) }

func TestKilledTwentyTimes(t *testing.T) {
	text := strings.Replace(fromFiles, "replications: 3", "replications: 60, with: {strategy: [random, nc-owl]}", 1)
	reference := newProject(t, text).withFiles()
	began := time.Now()
	reference.start("run").wantExit(t, 0, "483 tasks run")
	span := time.Since(began)

	// Most kills hit a campaign under way. Once it is complete, it starts again under results of another seed.
	p := newProject(t, text).withFiles()
	for kills := 0; kills < 20; {
		c := p.start("run")
		timer := time.AfterFunc(rand.N(span*3/4), func() { _ = c.Process.Kill() }) // it may have ended
		err := c.Wait()
		if timer.Stop(); !c.ProcessState.Exited() {
			kills++
			for _, name := range p.glob("out/tables/*") {
				p.table(strings.TrimSuffix(filepath.Base(name), ".parquet")) // whole, or not there
			}
			continue
		}
		p.must(err)
		p.wantResultsOf(reference)
		p.must(os.RemoveAll(p.path("out/cache")))
		p.write("pipeline.yaml", "seed: 2\n"+experiment(""))
		p.run().write("pipeline.yaml", text)
	}
	p.run().wantResultsOf(reference)
	equal(t, p.glob("out/cache/*.unfinished"), nil)
}

func TestLockAndInterrupt(t *testing.T) {
	text := experiment("replications: 3, with: {strategy: [full, held]}")
	p := newProject(t, text)
	held := p.startHeld("run", "--jobs", "1")
	p.start("run").wantExit(t, 1, "out is locked by another run")
	p.start("clean").wantExit(t, 1, "out is locked by another run")
	if out, err := p.command("status").Output(); err != nil || !strings.Contains(string(out), "3 of 6 tasks done; a run is under way") {
		t.Errorf("status: %v\n%s", err, out)
	}
	p.must(held.Process.Kill())
	held.wantExit(t, -1, "")

	p.release()
	p.write("pipeline.yaml", text+"  endless: {trace: q, channel: c, protocol: piggyback, with: {duration: 10000h}}\n")
	held = p.start("run", "--jobs", "2") // the lock has died with its holder
	p.await("all but the endless task", func() bool {
		out, _ := p.command("status").Output() // a failure shows as a timeout
		return strings.Contains(string(out), "6 of 7 tasks done")
	})
	p.must(held.Process.Signal(os.Interrupt))
	held.wantExit(t, 1, "interrupted; the finished tasks are kept")
	p.write("pipeline.yaml", text)
	p.wantTasks(0, "after the interrupt")
}

// A limit on the size of files stands in for a full disk; TestFullDisk has a real one.
func TestWritesThatFail(t *testing.T) {
	text := experiment("replications: 50")
	p := newProject(t, experiment("warmup: 1s")).run()
	before := p.results()
	p.write("pipeline.yaml", text)
	c := &process{Cmd: p.command()}
	c.Path, c.Args, c.Stderr = "/bin/sh", []string{"sh", "-c", `ulimit -f 100 && exec "$0" run --no-report`, c.Path}, &c.stderr
	p.must(c.Start())
	c.wantExit(t, 1, "cannot keep finished work in out/cache: file too large; the finished tasks are kept")
	equal(t, p.results(), before)
	if p.run(); strings.Contains(p.stderr, " 0 reused") || strings.Contains(p.stderr, "damaged") {
		t.Errorf("finished work was lost:\n%s", p.stderr)
	}
	p.wantResultsOf(newProject(t, text).run())
}
