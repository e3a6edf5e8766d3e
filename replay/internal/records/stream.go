package records

import (
	"math"
	"time"

	"beaconry/replay/internal/kernel"
)

// A Span is a counted time, outside regular runs, in which a pair in scope held one record.
type Span struct {
	From, To  time.Duration
	Generated time.Duration // events.Never if it held none
	Class     int32
	Moved     float32 // m, that the source has come from the record by the span's end
	Arrived   bool    // a newer record ends it
	delay     delay
}

// Gap returns the time between the record's arrival and the next one's. Whole is 1 if the span ends
// with that and the pair has been in scope throughout, and otherwise 0.
func (s *Span) Gap() (gap time.Duration, whole int) {
	return s.To - s.Generated - time.Duration(s.delay-1)*time.Millisecond, kernel.One(s.Arrived) & kernel.One(s.delay != 0)
}

// A delay is 1 plus the milliseconds that a record took to arrive, or 0 if the pair has been
// out of scope since. It is so short because there is one for each link.
type delay uint16

func delayOf(age time.Duration, bin int16) delay {
	if bin == kernel.OutOfScope {
		return 0
	}
	return delay(min(1+uint64(age)/uint64(time.Millisecond), math.MaxUint16))
}

// A Reception is a counted beacon, outside regular runs, that a pair in scope received.
type Reception struct {
	At, Previous time.Duration // events.Never if it is the first since the pair came into scope
	Class        int32
}

// A Stream passes values on to its readers in batches, in order, and all before they Report.
type Stream[T any] struct {
	Readers []func([]T)
	batch   []T
}

// batchSize is about how many values wait for their readers.
const batchSize = 100

func (s *Stream[T]) flush(least int) {
	if len(s.batch) >= least {
		for _, read := range s.Readers {
			read(s.batch)
		}
		s.batch = s.batch[:0]
	}
}
