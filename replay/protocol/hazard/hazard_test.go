package hazard

import (
	"math"
	"strconv"
	"strings"
	"testing"
	"time"

	"beaconry/internal/fault"
	"beaconry/internal/simtest"
	"beaconry/replay"
	"beaconry/replay/channel/disk"
	"beaconry/replay/mobility"
	"beaconry/table"
)

const summary = "hazard_summary"

// A car drives straight. Its id is its position in the list, and car 0 crashes.
type car struct{ x, y, heading, speed float64 }

func traffic(duration time.Duration, cars ...car) mobility.Samples {
	var trace mobility.Samples
	for _, at := range []time.Duration{0, duration} {
		for i, c := range cars {
			east, north := math.Sincos(c.heading * math.Pi / 180)
			driven := c.speed * at.Seconds()
			trace.Rows = append(trace.Rows, table.Sample{Time: at, Vehicle: strconv.Itoa(i), Track: i,
				X: c.x + east*driven, Y: c.y + north*driven, Heading: c.heading, Speed: c.speed})
		}
	}
	return trace
}

func run(t *testing.T, trace replay.Trace, change func(*Config)) *simtest.Results {
	t.Helper()
	c := Default()
	c.OriginVehicle, c.Payload = "0", 72 // 20 ms
	change(&c)
	return simtest.Run(t, replay.Setup{Trace: trace, Channel: disk.Default(), Protocol: &c}, 1)
}

func east(xs ...float64) (cars []car) {
	for _, x := range xs {
		cars = append(cars, car{x: x, heading: 90})
	}
	return cars
}

// The relays wait 10 ms (at 450 m) and 2 ms (at 570 m). The last car is cut off.
func TestWorkedExample(t *testing.T) {
	trace := traffic(time.Second, east(0, -450, -1020, -1500, -2200)...)
	r := run(t, trace, func(*Config) {})
	r.Want(summary, "max_i", 0.75, 0)
	r.Want(summary, "first_i_s", 3*0.02+2*0.05+0.012, 1e-8)
	r.Want(summary, "transmissions", 4, 0)
	for at, want := range map[float64]float64{0: 0, 0.05: 0.25, 0.15: 0.5, 0.2: 0.75, 0.95: 0.75} {
		r.Want("hazard_by_time", "informed_fraction", want, 0, at)
	}
	run(t, trace, func(c *Config) { c.MaxHops = 2 }).Want(summary, "max_i", 0.5, 0)
}

// Car 1 is informed 20 ms after the accident, and passes it 2.5 s after. Cars 2 and 3 are out
// of range, and enter the zone of 1 km at 1.5 and 1.75 s. The zone is traced once a second.
func TestTheInformedShareFollowsTheZone(t *testing.T) {
	c := Default()
	c.OriginVehicle, c.Payload, c.ZoneLength = "0", 72, 1000
	trace := traffic(5*time.Second, car{heading: 90}, car{x: -70, heading: 90, speed: 20},
		car{x: -1050, heading: 90, speed: 20}, car{x: -1055, heading: 90, speed: 20})
	r := simtest.Run(t, replay.Setup{Trace: trace, Channel: disk.Default(), Protocol: &c, Warmup: time.Second}, 1)
	for at, want := range map[float64]float64{1: 1, 2: 1.0 / 3, 3: 0} {
		r.Want("hazard_by_time", "informed_fraction", want, 0, at)
	}
	for figure, want := range map[string]float64{"max_i": 1, "first_i_s": 0.02, "zone_vehicles": 1, "transmissions": 2} {
		r.Want(summary, figure, want, 1e-8)
	}
}

func TestZones(t *testing.T) {
	trace := traffic(time.Second, append(east(0, -100, -900, -1700, 300),
		car{x: 200, y: 8, heading: 270}, car{x: 700, y: 16, heading: 270}, // oncoming
		car{x: -200, y: 8, heading: 270},  // has passed
		car{x: -300, y: 100, heading: 90}, // on a parallel road
		car{x: -50, y: -200})...)          // on a crossing one
	run(t, trace, func(*Config) {}).Want(summary, "zone_vehicles", 3, 0)
	run(t, trace, func(c *Config) { c.ZoneLength = 1500 }).Want(summary, "zone_vehicles", 2, 0)
	run(t, trace, func(c *Config) { c.Zone = "approaching" }).Want(summary, "zone_vehicles", 5, 0)
}

// Two cars queue behind the accident and one stands beyond it. Only the last car moves.
func TestZoneOfStandingCarsWithoutHeadings(t *testing.T) {
	for _, heading := range []float64{0, 90, 200} {
		var cars []car
		sin, cos := math.Sincos(heading * math.Pi / 180)
		for _, along := range []float64{0, -30, -60, 40, -400} {
			cars = append(cars, car{x: along * sin, y: along * cos, heading: heading})
		}
		cars[4].speed = 20
		trace := traffic(time.Second, cars...)
		for i := range trace.Rows {
			trace.Rows[i].Heading = math.NaN()
		}
		run(t, trace, func(*Config) {}).Want(summary, "zone_vehicles", 3, 0)
	}
}

// On a ring of 6.3 km, a zone of 5 km holds the 49 cars up to 4.95 km behind.
func TestZoneFollowsABend(t *testing.T) {
	const radius = 1000
	var cars []car
	for i := range 60 {
		angle := -101 * float64(i) / radius
		sin, cos := math.Sincos(angle)
		cars = append(cars, car{x: radius * sin, y: radius * cos, heading: 90 + angle*180/math.Pi})
	}
	r := run(t, traffic(2*time.Second, cars...), func(*Config) {})
	r.Want(summary, "zone_vehicles", 49, 0)
	r.Want(summary, "max_i", 1, 0)
}

// Cars 1 and 2 are 880 m apart and close at 60 m/s, so they meet after 4.7 s.
// The carrier forwards at 0.1 s, and repeats every second from then on.
func TestOncomingTrafficCarries(t *testing.T) {
	trace := traffic(10*time.Second, car{heading: 90}, car{x: -120, heading: 270, speed: 30}, car{x: -1000, heading: 90, speed: 30})
	run(t, trace, func(*Config) {}).Want(summary, "max_i", 0, 0)
	r := run(t, trace, func(c *Config) { c.Carry = true })
	r.Want(summary, "max_i", 1, 0)
	r.Want(summary, "first_i_s", 0.02+0.05+0.032+5+0.02, 1e-3)
}

func TestFullEquipmentInformsEveryoneAsInThePaper(t *testing.T) {
	for kind, zone := range map[string]string{"divided": "behind", "undivided": "approaching"} {
		road, c := mobility.DefaultHighway(), Default()
		road.Kind, road.Duration, c.Zone = kind, time.Second, zone
		r := simtest.Run(t, replay.Setup{Trace: road, Channel: disk.Default(), Protocol: &c}, 10)
		r.Want(summary, "max_i", 1, 0)
		r.Want(summary, "first_i_s", 0.6, 0.07) // one hop more or less
	}
}

// Without collisions a warning spreads to the first gap above 600 m. A separate
// calculation of that, with Poisson spacing, gave these shares.
func TestSparseEquipmentIsBoundByConnectivity(t *testing.T) {
	for equipment, want := range map[float64]float64{0.05: 0.22, 0.15: 0.69, 0.25: 0.95} {
		road, c := mobility.DefaultHighway(), Default()
		road.Duration, c.Equipment = time.Second, equipment
		simtest.Run(t, replay.Setup{Trace: road, Channel: disk.Default(), Protocol: &c}, 250).Want(summary, "max_i", want, 0.06)
	}
}

func TestWrongOrigins(t *testing.T) {
	trace, c := traffic(time.Second, east(0, 100)...), Default()
	c.OriginVehicle = "nobody"
	_, err := replay.Run(t.Context(), replay.Setup{Trace: trace, Channel: disk.Default(), Protocol: &c, Measure: replay.DefaultMeasure()}, replay.Seed{})
	if !fault.IsUsage(err) || !strings.Contains(err.Error(), `"nobody"`) {
		t.Errorf("an unknown origin gives %v", err)
	}
	if r := run(t, trace, func(*Config) {}); len(r.Warnings) != 1 {
		t.Errorf("an empty zone gives the warnings %q", r.Warnings)
	}
}
