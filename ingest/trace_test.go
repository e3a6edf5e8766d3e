package ingest

import (
	"bytes"
	"compress/gzip"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"beaconry/internal/text"
	"beaconry/table"
)

// An ingestedTrace is a trace as it reads back from Parquet.
type ingestedTrace struct {
	*TraceReport
	path    string
	meta    table.Meta
	detail  table.TraceDetail
	samples []table.Sample
}

func traceFile(t testing.TB, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "in")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func traceText(t testing.TB, path string) string {
	t.Helper()
	content, _, err := text.ReadFile(t.Context(), path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func mustTrace(t testing.TB, path string, o TraceOptions) ingestedTrace {
	t.Helper()
	out := filepath.Join(t.TempDir(), "out.parquet")
	report, err := Trace(t.Context(), path, out, o)
	if err != nil {
		t.Fatal(err)
	}
	tr := openStoredTrace(t, out)
	tr.TraceReport = report
	return tr
}

func openStoredTrace(t testing.TB, path string) ingestedTrace {
	t.Helper()
	r, err := table.OpenTrace(path)
	if err != nil {
		t.Fatal(err)
	}
	tr := ingestedTrace{path: path, meta: r.Meta, detail: r.Detail}
	var s table.Sample
	for err = r.Next(&s); err == nil; err = r.Next(&s) {
		tr.samples = append(tr.samples, s)
	}
	if closeErr := r.Close(); !errors.Is(err, io.EOF) || closeErr != nil {
		t.Fatal(err, closeErr)
	}
	return tr
}

// at returns a vehicle's row at a time.
func (tr ingestedTrace) at(t testing.TB, vehicle string, seconds float64) table.Sample {
	t.Helper()
	i := slices.IndexFunc(tr.samples, func(s table.Sample) bool { return s.Vehicle == vehicle && math.Abs(s.Time.Seconds()-seconds) < 1e-8 })
	if i < 0 {
		t.Fatalf("no row for %s at %g s", vehicle, seconds)
	}
	return tr.samples[i]
}

func (tr ingestedTrace) warns(t testing.TB, words string) {
	t.Helper()
	if !strings.Contains(strings.Join(tr.meta.Warnings, "\n"), words) {
		t.Errorf("no stored warning says %q: %q", words, tr.meta.Warnings)
	}
}

// rows prints each row as time, vehicle, track, x, y, speed and heading.
func (tr ingestedTrace) rows() string {
	var rows []string
	for _, s := range tr.samples {
		rows = append(rows, fmt.Sprintf("%g %s/%d %.6g %.6g %.4g %.4g", s.Time.Seconds(), s.Vehicle, s.Track, s.X, s.Y, s.Speed, s.Heading))
	}
	return strings.Join(rows, " | ")
}

// fcdOf writes steps of one second, each given by the attributes of its vehicles.
func fcdOf(steps ...[]string) string {
	out := "<fcd-export>\n"
	for i, vehicles := range steps {
		out += fmt.Sprintf("<timestep time=\"%d.00\">\n", i)
		for _, v := range vehicles {
			out += "<vehicle " + v + "/>\n"
		}
		out += "</timestep>\n"
	}
	return out + "</fcd-export>\n"
}

func TestTraceStoresWhatTheFileSays(t *testing.T) {
	content := fcdOf([]string{`id="a&amp;b" x="1.50" y="-2" angle="90" speed="10" lane="on_ramp_1"`},
		[]string{`id="a&amp;b" x="11.50" y="-2" angle="90" speed="10" lane=":J_9_0"`})
	tr := mustTrace(t, traceFile(t, content), TraceOptions{MaxGap: time.Minute})
	if got, want := fmt.Sprint(tr.samples), "[{0s a&b 0 1.5 -2 10 90 NaN on_ramp 1} {1s a&b 0 11.5 -2 10 90 NaN :J_9 0}]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if want := (table.Input{Name: "in", SHA256: fmt.Sprintf("%x", sha256.Sum256([]byte(content)))}); tr.meta.Inputs[0] != want {
		t.Errorf("input %v, want %v", tr.meta.Inputs, want)
	}
	if got := fmt.Sprint(tr.meta.Parameters); got != "map[format:sumo-xml max_gap:60s]" || tr.detail.MaxStep != time.Second {
		t.Errorf("parameters %s, detail %+v", got, tr.detail)
	}
}

// The file was written by the first release and must never be written again.
func TestTraceOfFormatVersion1Opens(t *testing.T) {
	const path = "testdata/trace-v1.parquet"
	for _, tr := range []ingestedTrace{openStoredTrace(t, path), mustTrace(t, path, TraceOptions{})} {
		// The values are those of teleport.xml and net.xml in testdata/crossing/written.
		if got := fmt.Sprint(tr.at(t, "east.0", 2)); got != "{2s east.0 1 5.19 -1.28 14.15 86.4 NaN west_in 1}" {
			t.Errorf("got %s", got)
		}
		if len(tr.samples) != 220 || tr.at(t, "side", 19).Track != 6 || tr.detail.Reference != "front" || len(tr.detail.Network.Junctions) != 4 {
			t.Errorf("%d rows, detail %+v", len(tr.samples), tr.detail)
		}
		tr.warns(t, "1 teleport")
	}
}

func TestTraceFaults(t *testing.T) {
	step := func(inside string) string {
		return "<fcd-export>\n<timestep time=\"0\">\n" + inside + "\n</timestep></fcd-export>"
	}
	for _, c := range []struct {
		content, message string
		o                TraceOptions
	}{
		{"", "in: the file is empty", TraceOptions{}},
		{"<fcd-export/>", "no vehicle positions", TraceOptions{}},
		{"<routes/>", "root <routes>", TraceOptions{}},
		{"\x00\x01\x02\x03\x00\x00", "binary, and in no known format", TraceOptions{}},
		{"PAR1 and no footer", "in: not a whole Parquet file", TraceOptions{}},
		{step(`<vehicle id="a" x="1,5" y="2"/>`), `in:3: x="1,5" is not a number`, TraceOptions{}},
		{step(`<vehicle x="1" y="2"/>`), "in:3: a vehicle has no id", TraceOptions{}},
		{step(`<vehicle id="a" x="1" y="2>`), "in:3: unexpected", TraceOptions{}},
		{step(`vehicle id="a" x="1" y="2"/>`), "in:3: text outside a tag", TraceOptions{}},
		{step(`<vehicle id="a" speed="1"/>`), "in:3: there is no x and y", TraceOptions{}},
		{step(`<vehicle id="a" pos="1" lane="e_0"/>`), "--net", TraceOptions{}},
		{step(strings.Repeat("<a>", 1000)), "in:3: elements nest deeper than the limit of 32", TraceOptions{}},
		{step(`<vehicle id="` + strings.Repeat("a", 2<<20)), "in:3: a tag or comment is longer than the limit", TraceOptions{}},
		{step(`<vehicle x="1" y="1" id="` + strings.Repeat("a", 1025) + `"/>`), "in:3: an id is longer", TraceOptions{}},
		{`<!DOCTYPE a [<!ENTITY b "c">]><fcd-export/>`, "in:1: CDATA and entity definitions", TraceOptions{Format: "sumo-xml"}},
		{step(""), "--columns does not apply", TraceOptions{Columns: map[string]string{"x": "y"}}},
		{step(""), `did you mean "vissim"`, TraceOptions{Format: "visim"}},
		{"when,id,x,y\n0,a,1,2\n", "the columns are when, id, x, y; give names or numbers (from 1), as in --columns time=when", TraceOptions{}},
		{"time,id,x,y\n0,a,1,2\n", `no column "tim" for time; did you mean "time"`, TraceOptions{Columns: map[string]string{"time": "tim"}}},
		{"time,id,x,y\n0,a,1,2\n", `"yd" is no unit of position`, TraceOptions{Units: map[string]string{"position": "yd"}}},
		{"time,id,x [yd],y\n0,a,1,2\n", "--units position=", TraceOptions{}},
		{"time,id,x,X,y\n0,a,1,2,3\n", "could both be x", TraceOptions{}},
		{"time,id,x,y\n0,a,1,2\n1,a,one,2\n", `in:3: "one" in column x`, TraceOptions{}},
		{"time,id,x,y\n0,a,1,2\n1,,3,2\n", "in:3: the row has no vehicle id", TraceOptions{}},
		{"time,id,x,y,speed\n0,a,0,0,20\n100,a,2,0,20\n", "--units time=ms", TraceOptions{Coordinates: "metres"}},
		{"time,id,x,y\n0,a,0,0\n40,a,0.8,0\n", "--units time=ms", TraceOptions{}},
		{"time,id,x,y\n170670240000,a,0,0\n", "in:2: the time 170670240000 is too large", TraceOptions{}},
		{"time,id,x,y\n45322.5,a,0,0\n45322.500012,a,20,0\n", "--units time=d", TraceOptions{}},
		{"time,id,x,y\n0,a,10.4,43.7\n1,a,10.4002,43.7\n", "--coordinates degrees", TraceOptions{}},
		{"time,lat,lon\n0,437200000,104000000\n", "--units position=1e-7deg", TraceOptions{}},
		{"time,id,x,y\n0,a,0,0\n1,a,1000,0\n2,a,2000,0\n3,a,3000,0\n", "most steps are too long", TraceOptions{}},
		{"time,id,x,y\n0,a,9000,0\n", "does not lie on the network", TraceOptions{Net: "testdata/crossing/written/net.xml.gz"}},
		{"$ns_ at 0 \"$node_(0) setdest 1000 0 1e-9\"\n", "cut it with --end", TraceOptions{}},
	} {
		dir := t.TempDir()
		_, err := Trace(t.Context(), traceFile(t, c.content), filepath.Join(dir, "out.parquet"), c.o)
		if err == nil || !strings.Contains(err.Error(), c.message) {
			t.Errorf("%.80q: got %v, want %s", c.content, err, c.message)
		}
		if left, _ := os.ReadDir(dir); len(left) > 0 {
			t.Errorf("%.80q left %v behind", c.content, left)
		}
	}
}

func TestTraceSparesItsInputAndHeedsItsContext(t *testing.T) {
	path := traceFile(t, "time,id,x,y\n0,a,100,200\n")
	if _, err := Trace(t.Context(), path, path, TraceOptions{}); err == nil || !strings.Contains(err.Error(), "overwritten") {
		t.Errorf("got %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := InspectTrace(ctx, path, TraceOptions{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// traceBytes returns a file as it is stored, or else unpacked.
func traceBytes(t testing.TB, path string, asStored bool) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err == nil && !asStored {
		var r io.Reader
		if r, err = gzip.NewReader(bytes.NewReader(content)); err == nil {
			content, err = io.ReadAll(r)
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}
