package ingest

import (
	"math"
	"path/filepath"
	"strings"
	"testing"

	"beaconry/table"
)

// These tests follow public reports of faults in trace tools, and are named after them.

func traceRowsAre(t testing.TB, tr ingestedTrace, want string) {
	t.Helper()
	if got := tr.rows(); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestReportSumo14925TrjDeniesItsZ(t *testing.T) {
	file := trjFile{version: 3, withZ: true, metres: true, scale: 1}
	traceRowsAre(t, mustTrace(t, traceFile(t, file.encode()), TraceOptions{}), trjRows)
}

func TestReportSumo10806XMLEndsEarly(t *testing.T) {
	content := fcdOf([]string{`id="a" x="200" y="0"`}, []string{`id="a" x="210" y="0"`}, []string{`id="a" x="220" y="0"`, `id="b" x="1" y="0"`})
	tr := mustTrace(t, traceFile(t, content[:strings.Index(content, `x="1"`)+3]), TraceOptions{})
	traceRowsAre(t, tr, "0 a/0 200 0 10 90 | 1 a/0 210 0 10 90")
	tr.warns(t, "in:10: the file is cut off here; the complete steps, those before 2 s, are kept")
}

func TestReportSumo12926SparseColumnGroups(t *testing.T) {
	tr := mustTrace(t, traceFile(t, "timestep_time;person_id;person_x;person_y;vehicle_id;vehicle_x;vehicle_y\n"+
		"0.00;;;;;;\n1.00;a;7;7;;;\n1.00;;;;a;200;5\n2.00;;;;a;200;15\n"), TraceOptions{})
	traceRowsAre(t, tr, "1 a/0 200 5 10 0 | 2 a/0 200 15 10 0")
}

func traceParquet(t testing.TB, names string, rows ...[]any) string {
	t.Helper()
	tab := table.New("")
	for name := range strings.FieldsSeq(names) {
		column := table.Column{Name: name, Type: table.Float}
		for _, row := range rows {
			if _, isText := row[len(tab.Columns)].(string); isText {
				column.Type = table.String
			}
		}
		tab.Columns = append(tab.Columns, column)
	}
	tab.Rows = rows
	path := filepath.Join(t.TempDir(), "in.parquet")
	if err := tab.Write(path); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestReportSumo17195NullsAndMixedKinds(t *testing.T) {
	tr := mustTrace(t, traceParquet(t, "timestep_time vehicle_id vehicle_x vehicle_y vehicle_lane vehicle_edge vehicle_acceleration",
		[]any{0.0, nil, nil, nil, nil, nil, nil},
		[]any{1.0, "v", 200.0, 0.0, "e_0", nil, 1.5}, []any{1.0, "p", 200.0, 0.0, nil, "e", nil},
		[]any{2.0, "v", 195.0, 0.0, "e_0", nil, 1.5}), TraceOptions{})
	if traceRowsAre(t, tr, "1 v/0 200 0 5 270 | 2 v/0 195 0 5 270"); tr.Rows() != "3 rows read, 2 kept, 1 dropped (1 person)" {
		t.Error(tr.Rows())
	}
}

func TestReportSumo17945PositionsThatAreNotFinite(t *testing.T) {
	const names = "timestep_time vehicle_id vehicle_x vehicle_y"
	bad := [][]any{{0.0, "v", math.NaN(), math.NaN()}, {1.0, "v", math.Inf(1), 0.0}, {2.0, "v", -1073741824.0, -1073741824.0}}
	if _, err := InspectTrace(t.Context(), traceParquet(t, names, bad...), TraceOptions{}); err == nil || !strings.Contains(err.Error(), "3 without a finite position") {
		t.Errorf("got %v", err)
	}
	tr := mustTrace(t, traceParquet(t, names, append(bad, []any{3.0, "v", 200.0, 0.0})...), TraceOptions{})
	traceRowsAre(t, tr, "3 v/0 200 0 NaN NaN")
	tr.warns(t, "dropped 3 rows without a finite position")
}

func TestReportSumo17190GeoOutputInMetres(t *testing.T) {
	for x, want := range map[string]string{"3913": "0 a/0 391300 20 10 90 | 1 a/0 391310 20 10 90", "": "0 a/0 0 20 10 90 | 1 a/0 10 20 10 90"} {
		tr := mustTrace(t, traceFile(t, `<!-- <fcd-output.geo value="true"/> -->`+
			fcdOf([]string{`id="a" y="20" speed="10" x="` + x + `00"`}, []string{`id="a" y="20" speed="10" x="` + x + `10"`})), TraceOptions{})
		traceRowsAre(t, tr, want)
		tr.warns(t, "read as metres")
	}
}

func TestReportSumo16011QueuedAtFullSpeed(t *testing.T) {
	var steps [][]string
	for _, x := range []string{"200", "200", "200", "200", "200", "200", "200", "200", "200", "200", "300"} {
		steps = append(steps, []string{`id="a" y="0" angle="90" speed="30" edge="e" x="` + x + `"`})
	}
	tr := mustTrace(t, traceFile(t, fcdOf(steps...)), TraceOptions{})
	tr.warns(t, "mesoscopic")
	tr.warns(t, "3.00 times the distance")
}

func TestReportSumo13601SlipOnALaneChange(t *testing.T) {
	for _, lanes := range [][2]string{{"", ""}, {` lane="e_0"`, ` lane="e_1"`}} {
		tr := mustTrace(t, traceFile(t, fcdOf([]string{`id="a" x="200" y="0"` + lanes[0]}, []string{`id="a" x="202" y="0"` + lanes[0]},
			[]string{`id="a" x="201" y="3.2"` + lanes[1]}, []string{`id="a" x="203" y="3.2"` + lanes[1]})), TraceOptions{})
		if s := tr.at(t, "a", 2); s.Heading != 90 || s.Track != 0 {
			t.Errorf("at the slip: %v", s)
		}
	}
}

func TestReportSumo11672ThePointIsTheFront(t *testing.T) {
	if got := mustTrace(t, crossingForm("fcd.xml"), TraceOptions{}).detail.Reference; got != "front" {
		t.Errorf("SUMO's point is %q", got)
	}
	if got := mustTrace(t, traceFile(t, "time,id,x,y\n0,a,200,0\n"), TraceOptions{}).detail.Reference; got != "" {
		t.Errorf("an unknown point is %q", got)
	}
}

func TestReportSumo5716PositionsOnTheWay(t *testing.T) {
	tr := mustTrace(t, traceFile(t, "$node_(0) set X_ 10\n$ns_ at 0.0 \"$node_(0) setdest 10 1000 2\"\n"), TraceOptions{})
	if s := tr.at(t, "0", 123); tr.Format != "ns2" || s.X != 10 || s.Y != 246 || tr.detail.MaxStep.Seconds() != 1 {
		t.Errorf("%s, %v, %+v", tr.Format, s, tr.detail)
	}
}

func TestReportMmwave39NodesAndSkippedLines(t *testing.T) {
	tr := mustTrace(t, traceFile(t, "$node_(0) set X_ 1\n$node_(bus) set X_ 2\n$god_ set-dist 0 1 1\n$node_(999999999999) set X_ 3\n"), TraceOptions{})
	if tr.warns(t, "in:2: skipped this line, as ns-3 does; lines skipped in all: 2"); tr.Vehicles != 2 || tr.Read != 4 || tr.Kept != 2 {
		t.Error(tr)
	}
}

// SUMO's speed is that of the step which led to the row, so a position that trailed would show.
func TestReportVeins190PositionsDoNotTrail(t *testing.T) {
	tr := mustTrace(t, crossingForm("native.csv"), TraceOptions{})
	for second := 5.0; second < 8; second++ {
		before, now := tr.at(t, "west.0", second-1), tr.at(t, "west.0", second)
		if moved := math.Hypot(now.X-before.X, now.Y-before.Y); math.Abs(moved-now.Speed) > 0.02 || math.Abs(moved-before.Speed) < 0.2 {
			t.Errorf("moved %.2f m from %v to %v", moved, before, now)
		}
	}
}

func TestReportArtery216TheFrameIsSUMOs(t *testing.T) {
	tr := mustTrace(t, crossingForm("geo.xml"), TraceOptions{Net: crossingForm("net.xml")})
	// y grows to the north, without a margin, and the stored projection says so.
	if s := tr.at(t, "side", 1); math.Hypot(s.X-237.32, s.Y-165.55) > 0.08 || !strings.Contains(tr.detail.Frame, "+lon_0=9 +k=0.9996") {
		t.Errorf("%v in %q", s, tr.detail.Frame)
	}
}

func TestReportSmarts1402EveryRowIsAccountedFor(t *testing.T) {
	tr := mustTrace(t, traceFile(t, "Vehicle_ID,Global_Time,Local_X,Local_Y,Location\n"+
		"1,1118846980200,10,100,us-101\n1,1118846980200,10,100,us-101\n1,1118846980200,50,900,i-80\n"+
		"1,1118846980300,10,105,us-101\n1,1118846980400,,,us-101\n1,1118846980500,10,115,us-101\n1,1118846980600,10,120,us-101\n"),
		TraceOptions{Where: map[string]string{"location": "US-101"}})
	if want := "7 rows read, 4 kept, 3 dropped (1 not selected by --where, 1 repeated, 1 without a finite position)"; tr.Rows() != want || tr.Tracks != 2 {
		t.Errorf("%s, in %d tracks", tr.Rows(), tr.Tracks)
	}
}
