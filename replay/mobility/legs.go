package mobility

import (
	"errors"
	"fmt"
	"io"
	"time"

	"beaconry/replay"
	"beaconry/table"
)

// Samples is a trace that is held in memory, in order of time and with its
// tracks numbered. Between two samples of a track a vehicle moves straight.
type Samples struct {
	Rows    []table.Sample
	Network *table.Network // optional
	Town    *table.Town    // optional
}

// Open starts at the first sample.
func (s Samples) Open(replay.Seed) (replay.Mobility, error) {
	if len(s.Rows) == 0 {
		return nil, errors.New("the trace has no samples")
	}
	detail := table.TraceDetail{Start: s.Rows[0].Time, End: s.Rows[len(s.Rows)-1].Time, Network: s.Network, Town: s.Town}
	detail.MaxStep = detail.End - detail.Start
	return orient(func() (*legs, error) { return newLegs(&sampleSlice{s.Rows}, detail, "the trace"), nil })
}

type sampleSlice struct{ rows []table.Sample }

func (s *sampleSlice) Close() error { return nil }

func (s *sampleSlice) Next(sample *table.Sample) error {
	if len(s.rows) == 0 {
		return io.EOF
	}
	*sample, s.rows = s.rows[0], s.rows[1:]
	return nil
}

// A sampleSource gives samples in order of time, and then io.EOF.
type sampleSource interface {
	Next(*table.Sample) error
	Close() error
}

// legs joins each sample to the next of its track. It reads two steps ahead of
// the replay: one to find a leg's end, and one to see whether the track goes on.
type legs struct {
	sampleSource
	detail table.TraceDetail
	name   string

	// A ring of the samples numbered from head up to tail.
	ring       []pending
	head, tail int
	newest     []int // by track: 1 + the number of its newest sample
	readTo     time.Duration
	exhausted  bool
}

type pending struct {
	table.Sample
	next int // the number of the track's next sample; 0 if none is known
}

// newLegs needs the Start, End and MaxStep of the detail.
func newLegs(source sampleSource, detail table.TraceDetail, name string) *legs {
	return &legs{sampleSource: source, detail: detail, name: name, ring: make([]pending, 64), readTo: detail.Start}
}

func (l *legs) Scene() replay.Scene {
	return replay.Scene{Start: l.detail.Start, End: l.detail.End, Network: l.detail.Network, Town: l.detail.Town}
}

func (l *legs) at(number int) *pending { return &l.ring[number&(len(l.ring)-1)] }

func (l *legs) Next(leg *replay.Leg) error {
	for ; ; l.head++ {
		if l.head == l.tail {
			if err := l.read(); err != nil {
				return err
			}
			if l.exhausted {
				return io.EOF
			}
		}
		next, err := l.successor(l.head)
		if err != nil {
			return err
		}
		if next != 0 {
			after, err := l.successor(next)
			leg.From, leg.To, leg.Last = l.at(l.head).Sample, l.at(next).Sample, after == 0
			l.head++
			return err
		}
	}
}

// successor reads on until it is known what follows a sample in its track.
func (l *legs) successor(number int) (int, error) {
	for l.at(number).next == 0 && !l.exhausted && l.readTo-l.at(number).Time <= l.detail.MaxStep {
		if err := l.read(); err != nil {
			return 0, err
		}
	}
	return l.at(number).next, nil
}

func (l *legs) read() error {
	if l.exhausted {
		return nil
	}
	if l.tail-l.head == len(l.ring) {
		l.ring = append(l.ring, l.ring...) // each number finds its sample in one of the halves
	}
	s := l.at(l.tail)
	if err := l.sampleSource.Next(&s.Sample); err != nil {
		if l.exhausted = errors.Is(err, io.EOF); l.exhausted {
			return nil
		}
		return err
	}
	if s.Time < l.readTo || s.Track < 0 || s.Track > len(l.newest)+maxTrackSkip || s.X-s.X+s.Y-s.Y != 0 {
		return l.damaged(s)
	}
	for len(l.newest) <= s.Track {
		l.newest = append(l.newest, 0)
	}
	if before := l.newest[s.Track] - 1; before >= 0 {
		if before < l.head || s.Time == l.at(before).Time || s.Time-l.at(before).Time > l.detail.MaxStep {
			return l.damaged(s)
		}
		l.at(before).next = l.tail
	}
	s.next, l.readTo = 0, s.Time
	l.tail++
	l.newest[s.Track] = l.tail
	return nil
}

// maxTrackSkip keeps a damaged track number from claiming all memory.
const maxTrackSkip = 1 << 20

func (l *legs) damaged(s *pending) error {
	return fmt.Errorf("%s: row %d (vehicle %q at %v) is out of order or has no position; ingest the trace again",
		l.name, l.tail+1, s.Vehicle, s.Time)
}
