package ingest

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// Each invented file has the published header of its data set. It holds a lorry of 12 m whose centre starts at 100, 20 and
// goes west at 25 m/s, and in the last two a car of 4 m that stands at 50, 0 and faces north.
func TestTraceDroneDataSets(t *testing.T) {
	for format, content := range map[string]string{
		"highd": rowsOf("frame,id,x,y,width,height,xVelocity,yVelocity,xAcceleration,yAcceleration,precedingId,laneId", 26, func(i float64) string {
			return fmt.Sprintf("%g,1,%g,18.75,12,2.5,-25,0,0,0,0,2", i, 94-i)
		}),
		"ind": rowsOf("recordingId,trackId,frame,trackLifetime,xCenter,yCenter,heading,width,length,xVelocity,yVelocity,xAcceleration,yAcceleration,"+
			"lonVelocity,latVelocity,lonAcceleration,latAcceleration", 26, func(i float64) string {
			return fmt.Sprintf("7,1,%g,%[1]g,%g,20,180,2.5,12,-25,0,0,0,25,0,0,0\n7,2,%[1]g,%[1]g,50,0,90,2,4,0,0,0,0,0,0,0,0", i, 100-i)
		}),
		"interaction": rowsOf("track_id,frame_id,timestamp_ms,agent_type,x,y,vx,vy,psi_rad,length,width", 11, func(i float64) string {
			return fmt.Sprintf("1,%g,%g,car,%g,20,-25,0,-3.141593,12,2.5\n2,%[1]g,%[2]g,car,50,0,0,0,1.570796,4,2", i, 100*i, 100-2.5*i)
		}),
	} {
		tr := mustTrace(t, traceFile(t, content), TraceOptions{})
		if s := tr.at(t, "1", 1); tr.Format != format || math.Hypot(s.X-69, s.Y-20) > 1e-4 || s.Speed != 25 || s.Length != 12 || len(tr.Warnings) > 0 {
			t.Errorf("%s: %v in\n%v%q", format, s, tr.TraceReport, tr.Warnings)
		}
		if s := tr.samples[1]; format != "highd" && math.Hypot(s.X-50, s.Y-2) > 1e-4 {
			t.Errorf("%s: the standing car is %v", format, s)
		}
	}
	traceRefused(t, "case_id,track_id,frame_id,timestamp_ms,agent_type,x,y\n1.0,1,1,100,car,0,0\n2.0,1,1,100,car,9,9\n", TraceOptions{}, "--where case_id=1.0")
}

func TestTraceNGSIMPeriods(t *testing.T) {
	periods := func(secondStart float64) string {
		return rowsOf("Vehicle_ID,Frame_ID,Global_Time,Local_X,Local_Y,v_Vel,Location", 60, func(i float64) string {
			period, frame := math.Floor(i/30), math.Mod(i, 30)
			return fmt.Sprintf("%g,%g,%.0f,12,%g,40,site", period+1, frame, 1118846980000+period*secondStart+100*frame, 4*frame)
		})
	}
	traceRefused(t, periods(1000), TraceOptions{}, "2 recording periods share the file and overlap in time (period 1 has 30 rows from 1118846980000 ms, 2 has")
	traceRefused(t, periods(1000), TraceOptions{Where: map[string]string{"period": "3"}}, "there is no period 3")
	if tr := mustTrace(t, traceFile(t, periods(1000)), TraceOptions{Where: map[string]string{"period": "2"}}); tr.Kept != 30 || tr.Vehicles != 1 || tr.samples[0].Vehicle != "2" {
		t.Errorf("period 2:\n%v", tr.TraceReport)
	}
	if tr := mustTrace(t, traceFile(t, periods(9000)), TraceOptions{}); tr.Kept != 60 {
		t.Errorf("one period after the other:\n%v", tr.TraceReport)
	}
}

// pneumaOf writes invented vehicles that drive north at 40.007 km/h, each for so many frames.
func pneumaOf(frames ...int) string {
	var b strings.Builder
	b.WriteString("track_id; type; traveled_d; avg_speed; lat; lon; speed; lon_acc; lat_acc; time\n")
	for id, n := range frames {
		fmt.Fprintf(&b, "%d; Medium Vehicle; 48.85; 9.77; ", id+1)
		for i := range n {
			fmt.Fprintf(&b, "%.6f; 7.00000%d; 40.0070; 0.0518; -0.0299; %f; ", 45+float64(i)*4e-6, id, float64(i)*0.04)
		}
		b.WriteString("\n")
	}
	return b.String()
}

func TestTracePNEUMA(t *testing.T) {
	tr := mustTrace(t, traceFile(t, pneumaOf(5, 20_000)), TraceOptions{}) // the second line is over 1 MiB long
	if tr.speedsAre(t, 11.113, 0.001); tr.Format != "pneuma" || tr.Kept != 20_005 || tr.Tracks != 2 || math.Abs(tr.at(t, "2", 1).Y-11.113) > 0.001 || len(tr.Warnings) > 0 {
		t.Errorf("%v%q", tr.TraceReport, tr.Warnings)
	}
	whole := pneumaOf(5, 6)
	for _, lost := range []int{8, 20} {
		tr = mustTrace(t, traceFile(t, whole[:len(whole)-lost]), TraceOptions{})
		if tr.warns(t, "in:3: the file is cut off"); tr.Kept != 10 {
			t.Errorf("without the last %d bytes: %s", lost, tr.Rows())
		}
	}
	traceRefused(t, strings.Replace(whole, "0.0518; ", "", 1), TraceOptions{}, "in:2: ")
}

func TestTraceBonnMotion(t *testing.T) {
	for _, content := range []string{"0 0 0 10 100 0 20 100 100\n0.0 0 50 2.5 25 50 20 25 50\n", "#3D\n0 0 0 9 10 100 0 9 20 100 100 9\n0.0 0 50 9 2.5 25 50 9 20 25 50 9"} {
		tr := mustTrace(t, traceFile(t, content), TraceOptions{})
		got := fmt.Sprint(tr.at(t, "0", 3), tr.at(t, "0", 14), tr.at(t, "1", 2.5), tr.Vehicles, tr.Tracks, tr.End)
		if want := "{3s 0 0 30 0 10 90 NaN  -1} {14s 0 0 100 40 10 0 NaN  -1} {2.5s 1 1 25 50 0 90 NaN  -1} 2 2 20s"; got != want || tr.Format != "bonnmotion" {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	// Node 0 leaps at 1.5 s, and node 1 has one waypoint.
	traceRowsAre(t, mustTrace(t, traceFile(t, "0 0 0 1.5 3 0 1.5 90 0 2 91 0\n0 7 7\n"), TraceOptions{}),
		"0 0/0 0 0 2 90 | 0 1/1 7 7 0 NaN | 1 0/0 2 0 2 90 | 1 1/1 7 7 0 NaN | 1.499999 0/0 3 0 2 90 | 1.5 0/2 90 0 2 90 | 2 0/2 91 0 2 90 | 2 1/1 7 7 0 NaN")
	traceRefused(t, "0 0 0 1e8 5 5\n0 0 0 9e8 5 5\n", TraceOptions{Begin: new(1e8 * time.Second)}, "in:2: following the nodes for 900000000 s is beyond")
	traceRefused(t, "0 0 0 9 5 5 8 6 6\n", TraceOptions{Format: "bonnmotion"}, "in:1: the time goes back to 8 s")
}

// gpxOf writes an invented track that goes north from 45° 7° at 11.113 m/s.
func gpxOf(name string, startLat float64, inside string) string {
	return rowsOf(`<?xml version="1.0" encoding="ISO-8859-1"?><gpx version="1.1" xmlns="http://www.topografix.com/GPX/1/1" xmlns:t="urn:t">`+
		`<metadata><time>2001-01-01T00:00:00Z</time></metadata><wpt lat="1" lon="1"><name>home</name></wpt><trk><name><![CDATA[`+name+`]]></name><trkseg>`, 5, func(i float64) string {
		return fmt.Sprintf(`<trkpt lat="%f" lon="7"><ele>9</ele><name>p</name><time>2024-01-31T12:00:0%g.000Z</time>%s</trkpt>`, startLat+i/1e4, i, inside)
	}) + "</trkseg></trk></gpx>\n"
}

func TestTraceGPX(t *testing.T) {
	for inside, speed := range map[string]float64{"": 11.113, "<speed>11</speed>": 11, "<extensions><t:x><t:speed>11.2</t:speed></t:x></extensions>": 11.2} {
		tr := mustTrace(t, traceFile(t, gpxOf("a&b", 45, inside)), TraceOptions{})
		if tr.speedsAre(t, speed, 0.001); math.Abs(tr.at(t, "a&b", 4).Y-44.453) > 0.001 || tr.Kept != 5 || tr.detail.Epoch.Year() != 2024 || len(tr.Warnings) > 0 {
			t.Errorf("%q:\n%v%q", inside, tr.TraceReport, tr.Warnings)
		}
	}
	whole := gpxOf("a", 45, "")
	tr := mustTrace(t, traceFile(t, whole[:len(whole)-40]), TraceOptions{})
	if tr.warns(t, "in:6: the file is cut off"); tr.Kept != 4 {
		t.Error(tr.Rows())
	}
	for content, message := range map[string]string{
		strings.ReplaceAll(whole, "time>", "cmt>"):       "a planned route",
		strings.Replace(whole, `"7"`, `"seven"`, 1):      `in:2: the lon "seven" is not a number`,
		strings.Replace(whole, "</ele>", "</elm>", 1):    "in:2: element <ele> closed by </elm>",
		gpxOf("a", 45, strings.Repeat("<a>", 40)):        "in:2: elements nest deeper",
		gpxOf(strings.Repeat("a", 2<<20), 45, ""):        "in:1: a tag or its text is longer",
		`<kml xmlns="urn:k"><Document></Document></kml>`: "root <kml>",
	} {
		traceRefused(t, content, TraceOptions{}, message)
	}
}

func TestTraceJoinsOneFileForEachVehicle(t *testing.T) {
	dir := t.TempDir()
	write := func(name, content string) string {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		return filepath.Join(dir, name)
	}
	behind := write("behind.csv", rowsOf("time,lat,lon", 5, func(i float64) string { return fmt.Sprintf("%d,%f,7", 1706702400+int(i), 45+i/1e4) }))
	ahead := write("ahead.gpx", gpxOf("Morning drive", 45.0003, ""))
	tr := mustTrace(t, behind, TraceOptions{Join: []string{ahead}})
	if gap := tr.at(t, "ahead", 4).Y - tr.at(t, "behind", 4).Y; math.Abs(gap-33.34) > 0.001 || tr.Vehicles != 2 || len(tr.meta.Inputs) != 2 || len(tr.Warnings) > 0 {
		t.Errorf("%g m apart in\n%v%q", gap, tr.TraceReport, tr.Warnings)
	}
	withSpeed := func(name string, rows int, speed float64) string {
		return write(name, rowsOf("time,x,y,speed", rows, func(i float64) string { return fmt.Sprintf("%g,%g,0,%g", i, 500+10*i, speed) }))
	}
	mustTrace(t, withSpeed("mps.csv", 30, 10), TraceOptions{Join: []string{withSpeed("kmh.csv", 20, 36)}}).warns(t, `vehicle "kmh" are 3.60 times its motion`)
	named := write("named.csv", "id,time,x,y\na,0,500,0\n")
	if !IsOneVehicle(t.Context(), behind, TraceOptions{}) || !IsOneVehicle(t.Context(), ahead, TraceOptions{}) || IsOneVehicle(t.Context(), named, TraceOptions{}) {
		t.Error("only files without ids are one vehicle")
	}
	mustTrace(t, behind, TraceOptions{Join: []string{write("relative.csv", northbound(5, nil))}}).warns(t, "some seem to be dates and others not")
	for other, message := range map[string]string{named: "only one is in degrees", tr.path: "holds a whole scene", crossingForm("fcd.xml"): "holds a whole scene", behind: "named twice"} {
		if _, err := InspectTrace(t.Context(), behind, TraceOptions{Join: []string{other}}); err == nil || !strings.Contains(err.Error(), message) {
			t.Errorf("with %s: got %v, want %s", other, err, message)
		}
	}
}
