package replay

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"beaconry/internal/fault"
	"beaconry/table"
)

const (
	forever = time.Duration(math.MaxInt64)
	never   = time.Duration(math.MinInt64)

	// drainTime bounds how long frames under way at the end may still arrive.
	drainTime = time.Second
)

// A World is the ground truth of one replication. Channels and tallies see it;
// agents do not.
type World struct {
	setup   Setup
	seed    Seed
	scene   Scene
	traffic Traffic

	now       time.Duration
	clock     float64 // now, in World.seconds
	countFrom time.Duration
	events    queue
	atEnd     []func()
	result    Result
	err       error

	road
	index
	room

	medium    Medium
	sensor    Sensor // nil if the medium is none
	newAgent  func(*Host) Agent
	crowd     crowd      // nil unless all agents belong to it
	crowded   bool       // an agent has been asked for it
	awareness *awareness // nil unless the protocol beacons
	load      *load      // nil without a sensor
	receivers []Node     // a stack, for DeliverPicked
	frames    []*Frame   // one for each level of nested sends
	depth     int
}

func newWorld(s Setup, seed Seed, mobility Mobility) (*World, error) {
	w := &World{setup: s, seed: seed, scene: mobility.Scene(), traffic: s.Protocol.Traffic()}
	w.road = road{mobility: mobility, firstSerial: map[string]int{}, roads: map[string]int32{}}
	w.now, w.countFrom = w.scene.Start, w.scene.Start+s.Warmup
	if w.scene.End <= w.scene.Start {
		return nil, fault.Usage("the trace has a single time step; give each vehicle's position at two times at least")
	}
	if w.countFrom >= w.scene.End {
		return nil, fault.Usage("the trace lasts %v, so a warmup of %v leaves nothing to count; shorten the warmup or use a longer trace",
			w.scene.End-w.scene.Start, s.Warmup)
	}
	var err error
	if w.traffic.Beacons {
		if w.awareness, err = newAwareness(w); err != nil {
			return nil, fault.Usage("measure: %w", err)
		}
	}
	if w.medium, err = s.Channel.Open(w); err != nil {
		return nil, err
	}
	if w.sensor, _ = w.medium.(Sensor); w.sensor != nil {
		w.load = newLoad(w)
	}
	if w.newAgent, err = s.Protocol.Start(w); err != nil {
		return nil, err
	}
	if s.Tap != nil {
		s.Tap.Start(w)
	}
	return w, nil
}

// play runs the clock. At one instant the vehicles move first, and then the
// events fire in the order in which they were scheduled.
func (w *World) play(ctx context.Context) error {
	w.readLeg()
	for steps := 0; w.err == nil; steps++ {
		if steps%1024 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		move, fire := w.nextMove(), w.events.next()
		if min(move, fire) >= w.scene.End {
			w.finish()
			break
		}
		w.advance(min(move, fire))
		if move <= fire {
			w.move()
		} else {
			head := w.events.head
			e := w.events.pop()
			if w.events.head != head {
				w.lookAhead()
			}
			e.handler.Fire(e.arg)
		}
	}
	return w.err
}

func (w *World) advance(to time.Duration) { w.now, w.clock = to, w.seconds(to) }

func (w *World) finish() {
	w.advance(w.scene.End)
	if w.awareness != nil {
		w.awareness.close()
	}
	if w.load != nil {
		w.load.Fire(0)
	}
	if medium, ok := w.medium.(Handler); ok {
		for w.events.next() < w.scene.End+drainTime {
			if e := w.events.pop(); e.handler == medium {
				w.advance(e.at)
				medium.Fire(e.arg)
			}
		}
		w.advance(w.scene.End)
	}
	for _, f := range w.atEnd {
		f()
	}
}

// Now returns the time, on the trace's clock.
func (w *World) Now() time.Duration { return w.now }

// Seed returns the replication's seed.
func (w *World) Seed() Seed { return w.seed }

// Scene returns what is known of the scenario as a whole.
func (w *World) Scene() Scene { return w.scene }

// Trace returns the scenario, which may be opened again to study it in advance.
func (w *World) Trace() Trace { return w.setup.Trace }

// Traffic returns what the protocol sends.
func (w *World) Traffic() Traffic { return w.traffic }

// Measure returns what the tallies are to count.
func (w *World) Measure() Measure { return w.setup.Measure }

// Window returns the counted time: from the end of the warmup to that of the trace.
func (w *World) Window() (from, to time.Duration) { return w.countFrom, w.scene.End }

// Counting reports whether the present lies in the Window.
func (w *World) Counting() bool { return w.countFrom <= w.now && w.now < w.scene.End }

// Counts reports whether a frame was sent in the Window, and where Measure.X allows.
func (w *World) Counts(f *Frame) bool { return f.Sent >= w.countFrom && w.setup.Measure.covers(f.X) }

// At schedules h.Fire(arg). A time in the past means now.
func (w *World) At(t time.Duration, h Handler, arg int) {
	if t > w.now && t-w.now == w.traffic.Period {
		w.events.pushInOrder(t, h, arg)
	} else {
		w.events.push(max(t, w.now), h, arg)
	}
}

// nextRound returns when to look at all vehicles again, which on an empty road can wait.
func (w *World) nextRound(period time.Duration) time.Duration {
	if w.present == 0 {
		return max(w.now+period, w.nextMove())
	}
	return w.now + period
}

// AtEnd schedules f for the end of the replication.
func (w *World) AtEnd(f func()) { w.atEnd = append(w.atEnd, f) }

// Tally adds a tally to the result.
func (w *World) Tally(name string, keys []table.Column, figures ...table.Figure) *table.Tally {
	t := &table.Tally{Name: name, Keys: keys, Figures: figures}
	w.result.Tallies = append(w.result.Tallies, t)
	return t
}

// Warn adds a warning to the result, once. Word it alike in every replication.
func (w *World) Warn(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); !slices.Contains(w.result.Warnings, text) {
		w.result.Warnings = append(w.result.Warnings, text)
	}
}

// Fail ends the replication with an error.
func (w *World) Fail(err error) {
	if w.err == nil {
		w.err = err
	}
}

// seconds returns a time as seconds since the start, which a float64 holds precisely.
func (w *World) seconds(t time.Duration) float64 { return float64(t-w.scene.Start) * 1e-9 }

// Scope returns the distance in metres below which the tallies count a pair.
func (w *World) Scope() float64 { return w.setup.Measure.scope(w.scene) }
