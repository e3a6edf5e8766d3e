package replay

import (
	"fmt"
	"slices"
	"time"

	"beaconry/replay/internal/events"
	"beaconry/replay/internal/records"
	"beaconry/replay/internal/space"
	"beaconry/table"
)

// A World is the ground truth of one replication. Channels and metrics see it;
// agents do not.
type World struct {
	spaceHandle
	setup     Setup
	seed      Seed
	scene     Scene
	traffic   Traffic
	countFrom time.Duration
	atEnd     []func()
	result    Result
	err       error

	clock   events.Clock
	space   space.Space
	meters  meters
	records *records.Tracker // nil unless a metric has asked for it
	vehicles
	frames
	sampling
}

type spaceHandle = space.Handle

// Now returns the time, on the trace's clock.
func (w *World) Now() time.Duration { return w.clock.Now }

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
func (w *World) Counting() bool { return w.countFrom <= w.clock.Now && w.clock.Now < w.scene.End }

// Counts reports whether a frame was sent in the Window, where Measure.X allows, and by a sender that is Counted.
func (w *World) Counts(f *Frame) bool {
	return f.Sent >= w.countFrom && w.setup.Measure.Covers(f.X) && w.Counted(f.From)
}

// At schedules h.Fire(arg). A time in the past means now.
func (w *World) At(t time.Duration, h Handler, arg int) { w.clock.At(t, h, arg) }

// HandlerFunc makes a function a Handler.
type HandlerFunc func(arg int)

// Fire calls f.
func (f HandlerFunc) Fire(arg int) { f(arg) }

// Every calls f at a time, and then once a period. While the road is empty, the calls pause.
func (w *World) Every(first, period time.Duration, f func()) {
	if period <= 0 {
		w.Fail(fmt.Errorf("cannot repeat a call every %v; give Every a period above 0", period))
		return
	}
	var again HandlerFunc
	again = func(int) {
		f()
		next := w.clock.Now + period
		if w.space.Count == 0 {
			next = max(next, w.nextMove())
		}
		w.At(next, again, 0)
	}
	w.At(first, again, 0)
}

// AtEnd schedules f for the end of the replication.
func (w *World) AtEnd(f func()) { w.atEnd = append(w.atEnd, f) }

// Tally adds a tally to the result, if Measure.Tables allows.
func (w *World) Tally(name string, keys []table.Column, figures ...table.Figure) *table.Tally {
	t := &table.Tally{Name: name, Keys: keys, Figures: figures}
	if w.setup.Measure.Wants(name) {
		w.result.Tallies = append(w.result.Tallies, t)
	}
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

// Scope returns the distance in metres below which the tallies count a pair.
func (w *World) Scope() float64 { return w.setup.Measure.Scope(w.scene) }
