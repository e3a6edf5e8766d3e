// Package roadtest makes synthetic traces for the tests of the TrafficMap protocols.
package roadtest

import (
	"cmp"
	"errors"
	"io"
	"math"
	"slices"
	"strconv"
	"testing"
	"time"

	"beaconry/replay"
	"beaconry/replay/channel/disk"
	"beaconry/replay/mobility"
	"beaconry/table"
)

// Radio returns a channel that carries a message 250 m in 400 µs.
func Radio() replay.Channel {
	c := disk.Default()
	c.Range, c.Bitrate, c.Slot, c.Window = 250, 6e6, 13*time.Microsecond, 15
	return c
}

// A Car drives east at y = 4 m times its lane. One with a Speed but no Motion
// only reports that speed.
type Car struct {
	X, Speed, Motion float64
	Lane             int
}

// Line returns cars that stand at equal gaps from one x to another, and report a speed.
func Line(from, to, gap, speed float64) (cars []Car) {
	for x := from; x <= to; x += gap {
		cars = append(cars, Car{X: x, Speed: speed})
	}
	return cars
}

// Trace returns a trace in which car i has the id and the serial number i.
func Trace(duration time.Duration, cars ...Car) mobility.Samples {
	var trace mobility.Samples
	for now := time.Duration(0); now <= duration; now += time.Second {
		for i, c := range cars {
			trace.Rows = append(trace.Rows, table.Sample{Time: now, Vehicle: strconv.Itoa(i), Track: i, X: c.X + c.Motion*now.Seconds(),
				Y: 4 * float64(c.Lane), Speed: c.Speed, Heading: 90, Length: 5, Road: "east", Lane: c.Lane})
		}
	}
	return trace
}

// Record returns the samples of a trace's first replication, without its network.
func Record(t testing.TB, trace replay.Trace) (recorded mobility.Samples) {
	t.Helper()
	m, err := trace.Open(replay.Seed{Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	var leg replay.Leg
	for err = m.Next(&leg); err == nil; err = m.Next(&leg) {
		if recorded.Rows = append(recorded.Rows, leg.From); leg.Last {
			recorded.Rows = append(recorded.Rows, leg.To)
		}
	}
	if !errors.Is(err, io.EOF) || m.Close() != nil {
		t.Fatal(err)
	}
	slices.SortStableFunc(recorded.Rows, func(a, b table.Sample) int { return cmp.Compare(a.Time, b.Time) })
	return recorded
}

// A Shape lays the x axis along a curve, and keeps lengths along it. It returns
// the new position, and by how many radians the axis has turned left there.
type Shape func(x, y float64) (newX, newY, turn float64)

// Shapes are ways to lay a road of up to 6 km.
var Shapes = map[string]Shape{
	"straight": Rotated(0),
	"rotated":  Rotated(2.2),
	"north":    Rotated(math.Pi / 2),
	"arc":      Arc(1200),
	"winding":  winding,
}

// Rotated turns a road, and moves it as far from the origin as map projections do.
func Rotated(angle float64) Shape {
	sin, cos := math.Sincos(angle)
	return func(x, y float64) (float64, float64, float64) {
		return 5e5 + x*cos - y*sin, 5.8e6 + x*sin + y*cos, angle
	}
}

// Arc bends a road to the left.
func Arc(radius float64) Shape {
	return func(x, y float64) (float64, float64, float64) {
		sin, cos := math.Sincos(x / radius)
		return (radius - y) * sin, radius - (radius-y)*cos, x / radius
	}
}

// winding joins quarter circles of 400 m radius, to the left and right in turn.
func winding(x, y float64) (float64, float64, float64) {
	const radius, quarter = 400, 200 * math.Pi
	n := math.Floor(x / quarter)
	if int(n)%2 == 0 {
		east, north, turn := Arc(radius)(x-n*quarter, y)
		return n*radius + east, n*radius + north, turn
	}
	north, east, turn := Arc(radius)(x-n*quarter, -y)
	return n*radius + east, n*radius + north, math.Pi/2 - turn
}

// Lay returns a trace in a shape.
func Lay(trace mobility.Samples, shape Shape) mobility.Samples {
	rows := slices.Clone(trace.Rows)
	for i := range rows {
		var turn float64
		rows[i].X, rows[i].Y, turn = shape(rows[i].X, rows[i].Y)
		rows[i].Heading -= turn * 180 / math.Pi
	}
	return mobility.Samples{Rows: rows}
}

// Bare returns a trace with nothing but time, id, x and y.
func Bare(trace mobility.Samples) mobility.Samples {
	rows := slices.Clone(trace.Rows)
	for i := range rows {
		rows[i].Speed, rows[i].Heading, rows[i].Road, rows[i].Lane = math.NaN(), math.NaN(), "", -1
	}
	return mobility.Samples{Rows: rows}
}

// A Log is a Tap that keeps the frames sent.
type Log struct{ Frames []replay.Frame }

// Start does nothing.
func (*Log) Start(*replay.World) {}

// Delivered does nothing.
func (*Log) Delivered(*replay.Frame, []replay.Node) {}

// Sent keeps a frame.
func (l *Log) Sent(f *replay.Frame) { l.Frames = append(l.Frames, *f) }

// Senders returns the serial numbers of the frames sent from one time up to another.
func (l *Log) Senders(from, to time.Duration) (serials []int) {
	for _, f := range l.Frames {
		if from <= f.Sent && f.Sent < to {
			serials = append(serials, f.Serial)
		}
	}
	return serials
}
