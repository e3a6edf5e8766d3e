package ingest

import (
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"beaconry/internal/testenv"
)

func TestTraceNS2(t *testing.T) {
	const start = "$node_(0) set X_ 10\n"
	at := func(seconds float64, what string) string {
		return fmt.Sprintf("$ns_ at %g \"$node_(0) %s\"\n", seconds, what)
	}
	for name, c := range map[string]struct{ script, want string }{
		"arrives between ticks": {start + at(0.5, "setdest 20 0 10"), "0 0/0 10 0 0 90 | 0.5 0/0 10 0 10 90 | 1 0/0 15 0 10 90 | 1.5 0/0 20 0 0 90"},
		"start given last":      {at(0, "setdest 20 0 10") + start, "0 0/0 10 0 10 90 | 1 0/0 20 0 0 90"},
		"taken over on the way": {start + at(0, "setdest 99 0 10") + at(1, "setdest 20 5 5"), "0 0/0 10 0 10 90 | 1 0/0 20 0 5 0 | 2 0/0 20 5 0 0"},
		"stopped by speed 0":    {start + at(0, "setdest 99 0 10") + at(1, "setdest 7 7 0"), "0 0/0 10 0 10 90 | 1 0/0 20 0 0 90"},
		"cut off":               {start + at(0, "setdest 20 0 10") + at(1, "setdest 90 0 10")[:35], "0 0/0 10 0 10 90 | 1 0/0 20 0 0 90"},
		"switched on twice": {start + at(0, "setdest 99 0 1") + at(1, "start") + at(2, "stop") + at(4, "start") + at(5, "stop"),
			"1 0/0 11 0 1 90 | 2 0/0 12 0 1 90 | 4 0/1 14 0 1 90 | 5 0/1 15 0 1 90"},
		"a timed set also moves the start": {start + at(0, "setdest 99 0 10") + at(1, "set Y_ 50"),
			"0 0/0 10 50 10 90 | 0.999999 0/0 20 50 10 90 | 1 0/1 10 50 0 90"},
	} {
		if got := mustTrace(t, traceFile(t, c.script), TraceOptions{}).rows(); got != c.want {
			t.Errorf("%s:\ngot  %s\nwant %s", name, got, c.want)
		}
	}
}

// placedAsNS3 compares a trace with lines of t,node,x,y that ns-3 printed.
func placedAsNS3(t *testing.T, tr ingestedTrace, positions string) {
	t.Helper()
	compared := 0
	for line := range strings.Lines(positions) {
		var seconds, x, y float64
		var node int
		if _, err := fmt.Sscanf(line, "%g,%d,%g,%g", &seconds, &node, &x, &y); err == nil {
			if s := tr.at(t, fmt.Sprint(node), seconds); math.Hypot(s.X-x, s.Y-y) > 1e-3 {
				t.Fatalf("%v, where ns-3 has %s", s, line)
			}
			compared++
		}
	}
	if compared < 40 {
		t.Errorf("only %d positions were compared", compared)
	}
}

func TestTraceNS2AgainstStoredNS3Positions(t *testing.T) {
	for _, name := range []string{"base", "quirks"} {
		stem := testenv.FieldData(t, "formats", "ns2-mobility", "generated", name)
		placedAsNS3(t, mustTrace(t, stem+".ns_movements", TraceOptions{End: new(80 * time.Second)}), traceText(t, stem+".ns3_positions.csv"))
	}
}

func exportNS2(t *testing.T, path string) (script, activity string) {
	t.Helper()
	dir := t.TempDir()
	script, activity = filepath.Join(dir, "script.tcl"), filepath.Join(dir, "activity.tcl")
	if _, err := ExportNS2(t.Context(), path, script, ExportOptions{ActivityOut: activity}); err != nil {
		t.Fatal(err)
	}
	return script, activity
}

func TestExportHasNoLag(t *testing.T) {
	want := mustTrace(t, crossingForm("teleport.xml"), TraceOptions{})
	script, activity := exportNS2(t, crossingForm("teleport.xml"))
	sameTrace(t, mustTrace(t, script, TraceOptions{Activity: activity}), want, traceTolerance{metres: 1e-6, speed: -1, degrees: -1, noRoads: true})
}

func TestTraceExportersScriptLagsAndSaysSo(t *testing.T) {
	got := mustTrace(t, crossingForm("exported.tcl"), TraceOptions{Activity: crossingForm("activity.tcl")})
	got.warns(t, "lag SUMO by one step")
	late, due := got.at(t, "west.0", 8), mustTrace(t, crossingForm("fcd.xml"), TraceOptions{}).at(t, "west.0", 7)
	if math.Hypot(late.X-due.X, late.Y-due.Y) > 0.05 {
		t.Errorf("%v should be where %v is", late, due)
	}
}

func TestExportKeepsIDsInsideTheirComment(t *testing.T) {
	script, activity := exportNS2(t, traceFile(t, "time,id,x,y\n0,\"a\nexec b\\\",500,0\n1,\"a\nexec b\\\",501,0\n"))
	if got := traceText(t, activity); strings.Count(got, "\n") != 2 || strings.Contains(got, "\\\n") {
		t.Errorf("the activity file is %q", got)
	}
	mustTrace(t, script, TraceOptions{Activity: activity}).at(t, "a\nexec b\\", 1)
}
