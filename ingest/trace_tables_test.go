package ingest

import (
	"encoding/binary"
	"fmt"
	"math"
	"strings"
	"testing"
	"time"
)

// A trjFile is an invented .trj, laid out as the SSAM specification says.
type trjFile struct {
	version, scale              float32
	big, flagged, withZ, metres bool
}

// trjRows is what a trjFile holds: a vehicle 5 m long that drives west at 20 m/s.
const trjRows = "0.1 7/0 300 40 20 270 | 0.2 7/0 298 40 20 270 | 0.3 7/0 296 40 20 270"

func (f trjFile) encode() string {
	var b []byte
	order, letter, unit, flag := binary.ByteOrder(binary.LittleEndian), byte('L'), float32(0.3048), map[bool]byte{true: 1}
	if f.big {
		order, letter = binary.BigEndian, 'B'
	}
	if f.metres {
		unit = 1
	}
	put := func(values ...any) {
		for _, v := range values {
			b, _ = binary.Append(b, order, v)
		}
	}
	if put(byte(0), letter, f.version); f.version > 2 {
		put(flag[f.flagged])
	}
	put(byte(1), flag[f.metres], f.scale, [4]int32{0, 0, 1000, 1000})
	for i, k := float32(0), unit*f.scale; i < 3; i++ {
		put(byte(2), (i+1)/10, byte(3), int32(7), int32(12), byte(2),
			[]float32{(300 - 2*i) / k, 40 / k, (305 - 2*i) / k, 40 / k, 5 / unit, 2 / unit, 20 / unit, 0})
		if f.withZ {
			put([2]float32{})
		}
	}
	return string(b)
}

func TestTraceTrjInEveryLayout(t *testing.T) {
	for bits := range 64 {
		on := func(bit int) bool { return bits>>bit&1 == 1 }
		file := trjFile{version: []float32{1.04, 3}[bits&1], scale: []float32{1, 0.25}[bits>>1&1], big: on(2), flagged: on(3), withZ: on(4), metres: on(5)}
		tr := mustTrace(t, traceFile(t, file.encode()), TraceOptions{})
		if s := tr.samples[0]; tr.rows() != trjRows || math.Abs(s.Length-5) > 1e-6 || s.Road != "12" || s.Lane != 2 || len(tr.Warnings) > 0 {
			t.Errorf("%+v: %v %q", file, tr.samples, tr.Warnings)
		}
	}
}

// All these invented files hold a vehicle that drives north at 15.24 m/s, which is 50 ft/s and 54.864 km/h.
func TestTraceTablesOfEachSource(t *testing.T) {
	const want = "0 7/0 30.48 304.8 15.24 0 | 1 7/0 30.48 320.04 15.24 0"
	pairs := func(list string) map[string]string {
		m := map[string]string{}
		for pair := range strings.FieldsSeq(list) {
			key, value, _ := strings.Cut(pair, "=")
			m[key] = value
		}
		return m
	}
	for name, c := range map[string]struct {
		format, content string
		o               TraceOptions
	}{
		"usual names":       {"csv", "Time,Vehicle ID,X,Y,Speed,Bearing\n0,7,30.48,304.8,15.24,360\n1,7,30.48,320.04,15.24,0\n", TraceOptions{}},
		"units in brackets": {"csv", "t [ms];id;x [ft];y [ft];speed (km/h)\n0;7;100;1000;54,8640\n1000;7;100;1050;54,8640\n", TraceOptions{}},
		"units in names":    {"csv", "time_ms,id,x_ft,y_ft,speed_km_h\n0,7,100,1000,54.864\n1000,7,100,1050,54.864\n", TraceOptions{}},
		"a row of units":    {"csv", "time,id,x,y,v\ns,,ft,ft,ft/s\n0,7,100,1000,50\n1,7,100,1050,50\n", TraceOptions{}},
		"unstated km/h":     {"csv", "time,id,x,y,speed\n0,7,30.48,304.8,54.864\n1,7,30.48,320.04,54.864\n", TraceOptions{}},
		"other headings":    {"csv", "time,id,x,y,angle\n0,7,30.48,304.8,90\n1,7,30.48,320.04,90\n", TraceOptions{}},
		"dates":             {"csv", "date,time,id,x,y\n2024-01-31,23:59:59,7,30.48,304.8\n2024-02-01,00:00:00,7,30.48,320.04\n", TraceOptions{}},
		"the user's names": {"csv", "Clock|Nr|E|N|Dir\n00:00:00|7|100|1000|90\n00:00:01|7|100|1050|90\n",
			TraceOptions{Columns: pairs("vehicle=nr x=E y=N heading=Dir"), Units: pairs("position=ft heading=deg-ccw-east")}},
		"no header": {"csv", "7 0 30.48 304.8\n7 1 30.48 320.04\n", TraceOptions{Columns: pairs("vehicle=1 time=2 x=3 y=4")}},
		"ngsim text": {"ngsim", "  7  1  2  1118846980200  100.000  1000.000  6451137.641  1873344.962  14.5  4.9  2  50.00  0.00  2  0  0  0.00  0.00\n" +
			"  7  11  2  1118846981200  100.000  1050.000  6451140.329  1873342.000  14.5  4.9  2  50.00  0.00  2  0  0  0.00  0.00\n", TraceOptions{}},
		"ngsim portal": {"ngsim", "Vehicle_ID,Frame_ID,Global_Time,Local_X,Local_Y,v_length,v_Vel,Lane_ID,O_Zone,Location\n" +
			`7,11,"1,118,846,981,200",100,"1,050.00",14.5,50,2,NA,us-101` + "\n" + `7,1,"1,118,846,980,200",100,"1,000.00",14.5,50,2,NA,us-101`, TraceOptions{}},
		"vissim 7": {"vissim", "$VISION\n* File: a.inpx\n* Date: 31.01.2024 10:00:00\n*\n* SIMSEC: SimSec, Simulation second [s]\n* SPEED: Speed, Speed [mph]\n*\n" +
			"* SimSec;No;Lane\\Link\\No;Lane\\Index;Pos;CoordFront;Speed\n*\n$VEHICLE:SIMSEC;NO;LANE\\LINK\\NO;LANE\\INDEX;POS;COORDFRONT;SPEED\n" +
			"0.00;7;3;1;4.80;30.480 304.800 0.000;34.0909\n1.00;7;3;1;20.04;30.480 320.040 0.000;34.0909\n", TraceOptions{}},
		"vissim 5": {"vissim", "Vehicle Record\n\nFile:     a.inp\nVISSIM:   5.30-10 [30122]\n\nVehNr : Number of the Vehicle\nt     : Simulation Time [s]\nv     : Speed [km/h] at the end of the step\n\n" +
			"  VehNr;    t;      v;  WorldX;  WorldY;\n      7;  0.0; 54.864; 30.4800; 304.8000;\n      7;  1.0; 54.864; 30.4800; 320.0400;\n", TraceOptions{}},
	} {
		tr := mustTrace(t, traceFile(t, c.content), c.o)
		if tr.rows() != want || tr.Format != c.format {
			t.Errorf("%s, read as %s: %s", name, tr.Format, tr.rows())
		}
	}
}

func TestTraceRefusesSeveralRecordingsInOneFile(t *testing.T) {
	path := traceFile(t, "$VEHICLE:SIMRUN;SIMSEC;NO;COORDFRONT\n1;0;7;1 2 0\n2;0;7;5 6 0\n")
	if _, err := InspectTrace(t.Context(), path, TraceOptions{}); err == nil || !strings.Contains(err.Error(), "in:3: SIMRUN changes") {
		t.Errorf("got %v", err)
	}
	traceRowsAre(t, mustTrace(t, path, TraceOptions{Where: map[string]string{"simrun": "2"}}), "0 7/0 5 6 NaN NaN")
}

// At 45° on WGS 84, a degree is 111,131.8 m of latitude and 78,846.8 m of longitude.
func TestTraceGPS(t *testing.T) {
	for _, lon := range []float64{7, 179.9999} {
		tr := mustTrace(t, traceFile(t, fmt.Sprintf("timestamp,latitude,longitude\n2024-01-31T12:00:00Z,45,%f\n2024-01-31T12:00:00.5Z,0,0\n"+
			"2024-01-31T13:00:01+01:00,45.0001,%f\n", lon, math.Remainder(lon+0.0002, 360))), TraceOptions{})
		s := tr.at(t, "1", 1)
		if math.Hypot(s.X-15.76936, s.Y-11.11318) > 1e-3 || tr.Format != "gps" || tr.Kept != 2 || !tr.detail.Epoch.Equal(time.Date(2024, 1, 31, 12, 0, 0, 0, time.UTC)) {
			t.Errorf("%v\n%v", s, tr)
		}
	}
}

func TestTraceFromAUsersParquet(t *testing.T) {
	tr := mustTrace(t, traceParquet(t, "vehicle time_s x_m y_m speed_mps heading_deg road lane length_m",
		[]any{7.0, 1.0, 1.5, 0.0, nil, nil, "main", 1.0, 4.5}, []any{7.0, 0.0, 0.5, 0.0, nil, nil, nil, nil, nil}), TraceOptions{})
	if got, want := fmt.Sprint(tr.samples), "[{0s 7 0 0.5 0 1 90 NaN  -1} {1s 7 0 1.5 0 1 90 4.5 main 1}]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
