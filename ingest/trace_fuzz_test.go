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
		if int64(len(tr.samples)) != report.Samples || report.Format != "ns2" && report.Format != "bonnmotion" && report.Kept != report.Samples {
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
		"time;lat;lon\n23:59:59;45,1;7\n00:00:01;45,1001;7\n", "* SPEED: [mph]\n$VEHICLE:SIMSEC;NO;COORDFRONT;SPEED\n0;7;1 2 0;3\n",
		pneumaOf(3, 4), "0 0 0 10 100 0 20 100 100\n0 0 50 2 9 50 2 70 70\n", northbound(6, map[int]string{0: "0,135023", 3: "4,7"}),
		"7;2020-02-01 00:00:00.5+01;POINT(50.1 10)\n7;2020-02-01 00:00:15.5+01;POINT(50.101 10)\n",
		"id,date,time,geometry\n1,2021-03-25,09:00:00,POINT Z (5000 20 1)\n1,2021-03-25,09:00:01,\"(5010, 20)\"\n",
		"frame,id,x,y,width,height,xVelocity,yVelocity\n1,1,40,8,4,2,30,0\n2,1,41.2,8,4,2,30,0\n", "frame,agent_id,xCenter,yCenter,vx,vy,len_veh\n1,1,400,8,30,0\n2,1,401.2,8,30,0,4\n",
		"Vehicle_ID,Frame_ID,Global_Time,Local_X,Local_Y\n1,1,1000000100,12,0\n1,2,1000000200,12,4\n2,1,1000009000,12,0\n",
		"$VEHICLE:SIMSEC;NO;COORDFRONT;COORDREAR\n0;1;100 0 0;60 0 0\n")
}

func FuzzTraceGPX(f *testing.F) {
	fuzzTrace(f, fuzzedAs("gpx"), gpxOf("a", 45, "<speed>11</speed><course>0</course>"),
		`<gpx><trk><trkseg><trkpt lat="1" lon="2"><time>0</time><fix>none</fix></trkpt></trkseg></trk><trk><trkpt lat="1" lon="2"><time>1</time></trkpt></trk></gpx>`)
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

func FuzzTraceVehicleTypes(f *testing.F) {
	trace := traceFile(f, fcdOf([]string{`id="a" x="500" y="0" angle="0" type="bus"`}))
	fuzzTrace(f, func(path string) (string, TraceOptions) {
		return trace, TraceOptions{VehicleTypes: []string{path}, Reference: "centre"}
	},
		`<routes><vTypeDistribution id="d"><vType id="bus" vClass="bus" length="18"/></vTypeDistribution><vType id="DEFAULT_BIKETYPE"/></routes>`)
}

func FuzzTraceNetwork(f *testing.F) {
	trace := traceFile(f, fcdOf([]string{`id="a" pos="1" lane="e_0"`}))
	fuzzTrace(f, func(path string) (string, TraceOptions) { return trace, TraceOptions{Net: path} },
		`<net><location netOffset="0,0" projParameter="!"/><edge id="e" from="a" to="b"><lane index="0" speed="9" length="9" shape="0,0 9,0"/></edge>`+
			`<junction id="a" x="0" y="0"/><connection from="e" to="e" fromLane="0" toLane="0" via=":a_0_0"/></net>`)
}
