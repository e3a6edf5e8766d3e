package replay_test

import (
	"reflect"
	"slices"
	"testing"
	"time"

	"beaconry/internal/simtest"
	"beaconry/replay"
	"beaconry/replay/channel/disk"
	"beaconry/replay/channel/markov"
	"beaconry/replay/internal/space"
	"beaconry/replay/metric"
	"beaconry/replay/metric/age"
	"beaconry/replay/metric/delivery"
	"beaconry/replay/metric/fcw"
	"beaconry/replay/metric/load"
	"beaconry/replay/metric/outage"
	"beaconry/table"
)

type metricFunc func(t metric.Truth) metric.Meter

func (f metricFunc) Start(t metric.Truth) (metric.Meter, error) { return f(t), nil }

func tallies(t *testing.T, s replay.Setup, metrics ...metric.Metric) (all []*table.Tally, names []string) {
	t.Helper()
	s.Measure, s.Metrics = replay.DefaultMeasure(), metrics
	result, err := replay.Run(t.Context(), s, replay.Seed{Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	for _, tally := range result.Tallies {
		names = append(names, tally.Name)
	}
	return result.Tallies, names
}

func TestAMetricCountsAloneWhatItCountsAmongTheDefaults(t *testing.T) {
	radio := disk.Default()
	radio.Range, radio.Bitrate = 200, 1e6
	s := replay.Setup{Trace: sampled(twoWays(30)...), Channel: radio, Protocol: beaconing("owl"), Warmup: time.Second}
	all, names := tallies(t, s)
	if want := []string{"channel_load", "forwarding_summary", "awareness_summary", "awareness_by_hop", "awareness_by_distance",
		"delivery_by_distance", "fcw_reliability", "outage_durations", "losses_by_distance"}; !slices.Equal(names, want) {
		t.Fatalf("the default tallies are %v, want %v", names, want)
	}
	for m, count := range map[metric.Metric]int{age.Metric{}: 3, delivery.Metric{}: 1, fcw.Metric{}: 1, outage.Metric{}: 1, load.Metric{}: 1} {
		alone, own := tallies(t, s, m)
		if len(own) != count+2 { // the protocol and the channel have one each
			t.Errorf("%T gives %v", m, own)
		}
		for _, tally := range alone {
			if len(tally.Rows) == 0 || !reflect.DeepEqual(tally, all[slices.Index(names, tally.Name)]) {
				t.Errorf("with %T alone, %s is empty or differs", m, tally.Name)
			}
		}
	}
}

func TestWhatNoMetricAsksForIsNotWorkedOut(t *testing.T) {
	for _, c := range []struct {
		metric        metric.Metric
		records, hops bool
	}{{load.Metric{}, false, false}, {delivery.Metric{}, true, false}, {fcw.Metric{}, true, false}, {age.Metric{}, true, true}} {
		var records, hops bool
		probe := metricFunc(func(truth metric.Truth) metric.Meter {
			return metric.Meter{End: func() {
				s := space.Of(truth)
				records, hops = s.Observer != nil, s.Vehicles[0].Links()[0].Hop > 0
			}}
		})
		tallies(t, replay.Setup{Trace: platoon(3, 30, time.Second), Channel: ideal{reach: 100}, Protocol: beaconing("single-hop")}, c.metric, probe)
		if records != c.records || hops != c.hops {
			t.Errorf("%T: records are followed: %v; hops are counted: %v", c.metric, records, hops)
		}
	}
}

// Three vehicles beacon ten times in a second, and each hears its neighbours.
func TestAMeterIsToldOfEveryEvent(t *testing.T) {
	chain := simtest.Chain(t, "hop", map[string][]float64{"1": {1}}, markov.ChannelOptions{})
	for _, channel := range []replay.Channel{ideal{reach: 40}, chain} {
		got := map[string]int{}
		count := func(name string) func(replay.Node) { return func(replay.Node) { got[name]++ } }
		tallies(t, replay.Setup{Trace: platoon(3, 30, time.Second), Channel: channel, Protocol: beaconing("full")},
			metricFunc(func(truth metric.Truth) metric.Meter {
				truth.Every(0, 300*time.Millisecond, func() { got["every"]++ })
				return metric.Meter{Enter: count("enter"), Equip: count("equip"),
					Sent:      func(*metric.Frame) { got["sent"]++ },
					Delivered: func(_ *metric.Frame, receivers []replay.Node) { got["received"] += len(receivers) },
					Learned: func(receivers []replay.Node, serial int, _ time.Duration) {
						got["learned"] |= 1 << (3*serial + truth.Serial(receivers[0]))
					},
					Report: func() { got["report"]++ }}
			}))
		const firstOfLast, lastOfFirst = 1 << (3*2 + 0), 1 << (3*0 + 2)
		if want := map[string]int{"enter": 3, "equip": 3, "sent": 30, "received": 40, "learned": firstOfLast | lastOfFirst, "every": 4, "report": 1}; !reflect.DeepEqual(got, want) {
			t.Errorf("%T: got %v, want %v", channel, got, want)
		}
	}
}
