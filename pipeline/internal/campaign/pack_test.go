package campaign

import (
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"beaconry/internal/testenv"
	"beaconry/pipeline/internal/plan"
)

func TestPackFillsJobsToTheTarget(t *testing.T) {
	short, long := new(work), new(work)
	cost := func(w *work) time.Duration { return map[*work]time.Duration{short: time.Second, long: time.Hour}[w] }
	var sizes []int
	for _, job := range pack([]batch{{long, 0, 2}, {short, 0, 100}, {short, 200, 30}}, cost, time.Minute, 500) {
		sizes = append(sizes, size(job))
	}
	if want := []int{1, 1, 60, 60, 10}; !slices.Equal(sizes, want) {
		t.Errorf("jobs of %v tasks, want %v", sizes, want)
	}
}

func TestPackKeepsEveryTaskOnce(t *testing.T) {
	testenv.SeedRapid(t)
	tasks := func(batches []batch) (all []batch) {
		for _, b := range batches {
			for i := range b.count {
				all = append(all, batch{b.work, b.first + i, 1})
			}
		}
		return all
	}
	rapid.Check(t, func(t *rapid.T) {
		var batches []batch
		for _, count := range rapid.SliceOf(rapid.IntRange(1, 50)).Draw(t, "counts") {
			batches = append(batches, batch{&work{bytes: float64(rapid.Int64Range(1e6, 1e13).Draw(t, "cost"))}, count % 7, count})
		}
		limit, target := rapid.IntRange(1, 40).Draw(t, "limit"), time.Duration(rapid.Int64Range(0, 1e12).Draw(t, "target"))
		jobs := pack(batches, func(w *work) time.Duration { return time.Duration(w.bytes) }, target, limit)
		if len(jobs) > limit || !slices.Equal(tasks(slices.Concat(jobs...)), tasks(batches)) {
			t.Fatalf("%v became %v", batches, jobs)
		}
	})
}

func TestInterleaveKeepsEachExperimentInOrder(t *testing.T) {
	of := func() *work { return &work{run: &run{Run: &plan.Run{Experiment: new(plan.Experiment)}}} }
	many, few := of(), of()
	var starts []int
	next, position := map[*work]int{many: 5}, 0
	for _, b := range interleave([]batch{{many, 5, 1000}, {few, 0, 2}}) {
		if b.first != next[b.work] {
			t.Fatalf("replication %d comes where %d is due", b.first, next[b.work])
		}
		if b.work == few {
			starts = append(starts, position)
		}
		next[b.work], position = b.first+b.count, position+b.count
	}
	if position != 1002 || !slices.Equal(starts, []int{10, 511}) {
		t.Errorf("%d tasks, with the two long ones at %v", position, starts)
	}
}
