package trafficmap

import (
	"math"
	"slices"
	"testing"
	"time"

	"beaconry/replay/protocol/internal/roadmap"
)

// entries takes pairs of distance and speed, as seen from the start of road 0.
func entries(pairs ...float64) (list []Entry) {
	for pair := range slices.Chunk(pairs, 2) {
		list = append(list, Entry{Place: roadmap.Place{S: pair[0]}, Ahead: pair[0], Speed: pair[1]})
	}
	return list
}

func wantDistances(t *testing.T, name string, m *Map, want ...float64) {
	t.Helper()
	var got []float64
	for _, e := range m.Entries {
		got = append(got, e.Ahead)
	}
	if !slices.Equal(got, want) {
		t.Errorf("%s: entries at %v, want %v", name, got, want)
	}
}

// With table II, equation 2 is own <= 8/9 (last - 5), and equation 3 is last <= 5/6 (own - 7).
func TestThresholdFunction(t *testing.T) {
	for _, c := range []struct {
		last, own     float64
		want, literal bool
	}{
		{32, 23.99, true, true}, {32, 24.01, false, false}, // 8/9 of 27 is 24
		{10, 19.01, true, true}, {10, 18.99, false, false}, // 5/6 of 12 is 10
		{14, 7.99, true, true}, {14, 8.01, false, false},
		{20, 20, false, false},
		{0, 0, false, true}, {4, 0, false, true}, {0, 6, false, true}, // below the offsets
		{5.1, 0, true, true}, {0, 7.1, true, true},
	} {
		f := DefaultFilter()
		got := f.deviates(c.last, c.own)
		if f.LiteralThreshold = true; got != c.want || f.deviates(c.last, c.own) != c.literal {
			t.Errorf("last %v, own %v: %v, and literally %v", c.last, c.own, got, f.deviates(c.last, c.own))
		}
	}
	if f := (Filter{Epsilon: new(2.0)}); f.deviates(10, 12) || !f.deviates(10, 12.1) || !f.deviates(10, 7.9) {
		t.Error("a fixed epsilon of 2 must be exceeded, to either side")
	}
}

func TestCaptureAddsOrAverages(t *testing.T) {
	f := DefaultFilter()
	// Theta is 1, 0.8, 0.25 and nothing: (30 + 26 theta) / (1 + theta).
	for distance, want := range map[float64]float64{0: 28, 100: 50.8 / 1.8, 375: 29.2, 500: 30, 900: 30} {
		m := Map{Entries: entries(distance, 30, 2000, 10)}
		if m.Capture(&f, roadmap.Fix{Speed: 26}, 0) || math.Abs(m.Entries[0].Speed-want) > 1e-9 || m.Entries[1].Speed != 10 {
			t.Errorf("%v m behind the sample: %+v, want %v", distance, m.Entries, want)
		}
	}
	m := Map{Entries: entries(-20, 31, 100, 30)}
	if !m.Capture(&f, roadmap.Fix{Speed: 10}, 1500*time.Microsecond) || m.Entries[0].Speed != 10 || m.Entries[0].Time != time.Millisecond {
		t.Errorf("a slow vehicle added %+v", m.Entries)
	}
	wantDistances(t, "the sample that it had passed is outdated", &m, 0, 100)
	m.ByLane = true
	if !m.Capture(&f, roadmap.Fix{Place: roadmap.Place{Lane: 1}, Speed: 10}, 0) || len(m.Entries) != 3 {
		t.Errorf("the first vehicle of another lane left %+v", m.Entries)
	}
}

func TestReductions(t *testing.T) {
	f := DefaultFilter()
	f.Omega = 4 // so 2 m/s at 5 km
	for name, c := range map[string]struct{ before, want []float64 }{
		"similar":              {[]float64{5000, 30, 6000, 31.9}, []float64{6000}},
		"not similar enough":   {[]float64{5000, 30, 6000, 32.1}, []float64{5000, 6000}},
		"similar but near":     {[]float64{1400, 30, 6000, 30}, []float64{1400, 6000}},
		"stairs":               {[]float64{3000, 33, 3400, 25, 3800, 15, 4200, 5}, []float64{3000, 4200}},
		"stairs that climb":    {[]float64{3000, 5, 3400, 15, 3800, 25}, []float64{3000, 3400, 3800}},
		"stairs that are near": {[]float64{1000, 33, 1400, 25, 1800, 15}, []float64{1000, 1400, 1800}},
		"a jam is no step":     {[]float64{3000, 33, 3200, 25, 3400, 15, 6000, 5}, []float64{3000, 3400, 6000}},
		"the horizon":          {[]float64{10000, 30, 10001, 5}, []float64{10000}},
	} {
		m := Map{Entries: entries(c.before...)}
		m.Reduce(&f)
		wantDistances(t, name, &m, c.want...)
		if v, _ := Profile(m.Entries).Speed(3600); name == "stairs" && v != 19 {
			t.Errorf("halfway down the stairs from 33 to 5 the speed is %v", v)
		}
	}
	lanes := Map{ByLane: true, Entries: entries(5000, 30, 6000, 30)}
	lanes.Entries[1].Lane = 1
	lanes.Reduce(&f)
	wantDistances(t, "two lanes", &lanes, 5000, 6000)
}

func TestSizeLimits(t *testing.T) {
	cut := Map{Entries: entries(1000, 30, 2000, 20, 3000, 30, 4000, 5)}
	cut.Cut(2)
	wantDistances(t, "the TrafficFilter", &cut, 1000, 2000)

	// Without the second entry, 1 km is wrong by 8 m/s. Without the fourth it is
	// wrong by only 6 m/s, but that is a jam.
	thin := Map{Entries: entries(1000, 38, 2000, 22, 3000, 30, 4000, 10, 5000, 16)}
	thin.Thin(4, 14)
	wantDistances(t, "OTHA", &thin, 1000, 3000, 4000, 5000)
}

func TestMergeKeepsTheNewestOfEachLane(t *testing.T) {
	at := func(lane int, ahead float64, second time.Duration) Entry {
		return Entry{Place: roadmap.Place{Lane: lane}, Ahead: ahead, Time: second * time.Second}
	}
	for name, c := range map[string]struct {
		own, received []Entry
		want          []float64
	}{
		"a new flow":           {[]Entry{at(0, 100, 2), at(0, 900, 1)}, []Entry{at(0, 950, 4)}, []float64{950}},
		"a late message":       {[]Entry{at(0, 950, 4)}, []Entry{at(0, 100, 2), at(0, 900, 1)}, []float64{950}},
		"an event on the way":  {[]Entry{at(0, 100, 2), at(0, 900, 1)}, []Entry{at(0, 500, 3)}, []float64{500, 900}},
		"its own later sample": {[]Entry{at(0, 0, 5), at(0, 900, 1)}, []Entry{at(0, 950, 4)}, []float64{0, 950}},
		"another lane":         {[]Entry{at(0, 100, 1)}, []Entry{at(1, 900, 4)}, []float64{100, 900}},
		"a copy":               {[]Entry{at(0, 100.04, 1)}, []Entry{at(0, 100, 1)}, []float64{100}},
		"what was reduced":     {[]Entry{at(0, 100, 3), at(0, 500, 2), at(0, 900, 1)}, []Entry{at(0, 100, 3), at(0, 900, 1)}, []float64{100, 900}},
	} {
		m := Map{ByLane: true, Entries: c.own}
		m.Merge(&Map{ByLane: true, Entries: c.received})
		wantDistances(t, name, &m, c.want...)
	}
}

func TestReadingAProfile(t *testing.T) {
	p := Profile(entries(1000, 30, 3000, 5))
	for _, c := range [][3]float64{{0, 30, 30}, {1000, 30, 30}, {1100, 20, 28.75}, {1250, 5, 26.875}, {2000, 5, 17.5}, {3000, 5, 5}} {
		held, _ := p.Speed(c[0])
		if line, ok := p.Interpolated(c[0]); !ok || math.Abs(held-c[1])+math.Abs(line-c[2]) > 1e-9 {
			t.Errorf("at %v m: %v and %v, want %v and %v", c[0], held, line, c[1], c[2])
		}
	}
	if _, ok := p.Speed(3001); ok {
		t.Error("the profile goes on beyond its last sample")
	}
}
