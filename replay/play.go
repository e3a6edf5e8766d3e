package replay

import (
	"context"
	"slices"
	"time"

	"beaconry/internal/fault"
	"beaconry/replay/internal/events"
	"beaconry/replay/internal/kernel"
	"beaconry/replay/internal/space"
	"beaconry/table"
)

// drainTime bounds how long frames under way at the end may still arrive.
const drainTime = time.Second

func newWorld(s Setup, seed Seed, mobility Mobility) (w *World, err error) {
	w = &World{setup: s, seed: seed, scene: mobility.Scene(), traffic: s.Protocol.Traffic()}
	w.countFrom = w.scene.Start + s.Warmup
	if err := w.check(); err != nil {
		return nil, err
	}
	w.clock = events.Clock{Now: w.scene.Start, Start: w.scene.Start, Period: w.traffic.Period}
	w.space, w.spaceHandle = space.New(&w.clock, w.scene.Platoon > 0, w.Fail), space.NewHandle(&w.space)
	w.space.Samples = w.allSamples
	w.vehicles = vehicles{mobility: mobility, firstSerial: map[string]int{}}
	if w.medium, err = s.Channel.Open(w); err != nil {
		return nil, err
	}
	w.sensor, _ = w.medium.(Sensor)
	if err := w.startMetrics(); err != nil {
		return nil, err
	}
	if err := w.startSampling(); err != nil {
		return nil, err
	}
	if w.newAgent, err = s.Protocol.Start(w); err != nil {
		return nil, err
	}
	if town := w.scene.Town; town != nil && town.Junctions && town.Buildings == nil {
		w.Warn("the trace has junctions and no buildings, so frames pass through the blocks as over an open field; give the trace its buildings")
	}
	if s.Tap != nil {
		s.Tap.Start(w)
	}
	return w, nil
}

func (w *World) check() error {
	switch {
	case w.scene.End <= w.scene.Start:
		return fault.Usage("the trace has a single time step; give each vehicle's position at two times at least")
	case w.countFrom >= w.scene.End:
		return fault.Usage("the trace lasts %v, so a warmup of %v leaves nothing to count; shorten the warmup or use a longer trace",
			w.scene.End-w.scene.Start, w.setup.Warmup)
	}
	bins := Measure{Bin: w.setup.Measure.Bin, Range: new(w.Scope())}
	if err := bins.Check(); err != nil && w.traffic.Beacons {
		return fault.Usage("measure: %w", err)
	}
	return nil
}

// play runs the clock. At one instant the vehicles move first, and then the
// events fire in the order in which they were scheduled.
func (w *World) play(ctx context.Context) error {
	w.placeUnits()
	w.readLeg()
	for steps := 0; w.err == nil; steps++ {
		if steps%1024 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		move, fire := w.nextMove(), w.clock.Next()
		if min(move, fire) >= w.scene.End {
			w.finish()
			break
		}
		if w.clock.Advance(min(move, fire)); move <= fire {
			w.move()
		} else {
			waiting := len(w.clock.Periodic())
			e := w.clock.Pop()
			if next := w.clock.Periodic(); len(next) < waiting && len(next) > prefetchAbove {
				w.prefetch(next)
			}
			e.Handler.Fire(e.Arg)
		}
	}
	return w.err
}

// prefetchAbove is about how many vehicles' links fit in the cache of one core.
const prefetchAbove = 100

// prefetch fetches into the cache what the next beacons will need. They come from
// unrelated places, so in a city each would otherwise wait for memory many times.
// Each step follows the pointers that the one before has fetched.
func (w *World) prefetch(next []events.Event) {
	if h, ok := next[3].Handler.(*hostTimer); ok {
		kernel.PrefetchOne(h)
	}
	if h, ok := next[1].Handler.(*hostTimer); ok {
		if kernel.PrefetchOne(w.space.Vehicles[h.node]); w.records != nil {
			w.records.Prefetch(h.node)
		}
	}
	if h, ok := next[0].Handler.(*hostTimer); ok {
		kernel.Prefetch(w.space.Vehicles[h.node].Groups)
	}
}

func (w *World) finish() {
	w.clock.Advance(w.scene.End)
	for _, m := range w.meters.all {
		if m.End != nil {
			m.End()
		}
	}
	if medium, ok := w.medium.(Handler); ok {
		for w.clock.Next() < w.scene.End+drainTime {
			if e := w.clock.Pop(); e.Handler == medium {
				w.clock.Advance(e.At)
				medium.Fire(e.Arg)
			}
		}
		w.clock.Advance(w.scene.End)
	}
	for _, m := range w.meters.all {
		if m.Report != nil {
			m.Report()
		}
	}
	for _, f := range w.atEnd {
		f()
	}
	w.checkSample()
	for _, name := range w.setup.Measure.Tables {
		if !slices.ContainsFunc(w.result.Tallies, func(t *table.Tally) bool { return t.Name == name }) && w.seed.Replication == 0 {
			w.Warn("measure.tables names %s, which this run does not write; check the protocol, the channel and the other keys of measure", name)
		}
	}
}
