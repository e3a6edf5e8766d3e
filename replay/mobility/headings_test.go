package mobility

import (
	"math"
	"strconv"
	"testing"
	"time"

	"beaconry/replay"
	"beaconry/table"
)

// A mover stands at x and y until it drives off along x. It should face want, in degrees.
type mover struct {
	x, y, speed float64
	waits       int // seconds
	want        float64
}

// headingless lays out movers, turned anticlockwise by some degrees.
func headingless(turn float64, movers []mover) (trace Samples) {
	sin, cos := math.Sincos(turn * math.Pi / 180)
	for t := range 6 {
		for i, m := range movers {
			x := m.x + m.speed*float64(max(0, t-m.waits))
			trace.Rows = append(trace.Rows, table.Sample{Time: time.Duration(t) * time.Second, Vehicle: strconv.Itoa(i), Track: i,
				X: x*cos - m.y*sin, Y: x*sin + m.y*cos, Heading: math.NaN()})
		}
	}
	return trace
}

func TestStandingVehiclesFaceAlongTheRoad(t *testing.T) {
	anyWay, eastOrNorth := []float64{0, 40, 90, 180, 250}, []float64{-30, 0, 40, 90, 120}
	for name, c := range map[string]struct {
		turns  []float64
		movers []mover
	}{
		"an obstacle":     {anyWay, []mover{{speed: 20}, {x: 300, want: 90}}},
		"two abreast":     {anyWay, []mover{{speed: 20}, {x: 300, want: 90}, {x: 300, y: 3, want: 90}, {x: 300, y: 6, want: 90}}},
		"drives off late": {anyWay, []mover{{speed: 20}, {x: 50, speed: -5, waits: 3, want: 270}}},
		"two ways":        {anyWay, []mover{{speed: 20}, {x: 310, y: 4, speed: -20}, {x: 300, want: 90}, {x: 10, y: 4, want: 270}}},
		"round a corner":  {anyWay, []mover{{speed: 20}, {x: 200, y: 10, want: 45}, {x: 220, y: 30, want: 45}, {x: 240, y: 50, want: 45}}},
		"all stand":       {eastOrNorth, []mover{{want: 90}, {x: 30, want: 90}, {x: 60, want: 90}, {x: 500, want: 90}}},
		"all, in lanes":   {eastOrNorth, []mover{{want: 90}, {y: 3, want: 90}, {x: 30, want: 90}, {x: 30, y: 3, want: 90}}},
	} {
		for _, turn := range c.turns {
			source, err := headingless(turn, c.movers).Open(replay.Seed{})
			if err != nil {
				t.Fatal(err)
			}
			for range c.movers { // each one's first leg
				var leg replay.Leg
				if err := source.Next(&leg); err != nil {
					t.Fatal(err)
				}
				want := c.movers[leg.From.Track].want
				if off := math.Remainder(leg.From.Heading+turn-want, 360); want != 0 && (math.IsNaN(off) || math.Abs(off) > 1e-6) {
					t.Errorf("%s, turned by %g: vehicle %s faces %g, want %g", name, turn, leg.From.Vehicle, leg.From.Heading, want-turn)
				}
			}
		}
	}
}
