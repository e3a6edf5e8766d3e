package records

import "time"

// A Span is a counted time, outside regular runs, in which a pair in scope held one record.
type Span struct {
	From, To  time.Duration
	Generated time.Duration // events.Never if it held none
	Class     int32
	Moved     float32 // m, that the source has come from the record by the span's end
	Arrived   bool    // a newer record ends it
}

// A Reception is a counted beacon, outside regular runs, that a pair in scope received.
type Reception struct {
	At, Previous time.Duration // events.Never if it is the first since the pair came into scope
	Bin          int16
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
