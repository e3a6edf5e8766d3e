package ingest_test

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"beaconry/ingest"
)

// A clock that starts at 0 passes 60 s, where one of seconds alone would roll over.
func TestElapsedTimeIsNotTakenForAClockThatRollsOver(t *testing.T) {
	fates := burstyFates(2000, 0.4, 0.9, 1)
	elapsed := func() []beaconRow {
		return eachRow(func(r *beaconRow, _ *rand.Rand) { r.time -= 1000 })(heard(fates), nil)
	}
	shuffled := elapsed()
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(shuffled), func(i, j int) { shuffled[i], shuffled[j] = shuffled[j], shuffled[i] })
	zeroed := elapsed()
	zeroed = slices.Insert(zeroed, slices.IndexFunc(zeroed, func(r beaconRow) bool { return r.time > 55 }), beaconRow{})
	rolling := eachRow(func(r *beaconRow, _ *rand.Rand) { r.time = math.Mod(r.time, 60) })(elapsed(), nil)
	for name, rows := range map[string][]beaconRow{"shuffled": shuffled, "a row of zeros": zeroed, "a true rollover": rolling} {
		for header := range strings.FieldsSeq(stamped) {
			t.Run(name+"/"+header, func(t *testing.T) {
				mustLogs(t, nil, logFile(t, "log.csv", delimited(header, rows))).want(t, ">", fates)
			})
		}
	}
}

// With so few receptions, most ticks of the clock have one row, and look like the beacon period.
func TestACounterOutranksCoarseStampsOnALossyLink(t *testing.T) {
	for _, tick := range []float64{0.3, 0.5, 1} {
		for _, delivery := range []float64{0.1, 0.2, 0.4} {
			t.Run(fmt.Sprint(tick, "s/", delivery), func(t *testing.T) {
				fates := burstyFates(3000, delivery, delivery, 1)
				rows := eachRow(func(r *beaconRow, _ *rand.Rand) { r.time = tick * math.Ceil(r.time/tick) })(heard(fates), nil)
				got := mustLogs(t, nil, logFile(t, "log.csv", delimited("time,seq", rows)))
				if got.want(t, ">", fates); got.Period != 100*time.Millisecond {
					t.Errorf("period %v", got.Period)
				}
			})
		}
	}
}

func TestCountersOfSeveralStreamsInOneLink(t *testing.T) {
	fates := burstyFates(2000, 0.4, 0.92, 1)
	among := func(periods ...float64) string {
		rows := heard(fates)
		for k, period := range periods {
			for _, r := range heard(burstyFates(int(199/period), 0.8, 0.8, uint64(k))) {
				rows = append(rows, beaconRow{time: 1000.531 + period*float64(r.slot), seq: (r.seq + 40*(k+1)) % 128})
			}
		}
		slices.SortFunc(rows, func(a, b beaconRow) int { return cmp.Compare(a.time, b.time) })
		return logFile(t, "log.csv", delimited("time,seq", rows))
	}
	for _, periods := range [][]float64{{0.1}, {0.408, 0.5, 1}} {
		_, err := tryLogs(t, nil, among(periods...))
		wantLogError(t, err, "streams are mixed")
	}
	want := float64(strings.Count(fates, "1")) / float64(len(fates))
	if got := mustLogs(t, nil, among(1)); math.Abs(float64(got.Received)/float64(got.Slots)-want) > 0.005 {
		t.Errorf("among a few rows of another stream, want a delivery of %.4f:\n%v", want, got)
	}
}

func TestALoneRowCountsInALogThatStatesItsLosses(t *testing.T) {
	log := "time,sender,stream,seq,received\n0,b,2,0,1\n0,c,3,0,0\n"
	for i := range 40 {
		log += fmt.Sprintf("%.1f,a,1,%d,%d\n", float64(i)/10, i, 1-i%2)
	}
	got := mustLogs(t, nil, logFile(t, "log.csv", log))
	got.want(t, "a>", strings.Repeat("10", 20))
	got.want(t, "b>", "1")
	got.want(t, "c>", "0")
}

func TestAPeriodFromAFewStampsIsAGuess(t *testing.T) {
	path := logFile(t, "log.csv", delimited("time", heard("1001001")))
	mustLogs(t, nil, path).wantWarning(t, "the period of 300ms is a guess")
	mustLogs(t, func(o *ingest.LogOptions) { o.Period = 100 * time.Millisecond }, path).want(t, ">", "1001001")
}

// A copy just after a loss cannot be told from a batch, but the others can.
func TestCopiesAmongBatchesHideFewLosses(t *testing.T) {
	fates := burstyFates(6000, 0.4, 0.92, 1)
	rows, random := heard(fates), rand.New(rand.NewPCG(4, 4))
	for _, name := range []string{"stalls within runs", "rows that come twice"} {
		rows = logFaults[slices.IndexFunc(logFaults, func(f logFault) bool { return f.name == name })].spoil(rows, random)
	}
	got := mustLogs(t, nil, logFile(t, "log.csv", delimited("time", rows)))
	if want := float64(strings.Count(fates, "1")) / float64(len(fates)); math.Abs(float64(got.Received)/float64(got.Slots)-want) > 0.01 {
		t.Errorf("want a delivery of %.4f:\n%v", want, got)
	}
}

func TestTimesThatWereSortedAsText(t *testing.T) {
	for _, beacons := range []int{350, 700, 2500} {
		fates := burstyFates(beacons, 0.4, 0.9, 1)
		for header, line := range map[string]func(beaconRow) string{
			"time":        func(r beaconRow) string { return fmt.Sprintf("%.4f", r.time-1000) },
			"time,seq":    func(r beaconRow) string { return fmt.Sprintf("%.4f,%d", r.time-1000, r.seq) },
			"time_ms,seq": func(r beaconRow) string { return fmt.Sprintf("%.0f,%d", 1e3*(r.time-1000), r.seq) },
		} {
			t.Run(fmt.Sprint(beacons, "/", header), func(t *testing.T) {
				var lines []string
				for _, r := range heard(fates) {
					lines = append(lines, line(r)+"\n")
				}
				slices.Sort(lines)
				mustLogs(t, nil, logFile(t, "log.csv", header+"\n"+strings.Join(lines, ""))).want(t, ">", fates)
			})
		}
	}
}

func TestBatchesWithoutACounterAreWarnedOf(t *testing.T) {
	rows := heard(burstyFates(2000, 0.4, 0.9, 1))
	for i := 10; i+3 < len(rows); i += 20 { // three rows wait for a fourth
		rows[i].time, rows[i+1].time, rows[i+2].time = rows[i+3].time-3e-4, rows[i+3].time-2e-4, rows[i+3].time-1e-4
	}
	mustLogs(t, nil, logFile(t, "log.csv", delimited("time", rows))).wantWarning(t, "may pass for a beacon")
	if got := mustLogs(t, nil, logFile(t, "log.csv", delimited("time,seq", rows))); len(got.Warnings) > 0 {
		t.Errorf("with a counter: %q", got.Warnings)
	}
}
