package dot11p

import (
	"math"
	"reflect"
	"testing"
	"time"

	"beaconry/replay/channel/internal/scripted"
)

const (
	µs    = time.Microsecond
	difs  = 58 * µs
	frame = 496 * µs // of 300 B
)

func send(from int, at time.Duration) scripted.Send {
	return scripted.Send{From: from, At: at, Bytes: 300}
}

func TestAirtime(t *testing.T) {
	for _, c := range []struct {
		bytes   int
		bitrate float64
		want    time.Duration
	}{{336, 6e6, 496 * µs}, {14, 3e6, 88 * µs}, {136, 6e6, 232 * µs}, {1500, 27e6, 488 * µs}, {100, 4.5e6, 224 * µs}} {
		if got := airtime(c.bytes, c.bitrate); got != c.want {
			t.Errorf("%d B at %v bit/s take %v, want %v", c.bytes, c.bitrate, got, c.want)
		}
	}
}

// The SNR is 69.1 dB - 25 log10(d): 19.1 dB at 100 m and 7.2 dB at 300 m. Carrier
// sensing ends at 367 m.
func TestWorkedExamples(t *testing.T) {
	type outcomes = []scripted.Outcome
	to := func(end time.Duration, receivers ...int) scripted.Outcome {
		return scripted.Outcome{End: difs + frame + end, Receivers: receivers}
	}
	for _, c := range []struct {
		name  string
		xs    []float64
		sends []scripted.Send
		want  outcomes
		cause string // of all losses at the distance
		at    float64
	}{
		{"a frame leaves after DIFS and carries 335 m", []float64{0, 330, 340}, []scripted.Send{send(0, 0)}, outcomes{to(0, 1)}, "", 0},
		{"beyond that it is weak", []float64{0, 400}, []scripted.Send{send(0, 0)}, outcomes{to(0)}, "weak", 400},
		{"within the sensing delay both send", []float64{0, 100}, []scripted.Send{send(0, 0), send(1, 3*µs)}, outcomes{to(0), to(3 * µs)}, "sending", 100},
		{"after it the second defers", []float64{0, 100}, []scripted.Send{send(0, 0), send(1, 5*µs)}, outcomes{to(0, 1), to(difs+frame, 0)}, "", 0},
		{"hidden terminals collide", []float64{0, 200, 425}, []scripted.Send{send(0, 0), send(2, 200*µs)}, outcomes{to(0), to(200 * µs)}, "interference", 200},
		{"a strong first frame survives", []float64{0, 100, 400}, []scripted.Send{send(0, 0), send(2, 200*µs)}, outcomes{to(0, 1), to(200 * µs)}, "receiving", 300},
		{"a strong second frame does not take over", []float64{0, 300, 400}, []scripted.Send{send(0, 0), send(2, 200*µs)}, outcomes{to(0), to(200 * µs)}, "receiving", 100},
		{"unless it comes before the lock", []float64{0, 300, 400}, []scripted.Send{send(0, 0), send(2, 2*µs)}, outcomes{to(0), to(2*µs, 1)}, "interference", 300},
		// Each interferer is 1.1 dB below the noise, and the signal 9.2 dB above it.
		{"one distant interferer leaves 6.7 dB", []float64{250, 0, -640}, []scripted.Send{send(0, 0), send(2, 0)}, outcomes{to(0, 1), to(0)}, "", 0},
		{"two leave 5.1 dB", []float64{250, 0, -640, -641}, []scripted.Send{send(0, 0), send(2, 0), send(3, 0)}, outcomes{to(0), to(0), to(0)}, "interference", 250},
		// At 450 m each is 2.2 dB below the carrier sense threshold.
		{"one weak frame is not sensed", []float64{0, 450}, []scripted.Send{send(1, 0), send(0, 10*µs)}, outcomes{to(0), to(10 * µs)}, "", 0},
		{"two are", []float64{0, 450, -450}, []scripted.Send{send(1, 0), send(2, 0), send(0, 10*µs)}, outcomes{to(0), to(0), to(difs + frame)}, "", 0},
		{"EIFS follows a spoilt frame", []float64{0, 350}, []scripted.Send{send(0, 0), send(1, 5*µs)}, outcomes{to(0), to(120*µs + difs + frame)}, "weak", 350},
	} {
		t.Run(c.name, func(t *testing.T) {
			channel := Default()
			channel.Decoding = "threshold"
			got, r := scripted.Play(t, scripted.Line(time.Second, c.xs...), channel, c.sends...)
			if !reflect.DeepEqual(got, c.want) {
				t.Errorf("got %v, want %v", got, c.want)
			}
			if c.cause != "" {
				r.Want("losses_by_distance", c.cause+"_fraction", 1, 0, c.at)
			}
		})
	}
}

// Two radios get frames while a third sends. With backoffs a < b from 0..15 the
// first goes after a slots, and the second after the b - a that it has left.
func TestBackoffFreezes(t *testing.T) {
	const rounds, period, slot = 4000, 5 * time.Millisecond, 13 * µs
	got, _ := scripted.Play(t, scripted.Line(rounds*period, 0, 10, 20), Default(),
		scripted.Repeat(rounds, period, send(0, 0), send(1, 100*µs), send(2, 100*µs))...)
	var ties, larger float64
	for i := 0; i < len(got); i += 3 {
		first, second := min(got[i+1].End, got[i+2].End), max(got[i+1].End, got[i+2].End)
		waited := first - got[i].End - difs - frame
		if first == second {
			ties++
		} else {
			waited += second - first - difs - frame
		}
		if waited%slot != 0 || waited < 0 || waited > 15*slot {
			t.Fatalf("the later frame waited %v in all", waited)
		}
		larger += float64(waited / slot)
	}
	// The mean of the larger of two draws is 15 - (1² + ... + 15²) / 16².
	if math.Abs(ties/rounds-1.0/16) > 0.012 || math.Abs(larger/rounds-(15-1240.0/256)) > 0.2 {
		t.Errorf("%.3f of the rounds collided, and the larger backoff was %.2f", ties/rounds, larger/rounds)
	}
}

func TestAlwaysBackoff(t *testing.T) {
	const rounds, period = 2000, 2 * time.Millisecond
	c := Default()
	c.AlwaysBackoff = true
	got, _ := scripted.Play(t, scripted.Line(rounds*period, 0, 10), c, scripted.Repeat(rounds, period, send(0, 0))...)
	var waited time.Duration
	for _, o := range got {
		waited += o.End%period - difs - frame
	}
	if slots := float64(waited) / rounds / 13e3; math.Abs(slots-7.5) > 0.35 {
		t.Errorf("the mean backoff is %.2f slots, want 7.5", slots)
	}
}

func TestBusyRatio(t *testing.T) {
	_, r := scripted.Play(t, scripted.Line(time.Second, 0, 360, 370), Default(), scripted.Repeat(100, 10*time.Millisecond, send(0, 0))...)
	r.Want("channel_load", "busy_ratio", 100*(496e-6+492e-6+0)/3, 1e-9)
}

// A frame and its mean backoff take 651.5 µs, so 767 or so leave within 500 ms.
func TestOldFramesAreDropped(t *testing.T) {
	_, r := scripted.Play(t, scripted.Line(time.Second, 0, 10), Default(), scripted.Repeat(1000, 0, send(0, 0))...)
	r.Want("losses_by_distance", "dropped_fraction", 0.232, 0.008, 0)
}

func TestVehiclesEnterAndLeaveAmidFrames(t *testing.T) {
	const ms = time.Millisecond
	trace := scripted.Line(5*time.Second, 0, 10, 20)
	stays, leaves, enters := trace.Rows[0], trace.Rows[1], trace.Rows[2]
	left, ends := leaves, trace.Rows[3]
	left.Time, enters.Time = 10*ms+200*µs, 20*ms+200*µs
	trace.Rows = append(trace.Rows[:0:0], stays, leaves, left, enters, ends, trace.Rows[5])
	got, _ := scripted.Play(t, trace, Default(), send(0, 0), send(0, 10*ms), send(1, 10*ms+100*µs), send(0, 20*ms), send(0, 30*ms), send(0, 4*time.Second))
	for i, want := range [][]int{{1}, nil, nil, nil, {2}, {2}} {
		if !reflect.DeepEqual(got[i].Receivers, want) || got[i].End == 0 {
			t.Errorf("frame %d ended as %v, want the receivers %v", i, got[i], want)
		}
	}
}

func TestRefusesImpossibleRadios(t *testing.T) {
	for name, change := range map[string]func(*Channel){
		"bitrate": func(c *Channel) { c.Bitrate = 54e6 },
		"deaf":    func(c *Channel) { c.TxPower = -50 },
		"hasty":   func(c *Channel) { c.QueueLifetime, c.Slot = time.Millisecond, time.Millisecond },
	} {
		c := Default()
		if change(&c); c.Check() == nil {
			t.Errorf("%s: accepted", name)
		}
	}
}

func TestWarnsOfOversizeFrames(t *testing.T) {
	got, r := scripted.Play(t, scripted.Line(time.Second, 0, 10), Default(), scripted.Send{Bytes: 3000})
	if len(r.Warnings) != 1 || got[0].End != difs+4096*µs {
		t.Errorf("it ended at %v with the warnings %q", got[0].End, r.Warnings)
	}
}
