// Package interrupt stops a command at Ctrl-C, at SIGTERM, and when the memory is full.
//
// The command's context is cancelled first. If the command has not returned a moment later, because
// it waits for input or is deep in a computation, its temporary files are removed and the process ends.
package interrupt

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"sync"
	"syscall"
	"time"

	"beaconry/internal/memory"
)

// grace is how long a command has to return by itself.
const grace = 2 * time.Second

var errInterrupted = errors.New("interrupted")

var (
	cleanup sync.RWMutex // read-locked by each Delay

	mu        sync.Mutex
	temporary = map[string]bool{}
)

// Main runs a command, and exits with the status that it returns, or with 1 if it had to be ended.
func Main(name string, command func(context.Context) int) {
	ctx, cancel := context.WithCancelCause(context.Background())
	signals, full := make(chan os.Signal, 2), make(chan error)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go memory.Watch(full)
	go func() {
		select {
		case <-signals:
			cancel(nil)
		case err := <-full:
			cancel(err)
		}
		overdue := make(chan bool)
		time.AfterFunc(grace, func() {
			cleanup.Lock()
			close(overdue)
		})
		select {
		case <-overdue:
		case <-signals:
		case <-full: //nolint:errcheck // the first reason is the one to report
		}
		mu.Lock() // for good, so that no further file is begun
		for path := range temporary {
			_ = os.RemoveAll(path) // nothing more can be done about it
		}
		fmt.Fprintf(os.Stderr, "%s: %v\n", name, Reason(ctx))
		os.Exit(1)
	}()
	os.Exit(command(ctx))
}

// Reason says why a context was cancelled.
func Reason(ctx context.Context) error {
	if cause := context.Cause(ctx); errors.Is(cause, memory.ErrFull) {
		return cause
	}
	return errInterrupted
}

// Temporary names a file or a folder that is to be removed if the process is ended before done is called.
func Temporary(path string) (done func()) {
	mu.Lock()
	defer mu.Unlock()
	temporary[path] = true
	return func() {
		mu.Lock()
		defer mu.Unlock()
		delete(temporary, path)
	}
}

// Delay keeps the process alive until done is called or a second signal comes.
// It is for work that has more to undo than files. Calls must not be nested.
func Delay() (done func()) {
	cleanup.RLock()
	return cleanup.RUnlock
}
