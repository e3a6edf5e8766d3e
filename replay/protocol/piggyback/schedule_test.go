package piggyback

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"beaconry/internal/simtest"
	"beaconry/replay"
	"beaconry/replay/channel/disk"
	"beaconry/replay/channel/dot11p"
	"beaconry/replay/mobility"
	"beaconry/table"
)

func TestRateAndJitter(t *testing.T) {
	run := func(change func(*Config)) *simtest.Results {
		return simtest.Run(t, replay.Setup{Trace: platoon(2, 201*time.Second), Channel: byHop(t, perfectHop),
			Protocol: using("single-hop", change), Warmup: time.Second}, 4)
	}
	run(func(c *Config) { c.Rate = 2 }).Want("awareness_summary", "mean_age_s", 0.25, 1e-9)
	// Intervals have a variance of J²/6, and the mean age is E[X²] / 2E[X].
	run(func(c *Config) { c.Jitter = 100 * time.Millisecond }).Want("awareness_summary", "mean_age_s", 0.05*(1+1.0/6), 5e-4)
}

func TestCAMRateFollowsSpeed(t *testing.T) {
	// The first check after more than 4 m sends, or else the one after a second.
	for speed, rate := range map[float64]float64{0: 1, 3: 1, 9: 2, 15: 10.0 / 3, 25: 5, 45: 10} {
		p := platoon(2, 62*time.Second)
		p.Speed = speed
		r := simtest.Run(t, replay.Setup{Trace: p, Channel: byHop(t, perfectHop), Warmup: 2 * time.Second,
			Protocol: using("single-hop", func(c *Config) { c.Generation = "cam" })}, 1)
		r.Want("forwarding_summary", "beacon_rate_hz", rate, 1e-9)
	}
}

func TestCAMKeepsAShortIntervalThreeTimes(t *testing.T) {
	var c cam
	var sent []int
	last := 0
	for tick := range 25 {
		state := replay.State{Heading: 359}
		if tick >= 2 {
			state.Heading = 3.5 // a turn of 4.5 degrees, across north
		}
		if c.due(state, time.Duration(tick-last)*100*time.Millisecond) {
			sent, last = append(sent, tick), tick
		}
	}
	if want := []int{0, 2, 4, 6, 8, 18}; !slices.Equal(sent, want) {
		t.Errorf("sent at ticks %v, want %v", sent, want)
	}
}

func TestDCCMovesOneStateAtATime(t *testing.T) {
	for airtime, want := range map[time.Duration][]int64{
		504 * time.Microsecond: {100, 200, 400, 400, 500, 1000, 1000, 1000, 500, 400, 200, 100},
		496 * time.Microsecond: {50, 100, 200, 200, 250, 1000, 1000, 250, 200, 100, 50, 50},
	} {
		var d dcc
		var busy time.Duration
		var pauses []int64
		for i, percent := range []time.Duration{29, 90, 90, 45, 90, 90, 90, 62, 10, 10, 10, 10} {
			busy += dccWindow * percent / 100
			pauses = append(pauses, d.observe(time.Duration(i+1)*dccWindow, busy, airtime).Milliseconds())
		}
		if !slices.Equal(pauses, want) {
			t.Errorf("frames of %v: pauses %v, want %v", airtime, pauses, want)
		}
	}
}

// Two groups of 25 stand apart, and each fills 25% of the time. At 300 m a frame arrives with -89.8 dBm,
// which keeps a radio from sending but is below DCC's -85 dBm; at 150 m it has -82.3 dBm.
func TestDCCCountsOnlyStrongSignals(t *testing.T) {
	for apart, slowed := range map[float64]bool{300: false, 150: true} {
		var trace mobility.Samples
		for _, at := range []time.Duration{0, 6 * time.Second} {
			for i := range 50 {
				trace.Rows = append(trace.Rows, table.Sample{Time: at, Vehicle: fmt.Sprint(i), Track: i, X: float64(i%2) * apart, Y: float64(i), Lane: -1})
			}
		}
		r := simtest.Run(t, replay.Setup{Trace: trace, Channel: dot11p.Default(), Warmup: 2 * time.Second,
			Protocol: using("single-hop", func(c *Config) { c.DCC, c.Payload = true, new(680) })}, 1)
		if rate := r.Get("forwarding_summary", "beacon_rate_hz"); slowed != (rate < 9.99) {
			t.Errorf("%g m apart, the vehicles send at %g Hz", apart, rate)
		}
	}
}

func TestDCCRelievesACrowdedChannel(t *testing.T) {
	radio := dot11p.Default()
	busy := func(on bool) float64 {
		p := platoon(60, 8*time.Second)
		p.MeanGap = 2
		return simtest.Run(t, replay.Setup{Trace: p, Channel: &radio, Warmup: 2 * time.Second,
			Protocol: using("single-hop", func(c *Config) { c.DCC, c.Payload = on, new(800) })}, 1).Get("channel_load", "busy_ratio")
	}
	// 600 frames of 1.16 ms a second fill 70% of it. Below 30% the control would rest.
	if free, controlled := busy(false), busy(true); free < 0.6 || controlled < 0.2 || controlled > 0.45 {
		t.Errorf("busy ratio %g without and %g with dcc", free, controlled)
	}
}

func TestPhases(t *testing.T) {
	run := func(content string) (replay.Setup, error) {
		c := using("full")
		c.Phases = filepath.Join(t.TempDir(), "phases.csv")
		if err := os.WriteFile(c.Phases, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		s := replay.Setup{Trace: platoon(3, 2*time.Second), Channel: byHop(t, perfectHop), Protocol: c,
			Warmup: time.Second, Measure: replay.DefaultMeasure()}
		_, err := replay.Run(t.Context(), s, replay.Seed{})
		return s, err
	}
	for _, content := range []string{"id,x,phase_s\n1,0,0.01\n2,0,0.03\n3,0,0\n", "\ufeffID;Phase_s\r\n1;0,01\r\n2;0,03\r\n3;0\r\n"} {
		s, _ := run(content)
		r := simtest.Run(t, s, 1)
		r.Want("awareness_by_pair", "mean_age_s", 0.07, 1e-9, "1", "3")
		r.Want("awareness_by_pair", "mean_age_s", 0.08, 1e-9, "3", "1")
	}
	for content, want := range map[string]string{"id,phase_s\n1,0\n2,0\n": `no phase for vehicle "3"`, "id,phase_s\n1,0\n1,0.1\n": "phases.csv:3",
		"id,phase_s\n1,-1\n": "phases.csv:2", "id,x\n1,0\n": "id and phase_s"} {
		if _, err := run(content); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", content, err, want)
		}
	}
}

func TestSAESlowsDownAmongManyVehicles(t *testing.T) {
	for vehicles, interval := range map[int]float64{20: 0.1, 51: 0.2, 170: 0.6} { // 100 ms for each 25 others
		p := platoon(vehicles, 30*time.Second)
		p.MeanGap, p.Gaps = 0.5, "fixed"
		radio := disk.Default()
		radio.Bitrate = 100e6
		simtest.Run(t, replay.Setup{Trace: p, Channel: radio, Warmup: 18 * time.Second, Measure: replay.Measure{Bin: 1, Range: new(1.0), Tau: time.Second},
			Protocol: using("single-hop", func(c *Config) { c.Generation = "sae" })}, 1).Want("forwarding_summary", "beacon_rate_hz", 1/interval, 0.02/interval)
	}
}
