//go:build unix

package testenv

import (
	"syscall"
	"testing"
	"time"
)

// CPUSeconds returns the CPU time that the process has used, for a benchmark to report.
func CPUSeconds(b *testing.B) float64 {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		b.Fatal(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano()).Seconds()
}
