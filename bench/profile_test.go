//go:build linux

package main

import (
	"flag"
	"testing"

	"beaconry/pipeline"
)

var file = flag.String("pipeline", "../pipeline.yaml", "the pipeline file that BenchmarkPipeline runs")

// BenchmarkPipeline runs a pipeline with one job. It is here to be profiled.
func BenchmarkPipeline(b *testing.B) {
	p, err := pipeline.Load(b.Context(), *file)
	if err != nil {
		b.Fatal(err)
	}
	for b.Loop() {
		o := pipeline.DefaultOptions()
		o.Dir, o.Jobs = b.TempDir(), 1
		if err := p.Run(b.Context(), o); err != nil {
			b.Fatal(err)
		}
	}
}
