package ingest_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"beaconry/ingest"
	"beaconry/internal/testenv"
)

// A classCount is the beacons of a class by distance.
type classCount struct{ received, lost, cut int }

// byDistance counts the beacons up to each edge.
func (l ingestedLog) byDistance(edges ...float64) []classCount {
	counts := make([]classCount, len(edges))
	for _, b := range l.bursts {
		if i := slices.IndexFunc(edges, func(edge float64) bool { return b.Distance <= edge }); i >= 0 {
			counts[i] = classCount{counts[i].received + b.Received, counts[i].lost + b.Lost, counts[i].cut + b.Cut}
		}
	}
	return counts
}

func (l ingestedLog) wantClasses(t testing.TB, edges []float64, want ...classCount) {
	t.Helper()
	if got := l.byDistance(edges...); !slices.Equal(got, want) {
		t.Errorf("up to %v m: %v, want %v\n%v%s", edges, got, want, l.LogReport, strings.Join(l.Warnings, "\n"))
	}
}

// A drive is a synthetic test with a beacon every 0.1 s. Both ends move along the x axis.
type drive struct {
	start            float64 // s
	beacons          int
	sender, receiver func(i int) float64 // m
	arrives          func(i int) bool
}

// outAndBack has the receiver drive at 5 m/s, and the sender draw ahead by 1 m for each
// beacon from 0.5 m to 500.5 m, and fall back likewise. All beacons within 200 m arrive.
// Each class of 100 m therefore has 200 beacons, and the one beyond 500 m has one.
func outAndBack(start float64) drive {
	ahead := func(i int) float64 { return 500.5 - math.Abs(float64(i-500)) }
	receiver := func(i int) float64 { return 1000 + float64(i)/2 }
	return drive{start, 1001, func(i int) float64 { return receiver(i) + ahead(i) }, receiver, func(i int) bool { return ahead(i) < 200 }}
}

var (
	hundreds   = []float64{100, 200, 300, 400, 500, 600}
	allKnown   = []classCount{{200, 0, 0}, {200, 0, 0}, {0, 200, 0}, {0, 200, 0}, {0, 200, 0}, {0, 1, 0}}
	allCut     = []classCount{{200, 0, 0}, {200, 0, 601}, {}, {}, {}, {}}
	everyRow   = func(int) bool { return true }
	everyTenth = func(i int) bool { return i%10 == 0 }
)

// rows writes a line for some beacons, from a pattern with T for the time, N for the counter, and S and R for the ends' x.
func (d drive) rows(pattern string, has func(int) bool) string {
	var b strings.Builder
	for i := range d.beacons {
		if has(i) {
			b.WriteString(strings.NewReplacer("T", fmt.Sprintf("%.3f", d.start+float64(i)/10), "N", fmt.Sprint(i),
				"S", fmt.Sprint(d.sender(i)), "R", fmt.Sprint(d.receiver(i))).Replace(pattern) + "\n")
		}
	}
	return b.String()
}

func (d drive) log(t testing.TB) string {
	return logFile(t, "rx.csv", "time,seq\n"+d.rows("T,N", d.arrives))
}

func (d drive) placedLog(t testing.TB) string {
	return logFile(t, "rx.csv", "time,seq,x,y,rx_x,rx_y\n"+d.rows("T,N,S,0,R,0", d.arrives))
}

func (d drive) transmitLog(t testing.TB) []string {
	return []string{logFile(t, "tx.csv", "time,seq,x,y\n"+d.rows("T,N,S,0", everyRow))}
}

// track has a fix each second of the end S or R.
func (d drive) track(t testing.TB, end string) []string {
	return []string{logFile(t, "track.csv", "time,id,x,y\n"+d.rows("T,gps,"+end+",0", everyTenth))}
}

func tracks(senders, receivers []string) func(*ingest.LogOptions) {
	return func(o *ingest.LogOptions) { o.SenderTrack, o.ReceiverTrack = senders, receivers }
}

func (d drive) sentAndTracked(t testing.TB) func(*ingest.LogOptions) {
	return func(o *ingest.LogOptions) { o.TransmitLog, o.ReceiverTrack = d.transmitLog(t), d.track(t, "R") }
}

func TestEachSourceOfPositionsGivesLostBeaconsTheirDistance(t *testing.T) {
	d := outAndBack(1.7e9)
	fleet := []string{logFile(t, "fleet.csv", "time,id,x,y\n"+d.rows("T,a,S,0\nT,b,R,0\nT,c,R,900", everyTenth))}
	const header = "time,sender,receiver,seq,x,y,rx_x,rx_y\n"
	forward, reverse := d.rows("T,a,b,N,S,0,R,0", d.arrives), d.rows("T,b,a,N,R,0,S,0", everyRow)
	for name, c := range map[string]struct {
		options func(*ingest.LogOptions)
		logs    []string
	}{
		"two tracks":                   {tracks(d.track(t, "S"), d.track(t, "R")), []string{d.log(t)}},
		"a transmit log and a track":   {d.sentAndTracked(t), []string{d.log(t)}},
		"tracks beside the rows":       {tracks(d.track(t, "S"), d.track(t, "R")), []string{d.placedLog(t)}},
		"several vehicles by id":       {tracks(fleet, fleet), []string{logFile(t, "rx.csv", "time,sender,receiver,seq\n"+d.rows("T,a,b,N", d.arrives))}},
		"several vehicles by position": {tracks(fleet, fleet), []string{d.placedLog(t)}},
		"the reverse direction":        {nil, []string{logFile(t, "rx.csv", header+forward+reverse)}},
		"the other car's log":          {nil, []string{logFile(t, "b.csv", header+forward), logFile(t, "a.csv", header+reverse)}},
		"the receiver's own rows": {func(o *ingest.LogOptions) { o.TransmitLog = d.transmitLog(t) },
			[]string{logFile(t, "rx.csv", "time,sender,receiver,seq,x,y\n"+d.rows("T,a,b,N,S,0", d.arrives)+d.rows("T,b,b,N,R,0", everyRow))}},
	} {
		t.Run(name, func(t *testing.T) {
			got := mustLogs(t, c.options, c.logs...)
			link := got.bursts[0].Contact
			got.bursts = slices.DeleteFunc(got.bursts, func(b burst) bool { return b.Contact != link })
			if got.wantClasses(t, hundreds, allKnown...); got.Cuts > 0 || len(got.Warnings) > 0 || got.Contacts != got.Links {
				t.Errorf("%v%q", got.LogReport, got.Warnings)
			}
			// The receiver has driven 500 m. The sender has driven 750 m on, and then 250 m back.
			if last := got.bursts[len(got.bursts)-1]; math.Abs(last.Travelled-1500) > 10 || last.Time != 1_700_000_100*time.Second {
				t.Errorf("the last row is %+v", last)
			}
		})
	}
}

func TestASilenceAtAnUnknownDistanceIsStoredAsCut(t *testing.T) {
	d := outAndBack(0)
	for name, change := range map[string]func(*ingest.LogOptions){"no track": nil, "one track": tracks(nil, d.track(t, "R"))} {
		got := mustLogs(t, change, d.placedLog(t))
		got.wantClasses(t, hundreds, allCut...)
		got.wantWarning(t, "cut away 60.2 s of silence in 1 gaps")
		cut := got.bursts[slices.IndexFunc(got.bursts, func(b burst) bool { return b.Cut > 0 })]
		if cut.Number != 0 || cut.Time != 20*time.Second || got.Contacts != 2 || got.bursts[len(got.bursts)-1].Number != 1 {
			t.Errorf("%s: %+v in\n%v", name, cut, got.LogReport)
		}
		again := mustLogs(t, nil, got.path)
		if again.wantClasses(t, hundreds, allCut...); again.Contacts != 2 || again.Slots != 400 {
			t.Errorf("ingested twice:\n%v", again.LogReport)
		}
	}
}

// The sender is last heard 300 m east of the receiver, and next heard 250 m west of it, 50 s later.
func TestAVehicleThatReturnsFromElsewhereIsNotDrawnThroughTheMiddle(t *testing.T) {
	d := drive{0, 699, func(i int) float64 {
		return map[bool]float64{true: 201 + float64(i), false: float64(i) - 849}[i < 100]
	}, func(int) float64 { return 0 }, func(i int) bool { return i < 100 || i >= 599 }}
	edges := []float64{150, 250, 275, 300}
	mustLogs(t, nil, d.placedLog(t)).wantClasses(t, edges, classCount{}, classCount{150, 0, 0}, classCount{25, 0, 250}, classCount{25, 0, 249})
	mustLogs(t, func(o *ingest.LogOptions) { o.MaxGap = time.Minute }, d.placedLog(t)).
		wantClasses(t, edges, classCount{}, classCount{150, 0, 0}, classCount{25, 250, 0}, classCount{25, 249, 0})
}

func TestShortSilencesAreInterpolated(t *testing.T) {
	// It passes the receiver at 2 m for each beacon, and the 50 beacons within 50 m are lost.
	d := drive{0, 150, func(i int) float64 { return float64(2*i - 149) }, func(int) float64 { return 0 }, func(i int) bool { return i < 50 || i >= 100 }}
	mustLogs(t, nil, d.placedLog(t)).wantClasses(t, []float64{20, 50, 150}, classCount{0, 20, 0}, classCount{0, 30, 0}, classCount{100, 0, 0})

	// With a distance alone, from 101 m to 250 m, and with classes as coarse as a fit asks for.
	d.sender = func(i int) float64 { return float64(101 + i) }
	d.arrives = func(i int) bool { return i < 30 || i >= 90 }
	mustLogs(t, func(o *ingest.LogOptions) { o.DistanceStep = 50 }, logFile(t, "rx.csv", "time,distance\n"+d.rows("T,S", d.arrives))).
		wantClasses(t, []float64{150, 200, 250}, classCount{30, 20, 0}, classCount{10, 40, 0}, classCount{50, 0, 0})
}

func TestOnlyThePartOfASilenceThatATrackLacksIsCut(t *testing.T) {
	d := outAndBack(0)
	holed := []string{logFile(t, "track.csv", "time,id,x,y\n"+d.rows("T,gps,S,0", func(i int) bool { return i < 400 || i > 600 }))}
	got := mustLogs(t, tracks(holed, d.track(t, "R")), d.log(t))
	got.wantClasses(t, hundreds, classCount{200, 0, 0}, classCount{200, 0, 0}, classCount{0, 200, 0}, classCount{0, 200, 201}, classCount{}, classCount{})
	got.want(t, ">", strings.Repeat("1", 200)+strings.Repeat("0", 200)+"|"+strings.Repeat("0", 200)+strings.Repeat("1", 200))
}

func TestAStandingEndNeedsNoTrack(t *testing.T) {
	d := outAndBack(0)
	moving := d
	d.receiver, d.sender = func(i int) float64 { return moving.sender(i) - moving.receiver(i) }, func(int) float64 { return 0 }
	mustLogs(t, tracks(nil, d.track(t, "R")), d.placedLog(t)).wantClasses(t, hundreds, allKnown...)
}

func TestGlitchesInPositionsAreIgnored(t *testing.T) {
	d := outAndBack(0)
	sound := d.sender
	d.sender = func(i int) float64 { return sound(i) + map[bool]float64{true: 3000}[i%150 == 77 || i == 801] }
	mustLogs(t, d.sentAndTracked(t), d.placedLog(t)).wantClasses(t, hundreds, allKnown...)
	if got := mustLogs(t, nil, d.placedLog(t)).byDistance(210, 1e5); got[1] != (classCount{}) {
		t.Errorf("from the rows alone: %v", got)
	}
}

func TestRidesPairUpWithTheirTracksByTime(t *testing.T) {
	first, second := outAndBack(1.7e9), outAndBack(1.7e9+3600)
	second.sender = func(i int) float64 { return 2*first.receiver(i) - first.sender(i) + 7000 }
	second.receiver = func(i int) float64 { return first.receiver(i) + 7000 }
	twice := slices.Clone(allKnown)
	for i, c := range twice {
		twice[i] = classCount{2 * c.received, 2 * c.lost, 0}
	}
	mustLogs(t, func(o *ingest.LogOptions) {
		o.TransmitLog, o.ReceiverTrack = append(second.transmitLog(t), first.transmitLog(t)...), append(second.track(t, "R"), first.track(t, "R")...)
	}, first.log(t), second.log(t)).wantClasses(t, hundreds, twice...)

	second.start = first.start // only their order tells them apart
	both := tracks(append(first.track(t, "S"), second.track(t, "S")...), append(first.track(t, "R"), second.track(t, "R")...))
	mustLogs(t, both, first.log(t), second.log(t)).wantClasses(t, hundreds, twice...)
	_, err := tryLogs(t, both, first.log(t))
	wantLogError(t, err, "give one sender track for each log")
}

func TestATrackThatDoesNotFitIsRefused(t *testing.T) {
	d := outAndBack(1.7e9)
	late, hourLate, far := outAndBack(1.7e9+18), outAndBack(1.7e9+3600), d
	far.receiver = func(i int) float64 { return d.receiver(i) + 5e5 }
	degrees := []string{logFile(t, "gps.csv", "time,id,lat,lon\n"+d.rows("T,gps,45.000001,7.0R", func(i int) bool { return i%20 == 0 }))}
	fleet := []string{logFile(t, "fleet.csv", "time,id,x,y\n"+d.rows("T,a,S,0\nT,b,R,0", everyTenth))}
	ranged := logFile(t, "rx.csv", "time,distance\n"+d.rows("T,30", d.arrives))
	for words, c := range map[string]struct {
		receiver []string
		log      string
	}{
		"runs from 2023-11-14 23:13:20":       {hourLate.track(t, "R"), d.log(t)},
		"the track is 90 m or more from":      {late.track(t, "R"), d.placedLog(t)},
		"the track is in degrees":             {degrees, d.placedLog(t)},
		"in degrees and the other's in metre": {degrees, d.log(t)},
		"was heard over 500 km":               {far.track(t, "R"), d.log(t)},
		"differ from the log's":               {d.track(t, "R"), ranged},
		"which vehicle of the track":          {fleet, d.log(t)},
		`the id of receiver "c"`:              {fleet, logFile(t, "rx.csv", "time,receiver\n"+d.rows("T,c", d.arrives))},
		"the log has no stamps":               {d.track(t, "R"), logFile(t, "rx.csv", "seq\n"+d.rows("N", d.arrives))},
		"beaconry ingest trace":               {[]string{logFile(t, "gps.csv", "a,b\n1,2\n")}, d.log(t)},
	} {
		_, err := tryLogs(t, tracks(d.track(t, "S"), c.receiver), c.log)
		wantLogError(t, err, words)
	}
	mustLogs(t, tracks(nil, d.track(t, "R")), d.log(t)).wantWarning(t, "nothing gives the sender's position")
}

func TestTimeInWhichTheReceiverWasOffIsLeftOut(t *testing.T) {
	// The sender is 20 m ahead, and from beacon 2,000 on draws ahead by 1 m for each.
	d := drive{0, 2600, func(i int) float64 { return float64(i + 20 + max(i-1999, 0)) }, func(i int) float64 { return float64(i) }, nil}
	on := func(i int) bool { return i >= 50 && (i < 1000 || i >= 1300) }
	d.arrives = func(i int) bool { return on(i) && i < 2200 }
	fates := strings.Repeat("1", 950) + "|" + strings.Repeat("1", 900) + strings.Repeat("0", 400)
	for _, step := range []float64{0, 1} {
		got := mustLogs(t, func(o *ingest.LogOptions) {
			d.sentAndTracked(t)(o)
			o.ReceiverTrack = []string{logFile(t, "gps.csv", "time,id,x,y\n"+d.rows("T,gps,R,0", everyRow))}
			o.DistanceStep, o.OnlyLosses = step, step == 0
		}, d.log(t))
		got.want(t, ">", fates)
		if got.wantWarning(t, "for 5.0 s before the first reception, and 1 more"); got.Cuts > 0 || !strings.Contains(got.String(), "35.0 s left out") {
			t.Errorf("%v", got.LogReport)
		}
	}

	// At 150 m the same silence is a loss, unless the receiver's track stops with it.
	d.beacons, d.sender, d.arrives = 2001, func(i int) float64 { return float64(i + 150) }, func(i int) bool { return i < 1000 || i >= 1300 }
	mustLogs(t, d.sentAndTracked(t), d.log(t)).wantClasses(t, []float64{150}, classCount{1701, 300, 0})
	stopping := []string{logFile(t, "gps.csv", "time,id,x,y\n"+d.rows("T,gps,R,0", d.arrives))}
	got := mustLogs(t, tracks(d.track(t, "S"), stopping), d.log(t))
	got.wantClasses(t, []float64{150}, classCount{1701, 0, 0})
	got.wantWarning(t, "for 30.0 s from 100.0 s after the first reception")

	// A receiver that hears another sender meanwhile was not off, however close the two were.
	d.sender = func(i int) float64 { return float64(i + 20) }
	got = mustLogs(t, func(o *ingest.LogOptions) {
		o.TransmitLog, o.ReceiverTrack = []string{logFile(t, "tx.csv", "time,sender,seq,x,y\n"+d.rows("T,a,N,S,0\nT,b,N,S,200", everyRow))}, d.track(t, "R")
	}, logFile(t, "rx.csv", "time,sender,seq\n"+d.rows("T,a,N", d.arrives)+d.rows("T,b,N", everyRow)))
	got.wantClasses(t, []float64{20}, classCount{1701, 300, 0})
}

func TestJitterWhileStandingIsNoTravel(t *testing.T) {
	for _, c := range []struct {
		sigma float64 // m, on each axis
		held  int     // beacons that share a fix
	}{{0.3, 1}, {3, 1}, {2, 10}} {
		random, rows := rand.New(rand.NewPCG(1, 1)), "time,x,y,rx_x,rx_y\n"
		var noise [4]float64
		for i := range 4000 { // the sender stands for 300 s, and then drives 1,000 m
			for k := 0; k < len(noise) && i%c.held == 0; k++ {
				noise[k] = c.sigma * random.NormFloat64()
			}
			x := float64(max(i/c.held*c.held-3000, 0))
			rows += fmt.Sprintf("%.1f,%.2f,%.2f,%.2f,%.2f\n", float64(i)/10, x+noise[0], noise[1], 50+noise[2], noise[3])
		}
		bursts := mustLogs(t, nil, logFile(t, "rx.csv", rows)).bursts
		standing := bursts[slices.IndexFunc(bursts, func(b burst) bool { return b.Time > 295*time.Second })]
		if total := bursts[len(bursts)-1].Travelled; standing.Travelled > 30 || math.Abs(total-1000) > 60 {
			t.Errorf("%+v: %.0f m while standing, and %.0f m in all", c, standing.Travelled, total)
		}
	}
}

func TestRowsSplitWhereTheRSSIChanges(t *testing.T) {
	path := logFile(t, "rx.csv", "time,seq,rssi\n0,0,-70\n0.1,1,-70\n0.2,2,-71.5\n0.5,5,-71.5\n0.6,6,\n")
	for onlyLosses, want := range map[bool]string{false: "2 0 -70, 1 2 -71.5, 1 0 -71.5, 1 0 0", true: "3 2 0, 2 0 0"} {
		var rows []string
		for _, b := range mustLogs(t, func(o *ingest.LogOptions) { o.OnlyLosses, o.OnlyKept = onlyLosses, true }, path).bursts {
			rows = append(rows, fmt.Sprint(b.Received, b.Lost, b.RSSI))
		}
		if got := strings.Join(rows, ", "); got != want {
			t.Errorf("%s, want %s", got, want)
		}
	}
}

// The expected figures come from a separate implementation, and stand in the README of the logs.
// It leaves out the three or four beacons of each ride that lack a position.
func TestModenaRidesMeetTheReference(t *testing.T) {
	edges := []float64{50, 100, 150, 200, 300, 450, 700}
	files := func(kind, ride string) []string {
		paths, _ := filepath.Glob(testenv.FieldData(t, "logs", "modena", "LOG_"+kind+"_*"+ride+".txt"))
		return paths
	}
	for ride, want := range map[string]struct {
		received, sent int
		delivery       []float64
	}{
		"12_10": {9422, 16823, []float64{1, 0.986, 0.813, 0.596, 0.351, 0.041, 0.025}},
		"13_58": {6727, 11002, []float64{1, 0.998, 0.828, 0.801, 0.545, 0.255, 0.041}},
	} {
		got := mustLogs(t, func(o *ingest.LogOptions) { o.TransmitLog, o.ReceiverTrack = files("TX", ""), files("GPS", "") }, files("RX", ride)...)
		if got.Received-want.received > 4 || got.Received < want.received || got.Slots-want.sent > 4 || got.Slots < want.sent || got.Cuts > 0 || got.Contacts != 1 {
			t.Errorf("%s: want %d of %d:\n%v", ride, want.received, want.sent, got.LogReport)
		}
		got.wantWarning(t, "plainly off")
		for i, c := range got.byDistance(edges...) {
			delivery := float64(c.received) / float64(c.received+c.lost)
			if t.Logf("%s to %g m: %.3f, reference %.3f", ride, edges[i], delivery, want.delivery[i]); !(math.Abs(delivery-want.delivery[i]) <= 0.01) {
				t.Errorf("%s: the delivery to %g m is off", ride, edges[i])
			}
		}
	}
}
