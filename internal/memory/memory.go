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
	collectShare = 0.86 // the collector keeps data and garbage together below this
	lastShare    = 0.95 // which it cannot if data grows fast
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

// Watch keeps the process within the memory allowed. It sends an error that wraps ErrFull when
// the data outgrows the Limit, and sends it again when the system is about to refuse more memory.
func Watch(full chan<- error) {
	if soft := collectShare * allowed(); soft < float64(debug.SetMemoryLimit(-1)) {
		debug.SetMemoryLimit(int64(soft))
	}
	err := fmt.Errorf("%w: this needs more than the %s available; make it smaller, lower --jobs, or use a larger machine", ErrFull, Format(Limit()))
	samples := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	for sent := 0; sent < 2; time.Sleep(10 * time.Millisecond) {
		metrics.Read(samples)
		live, held := float64(samples[0].Value.Uint64()), float64(samples[1].Value.Uint64()-samples[2].Value.Uint64())
		if held > lastShare*allowed() || sent == 0 && live > Limit() {
			full <- err
			sent++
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
