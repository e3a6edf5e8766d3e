package mobility

import (
	"math"
	"testing"
	"time"

	"beaconry/replay"
	"beaconry/table"
)

func TestStoredCentresMoveToTheFront(t *testing.T) {
	// A 12 m bus drives east, turns north and stops. Its front is 6 m ahead, whether or not headings are stored.
	for name, headings := range map[string][]float64{"stored": {90, 90, 0, 0}, "unknown": {math.NaN(), math.NaN(), math.NaN(), math.NaN()}} {
		var rows []table.Sample
		for i, p := range [][2]float64{{0, 0}, {10, 0}, {10, 10}, {10, 10}} {
			rows = append(rows, table.Sample{Time: time.Duration(i) * time.Second, X: p[0], Y: p[1], Heading: headings[i], Length: 12})
		}
		m, err := orient(func() (*legs, error) {
			return newLegs(&sampleSlice{rows}, table.TraceDetail{MaxStep: time.Second, Reference: "centre"}, ""), nil
		})
		if err != nil {
			t.Fatal(err)
		}
		for i, want := range [][4]float64{{6, 0, 16, 0}, {16, 0, 10, 16}, {10, 16, 10, 16}} {
			var leg replay.Leg
			if err := m.Next(&leg); err != nil {
				t.Fatal(err)
			}
			if math.Hypot(leg.From.X-want[0], leg.From.Y-want[1])+math.Hypot(leg.To.X-want[2], leg.To.Y-want[3]) > 1e-9 {
				t.Errorf("%s headings: leg %d is %+v, want %v", name, i, leg, want)
			}
		}
	}
}
