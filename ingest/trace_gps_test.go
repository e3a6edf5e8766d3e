package ingest

import (
	"fmt"
	"math"
	"testing"
	"time"

	"beaconry/internal/geo"
	"beaconry/internal/testenv"
)

// northbound writes an invented log of a car that drives north from 45° 7° at 11.113 m/s, a row each second.
// The rows that instead names hold that position, or are left out if it is empty.
func northbound(rows int, instead map[int]string) string {
	content := "time,lat,lon\n"
	for i := range rows {
		position, changed := instead[i]
		if !changed {
			position = fmt.Sprintf("%.4f,7", 45+float64(i)/1e4)
		}
		if position != "" {
			content += fmt.Sprintf("%d,%s\n", i, position)
		}
	}
	return content
}

func TestTraceDropsWhatIsNoFix(t *testing.T) {
	tr := mustTrace(t, traceFile(t, northbound(20, map[int]string{0: "0,135023", 1: "4,7", 5: "0,0", 8: "45.0008,0", 9: "45.0008,0", 13: "45.01,7", 19: "80,7"})), TraceOptions{})
	if got, want := tr.Rows(), "20 rows read, 13 kept, 7 dropped (5 with a stray fix, 2 without a fix)"; got != want || tr.Tracks != 1 {
		t.Errorf("got %s in %d tracks, want %s", got, tr.Tracks, want)
	}
	if s := tr.at(t, "1", 12); math.Hypot(s.X, s.Y-111.132) > 0.01 {
		t.Errorf("ten seconds after the first fix: %v", s)
	}
	tr.warns(t, "2 rows at 0° 0° or outside the range of degrees")
	tr.warns(t, "5 rows with a stray fix")
}

func TestTraceNamesVehiclesAtTheOrigin(t *testing.T) {
	mustTrace(t, traceFile(t, "time,id,x,y\n0,a,0,0\n0,b,0,0\n0,c,0,0\n1,a,0,0\n1,b,0,0\n1,c,0,0\n"), TraceOptions{}).warns(t, "3 vehicles are at exactly 0, 0")
}

func TestTraceBridgesAMissedFix(t *testing.T) {
	for missed, tracks := range map[int]int{1: 1, 3: 1, 4: 2} {
		left := map[int]string{}
		for i := range missed {
			left[8+i] = ""
		}
		if tr := mustTrace(t, traceFile(t, northbound(30, left)), TraceOptions{}); tr.Tracks != tracks {
			t.Errorf("%d missed fixes give %d tracks, want %d", missed, tr.Tracks, tracks)
		}
	}
}

func TestTraceUnixTimesInEachUnit(t *testing.T) {
	for _, zeros := range []string{"", "000", "000000", "000000000"} {
		tr := mustTrace(t, traceFile(t, fmt.Sprintf("timestamp,lat,lon\n1706702400%s,45,7\n1706702402%[1]s,45.0001,7\n", zeros)), TraceOptions{})
		if tr.End != 2*time.Second || !tr.detail.Epoch.Equal(time.Date(2024, 1, 31, 12, 0, 0, 0, time.UTC)) {
			t.Errorf("with %d more digits:\n%v", len(zeros), tr)
		}
	}
}

// The counts are those of awk: all rows, and those outside 44° to 45° north and 10° to 12° east.
func TestTraceOfTheModenaCar(t *testing.T) {
	tr := mustTrace(t, testenv.FieldData(t, "logs", "modena", "LOG_GPS_01_06_2022_12_10.txt"), TraceOptions{})
	if tr.Read != 33665 || tr.Read-tr.Kept != 6 || tr.Tracks != 1 {
		t.Errorf("%v%q", tr, tr.Warnings)
	}
	// Line 5002 is 1654076402266870,…,44.629413,10.943336.
	s := tr.at(t, "1", time.UnixMicro(1654076402266870).Sub(tr.detail.Epoch).Seconds())
	projection, ok := geo.Parse(tr.detail.Frame)
	if x, y := projection.Project(10.943336, 44.629413); !ok || math.Hypot(s.X-x, s.Y-y) > 0.001 {
		t.Errorf("%v is not at %g, %g under %s", s, x, y, tr.detail.Frame)
	}
}
