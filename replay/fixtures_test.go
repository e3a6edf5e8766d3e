package replay_test

import (
	"cmp"
	"math"
	"slices"
	"time"

	"beaconry/replay"
	"beaconry/replay/mobility"
	"beaconry/replay/protocol/piggyback"
	"beaconry/table"
)

// ideal is a channel that delivers, after a delay, whatever its rule lets through.
type ideal struct {
	reach float64
	delay time.Duration
	lose  func(w *replay.World, f *replay.Frame, l *replay.Link) bool
}

func (ideal) Accepts(replay.Traffic) error { return nil }

func (c ideal) Open(w *replay.World) (replay.Medium, error) {
	w.Reach(c.reach)
	return &idealMedium{ideal: c, w: w}, nil
}

type idealMedium struct {
	ideal
	w         *replay.World
	receivers []replay.Node
	flying    []flight
}

type flight struct {
	frame     replay.Frame
	receivers []replay.Node
}

func (*idealMedium) Enter(replay.Node) {}
func (*idealMedium) Leave(replay.Node) {}

func (m *idealMedium) Send(f *replay.Frame) {
	m.receivers = m.receivers[:0]
	links := m.w.Links(f.From)
	for i := range links {
		if l := &links[i]; l.Equipped && float64(l.Distance) < m.reach && (m.lose == nil || !m.lose(m.w, f, l)) {
			m.receivers = append(m.receivers, l.Peer)
		}
	}
	if m.delay == 0 {
		m.w.Deliver(f, m.receivers)
		return
	}
	m.flying = append(m.flying, flight{*f, slices.Clone(m.receivers)})
	m.w.At(m.w.Now()+m.delay, m, 0)
}

func (m *idealMedium) Fire(int) {
	next := m.flying[0]
	m.flying = m.flying[1:]
	m.w.Deliver(&next.frame, next.receivers)
}

func independent(delivery float64) func(*replay.World, *replay.Frame, *replay.Link) bool {
	return func(w *replay.World, f *replay.Frame, l *replay.Link) bool {
		return replay.Uniform(w.Seed().Key("loss", f.Serial, f.Seq, int(l.Serial))) >= delivery
	}
}

func beaconing(strategy string) *piggyback.Config {
	c := piggyback.Default()
	c.Strategy = strategy
	return &c
}

func platoon(vehicles int, gap float64, duration time.Duration) mobility.Platoon {
	p := mobility.DefaultPlatoon()
	p.Vehicles, p.MeanGap, p.Gaps, p.Duration = vehicles, gap, "fixed", duration
	return p
}

// A drive is a vehicle's path between two whole seconds.
type drive struct {
	id       string
	from, to int
	path     func(t float64) (x, y float64)
}

func straight(x, y, vx, vy float64) func(float64) (float64, float64) {
	return func(t float64) (float64, float64) { return x + vx*t, y + vy*t }
}

// sampled makes a trace with one step a second and neither roads nor lanes.
func sampled(drives ...drive) mobility.Samples {
	var rows []table.Sample
	for track, d := range drives {
		for t := d.from; t <= d.to; t++ {
			x, y := d.path(float64(t))
			nextX, nextY := d.path(float64(t) + 1e-3)
			rows = append(rows, table.Sample{Time: time.Duration(t) * time.Second, Vehicle: d.id, Track: track, X: x, Y: y,
				Speed: math.Hypot(nextX-x, nextY-y) * 1e3, Heading: math.Atan2(nextX-x, nextY-y) * 180 / math.Pi,
				Length: math.NaN(), Lane: -1})
		}
	}
	slices.SortStableFunc(rows, func(a, b table.Sample) int { return cmp.Compare(a.Time, b.Time) })
	return mobility.Samples{Rows: rows}
}

func measuring(change func(*replay.Measure)) replay.Measure {
	m := replay.DefaultMeasure()
	change(&m)
	return m
}
