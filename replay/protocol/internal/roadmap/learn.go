package roadmap

import (
	"cmp"
	"math"
	"slices"

	"beaconry/internal/fault"
	"beaconry/replay"
)

const (
	// A mark within absorbed metres of a road's traffic starts no road of its own.
	absorbed = laneGap
	// A road has at least minPoints, unless there is no other, and a visit to it as many marks.
	minPoints = 3
	// Links between two roads are one if they start within sameLink metres of each other.
	sameLink = 300
)

// learn draws the roads that the vehicles of a trace drive on. Nothing in it
// depends on the axes, so a rotated trace gives a rotated map.
func learn(mobility replay.Mobility) (*Map, error) {
	s, err := newSurvey(mobility)
	if err != nil {
		return nil, err
	}
	m := newMap()
	m.speedless = s.speedless
	meetings := s.drawRoads(m)
	if len(m.roads) == 0 {
		return nil, fault.Usage("no vehicle of the trace moves or has a heading, so the direction of travel is unknown; add a heading column")
	}
	feet := s.project(m)
	s.findLanes(m, feet)
	m.distinguishNames()
	m.join(distinct(append(s.crossings(m, feet), m.meet(meetings)...)))
	return m, nil
}

// A meeting is a road's start or end, and the mark of another road next to it.
type meeting struct {
	road  int
	start bool
	other *mark
}

// drawRoads walks from the middle of each track that is not on a road yet. The
// longest come first, so that main roads are drawn before their ramps.
func (s *survey) drawRoads(m *Map) (meetings []meeting) {
	tracks := slices.Clone(s.tracks)
	slices.SortStableFunc(tracks, func(a, b []int32) int { return len(b) - len(a) })
	for _, track := range tracks {
		for i := range track {
			seed := &s.marks[track[(i+len(track)/2)%len(track)]]
			if seed.road != unclaimed || seed.along == (vec{}) {
				continue
			}
			if at, ok := m.match(seed.vec, seed.along, 1, anyRoad); ok && at.cost <= absorbed {
				seed.road = at.road
				continue
			}
			meetings = append(meetings, s.drawRoad(m, seed)...)
		}
	}
	return meetings
}

func (s *survey) drawRoad(m *Map, seed *mark) (meetings []meeting) {
	id := len(m.roads)
	seed.road = id
	forward := s.walk(seed, id, 1)
	back := s.walk(seed, id, -1)
	slices.Reverse(back.points)
	points := slices.Concat(back.points, []point{{vec: seed.vec}}, forward.points)
	if len(points) < minPoints && id > 0 {
		for _, passed := range slices.Concat(slices.Concat(forward.recent[:]...), slices.Concat(back.recent[:]...)) {
			if passed.road == id {
				passed.road = dropped
			}
		}
		return nil
	}
	if i := len(back.points); len(points) > 1 {
		beside := points[max(i-1, 1-i)]
		points[i].right, points[i].left = min(0, beside.right), max(0, beside.left)
	}
	points = slices.Concat(back.overhang(points[0]), points, forward.overhang(points[len(points)-1]))
	m.add(&road{points: points})
	for _, w := range []*walk{back, forward} {
		if w.met != nil && w.met.road != dropped {
			meetings = append(meetings, meeting{id, w == back, w.met})
		}
	}
	return meetings
}

// overhang returns a point beyond the walk's last, for the vehicles that drive
// between the last mark and the end of the road.
func (w *walk) overhang(last point) []point {
	if last.vec = last.plus(w.along.times(2 * stride)); w.met != nil {
		last.vec = w.at.plus(w.along.times(stride / 2))
	}
	return []point{last}
}

// project returns each mark's foot on the map, with the road unclaimed if it has none.
func (s *survey) project(m *Map) []match {
	feet := make([]match, len(s.marks))
	for i, k := range s.marks {
		var ok bool
		if feet[i], ok = m.match(k.vec, k.along, k.along.length(), anyRoad); !ok {
			feet[i].road = unclaimed
		}
	}
	return feet
}

// crossings returns a link wherever a track passes from one road to another.
func (s *survey) crossings(m *Map, feet []match) (links []link) {
	for _, track := range s.tracks {
		visits := visits(track, feet)
		for v := 1; v < len(visits); v++ {
			i, j := visits[v-1][len(visits[v-1])-1], visits[v][0]
			a, b := &s.marks[i], &s.marks[j]
			if length := b.minus(a.vec).length(); feet[i].road != feet[j].road && length <= 2*endZone {
				links = append(links, link{from: m.place(a, feet[i]), to: m.place(b, feet[j]), length: length,
					turn: math.Abs(feet[i].along.angle(feet[j].along))})
			}
		}
	}
	return links
}

// visits splits a track's marks by road, and leaves out brief visits, which are
// mistakes where two roads run close.
func visits(track []int32, feet []match) (list [][]int32) {
	for start, i := 0, 1; i <= len(track); i++ {
		if road := feet[track[start]].road; i == len(track) || feet[track[i]].road != road {
			if road != unclaimed && i-start >= minPoints {
				list = append(list, track[start:i])
			}
			start = i
		}
	}
	return list
}

func (m *Map) place(k *mark, foot match) Place {
	return Place{foot.road, m.roads[foot.road].lane(k.given, foot.offset), foot.s}
}

// meet returns the links that the roads' shapes imply, which a trace too short
// for any vehicle to pass a junction has as well.
func (m *Map) meet(meetings []meeting) (links []link) {
	for _, g := range meetings {
		foot, ok := m.match(g.other.vec, g.other.along, 1, g.other.road)
		if !ok {
			continue
		}
		own := Place{Road: g.road, S: m.Length(g.road)}
		if g.start {
			own.S = 0
		}
		p, along := m.roads[g.road].at(own.S)
		l := link{from: own, to: m.place(g.other, foot), length: g.other.minus(p).length(), turn: math.Abs(along.angle(foot.along))}
		if g.start {
			l.from, l.to = l.to, l.from
		}
		links = append(links, l)
	}
	return links
}

// distinct keeps the middle one of each bunch of links between the same two roads.
func distinct(links []link) (kept []link) {
	roads := func(a, b link) int { return cmp.Or(a.from.Road-b.from.Road, a.to.Road-b.to.Road) }
	slices.SortStableFunc(links, func(a, b link) int { return cmp.Or(roads(a, b), cmp.Compare(a.from.S, b.from.S)) })
	for start, i := 0, 1; i <= len(links); i++ {
		if i == len(links) || roads(links[i], links[start]) != 0 || links[i].from.S-links[i-1].from.S > sameLink {
			kept, start = append(kept, links[(start+i)/2]), i
		}
	}
	return kept
}
