package pipeline_test

import (
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"beaconry/pipeline/internal/cache"
)

func seconds(f func()) float64 {
	began := time.Now()
	f()
	return time.Since(began).Seconds()
}

// smallRuns sweeps alpha over a platoon of 8 vehicles for 30 s.
func smallRuns(values, replications int) string {
	alphas := make([]string, values)
	for i := range alphas {
		alphas[i] = fmt.Sprint(3 + float64(i)/1024)
	}
	return strings.Replace(experiment(fmt.Sprintf("replications: %d, with: {strategy: owl, alpha: [%s]}", replications, strings.Join(alphas, ", "))),
		"vehicles: 4, duration: 3s", "vehicles: 8, duration: 30s", 1)
}

// replaySeconds sums the time that each replication spent in the engine, as the cache has noted it.
func (p *project) replaySeconds() (sum float64) {
	var ids []cache.ID
	c := cache.New(p.path("out/cache"))
	_, err := c.Scan(p.Context(), func(id cache.ID) bool {
		ids = append(ids, id)
		return true
	})
	p.must(err)
	for _, id := range ids {
		cost, _ := c.Has(id)
		sum += cost.Seconds()
	}
	return sum
}

// BenchmarkBookkeeping runs 10,000 small tasks with one job and no report. The time
// outside the engine is the bookkeeping, the statistics and the writing of the tables.
func BenchmarkBookkeeping(b *testing.B) {
	const tasks = 10_000
	for _, values := range []int{100, tasks} {
		b.Run(fmt.Sprintf("%dx%d", values, tasks/values), func(b *testing.B) {
			for b.Loop() {
				p := newProject(b, smallRuns(values, tasks/values))
				p.options.Jobs = 1
				first := seconds(func() { p.wantTasks(tasks, "at first") })
				b.ReportMetric(first, "s-first")
				b.ReportMetric(seconds(func() { p.wantTasks(0, "again") }), "s-again")
				b.ReportMetric(100*(1-p.replaySeconds()/first), "%outside-engine")
			}
		})
	}
}

// BenchmarkScaling needs two idle cores.
func BenchmarkScaling(b *testing.B) {
	for b.Loop() {
		p := newProject(b, smallRuns(20, 50))
		var took [3]float64
		for p.options.Jobs = 1; p.options.Jobs <= 2; p.options.Jobs++ {
			p.must(os.RemoveAll(p.options.Dir))
			took[p.options.Jobs] = seconds(func() { p.run() })
		}
		b.ReportMetric(took[1]/took[2], "speedup")
	}
}
