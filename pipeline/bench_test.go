//go:build unix

package pipeline_test

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"time"

	"beaconry/analysis"
	"beaconry/replay"
	"beaconry/replay/channel/markov"
	"beaconry/replay/mobility"
	"beaconry/replay/protocol/piggyback"
	"beaconry/table"
)

func cpuTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // cannot fail for RUSAGE_SELF
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

func timed(f func()) (cpu, wall float64) {
	cpuBefore, began := cpuTime(), time.Now()
	f()
	return (cpuTime() - cpuBefore).Seconds(), time.Since(began).Seconds()
}

// smallRuns sweeps alpha over a platoon of 8 vehicles for 30 s.
func smallRuns(values, replications int) string {
	alphas := make([]string, values)
	for i := range alphas {
		alphas[i] = fmt.Sprint(alpha(i))
	}
	return strings.Replace(experiment(fmt.Sprintf("replications: %d, with: {strategy: owl, alpha: [%s]}", replications, strings.Join(alphas, ", "))),
		"vehicles: 4, duration: 3s", "vehicles: 8, duration: 30s", 1)
}

func alpha(i int) float64 { return 3 + float64(i)/1024 }

// bareRuns replays, pools and encodes what smallRuns asks for, in memory and without a pipeline.
func bareRuns(b *testing.B, values, replications int) {
	defer runtime.KeepAlive(make([]byte, 8<<20)) // the collector runs as rarely as in a campaign of one job
	platoon, protocol := mobility.DefaultPlatoon(), piggyback.Default()
	platoon.Vehicles, platoon.Duration, protocol.Strategy = 8, 30*time.Second, "owl"
	model, err := markov.ByHand("hop", map[string][]float64{"1": {0.8, 0.98}, "2": {0.5, 0.95}}, 0)
	if err != nil {
		b.Fatal(err)
	}
	setup := replay.Setup{Trace: platoon, Protocol: &protocol, Measure: replay.DefaultMeasure()}
	setup.Channel, err = model.Channel(markov.ChannelOptions{})
	writers := map[string]*table.Writer{}
	for i := 0; i < values && err == nil; i++ {
		var tables []*table.Table
		protocol.Alpha = alpha(i)
		tables, err = analysis.Tables(b.Context(), []*analysis.Run{{Replications: replications, Tallies: func(r int) ([]*table.Tally, error) {
			result, err := replay.Run(b.Context(), setup, replay.Seed{Seed: 1, Replication: r})
			return result.Tallies, err
		}}})
		for _, t := range tables {
			err = cmp.Or(err, encode(writers, t))
		}
	}
	if err != nil {
		b.Fatal(err)
	}
}

func encode(writers map[string]*table.Writer, t *table.Table) (err error) {
	if writers[t.Meta.Name] == nil {
		writers[t.Meta.Name], err = table.NewWriter(io.Discard, t.Meta, t.Columns)
	}
	for i := 0; i < len(t.Rows) && err == nil; i++ {
		err = writers[t.Meta.Name].Add(t.Rows[i])
	}
	return err
}

// BenchmarkBookkeeping runs 10,000 small tasks, without a report. Bookkeeping is
// all the CPU time that the campaign takes beyond bareRuns.
func BenchmarkBookkeeping(b *testing.B) {
	for _, values := range []int{100, 10_000} {
		b.Run(fmt.Sprintf("%dx%d", values, 10_000/values), func(b *testing.B) {
			for b.Loop() {
				p := newProject(b, smallRuns(values, 10_000/values))
				p.options.Jobs = 1
				half := func() { bareRuns(b, values/2, 10_000/values) } // before and after, against a drift in speed
				before, _ := timed(half)
				first, _ := timed(func() { p.wantTasks(10_000, "at first") })
				after, _ := timed(half)
				again, _ := timed(func() { p.wantTasks(0, "again") })
				b.ReportMetric(first, "cpu-s")
				b.ReportMetric(100*(1-(before+after)/first), "%bookkeeping")
				b.ReportMetric(again, "cpu-s-again")
			}
		})
	}
}

// BenchmarkScaling needs two idle cores.
func BenchmarkScaling(b *testing.B) {
	for b.Loop() {
		p := newProject(b, smallRuns(20, 50))
		var wall [3]float64
		for p.options.Jobs = 1; p.options.Jobs <= 2; p.options.Jobs++ {
			p.must(os.RemoveAll(p.options.Dir))
			_, wall[p.options.Jobs] = timed(func() { p.run() })
		}
		b.ReportMetric(wall[1]/wall[2], "speedup")
	}
}
