package table

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"time"
	"unsafe"

	"github.com/parquet-go/parquet-go"
)

const (
	traceBatchRows = 2048
	traceGroupRows = 64 * traceBatchRows
)

// A TraceWriter streams samples into Parquet, encoding them on a second core.
// It must be ended by Close or Discard.
type TraceWriter struct {
	parquet *parquet.Writer
	batch   []Sample
	full    chan []Sample
	free    chan []Sample // closed once the encoder has stopped, after err is set
	err     error

	start, end, maxStep time.Duration
	rows                int64
	lastOfTrack         []time.Duration
}

// NewTraceWriter starts a trace.
func NewTraceWriter(out io.Writer) *TraceWriter {
	schema, _ := schemaOf(traceColumns[:]) // the names are distinct
	const batches = 4
	w := &TraceWriter{
		parquet: parquet.NewWriter(out, schema, parquet.Compression(&parquet.Snappy)),
		batch:   make([]Sample, 0, traceBatchRows),
		full:    make(chan []Sample, batches),
		free:    make(chan []Sample, batches),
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
	w.parquet.SetKeyValueMetadata(metaKey, text)
	return errors.Join(err, w.parquet.Close())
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
	values := make([]parquet.Value, traceBatchRows)
	rows := 0
	for batch := range full {
		for i, column := range w.parquet.ColumnWriters() {
			fillTraceColumn(values, batch, i)
			if _, w.err = column.WriteRowValues(values[:len(batch)]); w.err != nil {
				return
			}
		}
		if rows += len(batch); rows%traceGroupRows == 0 {
			if w.err = w.parquet.Flush(); w.err != nil {
				return
			}
		}
		w.free <- batch[:0]
	}
}

func fillTraceColumn(values []parquet.Value, batch []Sample, column int) {
	for i := range batch {
		s, v, known := &batch[i], &values[i], true
		switch column {
		case traceTime:
			*v = parquet.DoubleValue(float64(s.Time) / 1e9)
		case traceVehicle:
			*v = parquet.ByteArrayValue(unsafe.Slice(unsafe.StringData(s.Vehicle), len(s.Vehicle)))
		case traceX:
			*v = parquet.DoubleValue(s.X)
		case traceY:
			*v = parquet.DoubleValue(s.Y)
		case traceSpeed:
			*v, known = parquet.DoubleValue(s.Speed), s.Speed == s.Speed
		case traceHeading:
			*v, known = parquet.DoubleValue(s.Heading), s.Heading == s.Heading
		case traceRoad:
			*v, known = parquet.ByteArrayValue(unsafe.Slice(unsafe.StringData(s.Road), len(s.Road))), s.Road != ""
		case traceLane:
			*v, known = parquet.Int64Value(int64(s.Lane)), s.Lane >= 0
		case traceLength:
			*v, known = parquet.DoubleValue(s.Length), s.Length == s.Length
		case traceTrack:
			*v = parquet.Int64Value(int64(s.Track))
		}
		if known {
			*v = v.Level(0, 1, column)
		}
	}
}
