package ingest

import (
	"math"
	"os"
	"path/filepath"
	"testing"
	"time"
)

// fuzzTrace checks that whatever is accepted becomes a sound trace with all its rows accounted for.
func fuzzTrace(f *testing.F, options func(path string) (string, TraceOptions), seeds ...string) {
	for _, seed := range seeds {
		f.Add([]byte(seed))
	}
	dir := f.TempDir()
	in, out := filepath.Join(dir, "in"), filepath.Join(dir, "out.parquet")
	f.Fuzz(func(t *testing.T, content []byte) {
		if err := os.WriteFile(in, content, 0o600); err != nil {
			t.Fatal(err)
		}
		path, o := options(in)
		report, err := Trace(t.Context(), path, out, o)
		if err != nil {
			return
		}
		tr := openStoredTrace(t, out)
		if int64(len(tr.samples)) != report.Samples || report.Format != "ns2" && report.Kept != report.Samples {
			t.Fatalf("%d samples after %s", len(tr.samples), report.Rows())
		}
		for _, s := range tr.samples {
			if s.Vehicle == "" || s.Speed < 0 || math.IsInf(s.Speed, 0) || s.Heading < 0 || s.Heading >= 360 {
				t.Fatalf("unsound row %v", s)
			}
		}
	})
}

func fuzzedAs(format string) func(string) (string, TraceOptions) {
	return func(path string) (string, TraceOptions) {
		return path, TraceOptions{Format: format, End: new(time.Minute)}
	}
}

func FuzzTraceXML(f *testing.F) {
	fuzzTrace(f, fuzzedAs("sumo-xml"), `<!-- <fcd-output.geo value="true"/> -->`+
		fcdOf([]string{`id="a" x="1" y="2" angle="3" speed="4" lane="e_0"`}, []string{`id="a" x="1.0001" y="2" edge="e"`}))
}

func FuzzTraceTable(f *testing.F) {
	fuzzTrace(f, fuzzedAs(""), "time,id,x,y,speed,heading,lane\n0,a,500,2,3,4,0\n1,a,503,2,3,4,e_1\n", traceText(f, crossingForm("native.csv"))[:600],
		"time;lat;lon\n23:59:59;45,1;7\n00:00:01;45,1001;7\n", "* SPEED: [mph]\n$VEHICLE:SIMSEC;NO;COORDFRONT;SPEED\n0;7;1 2 0;3\n")
}

func FuzzTraceTrj(f *testing.F) {
	fuzzTrace(f, fuzzedAs("trj"), trjFile{version: 1.04, scale: 1}.encode(), trjFile{version: 3, scale: 1, big: true, withZ: true}.encode())
}

func FuzzTraceNS2(f *testing.F) {
	fuzzTrace(f, fuzzedAs("ns2"), "$node_(0) set X_ 1\n$ns_ at 1 \"$node_(0) setdest 9 9 2\"\n$ns_ at 3 \"$node_(0) set Y_ 5\"\n"+
		"$ns_ at 0.5 \"$g(0) start\"; # SUMO-ID: a\n$ns_ at 7 \"$g(0) stop\"\n")
}

func FuzzTraceParquet(f *testing.F) {
	fuzzTrace(f, fuzzedAs("parquet"), traceBytes(f, traceParquet(f, "time id x y", []any{0.0, "a", 500.0, 1.0}, []any{1.0, "a", 505.0, nil}), true))
}

func FuzzTraceNetwork(f *testing.F) {
	trace := traceFile(f, fcdOf([]string{`id="a" pos="1" lane="e_0"`}))
	fuzzTrace(f, func(path string) (string, TraceOptions) { return trace, TraceOptions{Net: path} },
		`<net><location netOffset="0,0" projParameter="!"/><edge id="e" from="a" to="b"><lane index="0" speed="9" length="9" shape="0,0 9,0"/></edge>`+
			`<junction id="a" x="0" y="0"/><connection from="e" to="e" fromLane="0" toLane="0" via=":a_0_0"/></net>`)
}
