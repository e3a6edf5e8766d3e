package ingest_test

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"beaconry/ingest"
)

// pitfall returns a synthetic log with one trait of real ones. The expected figures are those with which it was made.
func pitfall(name string) string { return filepath.Join("testdata", "losses", name+".gz") }

func atPeriod(period time.Duration) func(*ingest.LogOptions) {
	return func(o *ingest.LogOptions) { o.Period = period }
}

func (l ingestedLog) wantCounts(t testing.TB, received, sent int) {
	t.Helper()
	if l.Received != received || l.Slots != sent {
		t.Errorf("want %d of %d:\n%v%s", received, sent, l.LogReport, strings.Join(l.Warnings, "\n"))
	}
}

func TestASenderWithoutAnRSSIIsTheReceiverItself(t *testing.T) {
	got := mustLogs(t, nil, pitfall("own-rows.csv"))
	got.wantCounts(t, 213, 400)
	got.wantWarning(t, `sender "AA" is taken to be the receiver itself`)
	mustLogs(t, func(o *ingest.LogOptions) { o.Columns = map[string]string{"rssi": ""} }, pitfall("own-rows.csv")).wantCounts(t, 404, 600)
}

func TestTheReceiversOwnTransmitLogMakesNoLink(t *testing.T) {
	got := mustLogs(t, func(o *ingest.LogOptions) { o.TransmitLog = []string{pitfall("own-tx.pcap")} }, pitfall("own-rx.pcap"))
	got.wantCounts(t, 350, 400)
	if got.wantWarning(t, "was ever heard"); got.Cuts > 0 || slices.ContainsFunc(got.bursts, func(b burst) bool { return b.Cut > 0 }) {
		t.Errorf("%v", got.LogReport)
	}
}

func TestAMovingReceiverIsWhereItsOwnFramesSay(t *testing.T) {
	mustLogs(t, func(o *ingest.LogOptions) { o.Own = map[string]string{"moving": "02:00:00:00:00:01"} }, pitfall("moving-receiver.pcap")).
		wantClasses(t, []float64{100, 200}, classCount{200, 0, 0}, classCount{150, 50, 0})
}

func TestCoordinatesWithoutAFixAreNamed(t *testing.T) {
	mustLogs(t, nil, pitfall("no-fix.csv")).wantWarning(t, "the receiver's coordinates are all 0,0")
}

func TestARestartInASilenceIsNoWrap(t *testing.T) {
	got := mustLogs(t, func(o *ingest.LogOptions) { o.MaxGap = time.Hour }, pitfall("restart-in-silence.csv"))
	got.wantCounts(t, 799, 930)
	if got.wantWarning(t, "counter restarts"); got.Contacts != 2 {
		t.Errorf("%d contacts", got.Contacts)
	}
}

func TestALongOutageOfATriggeredStreamIsCounted(t *testing.T) {
	fates := strings.Repeat("1", 400) + strings.Repeat("0", 300) + strings.Repeat("1", 400) // over two wraps of 7 bits
	path := logFile(t, "cam.csv", delimited("time,seq", triggeredRows(fates, func(_ int, r *rand.Rand) float64 { return float64(1+r.IntN(5)) / 10 })))
	mustLogs(t, func(o *ingest.LogOptions) { o.MaxGap = time.Hour }, path).want(t, ">", fates)
	mustLogs(t, nil, path).wantWarning(t, "with them the delivery ratio would be 0.727")
}

func TestStreamsThatShareACounterProveThatNothingWasLost(t *testing.T) {
	mustLogs(t, nil, pitfall("shared-counter.pcap")).wantCounts(t, 1264, 1264)
	cams := mustLogs(t, func(o *ingest.LogOptions) { o.Stream = []string{"btp 2001"} }, pitfall("shared-counter.pcap"))
	if cams.wantCounts(t, 351, 351); (cams.Period - 340*time.Millisecond).Abs() > 10*time.Millisecond {
		t.Errorf("period %v", cams.Period)
	}
}

func TestTheLossesOfASharedCounterGoToTheirStreams(t *testing.T) {
	type frame struct {
		beaconRow
		stream string
	}
	fates := map[string]string{"bsm": burstyFates(3000, 0.4, 0.9, 1), "cam": burstyFates(900, 0.6, 0.8, 2)}
	var frames []frame
	for _, r := range triggeredRows(strings.Repeat("1", 3000), func(int, *rand.Rand) float64 { return 0.1 }) {
		frames = append(frames, frame{r, "bsm"})
	}
	for _, r := range triggeredRows(strings.Repeat("1", 900), func(_ int, r *rand.Rand) float64 { return 0.1 + 0.4*r.Float64() }) {
		frames = append(frames, frame{r, "cam"})
	}
	slices.SortFunc(frames, func(a, b frame) int { return cmp.Compare(a.time, b.time) })
	log := "time,seq,stream\n"
	for seq, f := range frames {
		if fates[f.stream][f.slot] == '1' {
			log += fmt.Sprintf("%.4f,%d,%s\n", f.time, seq%1024, f.stream)
		}
	}
	only := func(stream string) ingestedLog {
		return mustLogs(t, func(o *ingest.LogOptions) { o.Stream = []string{stream} }, logFile(t, "log.csv", log))
	}
	only("bsm").want(t, ">", fates["bsm"])
	only("cam").wantCounts(t, strings.Count(fates["cam"], "1"), 900)
}

func TestATriggeredStreamKeepsItsStampsAndHasTheMeanPeriod(t *testing.T) {
	got := mustLogs(t, nil, pitfall("triggered-with-counter.csv"))
	if got.wantCounts(t, 1501, 1501); got.Period.Round(time.Millisecond) != 262*time.Millisecond {
		t.Errorf("period %v", got.Period)
	}
	var area, duration float64
	for i, b := range got.bursts[1:] {
		if !b.Irregular || b.Received != 1 {
			t.Fatalf("%+v", b)
		}
		gap := (b.Time - got.bursts[i].Time).Seconds()
		area, duration = area+gap*gap/2, duration+gap
	}
	if math.Abs(area/duration-0.196) > 0.0005 {
		t.Errorf("the stamps give a mean age of %.4f s", area/duration)
	}
}

func TestGapsMoreRegularThanLossesAreRefused(t *testing.T) {
	for _, name := range []string{"triggered.csv", "triggered.pcap"} {
		_, err := tryLogs(t, nil, pitfall(name))
		wantLogError(t, err, "not periodic")
		mustLogs(t, atPeriod(100*time.Millisecond), pitfall(name)).wantWarning(t, "triggered CAMs")
	}
}

func TestTwinFramesAreOneBeacon(t *testing.T) {
	for _, period := range []time.Duration{0, 100 * time.Millisecond} {
		got := mustLogs(t, atPeriod(period), pitfall("twin-frames.csv"))
		if got.wantCounts(t, 490, 500); got.Period != 100*time.Millisecond {
			t.Errorf("period %v", got.Period)
		}
	}
}

func TestAGivenPeriodIsObeyed(t *testing.T) {
	fates := burstyFates(600, 0.4, 0.9, 1)
	counted := mustLogs(t, atPeriod(70*time.Millisecond), logFile(t, "log.csv", delimited("time,seq", heard(fates))))
	counted.want(t, ">", fates)
	counted.wantWarning(t, "off the period of 70ms")
	stamped := mustLogs(t, atPeriod(70*time.Millisecond), logFile(t, "log.csv", delimited("time", heard(fates))))
	if stamped.wantWarning(t, "seems to send every 100ms"); counted.Period != 70*time.Millisecond || stamped.Period != 70*time.Millisecond {
		t.Errorf("periods %v and %v", counted.Period, stamped.Period)
	}
}

// Ages would otherwise be taken from stamps that say when a buffer was written.
func TestLateStampsDoNotMakeALinkIrregular(t *testing.T) {
	for _, f := range logFaults {
		for _, fates := range []string{burstyFates(1500, 0.3, 0.95, 1), burstyFates(2500, 0.08, 0.7, 2)} {
			if !strings.Contains(f.name, "stamp") && !strings.Contains(f.name, "stall") && !strings.Contains(f.name, "flush") && !strings.Contains(f.name, "jitter") {
				continue
			}
			if mustLogs(t, nil, logFile(t, "log.csv", delimited("time,seq", f.spoil(heard(fates), rand.New(rand.NewPCG(9, 9)))))).bursts[0].Irregular {
				t.Errorf("%s: taken to be not periodic", f.name)
			}
		}
	}
}

func TestAnImpossibleDistanceCountsAsUnknown(t *testing.T) {
	text := "time,seq,distance\n0,0,20\n0.1,1,21\n0.3,3,99999\n0.5,5,25\n0.6,6,-40\n0.7,7,27\n"
	got := mustLogs(t, nil, logFile(t, "spike.csv", text))
	got.wantCounts(t, 6, 8)
	got.wantWarning(t, "2 distances, the first being 99999 m in data row 3")
	for _, b := range got.bursts {
		if b.Distance > 30 {
			t.Errorf("a beacon is placed at %v m", b.Distance)
		}
	}
}

func TestATransmitLogAmongTheLogsIsRefused(t *testing.T) {
	const sent = "time,seq\n0,0\n0.1,1\n0.2,2\n0.3,3\n"
	rx, tx := logFile(t, "rx.csv", "time,seq,rssi\n0,0,-70\n0.1,1,-71\n0.3,3,-70\n"), logFile(t, "tx-1.csv", sent)
	_, err := tryLogs(t, func(o *ingest.LogOptions) { o.TransmitLog = []string{tx} }, rx, logFile(t, "tx-2.csv", sent))
	wantLogError(t, err, "tx-2.csv is given as a log of receptions")
	pattern := filepath.Join(filepath.Dir(tx), "tx-*.csv")
	mustLogs(t, func(o *ingest.LogOptions) { o.TransmitLog = []string{pattern} }, rx).wantCounts(t, 3, 4)
}

func TestRowsWithoutAnRSSIAreDoubted(t *testing.T) {
	joined, marked := "time,seq,rssi\n", "time,seq,rssi,received\n"
	for i := range 60 {
		row := fmt.Sprintf("%.1f,%d,%s", float64(i)/10, i, []string{"-80", "", "-81"}[i%3])
		joined, marked = joined+row+"\n", marked+row+[]string{",1\n", ",0\n", ",1\n"}[i%3]
	}
	mustLogs(t, nil, logFile(t, "joined.csv", joined)).wantWarning(t, "20 of 60 rows have no RSSI")
	got := mustLogs(t, nil, logFile(t, "marked.csv", marked))
	if got.wantCounts(t, 40, 60); got.Warnings != nil {
		t.Errorf("the remedy leaves %q", got.Warnings)
	}
}

func TestRowsWithoutACounterAreNotDroppedInSilence(t *testing.T) {
	text := "time,seq\n"
	for i := range 1000 {
		text += fmt.Sprintf("%.1f,%s\n", float64(i)/10, map[bool]string{false: fmt.Sprint(i)}[i%50 == 3])
	}
	mustLogs(t, nil, logFile(t, "gaps.csv", text)).wantWarning(t, "20 rows were dropped")
}
