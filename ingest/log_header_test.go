package ingest_test

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/parquet-go/parquet-go"

	"beaconry/ingest"
	"beaconry/internal/testenv"
)

func TestRowsAboveARepeatedHeaderAreKept(t *testing.T) {
	fates := burstyFates(300, 0.4, 0.9, 1)
	rows := heard(fates)
	log := delimited("time,who", rows[:100]) + delimited("time,who", rows[100:])
	mustLogs(t, nil, logFile(t, "log.csv", strings.ReplaceAll(log, "time,who", "time,sender"))).want(t, "who>", fates)
}

// cellsLike fills a row: T is the time, N the counter, R the row's number, D a delay, and any other word stands as it is.
func cellsLike(pattern string, rows []beaconRow) string {
	row := 0
	return logLines(rows, func(r beaconRow) string {
		row++
		return strings.NewReplacer("T", fmt.Sprintf("%.4f", r.time), "N", fmt.Sprint(r.seq), "R", fmt.Sprint(row), "D", fmt.Sprint(r.slot*r.slot%89)).Replace(pattern)
	})
}

func TestColumnsOfLogsAreKnownByTheirParts(t *testing.T) {
	fates := burstyFates(400, 0.3, 0.9, 1)
	for _, c := range []struct{ header, row, taken, unused string }{
		{"timeStamp_posix,tx_family_id,tx_equipment_id,tx_seq_num", "T,1,a,N", "time=timeStamp_posix, sender=tx_equipment_id, seq=tx_seq_num", ""},
		{"gen_time,ArrivalTime,SrcMAC,RxNodeID,SeqNum", "T,T,a,b,N", "time=ArrivalTime, sender=SrcMAC, receiver=RxNodeID, seq=SeqNum", ""},
		{"processing_time,received_at,packet_number", "D,T,N", "time=received_at, seq=packet_number", ""},
		{"time,packet_number,rx_seq", "T,R,R", "time=time", "packet_number (a counter), rx_seq (a counter)"},
		{"time,tx_num,vehicle_id", "T,N,7", "time=time, seq=tx_num, sender=vehicle_id", ""},
		{"time,latitude,longitude,tx_lat,tx_lon", "T,45,7,45,7", "time=time, receiver_lat=latitude, receiver_lon=longitude, lat=tx_lat, lon=tx_lon", ""},
		{"time,rx.pos.lat,rx.pos.lon,bsm.lat,bsm.long", "T,45,7,45,7", "time=time, receiver_lat=rx.pos.lat, receiver_lon=rx.pos.lon, lat=bsm.lat, lon=bsm.long", ""},
		{"time,tx_power,RxPower_dBm,trig_distance,speed_kmh", "T,-3,-80,1,D", "time=time, rssi=RxPower_dBm", "speed_kmh (a speed)"},
		{"metadata_receivedAt,metadata_generatedAt,coreData_msgCnt,coreData_position_lat,coreData_position_long", "R,T,N,45,7",
			"time=metadata_generatedAt, seq=coreData_msgCnt, lat=coreData_position_lat, lon=coreData_position_long", ""},
		{"rcvTime,messageID,myRFLevel", "T,R00,-80", "time=rcvTime, rssi=myRFLevel", "messageID (an id)"},
		{"rx time, spare, tx seq num, note, more", "T, , N,", "time=rx time, seq=tx seq num", ""},
		{"time,rssi,packets_lost,event", "T,31,0,BSM", "time=time", ""},
	} {
		got := mustLogs(t, nil, logFile(t, "log.csv", c.header+"\n"+cellsLike(c.row, heard(fates))))
		if taken, unused := strings.Join(got.Columns, ""), strings.Join(got.Unused, ""); taken != c.taken || unused != c.unused || !strings.Contains(got.String(), taken) {
			t.Errorf("%s: took %q and left %q", c.header, taken, unused)
		}
		for link := range got.fates {
			got.want(t, link, fates)
		}
	}
}

func TestAPlainIDNamesTheSendersOfAFileThatIsSortedByIt(t *testing.T) {
	a, b := burstyFates(200, 0.3, 0.9, 1), burstyFates(200, 0.3, 0.9, 2)
	got := mustLogs(t, nil, logFile(t, "log.csv", "time,id\n"+cellsLike("T,a", heard(a))+cellsLike("T,b", heard(b))))
	got.want(t, "a>", a)
	got.want(t, "b>", b)
}

func TestARefusalNamesTheUnusedColumns(t *testing.T) {
	_, err := tryLogs(t, nil, logFile(t, "log.csv", "time,relay_count\n"+cellsLike("5,R", heard("1111"))))
	wantLogError(t, err, "(taken: time=time; unused: relay_count (a counter))")
}

func TestAGuessedColumnStaysALabel(t *testing.T) {
	got := mustLogs(t, nil, logFile(t, "log.csv", "time,obu_id,rssi\n"+cellsLike("T,a,-70", heard("11011"))))
	if !slices.Equal(got.Labels, []string{"obu_id", "rssi"}) || got.bursts[0].RSSI != -70 || got.bursts[0].Contact.Sender != "a" {
		t.Errorf("%v%+v", got, got.bursts[0])
	}
}

func TestAStationsOwnIDDoesNotHideTheTransmitLog(t *testing.T) {
	sent := logFile(t, "tx.csv", "time,seq,node_id\n"+cellsLike("T,N,1", heard("11111111")))
	mustLogs(t, func(o *ingest.LogOptions) { o.TransmitLog = []string{sent} },
		logFile(t, "rx.csv", "time,seq,node_id\n"+cellsLike("T,N,2", heard("00110110")))).want(t, ">", "00110110")
}

func TestAllMissingColumnsOfALogAreAskedForAtOnce(t *testing.T) {
	_, err := tryLogs(t, nil, logFile(t, "log.csv", cellsLike("N,T,a\nN,T,b", heard(strings.Repeat("1", 40)))))
	wantLogError(t, err, "time")
	wantLogError(t, err, "sender=3")
	_, err = tryLogs(t, nil, logFile(t, "log.csv", cellsLike("N,T,-80", heard(strings.Repeat("1", 40)))))
	wantLogError(t, err, "--columns time=2,seq=1")
	if _, err = tryLogs(t, nil, logFile(t, "log.csv", "name,town\nA,B\nC,D\n")); err == nil || strings.Contains(err.Error(), "--") {
		t.Errorf("no flag can help, but: %v", err)
	}
}

func TestALastLineThatIsCutIsNotMisread(t *testing.T) {
	rows := heard(strings.Repeat("1", 80))
	for header, row := range map[string]string{
		"time,seq,distance":           "T,N,123.25",
		"time,seq,distance,spare,too": "T,N,123.25",
		"time,distance,seq":           "T,123.25,10N",
		"seq,distance,time":           "N,123.25,T",
		"time,seq,distance,note":      "T,N,123.25,fine",
	} {
		content := header + "\n" + strings.TrimSpace(cellsLike(row, rows[:59]))
		for length := strings.LastIndexByte(content, '\n') + 2; length <= len(content); length++ {
			got := mustLogs(t, nil, logFile(t, "log.csv", content[:length]))
			usedAreWhole := length >= len(strings.TrimSuffix(content, "fine"))
			if want := map[bool]int{true: 59, false: 58}[usedAreWhole]; got.Received != want || got.Slots != want || got.bursts[len(got.bursts)-1].Distance != 124 {
				t.Errorf("%s ending in %q:\n%v", header, content[length-12:length], got)
			} else if !usedAreWhole {
				got.wantWarning(t, "cut off")
			}
		}
	}
}

func TestRowsThatSpacesSeparateMustBeWhole(t *testing.T) {
	_, err := tryLogs(t, nil, logFile(t, "log.txt", "time seq distance rssi\n"+cellsLike("T N 20 -80\nT N -80", heard("111111"))))
	wantLogError(t, err, "3 cells for 4 columns")
}

func TestTheModenaLogsOpenAsTheyAre(t *testing.T) {
	dir := testenv.FieldData(t, "logs", "modena")
	got := mustLogs(t, func(o *ingest.LogOptions) {
		o.TransmitLog = []string{filepath.Join(dir, "LOG_TX_01_06_2022_13_58.txt")}
	},
		filepath.Join(dir, "LOG_RX_01_06_2022_13_58.txt"))
	if got.Received != 6730 || len(got.Dropped) > 0 || !strings.Contains(got.Columns[0], "seq=tx_seq_num, lat=tx_latitude") { // a row each, by wc -l
		t.Errorf("%v", got)
	}
}

func TestJSONDocuments(t *testing.T) {
	fates := burstyFates(3000, 0.3, 0.9, 1) // longer than the head
	list := func(row string) string { return strings.TrimSuffix(cellsLike(row+",", heard(fates)), ",\n") }
	const row = `{"time": T, "seq": N, "path": [{"x": "}]\""}], "v": -Infinity}`
	for name, c := range map[string]struct{ content, warning string }{
		"on one line":       {"[" + strings.ReplaceAll(list(row), "\n", "") + "]", ""},
		"indented":          {"[\r\n" + list("{\r\n\t\"time\": T,\r\n\t\"seq\": N\r\n}") + "]", ""},
		"one after another": {cellsLike("{\n \"time\": T,\n \"path\": [\n  {\"x\": 1}\n ]\n}", heard(fates)), ""},
		"within objects":    {`{"about": {"time": 1}, "run": {"rx": [` + "\n" + list(row) + "\n]}}\n", ""},
		"beside another":    {`{"units": [{"time": 1}], "rx": [` + list(row) + "]}", `only the list "rx" is read, and not others such as "units"`},
		"below a comment":   {"// from [a \"unit\n{\"rx\": [" + list(row) + "]}", ""},
		"cut off":           {`{"rx": [` + list(row) + `, {"time": 13`, "cut off inside this object"},
	} {
		got := mustLogs(t, nil, logFile(t, "log.json", c.content))
		if got.want(t, ">", fates); len(got.Dropped) > 0 || c.warning == "" && len(got.Warnings) > 0 {
			t.Errorf("%s:\n%v%q", name, got, got.Warnings)
		}
		got.wantWarning(t, c.warning)
	}
}

type parquetBeacon struct {
	At       time.Time `parquet:"rx_timestamp,timestamp(microsecond)"`
	Sender   string    `parquet:"tx_id,dict"`
	Received *bool     `parquet:"received"`
	RSSI     *float32  `parquet:"rssi"`
	Unread   [4]byte   `parquet:"digest"`
}

func parquetLog(t testing.TB, fates string) string {
	var rows []parquetBeacon
	for slot, fate := range fates {
		rows = append(rows, parquetBeacon{At: time.UnixMilli(int64(slot) * 100), Sender: " a ", Received: new(fate == '1')})
		if fate == '1' {
			rows[slot].RSSI = new(float32(-71.5))
		}
	}
	var file strings.Builder
	if err := parquet.Write(&file, rows, parquet.PageBufferSize(100)); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

func TestAParquetLogOfAnotherProgram(t *testing.T) {
	fates := burstyFates(5000, 0.3, 0.9, 1)
	got := mustLogs(t, nil, logFile(t, "log.parquet", parquetLog(t, fates)))
	if got.want(t, "a>", fates); got.Period != 100*time.Millisecond || math.Abs(got.bursts[0].RSSI+71.5) > 0.5 || len(got.Warnings) > 0 {
		t.Errorf("%v%q", got, got.Warnings)
	}
	_, err := tryLogs(t, withColumns("sender", "digest"), logFile(t, "log.parquet", parquetLog(t, fates)))
	wantLogError(t, err, "column digest has the type")
}

func TestAFormatThatIsNotReadIsNamed(t *testing.T) {
	for content, want := range map[string]string{
		"version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 12\n": "Git LFS pointer",
		"PK\x03\x04\x14\x00\xff\xfe\n xl/workbook.xml":                         "Excel or OpenDocument workbook",
		"PK\x03\x04\x14\x00 rx.csv":                                            "zip archive",
		"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1":                                     "Excel workbook",
		"[[0.1,1],[0.2,2]]":                                                    "JSON, which cannot be read",
		`{"0":{"time":0}` + strings.ReplaceAll(cellsLike(`,"R":{"time":T}`, heard(strings.Repeat("1", 99))), "\n", "") + "}": "JSON without an object for each",
		"#ROSBAG V2.0\nE\x00":                                                  "ROS bag",
		"SQLite format 3\x00":                                                  "SQLite",
		"MATLAB 5.0 MAT-file, Platform: GLNXA64":                               "MAT file",
		"rx.csv" + strings.Repeat("\x00", 251) + "ustar\x0000":                 "tar archive",
		"\n<!DOCTYPE html>\n<html lang=en>":                                    "web page",
		"\xef\xbb\xbf<?xml version='1.0'?>\n<!-- a, b -->\n<pdml version='0'>": "XML with the root <pdml>",
		"version 3\nrun General-0\nattr x 1\n":                                 "OMNeT++",
	} {
		_, err := tryLogs(t, nil, logFile(t, "log.csv", content))
		wantLogError(t, err, want)
	}
	mustLogs(t, withColumns("time", "1"), logFile(t, "log.txt", "<time> <seq>\n"+cellsLike("T N", heard("1101")))).want(t, ">", "1101")
}
