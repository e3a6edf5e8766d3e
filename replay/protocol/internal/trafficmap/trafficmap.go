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
	if a.Road != b.Road {
		return a.Road - b.Road
	}
	return a.Lane - b.Lane
}

func (m *Map) compare(a, b Entry) int {
	if order := m.compareProfiles(a.Place, b.Place); order != 0 {
		return order
	}
	return cmp.Compare(a.Ahead, b.Ahead)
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

// Cut is the TrafficFilter's size limit. It drops the furthest entries.
func (m *Map) Cut(size int) {
	for len(m.Entries) > size {
		m.remove(len(m.Entries) - 1)
	}
}

// congestedWeight is how much more Thin minds an error where traffic is congested.
const congestedWeight = 4

// Thin is OTHA's size limit. It drops the entries that are missed least: by the
// length of road that one describes, times the error in speed that its loss brings.
// Road that is no longer described at all counts as wrong by the congested speed.
func (m *Map) Thin(size int, congested float64) {
	for len(m.Entries) > size {
		cheapest, least := 0, math.Inf(1)
		for i, e := range m.Entries {
			length, wrong, slowest := math.Abs(e.Ahead), congested, e.Speed
			if m.neighbours(i - 1) {
				length = e.Ahead - m.Entries[i-1].Ahead
			}
			if m.neighbours(i) {
				wrong, slowest = math.Abs(e.Speed-m.Entries[i+1].Speed), min(e.Speed, m.Entries[i+1].Speed)
			}
			if slowest < congested {
				wrong *= congestedWeight
			}
			if !m.neighbours(i - 1) {
				length += Blend // the next vehicles compare their speeds with it
			}
			if cost := length * wrong; cost < least {
				cheapest, least = i, cost
			}
		}
		m.remove(cheapest)
	}
}

// neighbours reports whether entry i and the next are of one profile.
func (m *Map) neighbours(i int) bool {
	return i >= 0 && i+1 < len(m.Entries) && m.compareProfiles(m.Entries[i].Place, m.Entries[i+1].Place) == 0
}

func (m *Map) remove(i int) {
	if m.neighbours(i - 1) {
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

// Merge adds a measured map to this one, and keeps what is newest in each lane.
// News travels backwards, so an entry outdates the older ones behind it, and a
// received one whatever lies no newer on the road that it describes.
func (m *Map) Merge(received *Map) {
	var merged [2*MaxEntries + 1]Entry
	own, theirs, at := m.Entries, received.Entries, len(merged)
	for len(own)+len(theirs) > 0 { // from the far end
		var e Entry
		if i, j := len(own)-1, len(theirs)-1; j < 0 || i >= 0 && m.further(own[i], theirs[j]) {
			if e, own = own[i], own[:i]; j >= 0 && received.neighbours(j) && m.compareProfiles(e.Place, theirs[j].Place) == 0 && e.Time <= theirs[j].Time {
				continue // the sender has taken it out, or knew better
			}
		} else {
			e, theirs = theirs[j], theirs[:j]
		}
		if at < len(merged) && m.compareProfiles(e.Place, merged[at].Place) == 0 {
			if far := merged[at]; e.Time < far.Time || e.Time == far.Time && far.Ahead-e.Ahead <= placeStep {
				continue
			}
		}
		at--
		merged[at] = e
	}
	m.Entries = append(m.Entries[:0], merged[at:]...)
}

// further reports whether a comes after b in a map, by more than rounding.
func (m *Map) further(a, b Entry) bool {
	b.Ahead += placeStep
	return m.compare(a, b) > 0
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
