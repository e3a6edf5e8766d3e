// Package events is the clock of a replication, with the events to come.
package events

import (
	"math"
	"time"
)

// Forever is later than any event, and Never earlier.
const (
	Forever = time.Duration(math.MaxInt64)
	Never   = time.Duration(math.MinInt64)
)

// A Handler is called at the time for which it was scheduled.
type Handler interface{ Fire(arg int) }

// A Clock has the time and the events to come. Most events are one Period off when they
// are scheduled. These come in order, so they wait in a plain list and not in the queue.
type Clock struct {
	Now           time.Duration
	Seconds       float64 // Now, as SecondsAt gives it
	Start, Period time.Duration

	queue    Queue
	periodic []Event // from head on
	head     int
}

// Advance sets the time.
func (c *Clock) Advance(to time.Duration) { c.Now, c.Seconds = to, c.SecondsAt(to) }

// SecondsAt returns a time as seconds since the start, which a float64 holds precisely.
func (c *Clock) SecondsAt(t time.Duration) float64 { return float64(t-c.Start) * 1e-9 }

// At schedules h.Fire(arg). A time in the past means now.
func (c *Clock) At(t time.Duration, h Handler, arg int) {
	if t <= c.Now || t-c.Now != c.Period {
		c.queue.Push(max(t, c.Now), h, arg)
		return
	}
	if c.head > len(c.periodic)/2 {
		c.periodic, c.head = c.periodic[:copy(c.periodic, c.periodic[c.head:])], 0
	}
	c.queue.pushed++
	c.periodic = append(c.periodic, Event{t, c.queue.pushed, h, arg})
}

// Next returns the time of the first event, or Forever.
func (c *Clock) Next() time.Duration {
	if c.head == len(c.periodic) {
		return c.queue.Next()
	}
	return min(c.periodic[c.head].At, c.queue.Next())
}

// Periodic returns the periodic events to come, in order.
func (c *Clock) Periodic() []Event { return c.periodic[c.head:] }

// Pop removes the first event. Of those at one instant, that is the first that was scheduled.
func (c *Clock) Pop() Event {
	if q := &c.queue; c.head == len(c.periodic) || len(q.events) > 0 && q.events[0].before(&c.periodic[c.head]) {
		return q.Pop()
	}
	c.head++
	return c.periodic[c.head-1]
}
