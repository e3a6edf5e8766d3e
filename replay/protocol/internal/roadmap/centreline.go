package roadmap

import (
	"cmp"
	"math"
	"slices"
)

// Lengths are in metres and angles in radians.
const (
	stride    = 15  // between two points of a learned road
	maxGap    = 640 // the longest stretch without a mark that a road is carried across
	halfWidth = 20  // how far to either side marks are sought
	laneGap   = 8.5 // marks further apart sideways lie on different roads
	maxBend   = 50 * math.Pi / 180
	// A vehicle keeps its lane while it stays within laneKeeping of its usual offset,
	// and steers the road after it has done so for settled strides.
	laneKeeping = 1.0
	settled     = 3
)

// A walk follows the marks of one carriageway, with the traffic or against it. It
// takes its direction from the vehicles, and keeps the distance to those that keep
// their lanes, so that a lane has one offset along the whole road.
type walk struct {
	*survey
	road         int
	sign         float64 // 1 with the traffic, -1 against it
	at, along    vec
	middle       float64 // the offset of the traffic, to the left of along
	usualOffsets map[int]usualOffset
	recent       [3][]relativeMark // of the last strides
	points       []point
	met          *mark // where it ran into a road that is known
}

// A usualOffset is a track's usual offset, and for how many strides it has held.
type usualOffset struct {
	offset  float64
	strides int
}

// A relativeMark is a mark as seen from the walk's position.
type relativeMark struct {
	*mark
	ahead, offset, turn float64
}

func (s *survey) walk(seed *mark, road int, sign float64) *walk {
	w := &walk{survey: s, road: road, sign: sign, at: seed.vec, along: seed.along.times(sign), usualOffsets: map[int]usualOffset{}}
	w.recent[0] = []relativeMark{{mark: seed}}
	for w.advance() {
	}
	return w
}

func (w *walk) advance() bool {
	group := w.carriageway(w.marksAhead(stride/2, stride*3/2))
	for reach := 40.0; len(group) == 0; reach *= 2 {
		if reach > maxGap || reach > 40 && w.ends() {
			return false
		}
		group = w.acrossGap(reach)
	}
	taken := slices.DeleteFunc(slices.Clone(group), func(s relativeMark) bool { return s.road == unclaimed })
	if 2*len(taken) > len(group) {
		w.met = taken[len(taken)/2].mark
		return false
	}
	w.move(group)
	return true
}

// ends reports whether vehicles left the trace here, or came into it.
func (w *walk) ends() bool {
	return slices.ContainsFunc(w.recent[0], func(s relativeMark) bool { return w.sign > 0 && s.closes || w.sign < 0 && s.opens })
}

// see measures a mark as if the road led to it along a circular arc.
func (w *walk) relative(k *mark) relativeMark {
	chord, from := w.along.plus(k.along.times(w.sign)).unit(), k.minus(w.at)
	return relativeMark{k, chord.dot(from), chord.cross(from), w.along.angle(k.along.times(w.sign))}
}

// marksAhead returns the marks that lie between two distances ahead and may continue the road.
func (w *walk) marksAhead(from, to float64) []relativeMark {
	var seen []relativeMark
	for c := range w.cells.around(w.at.plus(w.along.times(to/2)), to*0.7+halfWidth+math.Abs(w.middle)) {
		for _, i := range w.cells.cells[c] {
			k := &w.marks[i]
			if k.along != (vec{}) && k.along.dot(w.along)*w.sign < math.Cos(maxBend) {
				continue
			}
			if s := w.relative(k); from <= s.ahead && s.ahead < to && math.Abs(s.offset-w.middle) <= halfWidth+s.ahead/8 && !w.justPassed(k) {
				seen = append(seen, s)
			}
		}
	}
	return seen
}

func (w *walk) justPassed(k *mark) bool {
	if k.road != w.road {
		return false
	}
	for _, group := range w.recent {
		if slices.ContainsFunc(group, func(s relativeMark) bool { return s.mark == k }) {
			return true
		}
	}
	return false
}

// carriageway picks the marks with a direction that lie side by side with the
// traffic so far, in order of offset.
func (w *walk) carriageway(seen []relativeMark) []relativeMark {
	seen = slices.DeleteFunc(seen, func(s relativeMark) bool { return s.along == vec{} })
	if len(seen) == 0 {
		return nil
	}
	slices.SortFunc(seen, func(a, b relativeMark) int { return cmp.Or(cmp.Compare(a.offset, b.offset), a.track-b.track) })
	first := 0
	for i, s := range seen {
		if math.Abs(s.offset-w.middle) < math.Abs(seen[first].offset-w.middle) {
			first = i
		}
	}
	if math.Abs(seen[first].offset-w.middle) > laneGap+seen[first].ahead/8 {
		return nil
	}
	last := first
	for first > 0 && seen[first].offset-seen[first-1].offset <= laneGap {
		first--
	}
	for last+1 < len(seen) && seen[last+1].offset-seen[last].offset <= laneGap {
		last++
	}
	return seen[first : last+1]
}

// acrossGap returns the mark within reach that best continues the road, if any.
// A queue of vehicles that never move is followed from one to the next.
func (w *walk) acrossGap(reach float64) []relativeMark {
	seen := slices.DeleteFunc(w.marksAhead(stride/2, reach), func(s relativeMark) bool {
		return math.Abs(s.offset-w.middle) > laneGap+s.ahead/8 || s.along == vec{} && (s.ahead < stride || s.road != unclaimed)
	})
	if len(seen) == 0 {
		return nil
	}
	cost := func(s relativeMark) float64 {
		if s.along == (vec{}) {
			return reach + s.ahead + 10*math.Abs(s.offset-w.middle)
		}
		return s.ahead + math.Abs(s.offset-w.middle)
	}
	best := slices.MinFunc(seen, func(a, b relativeMark) int { return cmp.Compare(cost(a), cost(b)) })
	if best.along == (vec{}) {
		best.turn = math.Atan2(best.offset-w.middle, best.ahead)
	}
	return []relativeMark{best}
}

// move steps abreast of a group of marks, and claims them.
func (w *walk) move(group []relativeMark) {
	guides := slices.DeleteFunc(slices.Clone(group), func(s relativeMark) bool { return w.usualOffsets[s.track].strides < settled })
	if len(guides) == 0 {
		guides = group
	}
	along := w.along.turned(medianOf(guides, func(s relativeMark) float64 { return s.turn }))
	w.at = w.at.plus(w.along.plus(along).unit().times(medianOf(group, func(s relativeMark) float64 { return s.ahead })))
	w.along = along
	w.at = w.at.plus(along.left().times(w.drift(guides)))

	right, left := math.Inf(1), math.Inf(-1)
	for i := range group {
		s := &group[i]
		if s.offset = w.relative(s.mark).offset; s.road == unclaimed {
			s.road = w.road
		}
		right, left = min(right, s.offset*w.sign), max(left, s.offset*w.sign)
		w.usualOffsets[s.track] = w.usualOffsets[s.track].after(s.offset)
	}
	w.middle = medianOf(guides, func(s relativeMark) float64 { return w.relative(s.mark).offset })
	w.points = append(w.points, point{vec: w.at, right: right, left: left})
	w.recent = [3][]relativeMark{group, w.recent[0], w.recent[1]}
}

// drift returns how far the walk has strayed to the right of its line.
func (w *walk) drift(guides []relativeMark) float64 {
	known := slices.DeleteFunc(slices.Clone(guides), func(s relativeMark) bool { return w.usualOffsets[s.track].strides == 0 })
	if len(known) > 0 {
		return medianOf(known, func(s relativeMark) float64 { return w.relative(s.mark).offset - w.usualOffsets[s.track].offset })
	}
	offset := medianOf(guides, func(s relativeMark) float64 { return w.relative(s.mark).offset })
	if guides[0].along == (vec{}) || math.Abs(offset) > halfWidth {
		return offset - w.middle
	}
	return 0
}

func (h usualOffset) after(offset float64) usualOffset {
	if h.strides == 0 || math.Abs(offset-h.offset) > laneKeeping {
		return usualOffset{offset, 1}
	}
	return usualOffset{h.offset + (offset-h.offset)/float64(min(h.strides+1, 20)), h.strides + 1}
}

func medianOf[T any](items []T, value func(T) float64) float64 {
	values := make([]float64, len(items))
	for i, item := range items {
		values[i] = value(item)
	}
	return median(values)
}
