package campaign

import (
	"context"
	"fmt"
	"math"
	"time"

	"beaconry/ingest"
	"beaconry/pipeline/internal/plan"
	"beaconry/replay"
)

const (
	// largeTrace is the size in bytes from which a trace is worth reading for an estimate.
	largeTrace = 20e6
	// longExperiment is the CPU time from which an experiment gets advice.
	longExperiment = time.Minute
	// fewestSampled is how many senders a suggested sample keeps, so that one replication says something.
	fewestSampled = 100
)

// measureTraces replaces the guesses at large recorded traces by what they hold. It gives up on one that takes long to read.
func (c *Campaign) measureTraces(ctx context.Context) {
	ctx, cancel := context.WithTimeout(ctx, 30*time.Second)
	defer cancel()
	reports := map[*work]*ingest.TraceReport{}
	for _, s := range c.sources {
		t, ok := s.Config.(*recordedTrace)
		if !ok || s.works[0].bytes < largeTrace {
			continue
		}
		if _, tried := reports[s.works[0]]; !tried {
			reports[s.works[0]], _ = ingest.InspectTrace(ctx, t.Path, t.TraceOptions) // the run will say what is wrong
		}
		if r := reports[s.works[0]]; r != nil && r.End > r.Start {
			seconds := (r.End - r.Start).Seconds()
			s.scale = scale{vehicles: float64(r.Samples) * r.Step.Seconds() / seconds, seconds: seconds, rows: float64(r.Samples),
				road: max(r.Width, r.Height), width: min(r.Width, r.Height)}
		}
	}
}

// advice says how long experiments with beacons could be shortened.
func (c *Campaign) advice() (lines []string) {
	seconds, largest := map[*plan.Experiment]float64{}, map[*plan.Experiment]*run{}
	for _, r := range c.runs {
		if e := r.Experiment; r.Protocol.Config.(replay.Protocol).Traffic().Beacons && !e.Measure.Sampled() {
			seconds[e] += r.work.cost().seconds * float64(r.work.tasks())
			if largest[e] == nil || r.work.cost().seconds > largest[e].work.cost().seconds {
				largest[e] = r
			}
		}
	}
	for _, e := range c.plan.Experiments {
		r := largest[e]
		if seconds[e] < longExperiment.Seconds() {
			continue
		}
		radios, _ := r.radios()
		share := max(0.05, math.Ceil(20*fewestSampled/radios)/20)
		if share > 0.5 {
			continue
		}
		gain := "which saves less than half, since all senders still have to be played"
		if r.Independent() {
			gain = fmt.Sprintf("which takes about %.0f%% of the time", 100*r.cost(share).seconds/r.cost(1).seconds)
		}
		line := fmt.Sprintf("Experiment %s may take %s of CPU time. With measure: {sample: %.0f%%} it counts only that share of the senders, %s.",
			e.Name, formatSeconds(seconds[e]), 100*share, gain)
		if r.Independent() && e.Shards == 1 && len(e.Runs)*r.replications < c.Jobs {
			line += fmt.Sprintf(" With shards: %d it stays exact, and uses all cores.", c.Jobs)
		}
		lines = append(lines, line)
	}
	return lines
}
