// Package outage measures how long the gaps between a pair's updates are. It gives outage_durations.
package outage

import (
	"slices"
	"time"

	"beaconry/replay/internal/records"
	"beaconry/replay/internal/space"
	"beaconry/replay/metric"
	"beaconry/table"
)

// A gap must be longer than a duration by slack to exceed it, since channel access
// makes a gap of whole periods a little longer or shorter.
const (
	slack     = 5 * time.Millisecond
	fineStep  = 50 * time.Millisecond
	fineSteps = 50
)

// durations are the keys of the table.
var durations = func() (all []time.Duration) {
	for i := range time.Duration(fineSteps) {
		all = append(all, (i+1)*fineStep)
	}
	for _, seconds := range []float64{3, 3.5, 4, 4.5, 5, 6, 7, 8, 9, 10, 15, 20, 30, 60} {
		all = append(all, time.Duration(seconds*1e9))
	}
	return all
}()

// exceeded returns how many of the durations a gap exceeds.
func exceeded(gap time.Duration) int {
	if gap -= slack; gap <= fineSteps*fineStep {
		return int(uint64(max(0, gap-1)) / uint64(fineStep))
	}
	n, _ := slices.BinarySearch(durations, gap)
	return n
}

// Metric counts all pairs in scope, if the protocol sends beacons.
type Metric struct{}

// Start begins a replication.
func (Metric) Start(t metric.Truth) (metric.Meter, error) {
	if !t.Traffic().Beacons || !new(t.Measure()).Wants("outage_durations") {
		return metric.Meter{}, nil
	}
	tracker, counted := records.Of(t), make([]int, len(durations)+1)
	tracker.Spans.Readers = append(tracker.Spans.Readers, func(spans []records.Span) {
		units := space.Of(t).HasUnits
		for i := range spans {
			if s := &spans[i]; !units || tracker.All[s.Class].Ends == records.Vehicles {
				gap, whole := s.Gap() // without a branch, which would be hard to predict
				counted[exceeded(gap*time.Duration(whole))] += whole
			}
		}
	})
	return metric.Meter{Report: func() {
		gaps := make([]float64, len(counted))
		for i, count := range counted {
			gaps[i] = float64(count)
		}
		for class, totals := range tracker.Totals {
			if runs := totals.Runs; runs.Count > 0 && tracker.All[class].Ends == records.Vehicles {
				gaps[exceeded(time.Duration((runs.Old-runs.Young)/runs.Count))] += runs.Count
			}
		}
		report(t, gaps)
	}}, nil
}

func report(t metric.Truth, gaps []float64) {
	tally := t.Tally("outage_durations", []table.Column{{Name: "duration_s", Type: table.Float}},
		table.Figure{Name: "exceeded_fraction", Estimate: table.Share}, table.Figure{Name: "gaps_above", Estimate: table.Total})
	var all float64
	for _, count := range gaps {
		all += count
	}
	for i, above := 0, all; i < len(durations) && all > 0; i++ {
		above -= gaps[i]
		row := tally.Row(float64(durations[i]) / 1e9)
		row.Add(0, above, all)
		row.Add(1, above, 1)
	}
}
