package replay_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"beaconry/internal/simtest"
	"beaconry/replay"
)

// An oracle is a protocol that passes on the last record that it heard, and integrates
// every pair's age in the plainest way, one arrival at a time.
type oracle struct {
	w      *replay.World
	jitter time.Duration
	pairs  map[[2]int]*sawtooth // by the serial numbers of source and receiver

	heard, unheard, area, blackout, peakTime, peaks float64
}

type sawtooth struct {
	since, generated time.Duration
	known            bool
}

type gossip struct {
	serial    int
	generated time.Duration
}

const (
	oraclePeriod = 100 * time.Millisecond
	oracleTau    = 0.25
)

func (o *oracle) Traffic() replay.Traffic {
	return replay.Traffic{Beacons: true, Period: oraclePeriod, Equipment: 1}
}

func (o *oracle) Start(w *replay.World) (func(*replay.Host) replay.Agent, error) {
	o.w, o.pairs = w, map[[2]int]*sawtooth{}
	w.AtEnd(func() {
		for _, p := range o.pairs {
			o.integrate(p)
		}
	})
	return func(h *replay.Host) replay.Agent {
		for n := range w.Nodes() {
			if other := w.Serial(n); other != h.Serial() {
				o.pairs[[2]int{other, h.Serial()}], o.pairs[[2]int{h.Serial(), other}] = &sawtooth{since: h.Now()}, &sawtooth{since: h.Now()}
			}
		}
		h.After(h.Phase(oraclePeriod), 0)
		return &gossiper{oracle: o, host: h}
	}, nil
}

func (o *oracle) integrate(p *sawtooth) {
	start, _ := o.w.Window()
	from, to := max(p.since, start), o.w.Now()
	p.since = to
	switch young, old := (from - p.generated).Seconds(), (to - p.generated).Seconds(); {
	case to <= from:
	case !p.known:
		o.unheard += old - young
	default:
		o.heard += old - young
		o.area += (old*old - young*young) / 2
		o.blackout += max(old, oracleTau) - max(young, oracleTau)
	}
}

func (o *oracle) arrive(g gossip, receiver int) {
	p := o.pairs[[2]int{g.serial, receiver}]
	if p == nil || p.known && g.generated <= p.generated {
		return
	}
	if o.integrate(p); p.known && o.w.Counting() {
		o.peakTime += (o.w.Now() - p.generated).Seconds()
		o.peaks++
	}
	p.generated, p.known = g.generated, true
}

type gossiper struct {
	*oracle
	host *replay.Host
	last *gossip
}

func (a *gossiper) Timer(int) {
	a.host.After(oraclePeriod+time.Duration(a.host.Rand().Float64()*float64(a.jitter)), 0)
	a.host.Beacon(100, a.last)
}

func (a *gossiper) Receive(f *replay.Frame) {
	a.last = &gossip{f.Serial, f.Sent}
	a.arrive(*a.last, a.host.Serial())
	if g := f.Payload.(*gossip); g != nil {
		a.arrive(*g, a.host.Serial())
		a.host.Learn(g.serial, g.generated, 0, 0)
	}
}

func (a *gossiper) Leave() {
	for key, p := range a.pairs {
		if key[0] == a.host.Serial() || key[1] == a.host.Serial() {
			a.integrate(p)
			delete(a.pairs, key)
		}
	}
}

// twoWays is traffic that passes, enters and leaves, with more links to a vehicle than one group holds.
func twoWays(vehicles int) (drives []drive) {
	rng := rand.New(rand.NewPCG(1, 1))
	for i := range vehicles {
		from := max(0, rng.IntN(12)-6)
		drives = append(drives, drive{fmt.Sprint(i), from, min(8, from+2+rng.IntN(12)),
			straight(900*rng.Float64(), float64(i%2*4), float64(i%2*2-1)*(20+15*rng.Float64()), 0)})
	}
	return drives
}

// The engine sums streaks of receptions at the sender, and moves links between bins
// and groups as it goes. None of that may show in the totals.
func TestAgesAgreeWithAPlainIntegration(t *testing.T) {
	for _, c := range []struct{ delay, jitter time.Duration }{{0, 0}, {3 * time.Millisecond, 0}, {time.Millisecond, 15 * time.Millisecond}, {30 * time.Millisecond, 0}} {
		o := &oracle{jitter: c.jitter}
		r := simtest.Run(t, replay.Setup{Trace: sampled(twoWays(130)...), Protocol: o, Warmup: time.Second,
			Channel: ideal{reach: 150, delay: c.delay, lose: independent(0.8)},
			Measure: measuring(func(m *replay.Measure) { m.Range, m.Tau = new(2000.0), oracleTau*1e3*time.Millisecond })}, 1)
		all := o.heard + o.unheard
		for column, want := range map[string]float64{"pair_time_s": all, "mean_age_s": o.area / o.heard, "peak_age_s": o.peakTime / o.peaks,
			"blackout_fraction": (o.blackout + o.unheard) / all, "never_heard_fraction": o.unheard / all} {
			if got := r.Get(summary, column); !(math.Abs(got-want) < 1e-9*want) {
				t.Errorf("%+v: %s is %.12g, want %.12g", c, column, got, want)
			}
		}
	}
}

func TestALinkKeepsItsStateWhileInReach(t *testing.T) {
	type pair struct{ from, to int }
	type visit struct {
		seq   int
		state uint64
	}
	last, kept, fresh := map[pair]visit{}, 0, 0
	mark := func(w *replay.World, f *replay.Frame, l *replay.Link) bool {
		p := pair{f.Serial, int(l.Serial)}
		switch before, met := last[p]; {
		case met && before.seq == f.Seq-1 && l.State == before.state:
			kept++
		case !met && l.State == 0:
			fresh++
		default: // these straight paths meet once
			t.Fatalf("at %v the link %v has the state %x after %+v", w.Now(), p, l.State, before)
		}
		if w.Link(f.From, l.Peer) != l {
			t.Fatalf("Link and Links disagree on %v", p)
		}
		l.State = w.Seed().Key("mark", f.Serial, f.Seq, p.to)
		last[p] = visit{f.Seq, l.State}
		return false
	}
	simtest.Run(t, replay.Setup{Trace: sampled(twoWays(200)...), Channel: ideal{reach: 250, lose: mark}, Protocol: beaconing("single-hop"),
		Measure: measuring(func(m *replay.Measure) { m.Range = new(100.0) })}, 1)
	if kept < 100_000 || fresh < 10_000 {
		t.Errorf("only %d states were kept and %d began", kept, fresh)
	}
}
