//go:build unix

package cmd

import (
	"bytes"
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"
)

// TestCommandsStopAtASignal keeps each command waiting in the middle of its input, which no context can end.
func TestCommandsStopAtASignal(t *testing.T) {
	trace, log := "time,vehicle,x,y\n"+strings.Repeat("0,a,0,0\n", 1<<17), "time,sender,seq\n"+strings.Repeat("0,a,1\n", 1<<17)
	var all sync.WaitGroup
	for line, input := range map[string]string{
		"check pipe": "seed: 1", "run pipe": "seed: 1", "status pipe": "seed: 1", "clean pipe": "seed: 1",
		"inspect pipe": trace, "export pipe -o out.tcl": trace, "ingest trace pipe -o out.parquet": trace,
		"ingest trace pipe -o copy.parquet": "PAR1" + strings.Repeat("\x00", 4<<20),
		"ingest log pipe -o out.parquet":    log, "fit pipe -o model.json --tables .": log,
	} {
		for _, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM} {
			all.Go(func() {
				t.Run(line+" "+signal.String(), func(t *testing.T) { interruptWhileReading(t, line, input, signal) })
			})
		}
	}
	all.Wait()
}

func interruptWhileReading(t *testing.T, line, input string, signal os.Signal) {
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	dir := t.TempDir()
	must(syscall.Mkfifo(filepath.Join(dir, "pipe"), 0o666))
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	var stderr bytes.Buffer
	c := exec.CommandContext(ctx, "beaconry", strings.Fields(line)...)
	c.Dir, c.Env, c.Stderr = dir, append(os.Environ(), "TMPDIR="+dir), &stderr
	must(c.Start())
	pipe, err := os.OpenFile(filepath.Join(dir, "pipe"), os.O_WRONLY, 0) // waits until the command has opened it
	must(err)
	defer func() { must(pipe.Close()) }()
	_, err = pipe.WriteString(input)
	must(err)
	must(c.Process.Signal(signal))
	_ = c.Wait() // the status is what counts
	if left, _ := os.ReadDir(dir); c.ProcessState.ExitCode() != 1 || !strings.HasSuffix(stderr.String(), "beaconry: interrupted\n") || len(left) != 1 {
		t.Errorf("%v, leaving %v, and saying %q", c.ProcessState, left, &stderr)
	}
}
