//go:build unix

package interrupt_test

import (
	"context"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"beaconry/internal/atomicfile"
	"beaconry/internal/interrupt"
)

// commands are what the test binary does when $COMMAND names one. Each interrupts itself.
var commands = map[string]func(ctx context.Context){
	"deaf": func(context.Context) {
		_ = atomicfile.Write("half", func(io.Writer) error {
			signalSelf()
			time.Sleep(time.Minute)
			return nil
		})
	},
	"delayed": func(ctx context.Context) {
		defer interrupt.Delay()()
		signalSelf()
		<-ctx.Done()
		time.Sleep(3 * time.Second)
		_ = os.WriteFile("undone", nil, 0o666) // the test looks for it
	},
	"twice": func(ctx context.Context) {
		defer interrupt.Delay()()
		_ = atomicfile.Write("half", func(io.Writer) error {
			signalSelf()
			<-ctx.Done()
			signalSelf()
			time.Sleep(time.Minute)
			return nil
		})
	},
}

func signalSelf() { _ = syscall.Kill(os.Getpid(), syscall.SIGINT) } // a failure leaves a file

func TestMain(m *testing.M) {
	if command := commands[os.Getenv("COMMAND")]; command != nil {
		interrupt.Main("test", func(ctx context.Context) int {
			command(ctx)
			return 1
		})
	}
	m.Run()
}

func TestWhatIsLeft(t *testing.T) {
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]int{"deaf": 0, "delayed": 1, "twice": 0} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			c := exec.Command(self)
			c.Dir, c.Env = t.TempDir(), append(os.Environ(), "COMMAND="+name)
			out, _ := c.CombinedOutput()
			if left, _ := filepath.Glob(filepath.Join(c.Dir, "*")); c.ProcessState.ExitCode() != 1 || len(left) != want {
				t.Errorf("%v, leaving %v, and saying %q", c.ProcessState, left, out)
			}
		})
	}
}
