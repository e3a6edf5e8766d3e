package table

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"beaconry/internal/atomicfile"
)

// madeUpSample is row i of a synthetic trace of 300 vehicles at 10 Hz.
func madeUpSample(i int) Sample {
	v, step := i%300, i/300
	s := Sample{Time: time.Duration(step) * 100 * time.Millisecond, Vehicle: "v" + strconv.Itoa(v), Track: v,
		X: float64(v*1700+step*271) / 100, Y: 3.2, Speed: float64(i%2711) / 100, Heading: 90, Length: math.NaN(), Road: "east", Lane: v % 2}
	if v%7 == 3 {
		s.Speed, s.Road, s.Lane = math.NaN(), "", -1
	}
	return s
}

func writeMadeUpTrace(t testing.TB, rows int) string {
	path := filepath.Join(t.TempDir(), "trace.parquet")
	err := atomicfile.Write(path, func(out io.Writer) error {
		w := NewTraceWriter(out)
		defer w.Discard()
		for i := range rows {
			if err := w.Write(new(madeUpSample(i))); err != nil {
				return err
			}
		}
		return w.Close(Meta{Synthetic: true}, TraceDetail{Reference: "front"})
	})
	if err != nil {
		t.Fatal(err)
	}
	return path
}

func TestTraceRoundTripAcrossRowGroups(t *testing.T) {
	const rows = 150_000
	r, err := OpenTrace(writeMadeUpTrace(t, rows))
	if err != nil {
		t.Fatal(err)
	}
	if want := (TraceDetail{End: 49900 * time.Millisecond, MaxStep: 100 * time.Millisecond, Reference: "front", Rows: rows}); r.Detail != want {
		t.Errorf("detail %+v, want %+v", r.Detail, want)
	}
	var s Sample
	for i := range rows {
		if err := r.Next(&s); err != nil || i%37 == 0 && fmt.Sprint(s) != fmt.Sprint(madeUpSample(i)) {
			t.Fatalf("row %d is %v, %v; want %v", i, s, err, madeUpSample(i))
		}
	}
	if err := errors.Join(r.Next(&s), r.Close()); !errors.Is(err, io.EOF) {
		t.Errorf("after the last row: %v", err)
	}
}

func TestOpenTraceRefusesOtherTables(t *testing.T) {
	path := filepath.Join(t.TempDir(), "t.parquet")
	if err := New("t", traceColumns[:]...).Write(path); err != nil {
		t.Fatal(err)
	}
	if _, err := OpenTrace(path); err == nil || !strings.Contains(err.Error(), "ingest trace") {
		t.Errorf("got %v", err)
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, os.ErrPermission }

func TestTraceWriterReportsAFailedWrite(t *testing.T) {
	w := NewTraceWriter(fullDisk{})
	defer w.Discard()
	var err error
	for i := 0; err == nil && i < 2*traceGroupRows; i++ {
		err = w.Write(new(madeUpSample(i)))
	}
	if !errors.Is(err, os.ErrPermission) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkOpenTrace(b *testing.B) {
	path := writeMadeUpTrace(b, 90_000)
	b.ReportAllocs()
	for b.Loop() {
		r, err := OpenTrace(path)
		if err != nil {
			b.Fatal(err)
		}
		for s := new(Sample); r.Next(s) == nil; {
		}
		_ = r.Close()
	}
}
