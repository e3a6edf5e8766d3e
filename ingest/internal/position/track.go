// Package position says where a station was at any time, and how far it had moved by then.
package position

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"beaconry/ingest/internal/beacon"
)

// A Point is a position packed into units of 1 cm or of 1e-7 degree.
type Point struct{ X, Y int32 }

// Nowhere is the Point of an unknown position.
var Nowhere = Point{X: math.MinInt32}

var perUnit = [...]float64{beacon.Degrees: 1e7, beacon.Metres: 100}

// Pack returns Nowhere for a position that is unknown, or beyond any map.
func Pack(p beacon.Position) Point {
	if !p.Known() {
		return Nowhere
	}
	x, y := math.Round(p.X*perUnit[p.In]), math.Round(p.Y*perUnit[p.In])
	if max(math.Abs(x), math.Abs(y)) > math.MaxInt32 {
		return Nowhere
	}
	return Point{int32(x), int32(y)}
}

// Unpack undoes Pack.
func (p Point) Unpack(in beacon.Coordinates) beacon.Position {
	if p == Nowhere {
		return beacon.Position{}
	}
	return beacon.Position{X: float64(p.X) / perUnit[in], Y: float64(p.Y) / perUnit[in], In: in}
}

// A Fix is a point at a time in seconds.
type Fix struct {
	Time float64
	Point
}

// A Track is the fixes of one station. The zero value has none. It is not safe for concurrent use.
type Track struct {
	In    beacon.Coordinates
	Fixes []Fix
	next  int // the first fix after the time last asked for
}

// Add appends a position, unless it is unknown or in other coordinates than the first.
func (t *Track) Add(time float64, p beacon.Position) {
	if point := Pack(p); point != Nowhere && (len(t.Fixes) == 0 || p.In == t.In) {
		t.In, t.Fixes = p.In, append(t.Fixes, Fix{time, point})
	}
}

// Join appends the fixes of another track, unless they are in other coordinates.
func (t *Track) Join(other *Track) {
	if len(t.Fixes) == 0 || other.In == t.In {
		t.In, t.Fixes = other.In, append(t.Fixes, other.Fixes...)
	}
}

// Thin drops the fixes whose neighbours are at most so many seconds apart.
func (t *Track) Thin(seconds float64) {
	kept := t.Fixes[:0]
	for _, f := range t.Fixes {
		if n := len(kept); n >= 2 && f.Time-kept[n-2].Time <= seconds {
			kept = kept[:n-1]
		}
		kept = append(kept, f)
	}
	t.Fixes = slices.Clone(kept)
}

func (t *Track) position(i int) beacon.Position { return t.Fixes[i].Unpack(t.In) }

const (
	// A step is a jump if it is longer than jumpSlack metres and what topSpeed covers, in m/s.
	topSpeed, jumpSlack = 150, 50
	// A run of fixes ends at a jump or after runPause seconds. One of up to strayRun fixes may be a glitch.
	runPause, strayRun = 2, 10
)

// Clean puts the fixes in order, and drops the glitches: short runs that a jump parts from a longer one.
func (t *Track) Clean() {
	if byTime := func(a, b Fix) int { return cmp.Compare(a.Time, b.Time) }; !slices.IsSortedFunc(t.Fixes, byTime) {
		slices.SortStableFunc(t.Fixes, byTime)
	}
	type run struct {
		from, to int
		jumped   bool // from the run before
	}
	var runs []run
	for i, f := range t.Fixes {
		pause, jumped := math.Inf(1), false
		if i > 0 {
			pause = f.Time - t.Fixes[i-1].Time
			jumped = t.position(i).Distance(t.position(i-1)) > jumpSlack+topSpeed*pause
		}
		if jumped || pause > runPause {
			runs = append(runs, run{from: i, jumped: jumped})
		}
		runs[len(runs)-1].to = i + 1
	}
	kept := t.Fixes[:0]
	for i, r := range runs {
		n := r.to - r.from
		jumpAfter := i+1 < len(runs) && runs[i+1].jumped
		before, after := r.jumped && runs[i-1].to-runs[i-1].from > n, jumpAfter && runs[i+1].to-runs[i+1].from > n
		if glitch := n <= strayRun && (before || after || n == 1 && r.jumped && jumpAfter); !glitch {
			kept = append(kept, t.Fixes[r.from:r.to]...)
		}
	}
	t.Fixes, t.next = kept, 0
}

// A Span is the time from one instant to another, in seconds. An end is infinite if it is open.
type Span struct{ From, To float64 }

// Length returns the seconds that the span lasts.
func (s Span) Length() float64 { return s.To - s.From }

// Overlaps reports whether two spans share an instant.
func (s Span) Overlaps(other Span) bool { return s.From <= other.To && other.From <= s.To }

// Union returns the shortest span that holds both.
func (s Span) Union(other Span) Span { return Span{min(s.From, other.From), max(s.To, other.To)} }

// Span returns the times of the first and the last fix of a track that has some.
func (t *Track) Span() Span { return Span{t.Fixes[0].Time, t.Fixes[len(t.Fixes)-1].Time} }

// Stretches returns the spans in which the fixes are at most so many seconds apart.
func (t *Track) Stretches(pause float64) (spans []Span) {
	for _, f := range t.Fixes {
		if n := len(spans); n > 0 && f.Time-spans[n-1].To <= pause {
			spans[n-1].To = f.Time
		} else {
			spans = append(spans, Span{f.Time, f.Time})
		}
	}
	return spans
}

// seek returns the first fix after a time. It is quick for times that rise.
func (t *Track) seek(time float64) int {
	f := t.Fixes
	for i := t.next; i <= min(t.next+2, len(f)) && (i == 0 || f[i-1].Time <= time); i++ {
		if i == len(f) || f[i].Time > time {
			t.next = i
			return i
		}
	}
	t.next = sort.Search(len(f), func(i int) bool { return f[i].Time > time })
	return t.next
}

// At interpolates a position on a cleaned track, and returns the times of the fixes on
// which it rests. Before the first fix and after the last, it gives the position of that fix.
func (t *Track) At(time float64) (beacon.Position, Span) {
	i, never := t.seek(time), math.Inf(1)
	switch {
	case len(t.Fixes) == 0:
		return beacon.Position{}, Span{-never, never}
	case i == 0:
		return t.position(0), Span{-never, t.Fixes[0].Time}
	case t.Fixes[i-1].Time == time:
		return t.position(i - 1), Span{time, time}
	case i == len(t.Fixes):
		return t.position(i - 1), Span{t.Fixes[i-1].Time, never}
	}
	span := Span{t.Fixes[i-1].Time, t.Fixes[i].Time}
	return between(t.position(i-1), t.position(i), (time-span.From)/span.Length()), span
}

func between(p, q beacon.Position, share float64) beacon.Position {
	east := q.X - p.X
	if p.In == beacon.Degrees && math.Abs(east) > 180 {
		east = math.Remainder(east, 360)
	}
	if p.X, p.Y = p.X+share*east, p.Y+share*(q.Y-p.Y); p.In == beacon.Degrees && math.Abs(p.X) > 180 {
		p.X = math.Remainder(p.X, 360)
	}
	return p
}
