package maptally

import (
	"cmp"
	"iter"
	"math"
	"slices"
	"time"

	"beaconry/replay/protocol/internal/roadmap"
	"beaconry/replay/protocol/internal/trafficmap"
)

// A judgedRoad is a road whose maps are judged.
type judgedRoad struct {
	road int
	last *Probe // its last equipped vehicle, if any
	// collector is the vehicle that was last when a map came. One that has entered
	// behind it since takes over with the next map, or when none comes.
	collector *Probe
}

// maxJudged bounds the work on a network with many entrances.
const maxJudged = 8

// findCollectors judges the longest entrances that have traffic, or on any
// road if none has, and finds the last vehicle of each.
func (t *Tallies) findCollectors() {
	roads := slices.DeleteFunc(slices.Clone(t.truth.occupied), func(road int) bool { return t.last(road) == nil })
	slices.SortStableFunc(roads, func(a, b int) int {
		return cmp.Or(cmp.Compare(is(t.roads.Entrance(b)), is(t.roads.Entrance(a))), cmp.Compare(t.roads.Length(b), t.roads.Length(a)))
	})
	for _, road := range roads {
		if len(t.judged) == 0 || len(t.judged) < maxJudged && t.roads.Entrance(road) &&
			!slices.ContainsFunc(t.judged, func(p *judgedRoad) bool { return p.road == road }) {
			t.judged = append(t.judged, &judgedRoad{road: road})
		}
	}
	for _, p := range t.judged {
		p.last = t.last(p.road)
		if c := p.collector; c == nil || c.gone || p.last == nil || t.w.Now()-c.received > 2*t.Period || c.initiator {
			p.collector = p.last
		}
	}
}

func (t *Tallies) last(road int) *Probe {
	for i := range t.truth.byRoad[road] {
		if v := &t.truth.byRoad[road][i]; v.probe != nil && t.measures(v) {
			return v.probe
		}
	}
	return nil
}

// A comparison is a collector's map beside the roads ahead of it.
type comparison struct {
	roadmap.Fix
	name      string // of the judged road
	stretches []roadmap.Stretch
	m         *trafficmap.Map
}

func (t *Tallies) comparison(p *judgedRoad) (comparison, bool) {
	if p.collector == nil {
		return comparison{}, false
	}
	fix, ok := t.roads.Locate(t.w.State(p.collector.node))
	if !ok {
		return comparison{}, false
	}
	t.count()
	v := t.roads.View(fix.Place, t.ByLane)
	return comparison{fix, t.roads.Name(p.road), v.Stretches(t.Horizon), t.measured(p.collector, v)}, true
}

// A reading is what a map says of a vehicle ahead.
type reading struct {
	*vehicle
	ahead, speed float64
	mapped       bool
	profile      trafficmap.Profile
}

// readings yields one for each vehicle within the horizon.
func (t *Tallies) readings(s comparison) iter.Seq[reading] {
	return func(yield func(reading) bool) {
		for _, stretch := range s.stretches {
			vehicles := t.truth.on(stretch, t.Horizon)
			for i := range vehicles {
				r := reading{vehicle: &vehicles[i], ahead: stretch.Distance(vehicles[i].S), profile: s.m.Profile(vehicles[i].Place)}
				if r.speed, r.mapped = r.profile.Speed(r.ahead); !yield(r) {
					return
				}
			}
		}
	}
}

// collect judges a map that has just reached a collector.
func (t *Tallies) collect(p *judgedRoad) {
	if !t.w.Counting() {
		return
	}
	s, ok := t.comparison(p)
	if !ok {
		return
	}
	t.summary.Add(entries, float64(len(p.collector.own.Entries)), 1)
	for r := range t.readings(s) {
		row := t.laneRow(s.name, r.Place)
		row.Add(laneMapped, is(r.mapped), 1)
		if r.mapped {
			line, _ := r.profile.Interpolated(r.ahead)
			t.summary.Add(speedError, math.Abs(r.speed-r.Speed), 1)
			t.summary.Add(interpolatedError, math.Abs(line-r.Speed), 1)
			row.Add(laneError, math.Abs(r.speed-r.Speed), 1)
			row.Add(laneMapSpeed, r.speed, 1)
			row.Add(laneTrueSpeed, r.Speed, 1)
		}
	}
	for _, e := range s.m.Entries {
		if v := t.nearest(e.Place); v != nil {
			t.summary.Add(sampleError, math.Abs(e.Speed-v.Speed), 1)
		}
	}
}

// nearest returns the vehicle that an entry speaks of, if one is within range.
func (t *Tallies) nearest(at roadmap.Place) (best *vehicle) {
	at.S -= t.Range
	near := t.truth.on(roadmap.Stretch{Place: at, Start: -t.Range}, t.Range)
	at.S += t.Range
	for i, v := range near {
		if (!t.ByLane || v.Lane == at.Lane) && (best == nil || math.Abs(v.S-at.S) < math.Abs(best.S-at.S)) {
			best = &near[i]
		}
	}
	return best
}

// watch judges a collector's map at a tick, however old it is.
func (t *Tallies) watch(p *judgedRoad, snapshot bool) {
	s, ok := t.comparison(p)
	if !ok {
		return
	}
	age := t.w.Now() - p.collector.received
	var wrong, mapped float64
	for r := range t.readings(s) {
		t.summary.Add(mappedFraction, is(r.mapped), 1)
		if r.mapped {
			wrong, mapped = wrong+math.Abs(r.speed-r.Speed), mapped+1
		}
	}
	if t.summary.Add(agedError, wrong, mapped); mapped > 0 {
		from := age.Truncate(tick)
		t.byAge.Row(from.Seconds(), (from+tick).Seconds()).Add(0, wrong, mapped)
	}
	t.watchAwareness(s)
	if snapshot {
		t.listMap(s, age)
	}
}

// timeBins is the most rows that trafficmap_by_time has for one road.
const timeBins = 200

func (t *Tallies) watchAwareness(s comparison) {
	from, to := t.w.Window()
	width := max(t.Period, (to-from)/timeBins).Round(time.Millisecond)
	bin := from + (t.w.Now() - from).Truncate(width)
	connected, furthest := t.connected(s.Fix, s.stretches), 0.0
	for i, stretch := range s.stretches {
		aware := 0.0
		for _, e := range s.m.Entries {
			if e.Road == stretch.Road {
				aware = max(aware, e.Ahead)
			}
		}
		if furthest = max(furthest, aware); aware > 0 || len(t.truth.byRoad[stretch.Road]) > 0 {
			row := t.byTime.Row(s.name, t.roads.Name(stretch.Road), bin.Seconds())
			row.Add(0, aware, 1)
			row.Add(1, connected[i], 1)
		}
	}
	t.summary.Add(awareness, furthest, 1)
	t.summary.Add(connectedDistance, slices.Max(connected), 1)
}

// listMap lists a collector's entries, and every vehicle ahead beside what they say of it.
func (t *Tallies) listMap(s comparison, age time.Duration) {
	add := func(kind string, at roadmap.Place, lane any, ahead, speed, mapSpeed float64) {
		t.snapshot.Row(t.w.Now().Seconds(), s.name, kind, t.roads.Name(at.Road), lane, ahead, speed, mapSpeed, age.Seconds())
	}
	for _, e := range s.m.Entries {
		var lane any
		if t.ByLane {
			lane = e.Lane
		}
		add("entry", e.Place, lane, e.Ahead, math.NaN(), e.Speed)
	}
	for r := range t.readings(s) {
		if !r.mapped {
			r.speed = math.NaN()
		}
		add("vehicle", r.Place, r.Lane, r.ahead, r.Speed, r.speed)
	}
}
