package ingest

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"beaconry/internal/testenv"
)

func TestTraceTracks(t *testing.T) {
	for name, c := range map[string]struct {
		rows, tracks string // rows are time,x,speed
		o            TraceOptions
	}{
		"steady":                   {"0,0,30 1,30,30 2,60,30", "000", TraceOptions{}},
		"one step missing":         {"0,0,30 1,30,30 2,60,30 4,120,30 5,150,30", "00011", TraceOptions{}},
		"a gap that is allowed":    {"0,0,30 1,30,30 2,60,30 4,120,30", "0000", TraceOptions{MaxGap: 2 * time.Second}},
		"a reused id":              {"0,0,5 1,5,5 2,10,5 900,10,5 901,15,5", "00011", TraceOptions{}},
		"a jump while driving":     {"0,0,30 1,30,30 2,160,30 3,190,30", "0011", TraceOptions{}},
		"a jump out of a queue":    {"0,0,14 1,14,14 2,14,0 3,33,14 4,47,14", "00011", TraceOptions{}},
		"a jump without speeds":    {"0,0, 1,10, 2,120, 3,130,", "0011", TraceOptions{}},
		"a junction without lanes": {"0,0,10 0.1,1,10 0.2,17,10 0.3,18,10", "0000", TraceOptions{}},
		"stop and go, sparsely":    {"0,0,0 10,70,0 20,140,0", "000", TraceOptions{}},
		"uneven sampling":          {"0,0, 1,10, 3,30, 4,40, 6.5,65, 7,70, 9,90, 10,100, 60,600,", "000000001", TraceOptions{}},
		"standing for long":        {"0,0, 500,0, 1000,0,", "000", TraceOptions{}},
		"a window":                 {"0,0,30 1,30,30 2,60,30 3,90,30", "00", TraceOptions{Begin: new(time.Second), End: new(2 * time.Second)}},
	} {
		content := "id,y,time,x,speed\na,500," + strings.ReplaceAll(c.rows, " ", "\na,500,") + "\n"
		got := ""
		for _, s := range mustTrace(t, traceFile(t, content), c.o).samples {
			got += fmt.Sprint(s.Track)
		}
		if got != c.tracks {
			t.Errorf("%s: tracks %s, want %s", name, got, c.tracks)
		}
	}
}

func TestTraceVehiclesMayHaveTheirOwnRates(t *testing.T) {
	content := "time,id,x,y\n"
	for i := range 50 {
		if content += fmt.Sprintf("%.1f,fast,%d,500\n", float64(i)/10, i); i%10 == 0 {
			content += fmt.Sprintf("%d,slow,%d,503\n", i/10, i)
		}
	}
	if tr := mustTrace(t, traceFile(t, content), TraceOptions{}); tr.Tracks != 2 {
		t.Error(tr)
	}
}

func TestTraceHeadingOfAStandingVehicle(t *testing.T) {
	tr := mustTrace(t, traceFile(t, "time,id,x,y\n0,a,500,0\n1,a,500,0\n2,a,500,-3\n3,a,500,-3\n0,parked,9,9\n1,parked,9,9\n"), TraceOptions{})
	traceRowsAre(t, tr, "0 a/0 500 0 0 180 | 0 parked/1 9 9 0 NaN | 1 a/0 500 0 0 180 | 1 parked/1 9 9 0 NaN | 2 a/0 500 -3 3 180 | 3 a/0 500 -3 0 180")
}

func TestTraceWithoutAnyDirectionSaysSo(t *testing.T) {
	const parked = "time,id,x,y\n0,a,500,0\n1,a,500,0\n"
	for text, want := range map[string]bool{parked: true, parked + "0,b,0,0\n1,b,9,0\n": false} {
		warnings := mustTrace(t, traceFile(t, text), TraceOptions{}).Warnings
		if strings.Contains(strings.Join(warnings, ""), "no vehicle moves") != want {
			t.Errorf("%q gives the warnings %q", text, warnings)
		}
	}
}

func TestTraceNearTheOriginIsInMetres(t *testing.T) {
	traceRowsAre(t, mustTrace(t, traceFile(t, "time,id,x,y\n0,a,0,0\n1,a,1.5,0\n"), TraceOptions{}), "0 a/0 0 0 1.5 90 | 1 a/0 1.5 0 1.5 90")
}

func TestTraceClockPassesMidnight(t *testing.T) {
	tr := mustTrace(t, traceFile(t, "time,id,x,y\n23:59:59,a,500,0\n00:00:00,a,510,0\n"), TraceOptions{})
	traceRowsAre(t, tr, "86399 a/0 500 0 10 90 | 86400 a/0 510 0 10 90")
}

func TestTraceAnglesOfOldSUMO(t *testing.T) {
	tr := mustTrace(t, traceFile(t, "<!-- generated on 2015-01-01 by SUMO sumo Version 0.22.0 -->"+
		fcdOf([]string{`id="north" x="500" y="0" angle="-180"`, `id="east" x="600" y="0" angle="90"`, `id="west" x="700" y="0" angle="-90"`})), TraceOptions{})
	traceRowsAre(t, tr, "0 north/0 500 0 NaN 0 | 0 east/1 600 0 NaN 90 | 0 west/2 700 0 NaN 270")
}

// Vehicles at constant velocities come out as they went in, whatever the order of rows and the dress of the file.
func TestTracePropertyOrderAndDressDoNotMatter(t *testing.T) {
	testenv.SeedRapid(t)
	rapid.Check(t, func(r *rapid.T) {
		var rows []string
		speeds := rapid.SliceOfN(rapid.IntRange(1, 40), 1, 5).Draw(r, "speeds")
		for v, speed := range speeds {
			from := rapid.IntRange(0, 5).Draw(r, "entry")
			for i := range rapid.IntRange(2, 6).Draw(r, "steps") {
				rows = append(rows, fmt.Sprintf("%.1f,%d,%.2f,500.25", float64(from+i)/2, v, float64(speed*(from+i))/2))
			}
		}
		content := "time,vehicle,x,y\n" + strings.Join(rapid.Permutation(rows).Draw(r, "order"), "\n") + "\n"
		for _, dress := range [][]string{{",", ";", ".", ","}, {"\n", "\r\n"}, {"time", "\ufeffTIME"}, {"\n", "\n\n# note\n"}, {";", " ; "}} {
			if rapid.Bool().Draw(r, "dress") {
				content = strings.NewReplacer(dress...).Replace(content)
			}
		}
		tr := mustTrace(t, traceFile(t, content), TraceOptions{})
		if len(tr.samples) != len(rows) || tr.Tracks != len(speeds) {
			r.Fatalf("%d rows in %d tracks", len(tr.samples), tr.Tracks)
		}
		for _, s := range tr.samples {
			if speed := float64(speeds[s.Vehicle[0]-'0']); s.X != speed*s.Time.Seconds() || s.Y != 500.25 || math.Abs(s.Speed-speed) > 1e-9 || s.Heading != 90 {
				r.Fatalf("%v, at a speed of %g", s, speed)
			}
		}
	})
}
