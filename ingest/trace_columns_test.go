package ingest

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"time"
)

// rowsOf writes a header and n invented rows.
func rowsOf(header string, n int, row func(i float64) string) string {
	content := header + "\n"
	for i := range n {
		content += row(float64(i)) + "\n"
	}
	return content
}

func (tr ingestedTrace) speedsAre(t testing.TB, want, tolerance float64) {
	t.Helper()
	for _, s := range tr.samples {
		if !(math.Abs(s.Speed-want) <= tolerance) {
			t.Errorf("want %g m/s in %v of\n%v", want, s, tr.TraceReport)
			return
		}
	}
}

func traceRefused(t testing.TB, content string, o TraceOptions, message string) {
	t.Helper()
	if _, err := InspectTrace(t.Context(), traceFile(t, content), o); err == nil || !strings.Contains(err.Error(), message) {
		t.Errorf("%.80q: got %v, want %s", content, err, message)
	}
}

// Each file is a car that drives north at 11.113 m/s, under the header of some logger.
func TestTraceColumnsOfLoggers(t *testing.T) {
	for header, c := range map[string]struct{ row, taken string }{
		"agent_id,timeStamp_posix,latitude_deg,longitude_deg,speed_ms,heading_rad,heading_deg": {"1,%d,%f,7,11.113,0,0",
			"vehicle=agent_id, time=timeStamp_posix, lat=latitude_deg, lon=longitude_deg, speed=speed_ms, heading=heading_rad"},
		"time,bearingAccuracy,speedAccuracy,speed,bearing,altitude,latitude,longitude": {"%d000000000,5,1,11.113,0,90,%f,7",
			"time=time, speed=speed, heading=bearing, lat=latitude, lon=longitude"},
		"locationTimestamp_since1970(s),locationLatitude(WGS84),locationLongitude(WGS84),locationSpeed(m/s),locationCourse(°)": {"%d,%f,7,11.113,0",
			"time=locationTimestamp_since1970(s), lat=locationLatitude(WGS84), lon=locationLongitude(WGS84), speed=locationSpeed(m/s), heading=locationCourse(°)"},
		"id,time,lat,lon,v":                        {"a,%d,%f,7,11.113", "vehicle=id, time=time, lat=lat, lon=lon, speed=v"},
		"taxi,gps_time,gps_lat,gps_lon,accel_x":    {"a,%d000,%f,7,0.1", "vehicle=taxi, time=gps_time, lat=gps_lat, lon=gps_lon"},
		"time,lat,lon,speed_limit,remark,observer": {"%d,%f,7,50", "time=time, lat=lat, lon=lon"},
	} {
		tr := mustTrace(t, traceFile(t, rowsOf(header, 6, func(i float64) string { return fmt.Sprintf(c.row, 1600000000+int(i), 45+i/1e4) })), TraceOptions{})
		if tr.taken != c.taken || tr.End != 5*time.Second || tr.Vehicles != 1 || len(tr.Warnings) > 0 {
			t.Errorf("%s:\n%v%q", header, tr.TraceReport, tr.Warnings)
		}
		tr.speedsAre(t, 11.113, 0.001)
	}
}

func TestTraceTellsVehiclesApart(t *testing.T) {
	// B drives 30 m behind A, and is logged half a second later.
	fleet := func(id string) string {
		return traceFile(t, rowsOf(id+",time,x,y", 40, func(i float64) string {
			return fmt.Sprintf("%c,%g,%g,500", 'A'+int(i)%2, i/2, 5*i-30*math.Mod(i, 2))
		}))
	}
	tr := mustTrace(t, fleet("agent_id"), TraceOptions{})
	if tr.speedsAre(t, 10, 1e-9); tr.Vehicles != 2 || len(tr.Warnings) > 0 {
		t.Errorf("%v%q", tr.TraceReport, tr.Warnings)
	}
	tr = mustTrace(t, fleet("probe_id"), TraceOptions{})
	if tr.warns(t, "may be of several vehicles"); !strings.Contains(tr.String(), "not used   probe_id (an id)") {
		t.Error(tr.TraceReport)
	}
	numbered := rowsOf("id,time,x,y", 9, func(i float64) string { return fmt.Sprintf("%g,%g,%g,500", i+1, i, 10*i) })
	if tr = mustTrace(t, traceFile(t, numbered), TraceOptions{}); tr.Tracks != 1 {
		t.Errorf("with numbered rows:\n%v", tr.TraceReport)
	}
	traceRefused(t, "$VEHICLE:SIMSEC;NO;POS;SPEED\n0.00;1;4.8;50\n", TraceOptions{}, "add CoordFront")
	traceRefused(t, "who,when,east,north\na,0,5,6\na,1,7,8\n", TraceOptions{}, "--columns time=NAME,x=NAME,y=NAME, or for degrees")
}

func TestTraceDateBesideTime(t *testing.T) {
	content := "veh,date,time,x,y\na,3/4/2021,09:00:00,0,0\na,3/4/2021,09:00:01,10,0\n"
	traceRefused(t, content, TraceOptions{}, "in:2: the date \"3/4/2021\" may have its day or its month first")
	whole := "date,lap_time,x,y\n2021-03-04 09:00:00,1,0,0\n2021-03-04 09:00:01,7,10,0\n"
	mustTrace(t, traceFile(t, whole), TraceOptions{}).speedsAre(t, 10, 1e-9)
	for order, want := range map[string]string{"month-first": "2021-03-04T09:00:00Z", "day-first": "2021-04-03T09:00:00Z"} {
		var o TraceOptions
		o.Dates = order
		if tr := mustTrace(t, traceFile(t, content), o); tr.detail.Epoch.Format(time.RFC3339) != want || tr.End != time.Second {
			t.Errorf("%s:\n%v", order, tr.TraceReport)
		}
	}
}

func TestTraceFramesAsTime(t *testing.T) {
	frames := func(header, more string) string {
		return rowsOf(header, 51, func(i float64) string { return fmt.Sprintf("%g,1,%.2f,8%s", i, 40+1.2*i, more) })
	}
	bare := frames("frame,id,x,y", "")
	traceRefused(t, bare, TraceOptions{}, "column frame counts frames; give their rate")
	traceRefused(t, bare, TraceOptions{Columns: map[string]string{"time": "frame"}}, "column frame counts frames")
	traceRefused(t, bare, TraceOptions{Units: map[string]string{"time": "25"}}, "a step or rate such as")
	for _, unit := range []string{"0.04s", "40ms", "25Hz", "25 fps", ""} {
		content, o := bare, TraceOptions{Units: map[string]string{"time": unit}}
		if unit == "" {
			content, o = frames("frame,id,x,y,xVelocity,yVelocity", ",30,0"), TraceOptions{}
		}
		tr := mustTrace(t, traceFile(t, content), o)
		if tr.speedsAre(t, 30, 1e-6); tr.End != 2*time.Second || (len(tr.Warnings) > 0) != (unit == "") {
			t.Errorf("%q:\n%v%q", unit, tr.TraceReport, tr.Warnings)
		}
	}
}

// A car at 10 m/s is logged at 10 Hz, and its position is new in every second or every tenth row.
func TestTraceHeldPositions(t *testing.T) {
	for _, held := range []float64{2, 10} {
		for speed, warnings := range map[string]int{"22.37": 1, "10.00": 0} {
			tr := mustTrace(t, traceFile(t, rowsOf("vehicle,time,x,y,speed", 101, func(i float64) string {
				return fmt.Sprintf("a,%g,%g,0,%s", i/10, i-math.Mod(i, held), speed)
			})), TraceOptions{})
			if tr.speedsAre(t, 10, 0.001); len(tr.Warnings) != warnings || tr.Tracks != 1 {
				t.Errorf("%s, held for %g rows: %q", speed, held, tr.Warnings)
			}
		}
		fixes := rowsOf("time,lat,lon", 101, func(i float64) string { return fmt.Sprintf("%g,%f,7", i/10, 45+(i-math.Mod(i, held))*3e-5) })
		tr := mustTrace(t, traceFile(t, fixes), TraceOptions{})
		tr.samples = tr.samples[int(held):]
		tr.speedsAre(t, 33.34, 0.01)
	}
}

func TestTraceWarnsOfACoarseStep(t *testing.T) {
	mustTrace(t, traceFile(t, "vehicle,time,x,y\na,0,0,0\na,60,300,300\na,120,600,0\n"), TraceOptions{}).warns(t, "60 s and up to 424 m apart, so the positions between them are guesses")
}

// At 50° on WGS 84, a thousandth of a degree is 111.229 m of latitude; at 10° it is 109.639 m of longitude.
func TestTracePointsInOneCell(t *testing.T) {
	const north, east = 111.229 / 15, 109.639 / 15
	for _, c := range []struct {
		header, row string
		o           TraceOptions
		speed       float64
	}{
		{"", "7;%s;POINT(%f 10)", TraceOptions{}, north},
		{"", "7;%s;POINT(%f 10)", TraceOptions{Columns: map[string]string{"vehicle": "1", "time": "2", "lat": "3", "lon": "3"}}, north},
		{"", "7;%s;POINT(%f 10)", TraceOptions{PointOrder: "lon-lat"}, east},
		{"", `"7"; "%s"; "POINT(%f 10)";`, TraceOptions{}, north},
		{"", "7;%s;POINT(%f 120)", TraceOptions{}, north},
		{"id,time,geometry", "7,%s,POINT Z (%f 10 3)", TraceOptions{}, east},
		{"id,time,geometry", "7,%s,SRID=4326;POINT (-120 %f)", TraceOptions{}, north},
		{"id,time,place", `7,%s,"%f, 10"`, TraceOptions{Columns: map[string]string{"point": "place"}}, north},
	} {
		tr := mustTrace(t, traceFile(t, strings.TrimLeft(rowsOf(c.header, 4, func(i float64) string {
			return fmt.Sprintf(c.row, fmt.Sprintf("2020-02-01 00:00:%02g.5+01", 15*i), 50+i/1e3)
		}), "\n")), c.o)
		guessed := c.speed == north && !strings.Contains(c.row, "120")
		if tr.speedsAre(t, c.speed, 0.001); tr.Kept != 4 || tr.End != 45*time.Second || strings.Contains(tr.Warnings[0], "latitude first") != guessed {
			t.Errorf("%+v:\n%v%q", c, tr.TraceReport, tr.Warnings)
		}
	}
}
