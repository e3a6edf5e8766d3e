// Package trafficmap is the TrafficMap: a few samples of speed that stand for
// the traffic ahead, the rules that keep them few, and the message that carries them.
package trafficmap

import (
	"cmp"
	"math"
	"slices"
	"time"

	"beaconry/replay/protocol/internal/roadmap"
)

// An Entry is a sample. It holds from its place back to the next sample.
type Entry struct {
	roadmap.Place
	Speed float64
	Time  time.Duration // when it was added, to the millisecond
	// Slope is set if stairs were taken out between this entry and the one beyond
	// it, so that the speed between the two is to be interpolated.
	Slope bool
	// Ahead is its distance from the map's owner, as Map.Measure last found it.
	Ahead float64
}

// A Map is the entries that one vehicle holds.
type Map struct {
	// ByLane keeps a profile for each road and lane, as OTHA does. Without it all
	// the entries are one profile.
	ByLane  bool
	Entries []Entry // by profile, and the nearest first
}

func (m *Map) compareProfiles(a, b roadmap.Place) int {
	if !m.ByLane {
		return 0
	}
	return cmp.Or(a.Road-b.Road, a.Lane-b.Lane)
}

func (m *Map) compare(a, b Entry) int {
	return cmp.Or(m.compareProfiles(a.Place, b.Place), cmp.Compare(a.Ahead, b.Ahead))
}

// span returns where the profile of a place lies in Entries, or would lie.
func (m *Map) span(at roadmap.Place) (from, to int) {
	from, _ = slices.BinarySearchFunc(m.Entries, at, func(e Entry, at roadmap.Place) int { return m.compareProfiles(e.Place, at) })
	for to = from; to < len(m.Entries) && m.compareProfiles(m.Entries[to].Place, at) == 0; {
		to++
	}
	return from, to
}

// Profile returns the entries that describe a place's road and lane.
func (m *Map) Profile(at roadmap.Place) Profile {
	from, to := m.span(at)
	return m.Entries[from:to]
}

// Measure sets the entries' distances. It drops those on roads that cannot be
// reached, and those passed by more than the margin.
func (m *Map) Measure(v roadmap.View, margin float64) {
	kept := m.Entries[:0]
	for _, e := range m.Entries {
		var ok bool
		if e.Ahead, ok = v.Distance(e.Place); ok && e.Ahead >= -margin {
			kept = append(kept, e)
		}
	}
	m.Entries = kept
	slices.SortStableFunc(m.Entries, m.compare)
}

// Capture adds a vehicle's own sample if its profile has none or the last one
// deviates enough, and reports whether it did. Otherwise it averages.
func (m *Map) Capture(f *Filter, own roadmap.Fix, now time.Duration) bool {
	from, to := m.span(own.Place)
	if from < to {
		if last := &m.Entries[from]; !f.deviates(last.Speed, own.Speed) {
			last.Speed = f.average(last.Speed, own.Speed, math.Abs(last.Ahead))
			return false
		}
	}
	passed := from
	for passed < to && m.Entries[passed].Ahead <= 0 {
		passed++
	}
	m.Entries = slices.Replace(m.Entries, from, passed, Entry{Place: own.Place, Speed: own.Speed, Time: Stamp(now)})
	return true
}

// Reduce drops what lies beyond the horizon, merges remote samples that are
// similar, and takes the inner steps out of remote stairs.
func (m *Map) Reduce(f *Filter) {
	kept := m.Entries[:0]
	for _, e := range m.Entries {
		if e.Ahead > f.Horizon {
			continue
		}
		// neighbour returns the entry kept n places before e, if it is of e's profile.
		neighbour := func(n int) *Entry {
			if i := len(kept) - n; i >= 0 && m.compareProfiles(kept[i].Place, e.Place) == 0 {
				return &kept[i]
			}
			return nil
		}
		switch near, nearer := neighbour(1), neighbour(2); {
		case near != nil && f.similar(*near, e) && (nearer == nil || !nearer.Slope):
			kept = kept[:len(kept)-1]
		case nearer != nil && f.stairs(*nearer, *near, e):
			nearer.Slope, kept = true, kept[:len(kept)-1]
		}
		kept = append(kept, e)
	}
	m.Entries = kept
}

// Limit drops the furthest entries until no more than the size are left. Those
// slower than congested, and those that mark the tail of such a stretch, go last.
func (m *Map) Limit(size int, congested float64) {
	precious := func(i int) bool {
		e := m.Entries[i:]
		return e[0].Speed < congested || len(e) > 1 && e[1].Speed < congested && m.compareProfiles(e[0].Place, e[1].Place) == 0
	}
	for len(m.Entries) > size {
		worst := 0
		for i, e := range m.Entries {
			if precious(i) == precious(worst) && e.Ahead >= m.Entries[worst].Ahead || precious(worst) && !precious(i) {
				worst = i
			}
		}
		m.remove(worst)
	}
}

func (m *Map) remove(i int) {
	if i > 0 && m.compareProfiles(m.Entries[i-1].Place, m.Entries[i].Place) == 0 {
		m.Entries[i-1].Slope = false
	}
	m.Entries = slices.Delete(m.Entries, i, i+1)
}

// Drop removes the entries for which a condition holds.
func (m *Map) Drop(when func(Entry) bool) {
	for i := len(m.Entries) - 1; i >= 0; i-- {
		if when(m.Entries[i]) {
			m.remove(i)
		}
	}
}

// Merge adds measured entries to the map, and keeps what is newest in each lane.
// News travels backwards, so an entry outdates the older ones behind it. Of two
// copies of an entry the one received is kept.
func (m *Map) Merge(received []Entry) {
	all := append(m.Entries, received...)
	for i, e := range m.Entries {
		if slices.ContainsFunc(received, func(r Entry) bool {
			return r.Time == e.Time && m.compareProfiles(r.Place, e.Place) == 0 && math.Abs(r.Ahead-e.Ahead) <= placeStep || m.spans(received, r, e)
		}) {
			all[i].Ahead = math.NaN()
		}
	}
	all = slices.DeleteFunc(all, func(e Entry) bool { return math.IsNaN(e.Ahead) })
	slices.SortStableFunc(all, m.compare)
	m.Entries = all
	for i := len(all) - 2; i >= 0; i-- {
		if near, far := m.Entries[i], m.Entries[i+1]; m.compareProfiles(near.Place, far.Place) == 0 && near.Time < far.Time {
			m.remove(i)
		}
	}
}

// spans reports whether e is a step of the stairs that the received entry r stands for.
func (m *Map) spans(received []Entry, r, e Entry) bool {
	if !r.Slope || m.compareProfiles(r.Place, e.Place) != 0 || e.Ahead <= r.Ahead || e.Time > r.Time {
		return false
	}
	next := slices.Index(received, r) + 1
	return next < len(received) && e.Ahead < received[next].Ahead
}

// Path joins the profiles along the way that the vehicle takes if it keeps its
// lane and does not turn off, leaving out what it has passed.
func (m *Map) Path(path Profile, stretches []roadmap.Stretch) Profile {
	if !m.ByLane {
		stretches = stretches[:1]
	}
	for _, s := range stretches {
		if !s.Through {
			continue
		}
		for _, e := range m.Profile(s.Place) {
			if e.Ahead >= 0 && (len(path) == 0 || e.Ahead >= path[len(path)-1].Ahead) {
				path = append(path, e)
			}
		}
	}
	return path
}
