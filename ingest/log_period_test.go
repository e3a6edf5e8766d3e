package ingest_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"beaconry/ingest"
)

func TestPeriodsAreDetected(t *testing.T) {
	for _, period := range []time.Duration{20, 50, 100, 109, 408, 1000} {
		for _, delivery := range []float64{0.9, 0.5, 0.15} {
			for _, header := range []string{"time,seq", "time"} {
				fates := burstyFates(3000, delivery, delivery, uint64(period))
				rows := heard(fates)
				for i := range rows {
					rows[i].time *= float64(period) / 100
				}
				got := mustLogs(t, func(o *ingest.LogOptions) { o.MaxGap = time.Hour }, logFile(t, "log.csv", delimited(header, rows)))
				if got.want(t, ">", fates); got.Period != period*time.Millisecond {
					t.Errorf("%s at delivery %g: period %v, want %d ms", header, delivery, got.Period, period)
				}
			}
		}
	}
}

func inBatchesOf(n int) func([]beaconRow, *rand.Rand) []beaconRow {
	return func(rows []beaconRow, _ *rand.Rand) []beaconRow {
		for i := range rows {
			rows[i].time = rows[min(i/n*n+n-1, len(rows)-1)].time + 0.001*float64(i%n)
		}
		return rows
	}
}

// Without a counter the place of a loss among late stamps is open, but not the number of losses.
func TestLateStampsInventNoLosses(t *testing.T) {
	fates := burstyFates(6000, 0.3, 0.95, 4)
	for name, spoil := range map[string]func([]beaconRow, *rand.Rand) []beaconRow{
		"a flush every 0.5 s":  eachRow(func(r *beaconRow, _ *rand.Rand) { r.time = 0.5 * math.Ceil(r.time/0.5) }),
		"whole seconds":        eachRow(func(r *beaconRow, _ *rand.Rand) { r.time = math.Floor(r.time) }),
		"a stall in every 3 s": eachRow(func(r *beaconRow, _ *rand.Rand) { r.time += 0.09 * float64(max(8-r.slot%30, 0)) }),
		"a queue": func(rows []beaconRow, random *rand.Rand) []beaconRow {
			for i := 1; i < len(rows); i++ {
				rows[i].time = max(rows[i].time+0.03*random.ExpFloat64(), rows[i-1].time+0.001)
			}
			return rows
		},
		"pairs":           inBatchesOf(2),
		"batches of five": inBatchesOf(5),
		"batches of one to four": func(rows []beaconRow, random *rand.Rand) []beaconRow {
			for i := 0; i+4 < len(rows); {
				for last := i + random.IntN(4); i <= last; i++ {
					rows[i].time = rows[last].time
				}
			}
			return rows
		},
	} {
		got, err := tryLogs(t, nil, logFile(t, "log.csv", delimited("time", spoil(heard(fates), rand.New(rand.NewPCG(1, 1))))))
		if err != nil || got.Period != 100*time.Millisecond || len(got.Dropped) > 0 || math.Abs(float64(got.Slots-len(fates))) > 0.01*float64(len(fates)) {
			t.Errorf("%s: want %d beacons: %v\n%v", name, len(fates), err, got.LogReport)
		}
	}
}

// triggeredRows sends after the intervals that next gives, and loses the fates' zeros.
func triggeredRows(fates string, next func(i int, random *rand.Rand) float64) (rows []beaconRow) {
	random, now := rand.New(rand.NewPCG(2, 2)), 50.0
	for i := range fates {
		if now += next(i, random); fates[i] == '1' {
			rows = append(rows, beaconRow{i, now + 0.002*random.Float64(), i % 128})
		}
	}
	return rows
}

func TestTriggeredStreamsNeedACounter(t *testing.T) {
	fates := burstyFates(1500, 0.7, 0.95, 6)
	for name, next := range map[string]func(int, *rand.Rand) float64{
		"any interval":          func(_ int, r *rand.Rand) float64 { return 0.1 + 0.9*r.Float64() },
		"any multiple of 0.1 s": func(_ int, r *rand.Rand) float64 { return float64(1+r.IntN(10)) / 10 },
		"0.2 to 0.5 s":          func(_ int, r *rand.Rand) float64 { return float64(2+r.IntN(4)) / 10 },
		"every 4 m":             func(i int, _ *rand.Rand) float64 { return min(4/(17+14*math.Sin(float64(i)/60)), 1) },
		"every 4 m, in ticks":   func(i int, _ *rand.Rand) float64 { return math.Ceil(min(40/(25+22*math.Sin(float64(i)/60)), 10)) / 10 },
		"mostly standing":       func(i int, _ *rand.Rand) float64 { return map[bool]float64{true: 1, false: 0.3}[i%200 < 150] },
		"mostly fast":           func(i int, _ *rand.Rand) float64 { return map[bool]float64{true: 0.1, false: 1}[i%200 < 160] },
	} {
		t.Run(name, func(t *testing.T) {
			rows := triggeredRows(fates, next)
			for _, period := range []time.Duration{0, 100 * time.Millisecond} {
				given := func(o *ingest.LogOptions) { o.Period = period }
				_, err := tryLogs(t, given, logFile(t, "cam.csv", delimited("time", rows)))
				wantLogError(t, err, "not periodic")
				got := mustLogs(t, given, logFile(t, "cam.csv", delimited("time,seq", rows)))
				got.want(t, ">", fates)
				got.wantWarning(t, "is not periodic")
			}
			assume := func(o *ingest.LogOptions) { o.Period, o.AssumePeriodic = 100*time.Millisecond, true }
			if got := mustLogs(t, assume, logFile(t, "cam.csv", delimited("time", rows))); got.Slots < 2*len(fates) {
				t.Errorf("assumed to be periodic:\n%v", got)
			}
		})
	}
}

func TestOneSenderWithSeveralStreams(t *testing.T) {
	fates := map[string]string{"bsm": burstyFates(3000, 0.4, 0.9, 1), "spat": burstyFates(700, 0.8, 0.9, 2), "map": burstyFates(300, 0.8, 0.9, 3)}
	var lines []string
	for stream, period := range map[string]float64{"bsm": 0.109, "spat": 0.408, "map": 1} {
		for _, r := range heard(fates[stream]) {
			lines = append(lines, fmt.Sprintf("%09.4f,rsu,%d,%s\n", r.time+(period-0.1)*float64(r.slot), r.seq, stream))
		}
	}
	slices.Sort(lines)
	for _, counter := range []string{"seq", "junk"} {
		path := logFile(t, "log.csv", "time,sender,"+counter+",stream\n"+strings.Join(lines, ""))
		got := mustLogs(t, nil, path)
		got.want(t, "rsu>", fates["bsm"])
		got.wantWarning(t, `stream "spat" sends every 408ms, not every 109ms`)
		mustLogs(t, func(o *ingest.LogOptions) { o.Period = time.Second }, path).want(t, "rsu>", fates["map"])
		mustLogs(t, func(o *ingest.LogOptions) { o.Stream = []string{"spat"} }, path).want(t, "rsu>", fates["spat"])
		_, err := tryLogs(t, func(o *ingest.LogOptions) { o.Period = 70 * time.Millisecond }, path)
		wantLogError(t, err, "sends every 109ms, not every 70ms")
	}
}

func TestColumnsThatSeparateLinksAreNoticed(t *testing.T) {
	fates := burstyFates(600, 0.3, 0.9, 1)
	rows := logLines(heard(fates), func(r beaconRow) string {
		if r.slot%5 == 0 {
			return fmt.Sprintf("%f,BSM\n%f,MAP", r.time, r.time+0.02)
		}
		return fmt.Sprint(r.time, ",BSM")
	})
	got := mustLogs(t, nil, logFile(t, "log.csv", "time,Type\n"+rows))
	got.want(t, ">", fates)
	got.wantWarning(t, "column Type is taken to name the stream")
	twins := logLines(heard(strings.Repeat("1", 99)), func(r beaconRow) string { return fmt.Sprintf("%f,a\n%f,b", r.time, r.time+0.05) })
	mustLogs(t, nil, logFile(t, "log.csv", "time,radio_id\n"+twins)).wantWarning(t, "--columns sender=radio_id")
}

func TestACounterThatStepsByTwo(t *testing.T) {
	fates := strings.Repeat("10", 100) + "1"
	alone := mustLogs(t, nil, logFile(t, "log.csv", delimited("time,seq", heard(fates))))
	alone.want(t, ">", fates)
	alone.wantWarning(t, "never steps by one")
	shared := mustLogs(t, func(o *ingest.LogOptions) { o.Stream = []string{"0"} }, logFile(t, "log.csv", "time,seq,stream\n"+
		logLines(heard(strings.Repeat("1", 200)), func(r beaconRow) string { return fmt.Sprint(r.time, ",", r.seq, ",", r.slot%2) })))
	if shared.want(t, ">", strings.Repeat("1", 100)); shared.Period != 200*time.Millisecond {
		t.Errorf("period %v", shared.Period)
	}
}

func TestMixedSendersAreRefused(t *testing.T) {
	var rows []beaconRow
	for _, r := range heard(strings.Repeat("1", 500)) {
		rows = append(rows, r, beaconRow{r.slot, r.time + 0.037, (r.seq + 41) % 128})
	}
	for _, header := range []string{"time,seq", "time", "seq"} {
		_, err := tryLogs(t, nil, logFile(t, "log.csv", delimited(header, rows)))
		t.Run(header, func(t *testing.T) { wantLogError(t, err, "--columns") })
	}
}

func TestAWeakLinkTakesThePeriodOfTheOthers(t *testing.T) {
	strong, weak := burstyFates(2000, 0.9, 0.9, 1), burstyFates(600, 0.04, 0.04, 2)
	content := delimited("time,a", heard(strong)) + strings.TrimPrefix(delimited("time,b", heard(weak)), "time,b\n")
	got := mustLogs(t, nil, logFile(t, "log.csv", strings.Replace(content, "time,a", "time,sender", 1)))
	got.want(t, "a>", strong)
	got.want(t, "b>", weak)
}
