package roadmap

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"beaconry/ingest"
	"beaconry/replay"
	"beaconry/replay/mobility"
	"beaconry/replay/protocol/internal/roadtest"
	"beaconry/table"
)

func build(t testing.TB, trace replay.Trace) *Map {
	t.Helper()
	m, err := Build(trace, replay.Seed{Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// place locates a vehicle at x, y of a road that was laid in a shape.
func place(t *testing.T, m *Map, shape roadtest.Shape, x, y, heading, speed float64) Place {
	t.Helper()
	s := replay.State{Speed: speed, Lane: -1}
	var turn float64
	s.X, s.Y, turn = shape(x, y)
	if speed > 0 {
		s.Heading = heading - turn*180/math.Pi
	}
	fix, ok := m.Locate(s)
	if !ok {
		t.Fatalf("(%g, %g) is on no road", x, y)
	}
	return fix.Place
}

func twoWay(density float64, duration time.Duration) mobility.IDM {
	m := mobility.DefaultIDM()
	m.Length, m.Density, m.Lanes, m.OppositeLanes, m.Duration, m.Settle = 4000, density, 2, 1, duration, time.Minute
	m.Slow = &mobility.SlowZone{From: 2000, To: 3000, Speed: 3, Lanes: []int{0}}
	return m
}

// The lanes of twoWay lie at y = -4 and 0 eastbound, and at 4 westbound.
func TestLearnsRoadsOfAnyShapeFromPositionsAlone(t *testing.T) {
	for _, duration := range []time.Duration{2 * time.Second, 30 * time.Second} {
		straight := roadtest.Record(t, twoWay(0.02, duration))
		for name, shape := range roadtest.Shapes {
			t.Run(fmt.Sprint(name, duration), func(t *testing.T) {
				m := build(t, roadtest.Bare(roadtest.Lay(straight, shape)))
				if m.Roads() != 2 || len(m.Loops) > 0 {
					t.Fatalf("%d roads and the loops %q, want one road each way", m.Roads(), m.Loops)
				}
				view := m.View(place(t, m, shape, 300, 0, 90, 30), true)
				for x := 400.0; x < 3700; x += 110 {
					right, left := place(t, m, shape, x, -4, 90, 0.1), place(t, m, shape, x, 0, 90, 30)
					// The map may measure along either lane, and they differ by 4 m for each radian turned.
					if d, ok := view.Distance(left); !ok || math.Abs(d-(x-300)) > 1+4*min((x-300)/400, 3) {
						t.Errorf("x = %g lies %.1f m ahead of x = 300", x, d)
					}
					if duration > 10*time.Second && (right.Lane != 0 || left.Lane != 1) {
						t.Errorf("at x = %g the lanes are %d and %d, want 0 and 1", x, right.Lane, left.Lane)
					}
					if side := m.Side(view, place(t, m, shape, x, 4, 270, 30)); side != Apart {
						t.Errorf("at x = %g the opposite carriageway is on side %d", x, side)
					}
				}
			})
		}
	}
}

func TestAWrapWithinATrackIsNoRoad(t *testing.T) {
	var cars []roadtest.Car
	for x := 0.0; x < 2000; x += 100 {
		cars = append(cars, roadtest.Car{X: x, Motion: 30})
	}
	trace := roadtest.Bare(roadtest.Trace(20*time.Second, cars...))
	for i := range trace.Rows {
		trace.Rows[i].X = math.Mod(trace.Rows[i].X, 2000)
	}
	if m := build(t, trace); m.Roads() != 1 || math.Abs(m.Length(0)-2000) > 70 {
		t.Errorf("%d roads, the first %.0f m long; want one of 2000 m", m.Roads(), m.Length(0))
	}
}

func TestAClosedLoopIsCutOpen(t *testing.T) {
	ring := twoWay(0.02, 20*time.Second)
	ring.OppositeLanes = 0
	m := build(t, roadtest.Bare(roadtest.Lay(roadtest.Record(t, ring), roadtest.Arc(ring.Length/2/math.Pi))))
	if m.Roads() != 1 || len(m.Loops) != 1 || math.Abs(m.Length(0)/ring.Length-1) > 0.02 {
		t.Errorf("%d roads, loops %q, %.0f m long", m.Roads(), m.Loops, m.Length(0))
	}
}

// Vehicles that never move have no direction. The road must go on through them, and
// they must not be taken for the traffic that passes them the other way.
func TestAStandingQueueStaysOnItsRoad(t *testing.T) {
	cars := roadtest.Line(1500, 2500, 8, 0)
	for x := 0.0; x < 1300; x += 60 {
		cars = append(cars, roadtest.Car{X: x, Motion: 15}, roadtest.Car{X: 2550 + x, Motion: 15})
	}
	for x := 300.0; x < 4000; x += 60 {
		cars = append(cars, roadtest.Car{X: x, Motion: -25, Lane: 1})
	}
	for name, shape := range roadtest.Shapes {
		m := build(t, roadtest.Bare(roadtest.Lay(roadtest.Trace(10*time.Second, cars...), shape)))
		view := m.View(place(t, m, shape, 100, 0, 90, 15), true)
		for _, x := range []float64{1500, 1804, 2204, 2500} {
			if d, ok := view.Distance(place(t, m, shape, x, 0, 0, 0)); !ok || math.Abs(d-(x-100)) > 15 {
				t.Errorf("%s: the vehicle that stands at %g is %.0f m ahead of 100", name, x, d)
			}
		}
		if d, ok := view.Distance(place(t, m, shape, 3500, 0, 90, 15)); !ok || math.Abs(d-3400) > 20 {
			t.Errorf("%s: beyond the queue, 3500 is %.0f m ahead of 100", name, d)
		}
	}
}

func TestATraceWithoutDirectionIsRefused(t *testing.T) {
	_, err := Build(roadtest.Bare(roadtest.Trace(5*time.Second, roadtest.Line(0, 500, 50, 0)...)), replay.Seed{})
	if err == nil || !strings.Contains(err.Error(), "heading") {
		t.Errorf("error %v, want one that asks for headings", err)
	}
}

func TestAJunctionIsFoundWhereNobodyDrivesThroughIt(t *testing.T) {
	static := mobility.DefaultStatic()
	static.Layout = "junction"
	m := build(t, roadtest.Record(t, static))
	flat := func(x, y float64) (float64, float64, float64) { return x, y, 0 }
	view := m.View(place(t, m, flat, 1000, 0, 90, 9), true)
	main, _ := view.Distance(place(t, m, flat, 4500, 0, 90, 9))
	branch, _ := view.Distance(place(t, m, flat, 2500+1000*math.Sqrt(3), -1000, 120, 9))
	if m.Roads() != 2 || math.Abs(main-3500) > 20 || math.Abs(branch-3500) > 20 {
		t.Errorf("%d roads, with places %.0f and %.0f m ahead; want 2 and 3500", m.Roads(), main, branch)
	}
}

func ingestHighway(t testing.TB) mobility.Recorded {
	const traces = "../../../../traces"
	path := filepath.Join(t.TempDir(), "trace.parquet")
	options := ingest.TraceOptions{Net: traces + "/highway/highway.net.xml", End: new(330 * time.Second)}
	if _, err := ingest.Trace(t.Context(), traces+"/highway.fcd.xml.gz", path, options); err != nil {
		t.Fatal(err)
	}
	return mobility.Recorded{Path: path}
}

// SUMO's own edges and lanes are the reference. The trace has lane changes and an off-ramp.
func TestTheLearnedMapAgreesWithSUMO(t *testing.T) {
	recorded := ingestHighway(t)
	network, samples := build(t, recorded), roadtest.Record(t, recorded)
	for name, trace := range map[string]replay.Trace{"with edges": samples, "bare": roadtest.Bare(samples)} {
		m, agreed := build(t, trace), 0
		roads := map[int]int{} // the learned road of each of the network's
		for _, r := range slices.Backward(samples.Rows) {
			s := replay.State{X: r.X, Y: r.Y, Speed: r.Speed, Heading: r.Heading, Road: r.Road, Lane: r.Lane}
			want, _ := network.Locate(s)
			if name == "bare" {
				s.Road, s.Lane = "", -1
			}
			got, ok := m.Locate(s)
			if _, known := roads[want.Road]; !known && want.S > 200 {
				roads[want.Road] = got.Road
			}
			if ok && got.Road == roads[want.Road] && got.Lane == want.Lane {
				agreed++
			}
		}
		if share := float64(agreed) / float64(len(samples.Rows)); m.Roads() != 3 || share < 0.99 {
			t.Errorf("%s: %d roads, and %.4f of the rows on the right road and lane", name, m.Roads(), share)
		}
		start, _ := m.Find(100, samples.Rows[slices.IndexFunc(samples.Rows, isOn("eb1"))].Y, 90, 0)
		if ahead := m.View(start, true).Stretches(1e4); len(ahead) != 2 || ahead[1].Through {
			t.Errorf("%s: ahead of the start lie %+v, want the road and its ramp", name, ahead)
		}
	}
}

func isOn(edge string) func(table.Sample) bool {
	return func(s table.Sample) bool { return s.Road == edge }
}

func TestARecordingIsStudiedOnce(t *testing.T) {
	var c cache
	builds := 0
	count := func() (*Map, error) { builds++; return newMap(), nil }
	for _, path := range []string{"load.go", "learn.go", "./load.go", "load.go"} {
		if _, err := c.once(path, count)(); err != nil {
			t.Fatal(err)
		}
	}
	if builds != 2 {
		t.Errorf("two files were studied %d times", builds)
	}
}

// The time for each sample must not grow with the road or the duration.
func BenchmarkLearn(b *testing.B) {
	for _, size := range [][2]int{{4, 30}, {40, 30}, {4, 300}} {
		road := twoWay(0.02, time.Duration(size[1])*time.Second)
		road.Length = 1000 * float64(size[0])
		trace := roadtest.Bare(roadtest.Record(b, road))
		b.Run(fmt.Sprintf("%dkm/%ds", size[0], size[1]), func(b *testing.B) {
			for b.Loop() {
				build(b, trace)
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(trace.Rows)), "ns/sample")
		})
	}
}
