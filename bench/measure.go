//go:build linux

package main

import (
	"bytes"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"syscall"
	"time"
)

type bench struct {
	program, work, root string
	seed                int
}

// A cost is what a whole process took.
type cost struct{ cpu, wall, mib float64 }

func (b *bench) command(name string, args ...string) *exec.Cmd {
	c := exec.Command(name, args...)
	c.Dir = b.work
	return c
}

// beaconry returns the command on so many cores.
func (b *bench) beaconry(cores int, args ...string) *exec.Cmd {
	c := b.command(b.program, args...)
	c.Env = append(os.Environ(), "GOMAXPROCS="+strconv.Itoa(cores))
	return c
}

func measure(c *exec.Cmd) cost {
	start := time.Now()
	if output, err := c.CombinedOutput(); err != nil {
		log.Fatalf("%s: %v\n%s", c, err, output)
	}
	return costOf(c, time.Since(start))
}

func costOf(c *exec.Cmd, wall time.Duration) cost {
	state := c.ProcessState
	return cost{(state.UserTime() + state.SystemTime()).Seconds(), wall.Seconds(), float64(state.SysUsage().(*syscall.Rusage).Maxrss) / 1024}
}

// takingTurns measures a long command, which it stops every few seconds to give
// shorter ones a turn. A shared machine's speed drifts, and so both meet the same.
func takingTurns(long *exec.Cmd, turn func()) cost {
	const stint = 8 * time.Second
	var output bytes.Buffer
	long.Stdout, long.Stderr = &output, &output
	long.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL} // or a failed turn would leave it stopped
	turn()
	check(long.Start())
	done := make(chan error)
	go func() { done <- long.Wait() }()
	for {
		select {
		case err := <-done:
			if err != nil {
				log.Fatalf("%s: %v\n%s", long, err, &output)
			}
			return costOf(long, 0)
		case <-time.After(stint):
			if long.Process.Signal(syscall.SIGSTOP) == nil { // it may just have ended
				turn()
				_ = long.Process.Signal(syscall.SIGCONT)
			}
		}
	}
}

// inTurn runs some short commands by turns, and returns the mean cost of each.
func inTurn(turns int, runs ...func() cost) []cost {
	means := make([]cost, len(runs))
	for range turns {
		for i, run := range runs {
			c, m := run(), &means[i]
			m.cpu, m.wall, m.mib = m.cpu+c.cpu/float64(turns), m.wall+c.wall/float64(turns), max(m.mib, c.mib)
		}
	}
	return means
}

// play runs a pipeline into the empty folder "out".
func (b *bench) play(cores int, pipeline string) cost {
	b.write("pipeline.yaml", pipeline)
	check(os.RemoveAll(b.path("out")))
	return measure(b.beaconry(cores, "run", "--out", "out"))
}

// replay runs a pipeline with a new seed into the folder "out", which keeps what has been ingested.
func (b *bench) replay(cores int, pipeline string) cost {
	b.seed++
	b.write("pipeline.yaml", fmt.Sprintf("seed: %d\n%s", 1+b.seed, pipeline))
	return measure(b.beaconry(cores, "run", "--out", "out"))
}

func (b *bench) path(name string) string { return filepath.Join(b.work, name) }

func (b *bench) write(name, content string) {
	check(os.WriteFile(b.path(name), []byte(content), 0o666))
}

// once makes an input unless an earlier run has finished it.
func (b *bench) once(name string, make func()) {
	if _, err := os.Stat(b.path(name + ".done")); err != nil {
		log.Printf("making %s ...", name)
		make()
		b.write(name+".done", "")
	}
}

func (b *bench) highway() {
	b.once("highway", func() { measure(b.command("sh", filepath.Join(b.root, "bench/peers/highway/make.sh"), b.work)) })
}

// sample times what `make run` plays.
func (b *bench) sample() {
	check(os.RemoveAll(b.path("out")))
	c := measure(b.beaconry(2, "run", filepath.Join(b.root, "pipeline.yaml"), "--out", "out"))
	header("Two cores", "CPU s", "wall s")
	row("pipeline.yaml", c.cpu, c.wall)
}
