package memory

import (
	"fmt"
	"math"
	"os"

	"golang.org/x/sys/unix"
)

// addressSpaceLeft returns what `ulimit -v` leaves for the heap. Go itself reserves more than a gigabyte.
func addressSpaceLeft() float64 {
	var limit unix.Rlimit
	var pages float64
	statm, err := os.ReadFile("/proc/self/statm")
	if err == nil {
		_, err = fmt.Sscan(string(statm), &pages)
	}
	if err != nil || unix.Getrlimit(unix.RLIMIT_AS, &limit) != nil || limit.Cur == unix.RLIM_INFINITY {
		return math.Inf(1)
	}
	const margin = 192 << 20 // the heap is reserved in steps of 64 MiB, and goes on growing while Watch reacts
	return max(margin, float64(limit.Cur)-pages*float64(os.Getpagesize())-margin)
}
