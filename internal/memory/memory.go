// Package memory knows how much memory the process may use.
package memory

import (
	"errors"
	"fmt"
	"math"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"time"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

// ErrFull is wrapped by the error for work that has outgrown the Limit.
var ErrFull = errors.New("out of memory")

// Shares of the memory that the system allows.
const (
	liveShare    = 0.8  // for data; the collector needs the rest
	collectShare = 0.88 // the collector keeps data and garbage together below this
)

// allowed is the least of the machine's memory, the control group's limit and what
// `ulimit -v` leaves. A greater GOMEMLIMIT replaces it, for a machine that may swap.
var allowed = sync.OnceValue(func() float64 {
	least := addressSpaceLeft()
	for _, from := range []memlimit.Provider{memlimit.FromSystem, memlimit.FromCgroup} {
		if bytes, err := from(); err == nil {
			least = min(least, float64(bytes))
		}
	}
	if set := debug.SetMemoryLimit(-1); set != math.MaxInt64 {
		return max(least, float64(set))
	}
	return least
})

// Limit returns how many bytes of data the process may hold.
func Limit() float64 { return liveShare * allowed() }

// Watch keeps the process within the memory allowed, and never returns. If the data outgrows the Limit,
// it sends an error that wraps ErrFull, and another if that goes on until the collector has no room.
func Watch(full chan<- error) {
	if soft := collectShare * allowed(); soft < float64(debug.SetMemoryLimit(-1)) {
		debug.SetMemoryLimit(int64(soft))
	}
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	for share := liveShare; ; time.Sleep(20 * time.Millisecond) {
		if metrics.Read(live); float64(live[0].Value.Uint64()) > share*allowed() {
			full <- fmt.Errorf("%w: this needs more than the %s available; make it smaller, lower --jobs, or use a larger machine", ErrFull, Format(Limit()))
			share = collectShare
		}
	}
}

// Format writes a number of bytes for people.
func Format(bytes float64) string {
	switch {
	case bytes < 1e9:
		return fmt.Sprintf("%.0f0 MB", bytes/1e7)
	case bytes < 1e10:
		return fmt.Sprintf("%.1f GB", bytes/1e9)
	}
	return fmt.Sprintf("%.0f GB", bytes/1e9)
}
