package ingest_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"beaconry/ingest"
)

// A logFault spoils the rows of a log in a way that must not change its losses.
type logFault struct {
	name    string
	headers string // with which the truth can still be found
	spoil   func(rows []beaconRow, random *rand.Rand) []beaconRow
}

func eachRow(change func(r *beaconRow, random *rand.Rand)) func([]beaconRow, *rand.Rand) []beaconRow {
	return func(rows []beaconRow, random *rand.Rand) []beaconRow {
		for i := range rows {
			change(&rows[i], random)
		}
		return rows
	}
}

// fromRuns changes all rows from each of three places on, which lie in runs of receptions.
func fromRuns(change func(r *beaconRow, first beaconRow)) func([]beaconRow, *rand.Rand) []beaconRow {
	return func(rows []beaconRow, _ *rand.Rand) []beaconRow {
		for _, at := range []int{len(rows) / 5, len(rows) / 2, 3 * len(rows) / 4} {
			for rows[at].slot != rows[at-1].slot+1 {
				at++
			}
			for i, first := at, rows[at]; i < len(rows); i++ {
				change(&rows[i], first)
			}
		}
		return rows
	}
}

// inserting adds, after a share of the rows, the one that extra makes.
func inserting(share float64, extra func(before []beaconRow, random *rand.Rand) beaconRow) func([]beaconRow, *rand.Rand) []beaconRow {
	return func(rows []beaconRow, random *rand.Rand) (out []beaconRow) {
		for i, r := range rows {
			if out = append(out, r); i > 10 && i < len(rows)-10 && random.Float64() < share {
				out = append(out, extra(rows[:i+1], random))
			}
		}
		return out
	}
}

func swapping(swap func(a, b *beaconRow)) func([]beaconRow, *rand.Rand) []beaconRow {
	return func(rows []beaconRow, random *rand.Rand) []beaconRow {
		for i := 5; i < len(rows)-5; i += 3 + random.IntN(40) {
			if rows[i+1].slot-rows[i].slot < 3 && rows[i].slot-rows[i-1].slot < 20 {
				swap(&rows[i], &rows[i+1])
			}
		}
		return rows
	}
}

func copyOfLast(delay float64) func([]beaconRow, *rand.Rand) beaconRow {
	return func(before []beaconRow, _ *rand.Rand) beaconRow {
		r := before[len(before)-1]
		r.time += delay
		return r
	}
}

func stepClock(seconds float64) func([]beaconRow, *rand.Rand) []beaconRow {
	return fromRuns(func(r *beaconRow, _ beaconRow) { r.time += seconds })
}

func skipCounter(by int) func([]beaconRow, *rand.Rand) []beaconRow {
	return fromRuns(func(r *beaconRow, _ beaconRow) { r.seq = (r.seq + by + 128) % 128 })
}

const (
	anyHeader = "time,seq time seq"
	stamped   = "time,seq time"
	counted   = "time,seq seq"
	both      = "time,seq"
)

var logFaults = []logFault{
	{"none", anyHeader, eachRow(func(*beaconRow, *rand.Rand) {})},
	{"a wide counter", counted, eachRow(func(r *beaconRow, _ *rand.Rand) { r.seq = r.slot + 65000 })},
	{"a 16-bit counter", counted, eachRow(func(r *beaconRow, _ *rand.Rand) { r.seq = (r.slot + 65000) % 65536 })},
	{"a counter from 1 to 200", counted, eachRow(func(r *beaconRow, _ *rand.Rand) { r.seq = r.slot%200 + 1 })},
	{"a constant counter", both, eachRow(func(r *beaconRow, _ *rand.Rand) { r.seq = 0 })},
	{"a counter shared with a 2 Hz stream", both, eachRow(func(r *beaconRow, _ *rand.Rand) { r.seq = (r.slot + r.slot/5) % 4096 })},
	{"a counter that restarts", both, fromRuns(func(r *beaconRow, first beaconRow) { r.seq = (r.slot - first.slot) % 128 })},
	{"a wide counter that restarts", both, func(rows []beaconRow, random *rand.Rand) []beaconRow {
		rows = eachRow(func(r *beaconRow, _ *rand.Rand) { r.seq = r.slot })(rows, random)
		return fromRuns(func(r *beaconRow, first beaconRow) { r.seq = r.slot - first.slot })(rows, random)
	}},
	{"a counter that skips one", both, skipCounter(1)},
	{"a counter that skips fifty", both, skipCounter(50)},
	{"a counter that repeats", both, skipCounter(-1)},
	{"a counter that steps back", both, skipCounter(-6)},
	{"a clock that steps 0.5 s on", counted, stepClock(0.5)},
	{"a clock that steps 7 s on", counted, stepClock(7)},
	{"a clock that steps 18 s on", counted, stepClock(18)},
	{"a clock that steps 0.3 s back", counted, stepClock(-0.3)},
	{"a clock that steps 18 s back", counted, stepClock(-18)},
	{"a sender that is 0.5% fast", anyHeader, eachRow(func(r *beaconRow, _ *rand.Rand) { r.time -= 0.0005 * float64(r.slot) })},
	{"20 ms of jitter", anyHeader, eachRow(func(r *beaconRow, random *rand.Rand) { r.time += 0.02 * random.Float64() })},
	{"45 ms of jitter", anyHeader, eachRow(func(r *beaconRow, random *rand.Rand) { r.time += 0.045 * random.Float64() })},
	{"a timer that drifts", anyHeader, func(rows []beaconRow, random *rand.Rand) []beaconRow {
		drift := 0.0
		for i := range rows {
			drift += 0.02 * (random.Float64() - 0.5)
			rows[i].time += drift
		}
		return rows
	}},
	{"stamps in whole seconds", counted, eachRow(func(r *beaconRow, _ *rand.Rand) { r.time = math.Floor(r.time) })},
	{"a flush every 0.35 s", counted, eachRow(func(r *beaconRow, _ *rand.Rand) { r.time = 0.35 * math.Ceil(r.time/0.35) })},
	{"stalls within runs", anyHeader, func(rows []beaconRow, random *rand.Rand) []beaconRow {
		for i := 5; i < len(rows)-10; i += 8 + random.IntN(20) {
			if n := 1 + random.IntN(5); rows[i+n].slot == rows[i].slot+n {
				for j := range n {
					rows[i+j].time = rows[i+n].time - 0.001*float64(n-j)
				}
			}
		}
		return rows
	}},
	{"stalls of 2 s", counted, eachRow(func(r *beaconRow, _ *rand.Rand) {
		if r.slot%300 >= 280 {
			r.time += float64(300-r.slot%300)/10 - 0.004
		}
	})},
	{"rows that come twice", anyHeader, inserting(0.03, copyOfLast(0.001))},
	{"all rows twice", anyHeader, inserting(1, copyOfLast(0))},
	{"copies that come late", counted, inserting(0.03, func(before []beaconRow, _ *rand.Rand) beaconRow {
		r := before[len(before)-1]
		if older := before[len(before)-4]; r.slot-older.slot < 8 {
			r.seq = older.seq
		}
		return r
	})},
	{"rows out of order", anyHeader, swapping(func(a, b *beaconRow) { *a, *b = *b, *a })},
	{"counters out of order", counted, swapping(func(a, b *beaconRow) { a.seq, b.seq = b.seq, a.seq })},
	{"frames that are overtaken", counted, swapping(func(a, b *beaconRow) { *a, *b = *b, beaconRow{a.slot, b.time + 0.003, a.seq} })},
	{"the newest row first", stamped, func(rows []beaconRow, _ *rand.Rand) []beaconRow { slices.Reverse(rows); return rows }},
	{"shuffled rows", stamped, func(rows []beaconRow, random *rand.Rand) []beaconRow {
		random.Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
		return rows
	}},
	{"rows with a wild stamp", stamped, inserting(0.01, func(_ []beaconRow, random *rand.Rand) beaconRow {
		return beaconRow{time: 1e6 * float64(random.IntN(3)), seq: random.IntN(128)}
	})},
	{"rows with a wild counter", both, inserting(0.01, func(before []beaconRow, random *rand.Rand) beaconRow {
		r := before[len(before)-1]
		r.time, r.seq = r.time+0.01, r.seq+20+random.IntN(60)+128*random.IntN(500)
		return r
	})},
}

func TestFaultsLeaveTheLossesAsTheyWere(t *testing.T) {
	channels := map[string]string{"good": burstyFates(2500, 0.3, 0.95, 1), "bad": burstyFates(4000, 0.08, 0.7, 2), "perfect": strings.Repeat("1", 1000)}
	for _, f := range logFaults {
		for header := range strings.FieldsSeq(f.headers) {
			for channel, fates := range channels {
				t.Run(f.name+"/"+header+"/"+channel, func(t *testing.T) {
					rows := f.spoil(heard(fates), rand.New(rand.NewPCG(9, 9)))
					got := mustLogs(t, nil, logFile(t, "log.csv", delimited(header, rows)))
					if got.want(t, ">", fates); got.Period != 100*time.Millisecond {
						t.Errorf("period %v", got.Period)
					}
				})
			}
		}
	}
}

func TestManyFaultsAtOnce(t *testing.T) {
	for _, fates := range []string{burstyFates(8000, 0.3, 0.9, 1), burstyFates(15000, 0.06, 0.8, 2)} {
		rows, random := heard(fates), rand.New(rand.NewPCG(4, 4))
		for _, name := range []string{"a counter that restarts", "a clock that steps 18 s back", "stalls of 2 s", "rows that come twice", "rows out of order", "rows with a wild counter"} {
			rows = logFaults[slices.IndexFunc(logFaults, func(f logFault) bool { return f.name == name })].spoil(rows, random)
		}
		got := mustLogs(t, nil, logFile(t, "log.csv", delimited("time,seq", rows)))
		want := float64(strings.Count(fates, "1")) / float64(len(fates))
		if got.Period != 100*time.Millisecond || math.Abs(float64(got.Received)/float64(got.Slots)-want) > 0.003 {
			t.Errorf("want a delivery of %.4f:\n%v", want, got)
		}
	}
}

func TestWrapsComeFromTimeAndCounterTogether(t *testing.T) {
	run := strings.Repeat("1", 150)
	fates := run + strings.Repeat("0", 139) + run + strings.Repeat("0", 127) + run + strings.Repeat("0", 128) + run + strings.Repeat("0", 514) + run
	path := logFile(t, "log.csv", delimited("time,seq", heard(fates)))
	mustLogs(t, func(o *ingest.LogOptions) { o.MaxGap = time.Minute }, path).want(t, ">", fates)

	cut := mustLogs(t, nil, path)
	cut.want(t, ">", strings.Repeat(run+"|", 4)+run)
	cut.wantWarning(t, "cut away 91.2 s of silence in 4 gaps") // 14 + 12.8 + 12.9 + 51.5
}

func TestAGapOfJustMaxGapIsKept(t *testing.T) {
	run := strings.Repeat("1", 30)
	kept := run + strings.Repeat("0", 99) + run
	mustLogs(t, nil, logFile(t, "log.csv", delimited("time", heard(kept+strings.Repeat("0", 100)+run)))).want(t, ">", kept+"|"+run)
}

func TestUncountableGapsEndTheContact(t *testing.T) {
	run := strings.Repeat("1", 200)
	reboot := heard(run + strings.Repeat("0", 50) + run)
	for i := 200; i < 400; i++ {
		reboot[i].seq = (i - 200) % 128
	}
	later := heard(run + run)
	for i := 200; i < 400; i++ {
		later[i].time += 3600 // a step of the clock or an outage; no counter of 7 bits can tell
	}
	again := slices.Concat(heard(run), heard(run))
	for header, rows := range map[string][]beaconRow{"seq,time": reboot, "time,seq": later, "time": again} {
		mustLogs(t, nil, logFile(t, "log.csv", delimited(header, rows))).want(t, ">", run+"|"+run)
	}
	if got := mustLogs(t, nil, logFile(t, "log.csv", delimited("time,seq", again))); got.Received != 400 || got.Slots != 400 {
		t.Errorf("two runs in one file:\n%v", got)
	}
}
