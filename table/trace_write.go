package table

import (
	"encoding/json"
	"fmt"
	"io"
	"time"

	"beaconry/internal/build"
	"beaconry/table/internal/pages"
)

const (
	traceBatchRows = 4096
	traceGroupRows = 32 * traceBatchRows
)

// A TraceWriter streams samples into Parquet, encoding them on a second core.
// It must be ended by Close or Discard.
type TraceWriter struct {
	file  *pages.File
	batch []Sample
	full  chan []Sample
	free  chan []Sample // closed once the encoder has stopped, after err is set
	err   error

	start, end, maxStep time.Duration
	rows                int64
	lastOfTrack         []time.Duration
}

// NewTraceWriter starts a trace.
func NewTraceWriter(out io.Writer) *TraceWriter {
	const batches = 4
	w := &TraceWriter{
		file:  pages.NewFile(out, "beaconry version "+build.Version),
		batch: make([]Sample, 0, traceBatchRows),
		full:  make(chan []Sample, batches),
		free:  make(chan []Sample, batches),
	}
	for range batches - 1 {
		w.free <- make([]Sample, 0, traceBatchRows)
	}
	go w.encode(w.full)
	return w
}

// Write appends a sample. Samples come in order of time, and a new track has the next number.
func (w *TraceWriter) Write(s *Sample) error {
	if w.rows == 0 {
		w.start, w.end = s.Time, s.Time
	}
	if s.Track == len(w.lastOfTrack) {
		w.lastOfTrack = append(w.lastOfTrack, s.Time)
	}
	if s.Time < w.end || s.Track < 0 || s.Track >= len(w.lastOfTrack) {
		return fmt.Errorf("vehicle %s at %v, track %d, is out of order", s.Vehicle, s.Time, s.Track)
	}
	w.maxStep = max(w.maxStep, s.Time-w.lastOfTrack[s.Track])
	w.lastOfTrack[s.Track], w.end = s.Time, s.Time
	w.rows++
	if w.batch = append(w.batch, *s); len(w.batch) < traceBatchRows {
		return nil
	}
	w.full <- w.batch
	var running bool
	if w.batch, running = <-w.free; !running {
		return w.err
	}
	return nil
}

// Close writes the footer. It sets the detail's Start, End, MaxStep and Rows from the samples.
func (w *TraceWriter) Close(meta Meta, detail TraceDetail) error {
	w.full <- w.batch
	if w.Discard(); w.err != nil {
		return w.err
	}
	detail.Start, detail.End, detail.MaxStep, detail.Rows = w.start, w.end, w.maxStep, w.rows
	var err error
	if meta.Detail, err = json.Marshal(detail); err != nil {
		return err
	}
	text, err := meta.encode(KindTrace)
	if err != nil {
		return err
	}
	return w.file.Close(metaKey, text)
}

// Discard stops the writer without a footer. It does nothing after Close.
func (w *TraceWriter) Discard() {
	if w.full != nil {
		close(w.full)
		w.full = nil
	}
	for range w.free {
	}
}

func (w *TraceWriter) encode(full <-chan []Sample) {
	defer close(w.free)
	f, name := w.file, func(column int) string { return traceColumns[column].Name }
	at, vehicle := f.Floats(name(traceTime)), f.Strings(name(traceVehicle))
	x, y := f.Floats(name(traceX)), f.Floats(name(traceY))
	speed, heading := f.Floats(name(traceSpeed)), f.Floats(name(traceHeading))
	road, lane := f.Strings(name(traceRoad)), f.Ints(name(traceLane))
	length, track := f.Floats(name(traceLength)), f.Ints(name(traceTrack))
	rows := 0
	for batch := range full {
		for i := range batch {
			s := &batch[i]
			at.Add(float64(s.Time) / 1e9)
			vehicle.Add(s.Vehicle, s.Track)
			x.Add(s.X)
			y.Add(s.Y)
			speed.Add(s.Speed)
			heading.Add(s.Heading)
			road.Add(s.Road, s.Track)
			lane.Add(int64(s.Lane), s.Lane)
			length.Add(s.Length)
			track.Add(int64(s.Track), s.Track)
		}
		f.EndPage()
		if rows += len(batch); rows%traceGroupRows == 0 {
			if w.err = f.EndRowGroup(); w.err != nil {
				return
			}
		}
		w.free <- batch[:0]
	}
}
