package markov_test

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"beaconry/internal/fault"
	"beaconry/internal/fittest"
	"beaconry/internal/simtest"
	"beaconry/replay"
	"beaconry/replay/channel/markov"
	"beaconry/replay/mobility"
	"beaconry/replay/protocol/piggyback"
	"beaconry/table"
)

func setup(trace replay.Trace, c replay.Channel, strategy string, warmup time.Duration) replay.Setup {
	protocol := piggyback.Default()
	protocol.Strategy = strategy
	return replay.Setup{Trace: trace, Channel: c, Protocol: &protocol, Warmup: warmup, Measure: replay.DefaultMeasure()}
}

func platoon(vehicles int, gap float64, duration time.Duration) mobility.Platoon {
	p := mobility.DefaultPlatoon()
	p.Vehicles, p.MeanGap, p.Gaps, p.Duration = vehicles, gap, "fixed", duration
	return p
}

// wantHop allows 3.5 standard errors, and demands that those are under 6% of the figure.
func wantHop(t *testing.T, r *simtest.Results, hop int, want fittest.Figures) {
	t.Helper()
	for column, value := range map[string]float64{"mean_age_s": want.Age, "blackout_fraction": want.Blackout} {
		got := r.Get("awareness_by_hop", column, hop)
		tolerance := 1.7 * (r.Get("awareness_by_hop", column+"_hi", hop) - got)
		if t.Logf("hop %d: %s %.4f, closed form %.4f, allowed ± %.4f", hop, column, got, value, tolerance); !(tolerance < 0.06*value) {
			t.Errorf("hop %d: the interval of %s is too wide to tell", hop, column)
		}
		r.Want("awareness_by_hop", column, value, tolerance, hop)
	}
}

func TestSingleHopMeetsTheClosedForms(t *testing.T) {
	const p, a, b = 0.2, 0.1, 0.7
	c := simtest.Chain(t, "hop", map[string][]float64{"1": {p}, "2": {a, b}, "3": fittest.OrderTen()}, markov.ChannelOptions{})
	r := simtest.Run(t, setup(platoon(10, 100, 400*time.Second), c, "single-hop", 30*time.Second), 30)
	lost := (1 - b) / (a + 1 - b)
	wantHop(t, r, 1, fittest.Figures{Age: 0.05 + 0.1*(1-p)/p, Blackout: math.Pow(1-p, 10)})
	wantHop(t, r, 2, fittest.Figures{Age: 0.05 + 0.1*lost/a, Blackout: lost * math.Pow(1-a, 9)})
	wantHop(t, r, 3, fittest.Exact(fittest.OrderTen()))
	r.Want("awareness_by_hop", "never_heard_fraction", 1, 0, 4)
}

func TestFittedAndRecordedChannelsReplayTheLog(t *testing.T) {
	// Outages of 1.2 s and of 5 s, which only the tail can tell apart. A round has 66 gaps of 1, three of 13 and one of 51.
	round := strings.Repeat(strings.Repeat("1", 20)+strings.Repeat("0", 12), 3) + strings.Repeat("1", 10) + strings.Repeat("0", 50)
	log := fittest.LogOf(t, "hop", fittest.Link{Fates: fittest.Pattern(strings.Repeat(round, 200) + "1"), Cells: "1"})
	want := fittest.Figures{Age: 0.1 * (33 + 3*84.5 + 1300.5) / 156, Blackout: (9 + 41.0) / 156}
	recording, err := markov.LoadRecording(t.Context(), log, markov.ClassOptions{By: "hop"})
	if err != nil {
		t.Fatal(err)
	}
	for _, open := range []func(markov.ChannelOptions) (replay.Channel, error){recording.Channel, fittest.Chain(t, log, fittest.Options("10", "hop")).Model.Channel} {
		c, err := open(markov.ChannelOptions{})
		if err != nil {
			t.Fatal(err)
		}
		wantHop(t, simtest.Run(t, setup(platoon(6, 30, 200*time.Second), c, "single-hop", 10*time.Second), 20), 1, want)
		// A link starts in the stationary distribution, so the very first beacons have the long-run delivery.
		first := simtest.Run(t, setup(platoon(10, 30, 300*time.Millisecond), c, "single-hop", 0), 300)
		first.Want("delivery_by_distance", "delivery_ratio", 70.0/156, 0.02, 25)
		if err := c.Accepts(replay.Traffic{Period: 200 * time.Millisecond}); err == nil || !strings.Contains(err.Error(), "every 100ms") {
			t.Errorf("at another period: %v", err)
		}
	}
}

// A tap notes which of the frames of the vehicle with serial number 0 anybody received.
type tap struct{ fates []byte }

func (*tap) Start(*replay.World) {}
func (*tap) Sent(*replay.Frame)  {}
func (t *tap) Delivered(f *replay.Frame, receivers []replay.Node) {
	if f.Serial == 0 {
		t.fates = append(t.fates, byte('0'+len(receivers)))
	}
}

func tapped(t *testing.T, s replay.Setup, replication int) string {
	t.Helper()
	watcher := &tap{}
	s.Tap = watcher
	if _, err := replay.Run(t.Context(), s, replay.Seed{Seed: 1, Replication: replication}); err != nil {
		t.Fatal(err)
	}
	return string(watcher.fates)
}

// apart keeps two vehicles at each of the distances for 2 s.
func apart(distances ...float64) mobility.Samples {
	var rows []table.Sample
	for i, d := range distances {
		for _, at := range []time.Duration{time.Duration(i) * 2 * time.Second, time.Duration(i+1)*2*time.Second - 1} {
			rows = append(rows, table.Sample{Time: at, Vehicle: "a", Lane: -1}, table.Sample{Time: at, Vehicle: "b", Track: 1, X: d, Lane: -1})
		}
	}
	return mobility.Samples{Rows: rows}
}

func TestStrategiesMeetTheSameLosses(t *testing.T) {
	c := simtest.Chain(t, "hop", map[string][]float64{"1": {0.3, 0.8}, "2": {0.2, 0.6}}, markov.ChannelOptions{})
	run := func(strategy string, replication int) string {
		return tapped(t, setup(platoon(5, 30, 20*time.Second), c, strategy, 0), replication)
	}
	if run("single-hop", 0) != run("random", 0) || run("single-hop", 0) == run("single-hop", 1) {
		t.Error("losses must depend on the replication and not on the strategy")
	}
}

func TestAHistoryCarriesOverUntilTheLinkIsOutOfRange(t *testing.T) {
	// Near, the link delivers. Further out it keeps doing what it did, though left alone it would nearly always be silent.
	c := simtest.Chain(t, "distance", map[string][]float64{"100m": {1}, "200m": {1e-9, 1 - 1e-6}}, markov.ChannelOptions{})
	got := tapped(t, setup(apart(100, 150, 201, 150), c, "single-hop", 0), 0)
	if want := strings.Repeat("1", 40) + strings.Repeat("0", 40); got != want {
		t.Errorf("%s, want %s", got, want)
	}
}

func TestRanges(t *testing.T) {
	for _, by := range []string{"hop", "none"} {
		classes := map[string][]float64{"1": {1}}
		usual, short := simtest.Chain(t, by, classes, markov.ChannelOptions{}), simtest.Chain(t, by, classes, markov.ChannelOptions{Range: new(50.0)})
		for i, c := range []struct {
			trace   replay.Trace
			channel replay.Channel
			want    string
		}{{apart(160), usual, "1"}, {apart(161), usual, "0"}, {apart(60), short, "0"}, {platoon(2, 900, 2*time.Second), usual, "1"}, {platoon(2, 60, 2*time.Second), short, "0"}} {
			if got := tapped(t, setup(c.trace, c.channel, "single-hop", 0), 0); got != strings.Repeat(c.want, 20) {
				t.Errorf("by %s, case %d: %s", by, i, got)
			}
		}
	}
}

func TestARecordingPlaysItsOwnSequences(t *testing.T) {
	near, far := "1101110", "1000"+"10"
	log := fittest.LogOf(t, "distance,site", fittest.Link{Fates: fittest.Pattern(strings.Repeat(near, 30) + "1"), Cells: "40,a"}, fittest.Link{Fates: fittest.Pattern(strings.Repeat(far, 30) + "1"), Cells: "90,a"},
		fittest.Link{Fates: slices.Repeat([]bool{true}, 50), Cells: "40,b"})
	recording, err := markov.LoadRecording(t.Context(), log, markov.ClassOptions{By: "distance,site", Bin: 50})
	if err != nil {
		t.Fatal(err)
	}
	for label, want := range map[string]string{"": "pick or sweep some of: a, b", "c": `no class has site "c"`} {
		if _, err := recording.Channel(markov.ChannelOptions{Label: label}); !fault.IsUsage(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("label %q: %v", label, err)
		}
	}
	c, err := recording.Channel(markov.ChannelOptions{Label: "a"})
	if err != nil {
		t.Fatal(err)
	}
	got := tapped(t, setup(apart(30, 70, 70, 120), c, "single-hop", 0), 0)
	loop := func(round string) string { return strings.Repeat(strings.Repeat(round, 30)+"1", 2) }
	if !strings.Contains(loop(near), got[:20]) || !strings.Contains(loop(far), got[21:60]) || got[60:] != strings.Repeat("0", 20) {
		t.Errorf("played %s", got)
	}
}

func TestOnlyAChainWithoutMemoryCarriesAnyTraffic(t *testing.T) {
	flood := replay.Traffic{}
	if err := simtest.Chain(t, "none", map[string][]float64{"all": {0.7, 0.7}}, markov.ChannelOptions{}).Accepts(flood); err != nil {
		t.Error(err)
	}
	bursty := simtest.Chain(t, "none", map[string][]float64{"all": {0.2, 0.7}}, markov.ChannelOptions{})
	if bursty.Accepts(flood) == nil || bursty.Accepts(replay.Traffic{Period: time.Second}) != nil {
		t.Error("a chain by hand without a period must take any periodic traffic, and no other")
	}
}
