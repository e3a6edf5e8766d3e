package ingest_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"beaconry/ingest"
	"beaconry/internal/fault"
)

func logLines(rows []beaconRow, line func(r beaconRow) string) string {
	var b strings.Builder
	for _, r := range rows {
		b.WriteString(line(r) + "\n")
	}
	return b.String()
}

func withColumns(pairs ...string) func(*ingest.LogOptions) {
	return func(o *ingest.LogOptions) {
		o.Columns = map[string]string{}
		for pair := range slices.Chunk(pairs, 2) {
			o.Columns[pair[0]] = pair[1]
		}
	}
}

func TestWaysOfWritingTime(t *testing.T) {
	fates := burstyFates(1500, 0.3, 0.9, 1)
	at := func(start time.Time, layout string) func(int) string {
		return func(slot int) string { return start.Add(time.Duration(slot) * 100 * time.Millisecond).Format(layout) }
	}
	number := func(start, step int) func(int) string {
		return func(slot int) string { return fmt.Sprint(start + slot*step) }
	}
	late := time.Date(2025, 3, 1, 23, 59, 0, 0, time.FixedZone("", 3600))
	for name, c := range map[string]struct {
		header string
		stamp  func(slot int) string
	}{
		"Unix seconds":        {"time", func(slot int) string { return fmt.Sprintf("%d.%d", 1740000000+slot/10, slot%10) }},
		"Unix milliseconds":   {"timestamp", number(1740000000e3, 100)},
		"Unix microseconds":   {"Time", number(1740000000e6, 100e3)},
		"Unix nanoseconds":    {"ts", number(1740000000e9, 100e6)},
		"elapsed ms":          {"time", number(0, 100)},
		"uptime in µs":        {"time", number(2e9, 100e3)},
		"ms since 2004":       {"time", number(668e9, 100)},
		"a unit in the name":  {"rx_time_us", number(0, 100e3)},
		"a unit in brackets":  {"Time [ms]", number(7, 100)},
		"ISO":                 {"time", at(late, "2006-01-02T15:04:05.000Z07:00")},
		"a clock at midnight": {"time", at(late, "15:04:05.000")},
		"minutes at the hour": {"time", at(late, "04:05.0")},
	} {
		t.Run(name, func(t *testing.T) {
			got := mustLogs(t, nil, logFile(t, "log.csv", c.header+",src\n"+logLines(heard(fates), func(r beaconRow) string { return c.stamp(r.slot) + ",a" })))
			if got.want(t, "a>", fates); got.Period != 100*time.Millisecond {
				t.Errorf("period %v", got.Period)
			}
		})
	}
}

func TestTextLayouts(t *testing.T) {
	fates := burstyFates(900, 0.3, 0.9, 2)
	rows := heard(fates)
	each := func(format string) string {
		return logLines(rows, func(r beaconRow) string { return fmt.Sprintf(format, r.time, r.seq) })
	}
	gaps := func(format string, scale float64) (list string) {
		for i := 1; i < len(rows); i++ {
			list += fmt.Sprintf(format, scale*float64(rows[i].slot-rows[i-1].slot))
		}
		return list
	}
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	if _, err := w.Write([]byte("time,sender,seq\n" + each("%.3f,a,%d"))); err != nil || w.Close() != nil {
		t.Fatal(err)
	}
	every := strings.NewReplacer("1", "a,1\n", "0", "a,0\n").Replace(fates)
	for name, c := range map[string]struct {
		content, link string
		change        func(*ingest.LogOptions)
	}{
		"no header":             {each("%.3f a %d"), "a>", withColumns("time", "1", "sender", "2", "seq", "3")},
		"numbers from 0":        {each("%.3f,a,%d"), "a>", withColumns("time", "0", "sender", "1", "seq", "2")},
		"own names":             {"Stamp\tId\tN\n" + each("%.3f\ta\t%d"), "a>", withColumns("time", "stamp", "sender", "Id", "seq", "N")},
		"a missing sender":      {"time,seq\n" + each("%.3f,%d"), ">", withColumns("sender", "OBUID")},
		"a German sheet":        {"time;sender;msgCnt\r\n" + strings.ReplaceAll(each("%.3f;a;%d\r"), ".", ","), "a>", nil},
		"gzip":                  {packed.String(), "a>", nil},
		"JSON Lines":            {each(`{"time": %.3f, "sender": "\u0061", "seq": %d, "path": [1, {"seq": 2}], "x": null}`), "a>", nil},
		"nested JSON":           {each(`{"rx":{"timestamp":%.3f},"bsm":{"id":"a","msgCnt":%d}}`), "a>", withColumns("sender", "bsm.id")},
		"a JSON array":          {"[\n" + each(`  {"time":"%.3f","seq":%d},`) + "]\n", ">", nil},
		"a list of stamps":      {logLines(rows, func(r beaconRow) string { return fmt.Sprint(r.time) }), ">", nil},
		"a list of PIRs":        {gaps("%.3f\n", 0.1), ">", nil},
		"PIRs in ms":            {"PIR\n" + gaps("%.0f\n", 100), ">", nil},
		"PIRs by hop":           {"hop,pir\n" + gaps("2,%.1f\n3,0.1\n", 0.1), "hop 2>", nil},
		"PIRs in periods":       {gaps("%.0f\n", 1), ">", func(o *ingest.LogOptions) { o.Period = 100 * time.Millisecond }},
		"a row for each beacon": {"sender,received\n" + every, "a>", nil},
	} {
		t.Run(name, func(t *testing.T) {
			got := mustLogs(t, c.change, logFile(t, "log.txt", c.content))
			if got.want(t, c.link, fates); got.Period != 100*time.Millisecond {
				t.Errorf("period %v", got.Period)
			}
		})
	}
}

func TestGarbageRowsAreSkippedAndNamed(t *testing.T) {
	fates := burstyFates(600, 0.3, 0.9, 3)
	for format, c := range map[string]struct {
		header, row string
		garbage     []string
	}{
		"csv":   {"time,sender,receiver,seq\n", "%.3f,a,me,%d", []string{"\xff\xfe\x01\"~,\x00", "1010.0,a", "10x0.0,a,me,3", "1010.0,a,me,??", "1,2,3,4,5,6", "1010.0,,me,3"}},
		"jsonl": {"\n", `{"time":%.3f,"sender":"a","receiver":"me","seq":%d}`, []string{"\xff\xfe\x01", `{"time":1010,"sen`, `{"time":"x","sender":"a"}`, `{"event":"boot"}`, "ERROR", `{"time":1}}`}},
	} {
		lines := strings.SplitAfter(logLines(heard(fates), func(r beaconRow) string { return fmt.Sprintf(c.row, r.time, r.seq) }), "\n")
		for i, garbage := range c.garbage {
			lines[20+40*i] += garbage + "\n"
		}
		lines[300] += strings.Replace(lines[300], "a", "phantom", 1) + strings.Replace(lines[300], "a", "me", 1)
		got := mustLogs(t, nil, logFile(t, "log."+format, c.header+strings.Join(lines, "")+lines[5][:9]))
		got.want(t, "a>me", fates)
		got.wantWarning(t, "log."+format+":23: ")
		got.wantWarning(t, "cut off")
		if got.Dropped["garbage"] != 7 || got.Dropped["own messages"] != 1 || len(got.fates) != 1 {
			t.Errorf("%s:\n%v", format, got)
		}
	}
}

func TestBadLogsGetOneMessage(t *testing.T) {
	good := delimited("time,seq", heard(strings.Repeat("1", 50)))
	for want, c := range map[string]struct {
		content string
		change  func(*ingest.LogOptions)
		usage   bool
	}{
		`log.csv:3: "soon" in column time`: {"time,seq\n0.1,1\nsoon,2\n0.3,3\n", nil, false},
		"log.csv:1: no column is known":    {"a,b\n1,2\n3,4\n", nil, true},
		`no column "sek" for seq; did you`: {good, withColumns("seq", "sek"), true},
		`no column holds "tim"; did you`:   {good, withColumns("tim", "time"), true},
		"log.csv: no received beacon":      {"time,seq\n", nil, false},
		"no received beacon among 0 rows":  {"", nil, false},
		"binary, and in no known":          {"\x7fELF\x00\x00\x00\x01\x02\x00\x00\x00\x00\x03", nil, false},
		"JSON without an object for each":  {"{\n \"time\": 1\n}\n", nil, false},
		`log.csv:4: "-0.1" in column pir`:  {"pir\n0.1\n0.1\n-0.1\n", nil, false},
		"may count periods or seconds":     {"pir\n1\n1\n3\n1\n", nil, true},
		"which is no known length":         {"time,distance [yd]\n1,2\n", nil, false},
		"give --time-unit":                 {"time_s\n0\n100\n200\n300\n", nil, true},
		"every gap would be cut":           {good, func(o *ingest.LogOptions) { o.Period, o.MaxGap = time.Second, time.Millisecond }, true},
		`"north" is no place`:              {good, func(o *ingest.LogOptions) { o.ReceiverAt = map[string]string{"*": "north"} }, true},
	} {
		_, err := tryLogs(t, c.change, logFile(t, "log.csv", c.content))
		if wantLogError(t, err, want); fault.IsUsage(err) != c.usage {
			t.Errorf("%v: usage error %v", err, !c.usage)
		}
	}
	path := logFile(t, "log.csv", good)
	_, err := ingest.Logs(t.Context(), []string{path}, path, ingest.DefaultLogOptions())
	wantLogError(t, err, "would be overwritten")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := ingest.Logs(ctx, []string{path}, path+".parquet", ingest.DefaultLogOptions()); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancelling: %v", err)
	}
}

func TestDistances(t *testing.T) {
	// On WGS 84 a degree at 45° north is 111,131.8 m along the meridian and 78,846.8 m along the parallel.
	want := math.Hypot(111.1318, 2*78.8468)
	fixed := func(o *ingest.LogOptions) {
		o.ReceiverAt, o.DistanceStep = map[string]string{"*.csv": "1 1", "north-mast": "44.9995 7"}, 0.01
	}
	for columns, cells := range map[string]string{
		"distance":                    fmt.Sprint(want),
		"dist_km":                     fmt.Sprint(want / 1000),
		"tx_lat,tx_lon,rx_lat,rx_lon": "45.0005,7.002,44.9995,7",
		"lat,long":                    "450005000,70020000",
		"x,y,rx_x,rx_y":               "167.6936,-111.1318,10,0",
	} {
		got := mustLogs(t, fixed, logFile(t, "north-mast.csv", fmt.Sprintf("time,%s\n0,%s\n0.1,%[2]s\n0.2,%[2]s\n", columns, cells)))
		if d := got.bursts[0].Distance; !(math.Abs(d-want) < 0.015) {
			t.Errorf("%s: %.3f m, want %.3f", columns, d, want)
		}
	}
	noFix := mustLogs(t, fixed, logFile(t, "north-mast.csv", "time,lat,lon\n0,0,0\n0.1,900000001,1800000001\n0.2,,\n"))
	if len(noFix.bursts) != 1 || !math.IsNaN(noFix.bursts[0].Distance) {
		t.Errorf("without a fix: %+v", noFix.bursts)
	}
}

func TestLabelsAndNotes(t *testing.T) {
	content := "# Synthetic: made by a test\n# Credit: nobody\n# a remark\ntime,Line of sight,rssi\n" +
		logLines(heard(strings.Repeat("1", 60)+"00"+strings.Repeat("1", 40)), func(r beaconRow) string { return fmt.Sprint(r.time, ",", r.slot < 61, ",", -r.slot) })
	path := logFile(t, "log.csv", content)
	got := mustLogs(t, func(o *ingest.LogOptions) { o.OnlyLosses = true }, path)
	if rows := fmt.Sprint(got.bursts[0].Labels, got.bursts[0].Received, got.bursts[0].Lost, got.bursts[1].Labels); rows != "[true] 60 2 [false]" {
		t.Errorf("rows: %s", rows)
	}
	if !got.Synthetic || !slices.Equal(got.Notes, []string{"Synthetic: made by a test", "Credit: nobody"}) || !slices.Equal(got.Labels, []string{"line_of_sight"}) {
		t.Errorf("%+v", got.LogReport)
	}
	if kept := mustLogs(t, func(o *ingest.LogOptions) { o.Keep = []string{"RSSI"} }, path); len(kept.Labels) != 2 || len(kept.bursts) != 100 {
		t.Errorf("labels %v in %d rows", kept.Labels, len(kept.bursts))
	}
}

func TestEachFileIsARecording(t *testing.T) {
	a, b := burstyFates(300, 0.3, 0.9, 1), burstyFates(400, 0.3, 0.9, 2)
	first, second := logFile(t, "log.csv", delimited("time,seq", heard(a))), logFile(t, "log.csv", "# Synthetic\n"+strings.Replace(delimited("time,seq,x", heard(b)), ",x", ",site", 1))
	both := mustLogs(t, nil, first, second)
	if both.want(t, ">", a+"|"+b); both.Links != 2 {
		t.Errorf("files of one name make %d links", both.Links)
	}
	stored := mustLogs(t, func(o *ingest.LogOptions) { o.MaxGap = time.Minute }, second).path
	mixed := mustLogs(t, nil, stored, first)
	if mixed.want(t, ">", a+"|"+b); !mixed.Synthetic || mixed.bursts[0].Labels[0] != "" || mixed.bursts[len(mixed.bursts)-1].Labels[0] != "x" {
		t.Errorf("raw and ingested together:\n%v", mixed)
	}
	mustLogs(t, nil, first, first).wantWarning(t, "counts twice")
	_, err := tryLogs(t, func(o *ingest.LogOptions) { o.MaxGap = time.Second }, stored)
	wantLogError(t, err, "already ingested")
	_, err = tryLogs(t, func(o *ingest.LogOptions) { o.Period = time.Second }, stored)
	wantLogError(t, err, "a log has one period")

	whole, err := os.ReadFile(stored)
	if err != nil {
		t.Fatal(err)
	}
	_, err = tryLogs(t, nil, logFile(t, "cut.parquet", string(whole[:len(whole)/2])))
	wantLogError(t, err, "not a whole Parquet file")
	if name := filepath.Base(both.bursts[0].Contact.Recording); name != "log.csv" {
		t.Errorf("recording %q", name)
	}
}

func TestStatedLossesAreKeptInTheirOwnClass(t *testing.T) {
	content := "time,distance,received\n" + logLines(heard(strings.Repeat("1", 400)), func(r beaconRow) string {
		if r.slot == 10 {
			return fmt.Sprint(r.time, ",,0") // it takes the distance before
		}
		return fmt.Sprint(r.time, ",", 100+r.slot/200*100, ",", r.slot < 80 || r.slot == 390)
	})
	var rows []string
	for _, b := range mustLogs(t, nil, logFile(t, "log.csv", content)).bursts {
		rows = append(rows, fmt.Sprint(b.Number, b.Distance, b.Received, b.Lost))
	}
	if want := []string{"0 100 10 1", "0 100 69 120", "0 200 0 190", "0 200 1 9"}; !slices.Equal(rows, want) {
		t.Errorf("%q, want %q", rows, want)
	}
}

func TestOwnMessages(t *testing.T) {
	fates := burstyFates(500, 0.3, 0.9, 1)
	others := logLines(heard(fates), func(r beaconRow) string { return fmt.Sprint(r.time, ",a,rx") })
	own := logLines(heard(strings.Repeat("1", 500)), func(r beaconRow) string { return fmt.Sprint(r.time, ",me,TX") })
	unmarked := logFile(t, "car.csv", "time,sender,x\n"+others+own)
	mustLogs(t, nil, unmarked).wantWarning(t, `sender "me" lost nothing`)
	for _, got := range []ingestedLog{
		mustLogs(t, func(o *ingest.LogOptions) { o.Own = map[string]string{"car": "me"} }, unmarked),
		mustLogs(t, nil, logFile(t, "car.csv", "time,sender,direction\n"+others+own)),
	} {
		if got.want(t, "a>", fates); len(got.fates) != 1 || got.Dropped["own messages"] != 500 {
			t.Errorf("%v", got)
		}
	}
}

func TestTransmitLogsMakeLossesExact(t *testing.T) {
	fates := strings.Repeat("0", 70) + burstyFates(1200, 0.1, 0.8, 1) + strings.Repeat("0", 45)
	all := strings.Repeat("1", len(fates))
	cam := func(i int, _ *rand.Rand) float64 { return 0.1 + 0.013*float64(i%7) }
	shifted := func(rows []beaconRow, seconds float64) []beaconRow {
		for i := range rows {
			rows[i].time += seconds
		}
		return rows
	}
	for name, c := range map[string]struct{ received, sent string }{
		"counter and clock":     {delimited("time,seq", heard(fates)), delimited("time,seq", heard(all))},
		"clocks 4 s apart":      {delimited("time,seq", shifted(heard(fates), -4)), delimited("time,seq", heard(all))},
		"the clock alone":       {delimited("time", shifted(heard(fates), 0.02)), delimited("time,seq", heard(all))},
		"the counter alone":     {delimited("seq", heard(fates)), delimited("time,seq", heard(all))},
		"no stamps when sent":   {delimited("time,seq", heard(fates)), delimited("seq", heard(all))},
		"triggered, no counter": {delimited("time", shifted(triggeredRows(fates, cam), 0.003)), delimited("time", triggeredRows(all, cam))},
	} {
		t.Run(name, func(t *testing.T) {
			sent := logFile(t, "tx.csv", c.sent)
			mustLogs(t, func(o *ingest.LogOptions) { o.TransmitLog, o.MaxGap = []string{sent}, 20*time.Second }, logFile(t, "rx.csv", c.received)).want(t, ">", fates)
		})
	}

	sent := logFile(t, "tx.csv", "time,sender,seq\n"+logLines(heard("11111111"), func(r beaconRow) string { return fmt.Sprintf("%f,a,%d\n%[1]f,b,%d", r.time, r.seq) }))
	received := "time,sender,receiver,seq\n1000.1,a,b,41\n1000.2,a,b,42\n1000.5,b,c,45\n"
	got := mustLogs(t, func(o *ingest.LogOptions) { o.TransmitLog = []string{sent} }, logFile(t, "rx.csv", received))
	if fmt.Sprint(got.fates) != "map[a>b:01100000 a>c:00000000 b>c:00000100]" {
		t.Errorf("links that never delivered: %v", got.fates)
	}
	_, err := tryLogs(t, func(o *ingest.LogOptions) { o.TransmitLog = []string{sent} }, logFile(t, "rx.csv", strings.ReplaceAll(received, ",4", ",9")))
	wantLogError(t, err, "have no transmission in")
}
