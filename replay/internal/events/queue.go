package events

import "time"

// An Event is a call that is due at a time.
type Event struct {
	At      time.Duration
	order   uint64 // of scheduling; breaks ties
	Handler Handler
	Arg     int
}

func (e *Event) before(f *Event) bool {
	return e.At < f.At || e.At == f.At && e.order < f.order
}

// A Queue gives events back in order of time, and then of pushing. It is a
// four-way heap, since container/heap would box every event.
type Queue struct {
	events []Event
	pushed uint64
}

// Push adds an event.
func (q *Queue) Push(at time.Duration, h Handler, arg int) {
	q.pushed++
	e := Event{at, q.pushed, h, arg}
	q.events = append(q.events, e)
	i := len(q.events) - 1
	for i > 0 && e.before(&q.events[(i-1)/4]) {
		q.events[i] = q.events[(i-1)/4]
		i = (i - 1) / 4
	}
	q.events[i] = e
}

// Next returns the time of the first event, or Forever.
func (q *Queue) Next() time.Duration {
	if len(q.events) == 0 {
		return Forever
	}
	return q.events[0].At
}

// Pop removes the first event.
func (q *Queue) Pop() Event {
	n := len(q.events) - 1
	first, e := q.events[0], q.events[n]
	events := q.events[:n]
	q.events = events
	i := 0
	for child := 1; child < n; child = 4*i + 1 {
		least := child
		for c := child + 1; c < min(child+4, n); c++ {
			if events[c].before(&events[least]) {
				least = c
			}
		}
		if !events[least].before(&e) {
			break
		}
		events[i], i = events[least], least
	}
	if n > 0 {
		events[i] = e
	}
	return first
}
