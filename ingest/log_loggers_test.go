package ingest_test

import (
	"cmp"
	"flag"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"beaconry/ingest"
)

var (
	loggers     = flag.Int("loggers", 300, "how many loggers TestDrawnLoggers draws")
	firstLogger = flag.Int("first-logger", 0, "the seed of the first of them")
)

// loggerCauses gives, for each habit of a logger, the words of a message that name it.
var loggerCauses = map[string]string{
	"triggers":       "not periodic|triggered",
	"copies":         "repeat a beacon|repeated row",
	"restarts":       "restarts",
	"shared counter": "other traffic|other frames|never steps by one",
	"named streams":  "one period|not periodic",
	"mixed streams":  "streams are mixed|separates senders or streams|mixes senders or streams|another stream",
	"late stamps":    "batches|too coarse|stamped late",
}

// A drawnLogger is a synthetic sender, channel and logger, with the true figures of the stream "main".
type drawnLogger struct {
	*rand.Rand
	habits      []string
	period      float64 // s
	jitter      float64 // periods
	counterBits int     // 0 if there is no counter
	frames      []drawnFrame

	delivery, interval float64
}

type drawnFrame struct {
	time    float64
	stream  string
	part    int // the restarts before it
	counter int
	lost    bool
}

func pick[T any](r *rand.Rand, values ...T) T { return values[r.IntN(len(values))] }

func (d *drawnLogger) has(habit string) bool { return slices.Contains(d.habits, habit) }

func (d *drawnLogger) between(low, high float64) float64 { return low + (high-low)*d.Float64() }

func drawLogger(seed int) *drawnLogger {
	d := &drawnLogger{Rand: rand.New(rand.NewPCG(uint64(seed), 15))}
	d.period, d.jitter = pick(d.Rand, 0.02, 0.05, 0.1, 0.1, 0.1, 0.1, 0.2, 0.5, 1), pick(d.Rand, 0.001, 0.02, 0.05, 0.2)
	d.counterBits = pick(d.Rand, 0, 0, 7, 12, 16)
	habits := slices.Sorted(maps.Keys(loggerCauses))
	for range pick(d.Rand, 0, 1, 1, 2) {
		if habit := pick(d.Rand, habits...); !d.has(habit) {
			d.habits = append(d.habits, habit)
		}
	}
	if d.has("triggers") {
		d.period = 0.1
	}
	if d.counterBits == 0 && (d.has("restarts") || d.has("shared counter")) {
		d.counterBits = 12
	}
	d.send()
	d.count()
	d.lose()
	return d
}

// intervals returns a source of the times between messages. A triggered sender checks every
// period whether it has moved 4 m, and sends at least once a second.
func (d *drawnLogger) intervals() func(now float64) float64 {
	if !d.has("triggers") {
		return func(float64) float64 { return d.period }
	}
	mean, swing, cycle, turns := d.between(5, 35), d.between(0, 1), d.between(20, 120), d.between(0, 0.2)
	return func(now float64) float64 {
		if d.Float64() < turns {
			return d.period
		}
		speed := mean * (1 + swing*math.Sin(2*math.Pi*now/cycle)) * d.between(0.9, 1.1)
		return d.period * min(math.Ceil(4/speed/d.period), 10)
	}
}

func (d *drawnLogger) send() {
	next, now := d.intervals(), 0.0
	for range 600 + d.IntN(1400) {
		now += next(now)
		d.frames = append(d.frames, drawnFrame{time: now, stream: "main"})
	}
	if d.has("named streams") || d.has("mixed streams") || d.has("shared counter") {
		period := now / float64(len(d.frames)) * pick(d.Rand, 2, 4.08, 5, 10)
		for t := d.between(0, period); t < now; t += period {
			d.frames = append(d.frames, drawnFrame{time: t, stream: "other"})
		}
	}
	slices.SortStableFunc(d.frames, func(a, b drawnFrame) int { return cmp.Compare(a.time, b.time) })
	for n := 1 + d.IntN(3); d.has("restarts") && n > 0; n-- {
		pause := pick(d.Rand, 0, d.between(20, 200)) // the sender is off
		for i := 100 + d.IntN(len(d.frames)-200); i < len(d.frames); i++ {
			d.frames[i].time, d.frames[i].part = d.frames[i].time+pause, d.frames[i].part+1
		}
	}
}

func (d *drawnLogger) count() {
	counters := map[string]int{"main": d.IntN(1 << 16), "other": d.IntN(1 << 16)}
	for i := range d.frames {
		f := &d.frames[i]
		if i > 0 && f.part != d.frames[i-1].part {
			clear(counters)
		}
		if d.has("shared counter") && d.has("mixed streams") { // with one counter and no names, they are one stream
			f.stream = "main"
		}
		key := f.stream
		if d.has("shared counter") {
			key = "main"
		}
		f.counter, counters[key] = counters[key]%(1<<d.counterBits), counters[key]+1
	}
}

// lose has a channel of two states lose frames, and works out the true figures
// from the first reception to the last between any two restarts.
func (d *drawnLogger) lose() {
	delivery := pick(d.Rand, 1, d.between(0.85, 1), d.between(0.6, 0.95), d.between(0.3, 0.7))
	memory, lost, last := pick(d.Rand, 0, d.between(0, 0.8)), false, math.Inf(-1)
	var received, sent, pending, time float64
	var before *drawnFrame
	for i := range d.frames {
		f := &d.frames[i]
		if d.Float64() >= memory {
			lost = d.Float64() >= delivery
		}
		if f.lost = lost && f.time-last < 8; f.stream != "main" { // no outage is long enough to be cut
			continue
		}
		if pending++; f.lost {
			continue
		}
		if received++; before != nil && before.part == f.part {
			sent, time = sent+pending, time+f.time-before.time
		} else {
			sent++
		}
		before, pending, last = f, 0, f.time
	}
	d.delivery, d.interval = received/sent, time/(sent-1)
}

func (d *drawnLogger) log() string {
	named := d.has("named streams") && !d.has("mixed streams")
	copies, delay := 0.0, d.period*pick(d.Rand, 0, 0.01, d.between(0.02, 0.25))
	if d.has("copies") {
		copies = pick(d.Rand, 0.05, 0.3, 0.6, 1)
	}
	flush, stalls := d.period*pick(d.Rand, 3.0, 5, 10), d.IntN(2) == 0
	var rows []drawnFrame
	for _, f := range d.frames {
		if f.time += d.period * d.jitter * d.Float64(); f.lost || f.stream != "main" && !named && !d.has("mixed streams") {
			continue
		}
		if rows = append(rows, f); d.Float64() < copies {
			f.time += delay
			rows = append(rows, f)
		}
	}
	slices.SortStableFunc(rows, func(a, b drawnFrame) int { return cmp.Compare(a.time, b.time) })
	var b strings.Builder
	line := func(time, counter, stream any) {
		fmt.Fprint(&b, time)
		if d.counterBits > 0 {
			fmt.Fprint(&b, ",", counter)
		}
		if named {
			fmt.Fprint(&b, ",", stream)
		}
		b.WriteByte('\n')
	}
	line("time", "seq", "stream")
	for _, f := range rows {
		if tick := math.Ceil(f.time / flush); d.has("late stamps") && (!stalls || int(tick)%7 == 0) {
			f.time = tick * flush
		}
		line(fmt.Sprintf("%.5f", 1.7e9+f.time), f.counter, f.stream)
	}
	return b.String()
}

// outcome is right if the delivery is within 0.02 and the period within 3%, or 10% of the mean interval of triggered messages.
func (d *drawnLogger) outcome(t *testing.T) (outcome, detail string) {
	got, err := tryLogs(t, func(o *ingest.LogOptions) { o.OnlyLosses = true }, logFile(t, "log.csv", d.log()))
	messages := fmt.Sprint(err)
	detail = fmt.Sprintf("%q, period %g s, jitter %g, counter of %d bits; delivery %.3f every %.4f s\n", d.habits, d.period, d.jitter, d.counterBits, d.delivery, d.interval)
	if err == nil {
		var received, sent float64
		for _, b := range got.bursts {
			if b.Contact.Stream != "other" {
				received, sent = received+float64(b.Received), sent+float64(b.Received+b.Lost)
			}
		}
		messages = strings.Join(got.Warnings, "\n")
		detail += fmt.Sprintf("got %.3f every %v, %v %v\n", received/sent, got.Period.Round(time.Microsecond), got.Dropped, got.Repaired)
		tolerance := map[bool]float64{false: 0.03, true: 0.1}[d.has("triggers")]
		if math.Abs(received/sent-d.delivery) <= 0.02 && math.Abs(got.Period.Seconds()/d.interval-1) <= tolerance {
			return map[bool]string{true: "right", false: "right, with a warning"}[messages == ""], detail + messages
		}
	}
	if !slices.ContainsFunc(d.habits, func(habit string) bool { return regexp.MustCompile(loggerCauses[habit]).MatchString(messages) }) {
		return "wrong", detail + messages
	}
	return map[bool]string{true: "off, with a warning", false: "refused"}[err == nil], detail + messages
}

func TestDrawnLoggers(t *testing.T) {
	counts := map[string]map[string]int{}
	for seed := *firstLogger; seed < *firstLogger+*loggers; seed++ {
		d := drawLogger(seed)
		outcome, detail := d.outcome(t)
		kind := map[int]string{0: "no habit", 2: "two habits"}[len(d.habits)]
		for _, row := range []string{cmp.Or(kind, strings.Join(d.habits, "")), "all"} {
			if counts[row] == nil {
				counts[row] = map[string]int{}
			}
			counts[row][outcome]++
			counts[row]["drawn"]++
		}
		// Triggered messages without a counter, of which many are lost, can have the very gaps of periodic ones.
		// So can a few pairs of habits. Those are bounded in number below.
		if outcome == "wrong" && len(d.habits) < 2 && (!d.has("triggers") || d.counterBits > 0) {
			t.Errorf("logger %d is wrong, and no message names the cause: %s", seed, detail)
		} else if outcome == "wrong" || len(d.habits) == 0 && outcome != "right" {
			t.Logf("logger %d is %s: %s", seed, outcome, detail)
		}
	}
	for _, row := range slices.Sorted(maps.Keys(counts)) {
		t.Logf("%-15s %v", row, counts[row])
	}
	if plain := counts["no habit"]; plain["right"] < plain["drawn"]*98/100 {
		t.Errorf("too many loggers without a habit are warned of: %v", plain)
	}
	if all := counts["all"]; all["right"]+all["right, with a warning"] < all["drawn"]*8/10 || all["wrong"] > all["drawn"]/100 {
		t.Errorf("too few loggers are read rightly: %v", all)
	}
}
