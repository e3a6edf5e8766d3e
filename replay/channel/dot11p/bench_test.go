package dot11p

import (
	"fmt"
	"testing"
	"time"

	"beaconry/replay"
	"beaconry/replay/mobility"
	"beaconry/replay/protocol/piggyback"
)

// BenchmarkBeaconing shows that at one density a frame costs the same on any length of road.
func BenchmarkBeaconing(b *testing.B) {
	for _, km := range []float64{10, 100} {
		b.Run(fmt.Sprint(km, "km"), func(b *testing.B) {
			road, p := mobility.Road{Length: km * 1000, Density: 0.06, Lanes: 1, Duration: 3 * time.Second}, piggyback.Default()
			p.Payload = new(300)
			for b.Loop() {
				if _, err := replay.Run(b.Context(), replay.Setup{Trace: road, Channel: Default(), Protocol: &p, Measure: replay.DefaultMeasure()}, replay.Seed{}); err != nil {
					b.Fatal(err)
				}
			}
			frames := road.Length * road.Density * road.Duration.Seconds() * p.Rate
			b.ReportMetric(float64(b.Elapsed())/float64(b.N)/frames, "ns/frame")
		})
	}
}
