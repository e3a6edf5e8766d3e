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

// A queue holds the events to come. Those that are one period off when they are
// scheduled, as most are, come in order and only stand in line.
type queue struct {
	heap
	line []event // from head on
	head int
}

func (q *queue) pushInOrder(at time.Duration, h Handler, arg int) {
	if q.head > len(q.line)/2 {
		q.line, q.head = q.line[:copy(q.line, q.line[q.head:])], 0
	}
	q.pushed++
	q.line = append(q.line, event{at, q.pushed, h, arg})
}

func (q *queue) next() time.Duration {
	if q.head == len(q.line) {
		return q.heap.next()
	}
	return min(q.line[q.head].at, q.heap.next())
}

func (q *queue) pop() event {
	if q.head == len(q.line) || len(q.events) > 0 && q.events[0].before(&q.line[q.head]) {
		return q.heap.pop()
	}
	q.head++
	return q.line[q.head-1]
}

// heap is a four-way heap. container/heap would box every event.
type heap struct {
	events []event
	pushed uint64
}

func (q *heap) push(at time.Duration, h Handler, arg int) {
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
func (q *heap) next() time.Duration {
	if len(q.events) == 0 {
		return forever
	}
	return q.events[0].at
}

func (q *heap) pop() event {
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
