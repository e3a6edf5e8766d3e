package replay

import "time"

// A Handler is called at the time for which World.At scheduled it.
type Handler interface{ Fire(arg int) }

// HandlerFunc makes a function a Handler.
type HandlerFunc func(arg int)

// Fire calls f.
func (f HandlerFunc) Fire(arg int) { f(arg) }

type event struct {
	at      time.Duration
	order   uint64 // of scheduling; breaks ties
	handler Handler
	arg     int
}

func (e *event) before(f *event) bool {
	return e.at < f.at || e.at == f.at && e.order < f.order
}

// queue is a four-way heap. container/heap would box every event.
type queue struct {
	events []event
	pushed uint64
}

func (q *queue) push(at time.Duration, h Handler, arg int) {
	q.pushed++
	e := event{at, q.pushed, h, arg}
	q.events = append(q.events, e)
	i := len(q.events) - 1
	for i > 0 && e.before(&q.events[(i-1)/4]) {
		q.events[i] = q.events[(i-1)/4]
		i = (i - 1) / 4
	}
	q.events[i] = e
}

// next returns the time of the first event.
func (q *queue) next() time.Duration {
	if len(q.events) == 0 {
		return forever
	}
	return q.events[0].at
}

func (q *queue) pop() event {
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
