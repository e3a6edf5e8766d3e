//go:build peers && linux

package pipeline_test

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"beaconry/internal/testenv"
)

func tool(t *testing.T, name string, args ...string) string {
	t.Helper()
	out, err := exec.Command(name, args...).CombinedOutput()
	if err != nil {
		t.Fatalf("%s %v: %v\n%s", name, args, err, out)
	}
	return string(out)
}

// freePorts returns the first of two free ports in a row, below those that the system hands out.
func freePorts(t *testing.T) int {
	free := func(port int) bool {
		l, err := net.Listen("tcp", fmt.Sprint("127.0.0.1:", port))
		return err == nil && l.Close() == nil
	}
	for port := 16817; port < 16917; port += 2 {
		if free(port) && free(port+1) {
			return port
		}
	}
	t.Fatal("no free ports")
	return 0
}

// startSlurm starts a cluster with two CPUs and a MaxArraySize of 4.
func startSlurm(t *testing.T) {
	script := filepath.Join(testenv.Root(t), ".ci", "slurm")
	dir, err := os.MkdirTemp("", "slurm")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = os.RemoveAll(dir) }) // a job's last steps may still be writing there
	tool(t, script, "install")
	tool(t, script, "start", dir, fmt.Sprint(freePorts(t)))
	t.Cleanup(func() { tool(t, script, "stop", dir) })
	t.Setenv("SLURM_CONF", filepath.Join(dir, "slurm.conf"))
}

// squeue returns one line for each job, of the states given.
func squeue(t *testing.T, states, format string) []string {
	return strings.Fields(tool(t, "squeue", "--noheader", "--array", "--states="+states, "--format="+format))
}

// newJobs returns a function that describes the jobs submitted since now.
func newJobs(t *testing.T) func(format string) []string {
	old := squeue(t, "all", "%j")
	return func(format string) (jobs []string) {
		for _, job := range squeue(t, "all", "%j/"+format) {
			if name, rest, _ := strings.Cut(job, "/"); !slices.Contains(old, name) {
				jobs = append(jobs, rest)
			}
		}
		return slices.Sorted(slices.Values(jobs))
	}
}

func TestSlurm(t *testing.T) {
	startSlurm(t)
	onSlurm := []string{"run", "--executor", "slurm"}
	held := experiment("replications: 20, with: {strategy: [full, held]}")

	t.Run("stages, settings and odd paths", func(t *testing.T) {
		text := "slurm: {partition: short, account: lab, time: 90s, memory: 300MiB, pack: 0s}\n" + fromFiles
		p, jobs := projectIn(t, t.TempDir()+"/it's \"a\" $(touch x) `b` %j;\n#SBATCH", text).withFiles(), newJobs(t)
		p.start(onSlurm...).wantExit(t, 0, "^submitted 15 tasks as 15 jobs .*\n.*\n15 tasks run")
		p.wantResultsOf(newProject(t, text).withFiles().run())
		equal(t, slices.Compact(jobs("%P,%a,%l,%m")), []string{"short,lab,2:00,300M"})
		equal(t, len(slices.Compact(jobs("%F"))), 5) // the twelve replay jobs need three arrays
		equal(t, p.glob("out/.beaconry/slurm/*"), nil)
	})

	t.Run("a cancelled job is submitted again", func(t *testing.T) {
		p := newProject(t, held)
		c := p.startHeld(onSlurm...)
		job := squeue(t, "running", "%i")[0]
		tool(t, "scancel", job)
		p.await("the end of the job", func() bool { return slices.Contains(squeue(t, "cancelled", "%i"), job) })
		p.release()
		c.wantExit(t, 0, "(?s)40 tasks as 1 job .*submitting 20 lost tasks again.*40 tasks run")
		p.wantResultsOf(newProject(t, held).run())
	})

	t.Run("reattach", func(t *testing.T) {
		p, jobs := newProject(t, held), newJobs(t)
		c := p.startHeld(onSlurm...)
		p.must(c.Process.Signal(syscall.SIGHUP))
		c.wantExit(t, -1, "")
		p.start("run").wantExit(t, 1, "an earlier run still has 1 job on Slurm")
		again := p.command(onSlurm...)
		log, err := os.Create(p.path("log"))
		p.must(err)
		again.Stderr = log
		p.must(again.Start())
		p.await("the attachment", func() bool { return strings.Contains(p.read("log"), "reattached to 1 job") })
		p.release()
		p.must(again.Wait())
		p.must(log.Close())
		equal(t, jobs("%T"), []string{"COMPLETED"})
		p.wantResultsOf(newProject(t, held).run())
	})

	t.Run("an interrupt cancels", func(t *testing.T) {
		p := newProject(t, "slurm: {pack: 0s}\n"+experiment("replications: 9, with: {duration: 10000h}"))
		c := p.start(onSlurm...)
		p.await("a running job", func() bool { return len(squeue(t, "running", "%i")) > 0 })
		p.must(c.Process.Signal(os.Interrupt))
		c.wantExit(t, 1, "interrupted")
		equal(t, squeue(t, "pending,running", "%i"), []string{})
	})

	t.Run("failures", func(t *testing.T) {
		text := experiment("replications: 2, with: {strategy: [broken, full]}")
		p, local := newProject(t, text), newProject(t, text)
		p.start(onSlurm...).wantExit(t, 1, `strategy=broken\), replication 0 failed: .*out of ideas`)
		local.wantError(local.try(), "out of ideas")
		p.wantResultsOf(local)

		p = newProject(t, "slurm: {partition: nowhere}\n"+text)
		p.start(onSlurm...).wantExit(t, 1, "sbatch failed: .*invalid partition")

		p = newProject(t, "slurm: {retries: 0}\n"+experiment("with: {duration: 10000h}"))
		c := p.start(onSlurm...)
		p.await("a running job", func() bool { return len(p.glob("out/.beaconry/slurm/*/0.done")) > 0 })
		tool(t, "scancel", squeue(t, "running", "%i")[0])
		c.wantExit(t, 1, "experiment e, replication 0 failed: Slurm ended its job early .*CANCELLED")
	})
}

func TestFullDisk(t *testing.T) {
	text := experiment("replications: 200")
	p, reference := newProject(t, text), newProject(t, text).run()
	p.must(os.Mkdir(p.options.Dir, 0o777))
	tool(t, "mount", "-t", "tmpfs", "-o", "size=64k", "tmpfs", p.options.Dir)
	t.Cleanup(func() { tool(t, "umount", p.options.Dir) })
	reused := regexp.MustCompile(`(\d+) of 200 tasks done`)
	// The disk grows in steps, so that it fills up in the cache and then among the tables.
	for size, done := 64, 0; p.try() != nil; size += 96 {
		p.wantError(p.try(), "no space left on device; the finished tasks are kept")
		if len(p.results()) > 0 { // only the last note of what is written has failed
			p.wantResultsOf(reference)
		}
		out, err := p.command("status").Output()
		p.must(err)
		now, _ := strconv.Atoi(reused.FindStringSubmatch(string(out))[1]) // it is digits
		if now <= done && now < 200 {
			t.Fatalf("%d tasks are done, after %d on a smaller disk", now, done)
		}
		done = now
		tool(t, "mount", "-o", fmt.Sprintf("remount,size=%dk", size+96), p.options.Dir)
	}
	p.wantResultsOf(reference)
}
