package replay_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"beaconry/internal/simtest"
	"beaconry/replay"
	"beaconry/replay/channel/dot11p"
	"beaconry/replay/channel/markov"
	"beaconry/replay/channel/sidelink"
	"beaconry/replay/mobility"
	"beaconry/replay/protocol/flood"
	"beaconry/replay/protocol/hazard"
	"beaconry/replay/protocol/otha"
	"beaconry/replay/protocol/trafficfilter"
	"beaconry/table"
)

// walled puts a building between x = 40 and 60, north of y = -5.
func walled(trace mobility.Samples) mobility.Samples {
	trace.Town = &table.Town{Buildings: []table.Building{{Outline: [][2]float64{{40, -5}, {60, -5}, {60, 500}, {40, 500}}}}}
	return trace
}

func twoApart(metres float64) mobility.Samples {
	return walled(sampled(drive{"a", 0, 5, straight(0, 0, 0, 0)}, drive{"b", 0, 5, straight(metres, 0, 0, 0)}))
}

func TestBuildingsTakeTheirLoss(t *testing.T) {
	// Over 100 m the default loses 97.86 dB, and two walls and 20 m take 26 dB more. A frame needs -90.98 dBm.
	for name, c := range map[string]struct {
		loss   float64
		change func(*dot11p.Channel)
	}{
		"walls":     {97.86 + 26, func(*dot11p.Channel) {}},
		"own walls": {97.86 + 2*2 + 20*1, func(c *dot11p.Channel) { c.WallLoss, c.InsideLoss = new(2.0), new(1.0) }},
		"none":      {97.86, func(c *dot11p.Channel) { c.BuildingLoss = "none" }},
		"3GPP":      {36.85 + 60 + 14.569, func(c *dot11p.Channel) { c.PathLoss, c.ShadowingBy = "3gpp-urban", "none" }},
		// The legs are 10 and 100 m, and the lesser order has n = 2.776: 67.865 + 17.3 - 34.7 + 55.52 + 2.313.
		"WINNER": {108.298, func(c *dot11p.Channel) { c.PathLoss, c.ShadowingBy = "winner-b1", "none" }},
	} {
		for margin, want := range map[float64]float64{0.05: 1, -0.05: 0} {
			radio := dot11p.Default()
			c.change(&radio)
			radio.Decoding, radio.TxPower = "threshold", c.loss-90.98+margin
			t.Run(fmt.Sprint(name, margin), func(t *testing.T) {
				simtest.Run(t, replay.Setup{Trace: twoApart(100), Channel: radio, Protocol: beaconing("single-hop")}, 1).
					Want("delivery_by_distance", "delivery_ratio", want, 0)
			})
		}
	}
}

func TestAVehicleIsHeardOnceItClearsTheCorner(t *testing.T) {
	// The line from 0, -10 to a car at x = 80 passes the corner at 60, -5 when the car has y = -3.33: after 4.33 s of 10.
	trace := walled(sampled(drive{"a", 0, 10, straight(0, -10, 0, 0)}, drive{"b", 0, 10, straight(80, 40, 0, -10)}))
	model := &markov.Model{By: "none", Label: table.SightLabel, Classes: []table.Class{{Label: table.Clear, P: []float64{1}}, {Label: table.Blocked, P: []float64{0}}}}
	chain, err := model.Channel(markov.ChannelOptions{})
	if err != nil {
		t.Fatal(err)
	}
	wifi, cellular := dot11p.Default(), sidelink.Default()
	wifi.WallLoss, cellular.WallLoss = new(50.0), new(50.0)
	for _, channel := range []replay.Channel{chain, wifi, cellular} {
		r := simtest.Run(t, replay.Setup{Trace: trace, Channel: channel, Protocol: beaconing("single-hop")}, 3)
		r.Want("awareness_summary", "never_heard_fraction", 0.433+0.01, 0.018) // and a beacon has to come
	}
	trace.Town = &table.Town{Junctions: true}
	if r := simtest.Run(t, replay.Setup{Trace: trace, Channel: wifi, Protocol: beaconing("single-hop")}, 1); !strings.Contains(fmt.Sprint(r.Warnings), "junctions and no buildings") {
		t.Errorf("the warnings are %q", r.Warnings)
	}
}

func TestAUnitIsNoVehicle(t *testing.T) {
	// It stands in the lane between two cars, and hears only the one behind it.
	s := replay.Setup{Trace: sampled(drive{"a", 0, 5, straight(0, 0, 1, 0)}, drive{"b", 0, 5, straight(100, 0, 1, 0)}), Units: []replay.Unit{{Name: "u", X: 35}},
		Channel: ideal{reach: 50}, Protocol: beaconing("single-hop"), Warmup: time.Second, Measure: measuring(func(m *replay.Measure) { m.Bin = 50 })}
	r := simtest.Run(t, s, 1)
	r.Want("awareness_by_hop", "pair_time_s", 8, 1e-9, 1)
	r.Want("awareness_summary", "blackout_fraction", 1, 0)
	r.Want("fcw_reliability", "reliability", 0, 0, 1)
	for _, direction := range []string{"to vehicles", "from vehicles"} {
		r.Want("awareness_by_unit", "blackout_fraction", 0.5, 1e-9, "u", direction)
		r.Want("unit_coverage", "received", 40, 0, "u", direction, 0.0)
		r.Want("unit_coverage", "delivery_ratio", 0, 0, "u", direction, 50.0)
	}
	if r.Row("fcw_reliability", 2) != nil || r.Row("delivery_by_distance", 0.0) != nil {
		t.Error("the unit counts as a leader, or among the vehicles")
	}
	few := beaconing("single-hop")
	few.Equipment, s.Protocol, s.Units = 1e-9, few, append(s.Units, replay.Unit{Name: "far", X: 1e4})
	if r := simtest.Run(t, s, 1); r.Get("forwarding_summary", "beacon_rate_hz") != 10 || !strings.Contains(fmt.Sprint(r.Warnings), `near the unit "far"`) {
		t.Errorf("without equipped vehicles the units do not send, or the warnings are %q", r.Warnings)
	}
}

func TestAUnitBridgesAGapUnderEveryProtocol(t *testing.T) {
	// Two groups drive 440 m apart, and a frame carries 335 m.
	var drives []drive
	for i, x := range []float64{0, 30, 470, 500} {
		drives = append(drives, drive{fmt.Sprint(i), 0, 60, straight(x, 0, 1, 0)})
	}
	trace := sampled(drives...)
	trace.Network = &table.Network{Edges: []table.Edge{{ID: "r", Lanes: []table.Lane{{Speed: 30, Shape: [][2]float64{{-10, 0}, {600, 0}}}}}}}
	warn, forward := hazard.Default(), beaconing("full")
	warn.OriginVehicle, forward.Horizon = "3", new(600.0)
	for _, c := range []struct {
		protocol      replay.Protocol
		table, figure string
		without, with float64
	}{
		{forward, "awareness_summary", "blackout_fraction", 2.0 / 3, 0},
		{new(flood.Default()), "flood_summary", "informed_fraction", 1.0 / 3, 1},
		{&warn, "hazard_summary", "max_i", 1.0 / 3, 1},
		// The last vehicle's map begins at the front group's samples, so it never covers its own neighbour.
		{new(trafficfilter.Default()), "trafficmap_summary", "mapped_fraction", 0, 2.0 / 3},
		{new(otha.Default()), "trafficmap_summary", "mapped_fraction", 0, 2.0 / 3},
	} {
		t.Run(fmt.Sprintf("%T", c.protocol), func(t *testing.T) {
			s := replay.Setup{Trace: trace, Channel: dot11p.Default(), Protocol: c.protocol, Warmup: 10 * time.Second, Measure: measuring(func(m *replay.Measure) { m.Range = new(600.0) })}
			simtest.Run(t, s, 1).Want(c.table, c.figure, c.without, 0.05)
			s.Units = []replay.Unit{{Name: "u", X: 280, Y: 8}}
			simtest.Run(t, s, 1).Want(c.table, c.figure, c.with, 0.05)
		})
	}
}

func TestPlacesAndTimesSayWhereAndWhen(t *testing.T) {
	// Two cars 10 m apart drive at 25 m/s. Nothing that is sent from 2 to 5 s arrives, so they are in blackout
	// from a second after the last beacon until the next: for 2.1 s, from x = 75 and 85 m on.
	silent := func(w *replay.World, _ *replay.Frame, _ *replay.Link) bool {
		return w.Now() >= 2*time.Second && w.Now() < 5*time.Second
	}
	r := simtest.Run(t, replay.Setup{Trace: sampled(drive{"a", 0, 9, straight(0, 5, 25, 0)}, drive{"b", 0, 9, straight(10, 5, 25, 0)}), Channel: ideal{reach: 500, lose: silent},
		Protocol: beaconing("single-hop"), Warmup: time.Second, Measure: measuring(func(m *replay.Measure) { m.Place, m.Interval = 50, 3*time.Second })}, 20)
	for at, want := range map[float64]float64{1: 1.05 / 3, 4: 1.05 / 3, 7: 0} {
		r.Want("awareness_by_time", "blackout_fraction", want, 0.01, at)
	}
	r.Want("awareness_by_time", "pair_time_s", 2*2*20, 1e-9, 7.0)
	r.Want("awareness_by_time", "age_p99_s", 0.099, 1e-6, 7.0)
	// Squares are renewed at each beacon, so a car is seen to enter one 0.05 s late on average.
	for x, want := range map[float64]float64{25: 0, 75: (1.1 + 0.7) / 4, 125: (1 + 1.4) / 4, 175: 0} {
		r.Want("awareness_by_place", "blackout_fraction", want, 0.02, x, 25.0)
	}
	r.Want("fcw_by_place", "reliability", 1-1.1/2, 0.02, 75.0, 25.0, 1)
}

func TestPlacesAndTimesAddUpToTheSummary(t *testing.T) {
	s := replay.Setup{Trace: sampled(twoWays(30)...), Channel: ideal{reach: 200, lose: independent(0.3)}, Protocol: beaconing("owl"), Warmup: time.Second,
		Units: []replay.Unit{{Name: "u", X: 100, Y: 20}}}
	plain := simtest.Run(t, s, 2)
	s.Measure = measuring(func(m *replay.Measure) { m.Place, m.Interval = 30, 700*time.Millisecond })
	r := simtest.Run(t, s, 2)
	for _, name := range []string{"awareness_by_place", "awareness_by_time"} {
		var all, dark, heard, age float64
		tb := r.Tables[name]
		for _, row := range tb.Rows {
			cell := func(column string) float64 {
				v, _ := row[tb.Index(column)].(float64)
				return v
			}
			known := cell("pair_time_s") * (1 - cell("never_heard_fraction"))
			all, dark, heard, age = all+cell("pair_time_s"), dark+cell("pair_time_s")*cell("blackout_fraction"), heard+known, age+known*cell("mean_age_s")
		}
		for _, summary := range []*simtest.Results{r, plain} {
			summary.Want("awareness_summary", "pair_time_s", all, 1e-6)
			summary.Want("awareness_summary", "blackout_fraction", dark/all, 1e-9)
			summary.Want("awareness_summary", "mean_age_s", age/heard, 1e-9)
		}
	}
}

func TestJunctionWarning(t *testing.T) {
	// Both reach the origin after 8 s at 10 m/s. They come within 50 m of each other 3.54 s before, and have
	// heard each other 0.07 s later on average. A third comes 5 s after them, and so meets neither.
	trace := sampled(drive{"east", 0, 8, straight(-80, 0, 10, 0)}, drive{"north", 0, 8, straight(0, -80, 0, 10)}, drive{"late", 0, 8, straight(0, 130, 0, -10)})
	s := replay.Setup{Trace: trace, Channel: ideal{reach: 50}, Protocol: beaconing("single-hop"), Measure: measuring(func(m *replay.Measure) { m.Junctions = true })}
	r := simtest.Run(t, s, 100)
	for lead, want := range map[float64]float64{1: 1, 3: 0.965, 4: 0, 6: 0} {
		r.Want("junction_warning", "aware_fraction", want, 0.02, lead)
		r.Want("junction_warning", "pair_time_s", 100, 3, lead)
	}
	trace.Network = &table.Network{Junctions: []table.Junction{{X: 30}}}
	if s.Trace = trace; len(simtest.Run(t, s, 1).Tables["junction_warning"].Rows) > 0 {
		t.Error("paths count that cross away from every junction")
	}
}
