package mobility

import (
	"errors"
	"io"
	"math"
	"slices"
	"testing"
	"time"

	"beaconry/replay"
	"beaconry/table"
)

// roadAt returns the vehicles that a trace has at a time, each at the start of its leg.
func roadAt(t *testing.T, trace replay.Trace, replication int, at time.Duration) []table.Sample {
	t.Helper()
	m, err := trace.Open(replay.Seed{Seed: 1, Replication: replication})
	if err != nil {
		t.Fatal(err)
	}
	var present []table.Sample
	var leg replay.Leg
	for last := time.Duration(0); ; last = leg.From.Time {
		if err := m.Next(&leg); errors.Is(err, io.EOF) {
			return present
		} else if err != nil || leg.From.Time < last {
			t.Fatalf("a leg at %v after one at %v, error %v", leg.From.Time, last, err)
		}
		if leg.From.Time <= at && at < leg.To.Time {
			present = append(present, leg.From)
		}
	}
}

func TestRoadGapsAreUniform(t *testing.T) {
	road := DefaultRoad()
	road.Length = 200_000
	cars := roadAt(t, road, 0, 0)
	var quarters [4]float64
	for i := 1; i < len(cars); i++ {
		quarters[int((cars[i-1].X-cars[i].X)/10)] += 1e-4 // 10,000 gaps below 40 m
	}
	for _, share := range quarters {
		if math.Abs(share-0.25) > 0.015 {
			t.Errorf("quarters of the range of gaps hold %.3f", quarters)
		}
	}
	if cars[0].X != road.Length || cars[0].Vehicle != "1" || cars[0].Speed != 0 {
		t.Errorf("the head is %+v", cars[0])
	}
}

func TestHighwayKeepsThePapersTraffic(t *testing.T) {
	for _, c := range []struct {
		kind            string
		vehicles, speed float64
	}{{"divided", 400, 130}, {"undivided", 1000, 70}} {
		h := DefaultHighway()
		h.Kind, h.Duration = c.kind, 15*time.Minute
		var count, west, speed float64
		const roads = 20
		for r := range roads {
			for _, s := range roadAt(t, h, r, 14*time.Minute) {
				count, speed = count+1, speed+s.Speed*3.6
				if s.Heading == 270 && s.Y > 0 && s.X == h.Length {
					west++
				}
			}
		}
		if math.Abs(count/roads/c.vehicles-1) > 0.04 || math.Abs(speed/count-c.speed) > 1 || math.Abs(west/count-0.5) > 0.02 {
			t.Errorf("%s: %.0f vehicles at %.1f km/h, of which %.2f entered westbound", c.kind, count/roads, speed/count, west/count)
		}
	}
}

// In equilibrium the gap at speed v is (s0 + vT) / sqrt(1 - (v/v0)^4).
func TestIDMReachesItsEquilibrium(t *testing.T) {
	const v = 30.0
	m := DefaultIDM()
	spacing := 5 + (2+1.6*v)/math.Sqrt(1-math.Pow(v*3.6/130, 4))
	m.Length, m.Density, m.Settle = 10*spacing, 1/spacing, time.Hour
	cars := roadAt(t, m, 0, 50*time.Second)
	if len(cars) != 10 {
		t.Fatalf("the ring has %d vehicles after they have wrapped, want 10", len(cars))
	}
	for _, s := range cars {
		if math.Abs(s.Speed-v) > 0.01 {
			t.Errorf("vehicle %s drives at %.3f m/s, want %v", s.Vehicle, s.Speed, v)
		}
	}
}

func TestIDMSlowsOnlyTheLanesNamed(t *testing.T) {
	m := DefaultIDM()
	m.Density, m.Lanes, m.OppositeLanes, m.Duration = 0.02, 2, 1, time.Second
	m.Slow = &SlowZone{From: 4000, To: 6000, Speed: 20 / 3.6, Lanes: []int{0}}
	inZone := 0
	for _, s := range roadAt(t, m, 0, 0) {
		if s.X < 4100 || s.X > 6000 {
			continue
		}
		inZone++
		if slow := s.Road == "east" && s.Lane == 0; slow != (s.Speed <= 20/3.6) {
			t.Errorf("%s, lane %d, at %.0f m: %.1f km/h", s.Road, s.Lane, s.X, s.Speed*3.6)
		}
	}
	if inZone < 100 {
		t.Errorf("only %d vehicles are in the zone", inZone)
	}
}

func TestIDMVehiclesNeverOverlap(t *testing.T) {
	for _, density := range []float64{0.01, 0.04, 0.1, 0.15, 0.19} {
		m := DefaultIDM()
		m.Length, m.Density, m.Duration, m.Slow = 3000, density, 20*time.Second, &SlowZone{From: 1000, To: 2000, Speed: 20 / 3.6}
		var xs []float64
		for _, s := range roadAt(t, m, 0, 19*time.Second) {
			xs = append(xs, s.X)
		}
		slices.Sort(xs)
		if want := int(math.Round(3000 * density)); len(xs) != want {
			t.Fatalf("%d vehicles, want %d", len(xs), want)
		}
		for i := 1; i < len(xs); i++ {
			if xs[i]-xs[i-1] < m.VehicleLength {
				t.Errorf("density %v: vehicles at %.1f and %.1f m", density, xs[i-1], xs[i])
			}
		}
	}
}

func TestFrozenIDMKeepsPlacesAndSpeeds(t *testing.T) {
	m := DefaultIDM()
	m.Length, m.Frozen = 1000, true
	mobility, _ := m.Open(replay.Seed{})
	var leg replay.Leg
	if err := mobility.Next(&leg); err != nil || leg.From.X != leg.To.X || leg.To.Speed <= 0 || leg.To.Time != m.Duration {
		t.Errorf("the first leg is %+v, error %v", leg, err)
	}
}

func TestIDMRefusesImpossibleRoads(t *testing.T) {
	for name, change := range map[string]func(*IDM){
		"overfull":     func(m *IDM) { m.Density = 0.2 },
		"empty":        func(m *IDM) { m.Density = 1e-6 },
		"reversed":     func(m *IDM) { m.Slow = &SlowZone{From: 6000, To: 4000, Speed: 5} },
		"off the road": func(m *IDM) { m.Slow = &SlowZone{From: 4000, To: 11000, Speed: 5} },
		"no such lane": func(m *IDM) { m.Slow = &SlowZone{To: 4000, Speed: 5, Lanes: []int{1}} },
	} {
		m := DefaultIDM()
		if change(&m); m.Check() == nil {
			t.Errorf("%s: accepted", name)
		}
	}
}
