package table

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"
)

// A TraceReader streams the samples of a stored trace.
type TraceReader struct {
	Meta   Meta
	Detail TraceDetail

	path    string
	scanner *Scanner
	last    time.Duration
	tracks  int
}

// OpenTrace opens a trace that a TraceWriter wrote. Any other Parquet file has to be ingested first.
func OpenTrace(path string) (*TraceReader, error) {
	s, err := Scan(path)
	if err != nil {
		return nil, err
	}
	r := &TraceReader{Meta: s.Meta, path: path, scanner: s}
	n := len(traceColumns)
	if s.Meta.Kind != KindTrace || len(s.Columns) < n || !slices.Equal(s.Columns[:n], traceColumns[:]) ||
		json.Unmarshal(s.Meta.Detail, &r.Detail) != nil || r.Detail.Rows != s.Len() {
		return nil, errors.Join(r.notIngested(), s.Close())
	}
	for column := range n {
		if err := s.Choose(column); err != nil {
			return nil, errors.Join(err, s.Close())
		}
	}
	r.last = math.MinInt64
	return r, nil
}

func (r *TraceReader) notIngested() error {
	return fmt.Errorf("%s: not a trace as Beaconry stores it; pass it through 'beaconry ingest trace' first", r.path)
}

// Next reads the next sample, or returns io.EOF. It does not allocate for each row.
func (r *TraceReader) Next(out *Sample) error {
	s := r.scanner
	if err := s.Next(); err != nil {
		return err
	}
	out.Time = time.Duration(math.Floor(s.Float(traceTime)*1e9 + 0.5))
	out.Vehicle, out.Road = s.text(traceVehicle), s.text(traceRoad)
	out.X, out.Y = s.Float(traceX), s.Float(traceY)
	out.Speed, out.Heading, out.Length = s.Float(traceSpeed), s.Float(traceHeading), s.Float(traceLength)
	out.Track, out.Lane = int(s.Int(traceTrack)), int(s.Int(traceLane))
	if math.IsNaN(s.Float(traceLane)) {
		out.Lane = -1
	}
	if out.Time < r.last || out.Track < 0 || out.Track > r.tracks || math.IsNaN(out.X-out.X+out.Y-out.Y) {
		return r.notIngested()
	}
	r.last, r.tracks = out.Time, max(r.tracks, out.Track+1)
	return nil
}

// Close closes the file.
func (r *TraceReader) Close() error { return r.scanner.Close() }
