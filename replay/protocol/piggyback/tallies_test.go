package piggyback

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"beaconry/internal/simtest"
	"beaconry/replay"
	"beaconry/replay/protocol/internal/roadtest"
)

// Four vehicles hear over two hops. The inner two each send the outer two coded, to three receivers who
// all hold one. Of those six fields a period, one tells the first of the last, and one the last of the first.
func TestACodedFieldIsUsefulOnlyIfItBringsNews(t *testing.T) {
	for _, pairs := range []bool{false, true} {
		s := replay.Setup{Trace: roadtest.Trace(2*time.Second, roadtest.Line(0, 90, 30, 0)...), Protocol: using("nc-n"),
			Channel: byHop(t, map[string][]float64{"1": {1}, "2": {1}}), Warmup: time.Second, Measure: replay.DefaultMeasure()}
		s.Measure.Pairs = pairs
		r := simtest.Run(t, s, 1)
		for figure, want := range map[string]float64{"decoded_fraction": 1, "useful_fraction": 2.0 / 6, "records_per_beacon": (2 + 3 + 3 + 2) / 4.0} {
			r.Want("forwarding_summary", figure, want, 1e-9)
		}
	}
}

// Only 3 codes: 4 with 1, beside 2 uncoded. Vehicle 4 reads that by its own record. Vehicle 2 keeps one
// record of 1 and has just had a newer, so it never does. Each record waits for its holder's next phase.
func TestTheForwardingOfEachVehicle(t *testing.T) {
	c := using("nc-n")
	c.M, c.Phases = 1, filepath.Join(t.TempDir(), "phases.csv")
	if err := os.WriteFile(c.Phases, []byte("id,phase_s\n1,0.01\n3,0.03\n4,0.06\n2,0.09\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	r := simtest.Run(t, replay.Setup{Trace: platoon(4, 3*time.Second), Channel: byHop(t, perfectHop), Protocol: c, Warmup: time.Second}, 1)
	for _, figure := range []string{"decoded_fraction", "useful_fraction"} {
		r.Want("forwarding_summary", figure, 0.5, 0)
		r.Want("forwarding_by_vehicle", figure, 0, 0, "2")
		r.Want("forwarding_by_vehicle", figure, 1, 0, "4")
	}
	for vehicle, waits := range map[string][]float64{"1": {0.02, 0.02}, "2": {0.08, 0.06}, "3": {0.04, 0.04, 0.07}, "4": {0.03, 0.03}} {
		records, waited := float64(len(waits)), 0.0
		for _, wait := range waits {
			waited += wait
		}
		for figure, want := range map[string]float64{"latency_s": waited / records, "records_per_beacon": records, "beacon_bytes": 32 + 2*34, "beacon_rate_hz": 10} {
			r.Want("forwarding_by_vehicle", figure, want, 1e-9, vehicle)
		}
	}
}
