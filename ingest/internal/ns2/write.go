package ns2

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"time"

	"beaconry/table"
)

// A Writer turns samples into a script under which ns-3 has each node at each
// sample's place at that sample's time. A node leaves for a place at the time of
// the row before, where traceExporter has it leave only when it should arrive.
//
// Each track is a node of its own, since ns-3 cannot make one jump.
type Writer struct {
	out    io.Writer
	tracks []written
	line   []byte
}

type written struct {
	vehicle     string
	first, last time.Duration
	x, y        float64
}

// NewWriter starts a script.
func NewWriter(out io.Writer) *Writer { return &Writer{out: out} }

// Write adds a sample. Samples come in order of time, which must not be negative.
func (w *Writer) Write(s *table.Sample) error {
	if s.Track == len(w.tracks) {
		w.tracks = append(w.tracks, written{s.Vehicle, s.Time, s.Time, s.X, s.Y})
		_, err := fmt.Fprintf(w.out, "$node_(%d) set X_ %s\n$node_(%[1]d) set Y_ %[3]s\n$node_(%[1]d) set Z_ 0\n", s.Track, number(nil, s.X), number(nil, s.Y))
		return err
	}
	t := &w.tracks[s.Track]
	departure, speed := t.last, math.Hypot(s.X-t.x, s.Y-t.y)/(s.Time-t.last).Seconds()
	if t.last, t.x, t.y = s.Time, s.X, s.Y; speed == 0 {
		return nil
	}
	b := number(append(w.line[:0], "$ns_ at "...), float64(departure)/1e9)
	b = append(strconv.AppendInt(append(b, ` "$node_(`...), int64(s.Track), 10), ") setdest"...)
	for _, v := range []float64{s.X, s.Y, speed} {
		b = number(append(b, ' '), v)
	}
	w.line = append(b, '"', '\n')
	_, err := w.out.Write(w.line)
	return err
}

func number(b []byte, v float64) []byte { return strconv.AppendFloat(b, v, 'f', -1, 64) }

// WriteActivity writes when each node is on the road and which vehicle it is, as traceExporter does.
func (w *Writer) WriteActivity(out io.Writer) error {
	type change struct {
		at   time.Duration
		node int
		verb string
	}
	var changes []change
	for node, t := range w.tracks {
		changes = append(changes, change{t.first, node, "start"}, change{t.last, node, "stop"})
	}
	slices.SortStableFunc(changes, func(a, b change) int { return cmp.Compare(a.at, b.at) })
	for _, c := range changes {
		_, err := fmt.Fprintf(out, "$ns_ at %s \"$g(%d) %s\"; %s%s\n", number(nil, float64(c.at)/1e9), c.node, c.verb, idMark, quoteID(w.tracks[c.node].vehicle))
		if err != nil {
			return err
		}
	}
	return nil
}
