//go:build unix

package fit_test

import (
	"testing"

	"beaconry/fit"
	"beaconry/ingest"
	"beaconry/internal/fittest"
	"beaconry/internal/testenv"
)

func BenchmarkCalibrateThirtyMinutes(b *testing.B) {
	path := fittest.Radio{Range: 450, Exponent: 2.3, M: 2, Shadowing: 4, ShadowingDistance: 40, Threshold: -91}.Drive(b, 30*60, 1)
	began := testenv.CPUSeconds(b)
	for b.Loop() {
		calibrate(b, fittest.Ingested(b, ingest.DefaultLogOptions(), path), fit.DefaultRadioOptions())
	}
	b.ReportMetric((testenv.CPUSeconds(b)-began)/float64(b.N), "CPU-s")
}
