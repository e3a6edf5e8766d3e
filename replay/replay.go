// Package replay is the engine. It moves vehicles as a [Mobility] says, lets a
// [Protocol] run in each of them, asks a [Channel] who receives each frame,
// and tells each [metric.Metric] what happens, so that it can count.
//
// Time is an integer, events have a total order, and every random stream is
// derived from a [Seed]. So a replication gives the same tallies wherever it runs.
package replay

import (
	"context"
	"errors"
	"time"

	"beaconry/internal/fault"
	"beaconry/replay/metric"
	"beaconry/table"
)

// A Setup is one combination of trace, channel and protocol. Replications of it
// may run at the same time, so none of its parts may keep a replication's state.
type Setup struct {
	Trace    Trace
	Channel  Channel
	Protocol Protocol
	Warmup   time.Duration // run but not counted
	Measure  Measure       // start from DefaultMeasure
	Tap      Tap           // optional, and for one replication only

	Metrics []metric.Metric // nil means DefaultMetrics
	Units   []Unit
	Shard   Shard
}

// A Result is what one replication counted.
type Result struct {
	Tallies  []*table.Tally
	Warnings []string
}

// A Tap watches the frames of a replication, as a logger on every radio would.
type Tap interface {
	Start(w *World)
	Sent(f *Frame)
	Delivered(f *Frame, receivers []Node)
}

// Run plays one replication.
func Run(ctx context.Context, s Setup, seed Seed) (result Result, err error) {
	if err := s.Channel.Accepts(s.Protocol.Traffic()); err != nil {
		return result, fault.Usage("%w", err)
	}
	mobility, err := s.Trace.Open(seed)
	if err != nil {
		return result, err
	}
	defer func() { err = errors.Join(err, mobility.Close()) }()
	w, err := newWorld(s, seed, mobility)
	if err != nil {
		return result, err
	}
	if err := w.play(ctx); err != nil {
		return result, err
	}
	return w.result, nil
}
