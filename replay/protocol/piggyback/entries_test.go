package piggyback

import (
	"cmp"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"beaconry/internal/simtest"
	"beaconry/internal/testenv"
	"beaconry/replay"
	"beaconry/replay/channel/markov"
	"beaconry/replay/mobility"
)

func TestOnePassFindsWhatTheSidesHold(t *testing.T) {
	testenv.SeedRapid(t)
	rapid.Check(t, func(t *rapid.T) {
		few := rapid.SampledFrom([]float32{0, 0.1, 1, 2.3, 3, 40}) // so that there are ties
		v := View{fleet: &fleet{}, Config: &Config{Congested: rapid.Bool().Draw(t, "congested"), Alpha: rapid.SampledFrom([]float64{0.1, 2.3, 3, 1e300}).Draw(t, "alpha")}}
		for range rapid.IntRange(0, 12).Draw(t, "entries") {
			v.entries = append(v.entries, Entry{Age: few.Draw(t, "age"), Distance: few.Draw(t, "distance"),
				Ahead: rapid.Bool().Draw(t, "ahead"), chosen: rapid.IntRange(0, 4).Draw(t, "chosen") == 0})
		}
		behind, ahead := v.oldestOfEachSide()
		for side, oldest := range map[bool]*Entry{false: behind, true: ahead} {
			if want := v.BestOf(v.Side(side), v.oldestWithLimit); oldest != want {
				t.Fatalf("the oldest is %+v, want %+v", oldest, want)
			}
			var near [2]*Entry
			v.Nearest(near[:], side)
			want := slices.SortedStableFunc(slices.Values(v.Side(side)), func(a, b *Entry) int { return cmp.Compare(a.Distance, b.Distance) })
			if want = append(want, nil, nil); !slices.Equal(near[:], want[:2]) {
				t.Fatalf("the nearest are %+v, want %+v", near, want[:2])
			}
		}
	})
}

// audited wraps the agents, so that each reads a frame alone, and checks their tables against the holderTables.
type audited struct {
	*Config
	t *testing.T
}

type auditedAgent struct {
	replay.Agent
	t *testing.T
}

func (p audited) Start(w *replay.World) (func(*replay.Host) replay.Agent, error) {
	enter, err := p.Config.Start(w)
	return func(h *replay.Host) replay.Agent { return auditedAgent{enter(h), p.t} }, err
}

func (w auditedAgent) Timer(tag int) {
	w.Agent.Timer(tag)
	a := w.Agent.(*agent)
	for at, e := range a.entries {
		if h := a.fleet.holderTables[e.Source].of(a.node); int(h.entry) != at || h.newest != e.Packet {
			w.t.Fatalf("%s: entry %d is %+v, and its holding %+v", a.Config.Strategy, at, e, h)
		}
	}
}

func init() {
	Register(Strategy{Name: "sorting", Select: func(v *View) {
		slices.SortFunc(v.Entries(), func(a, b Entry) int { return cmp.Compare(b.Distance, a.Distance) })
		for i := range v.Entries() {
			v.Add(&v.Entries()[i])
		}
	}})
}

// More than 64 vehicles receive a frame here, and they drop entries, enter and leave.
// There are more than kernel.Cached of them, so forwarded records are postponed.
func TestACrowdReadsAFrameAsEachWouldAlone(t *testing.T) {
	road := mobility.DefaultHighway()
	road.Length, road.Density, road.Duration = 3000, new(0.025), 1500*time.Millisecond
	channel := simtest.Chain(t, "distance", map[string][]float64{"200m": {0.5, 0.9}}, markov.ChannelOptions{})
	for _, strategy := range []string{"nc-owl", "nc-gain", "sorting"} {
		c := using(strategy, func(c *Config) {
			c.Horizon, c.C = new(250.0), map[string]int{"nc-owl": 3, "nc-gain": 4, "sorting": 10}[strategy]
		})
		var sums [2][]float64
		for i, p := range []replay.Protocol{c, audited{c, t}} {
			result, err := replay.Run(t.Context(), replay.Setup{Trace: road, Channel: channel, Protocol: p, Measure: replay.DefaultMeasure()}, replay.Seed{})
			if err != nil {
				t.Fatal(err)
			}
			for _, tally := range result.Tallies {
				for _, row := range tally.Rows {
					for _, sum := range row.Sums {
						sums[i] = append(sums[i], sum.Amount, sum.Weight)
					}
				}
			}
		}
		if len(sums[0]) < 100 || !slices.EqualFunc(sums[0], sums[1], func(a, b float64) bool { return max(a-b, b-a) <= 1e-9*(1+a) }) {
			t.Errorf("%s: the tallies differ:\n%.6g\n%.6g", strategy, sums[0], sums[1])
		}
	}
}
