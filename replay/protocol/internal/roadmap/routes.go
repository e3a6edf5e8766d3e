package roadmap

import (
	"cmp"
	"math"
	"slices"
)

// A link leads from a place on one road to a place on another.
type link struct {
	from, to  Place
	length    float64
	turn      float64 // radians, never negative
	continues bool    // it is where the road goes when it ends
}

const (
	// A link within endZone metres of a road's end or start is moved there.
	endZone = 60
	// A link that turns by more than uTurn radians leads to the other carriageway.
	uTurn = 150 * math.Pi / 180
	// A route turns off at most maxTurns times, and at most maxRoutes start with one link.
	maxTurns  = 2
	maxRoutes = 16
)

// join adds the links to their roads. A road that leads into itself stays cut open.
func (m *Map) join(links []link) {
	for _, l := range links {
		from, to := m.roads[l.from.Road], m.roads[l.to.Road]
		if l.turn > uTurn {
			continue
		}
		if from == to {
			if !slices.Contains(m.Loops, from.name) {
				m.Loops = append(m.Loops, from.name)
			}
			continue
		}
		if rest := from.length() - l.from.S; rest < min(endZone, from.length()/2) {
			l.from.S, l.length = from.length(), l.length-rest
		}
		if l.to.S < min(endZone, to.length()/2) {
			l.to.S, l.length, to.fed = 0, l.length-l.to.S, true
		}
		from.links = append(from.links, l)
	}
	for _, r := range m.roads {
		slices.SortStableFunc(r.links, func(a, b link) int { return cmp.Or(cmp.Compare(a.from.S, b.from.S), cmp.Compare(b.turn, a.turn)) })
		if n := len(r.links); n > 0 && r.links[n-1].from.S == r.length() {
			r.links[n-1].continues = true
		}
	}
}

// Entrance reports whether traffic enters the map at a road's start.
func (m *Map) Entrance(road int) bool { return !m.roads[road].fed }

// A route leads from one road onto another.
type route struct {
	exit      float64 // where it leaves the first road
	length    float64 // from there to the end of the last link
	last      link
	parent    int // the route that ends on the road before, or -1
	turns     int
	laneShift int
}

// routesFrom returns a road with its routes worked out.
func (m *Map) routesFrom(origin int) *road {
	r := m.roads[origin]
	r.routesOnce.Do(func() {
		r.routesTo = map[int][]int{}
		for _, l := range r.links {
			first := len(r.routes)
			m.extend(origin, first, route{exit: l.from.S, parent: -1}, l)
			for i := first; i < len(r.routes); i++ {
				for _, next := range m.roads[r.routes[i].last.to.Road].links {
					if before := r.routes[i]; next.from.S >= before.last.to.S {
						before.parent, before.length = i, before.length+next.from.S-before.last.to.S
						m.extend(origin, first, before, next)
					}
				}
			}
		}
	})
	return r
}

// extend adds a link to a route, unless that leads back, to an opposite
// carriageway, or to a road that the routes from index first on have reached.
func (m *Map) extend(origin, first int, t route, l link) {
	r, to := m.roads[origin], l.to.Road
	if !l.continues {
		t.turns++
	}
	if known := r.routesTo[to]; t.turns > maxTurns || t.turns > 0 && len(r.routes)-first >= maxRoutes ||
		to == origin || len(known) > 0 && known[len(known)-1] >= first || m.opposite(origin, to) {
		return
	}
	for i := t.parent; i >= 0; i = r.routes[i].parent {
		if m.opposite(r.routes[i].last.to.Road, to) {
			return
		}
	}
	t.last, t.length, t.laneShift = l, t.length+l.length, t.laneShift+l.to.Lane-l.from.Lane
	r.routesTo[to] = append(r.routesTo[to], len(r.routes))
	r.routes = append(r.routes, t)
}

// opposite reports whether most of either road runs beside the other, against it.
func (m *Map) opposite(a, b int) bool { return m.against(a, b) || m.against(b, a) }

func (m *Map) against(a, b int) bool {
	const probes = 9
	hits := 0
	for i := range probes {
		p, along := m.roads[a].at(m.Length(a) * (float64(i) + 0.5) / probes)
		if at, ok := m.match(p, along.times(-1), 1, b); ok && at.along.dot(along) < math.Cos(uTurn) {
			hits++
		}
	}
	return hits > probes/2
}

// A View is the map as seen from one place.
type View struct {
	From     Place
	road     *road
	branches bool
}

// View looks ahead from a place: along its road and whatever that merges into,
// and along the roads that branch off if branches is set.
func (m *Map) View(from Place, branches bool) View {
	return View{from, m.routesFrom(from.Road), branches}
}

func (v View) open(t *route) bool { return t.exit >= v.From.S && (v.branches || t.turns == 0) }

// Distance returns how far a place lies ahead along the roads, and false if it
// cannot be reached. A place behind on the same road has a negative distance.
func (v View) Distance(to Place) (float64, bool) {
	if to.Road == v.From.Road {
		return to.S - v.From.S, true
	}
	best := math.Inf(1)
	for _, i := range v.road.routesTo[to.Road] {
		if t := &v.road.routes[i]; v.open(t) && to.S >= t.last.to.S {
			best = min(best, t.exit-v.From.S+t.length+to.S-t.last.to.S)
		}
	}
	return best, !math.IsInf(best, 1)
}

// A Stretch is a road from the place at which a View reaches it.
type Stretch struct {
	Place           // the lane is the one that the viewer's leads into
	Start   float64 // the distance to the place
	Through bool    // reached without turning off
	Parent  int     // the index of the stretch before; -1 for the viewer's own road
	Exit    float64 // where it leaves the road before
}

// Distance returns how far the point s of the stretch's road lies from the viewer.
func (s Stretch) Distance(at float64) float64 { return s.Start + at - s.S }

// Stretches lists the roads that start within the horizon, each once and after
// its parent. The viewer's own comes first.
func (v View) Stretches(horizon float64) []Stretch {
	list := []Stretch{{Place: v.From, Through: true, Parent: -1}}
	listed := func(road int) int { return slices.IndexFunc(list, func(s Stretch) bool { return s.Road == road }) }
	for i := range v.road.routes {
		t := &v.road.routes[i]
		s := Stretch{Place: t.last.to, Start: t.exit - v.From.S + t.length, Through: t.turns == 0, Exit: t.last.from.S}
		if !v.open(t) || s.Start > horizon {
			continue
		}
		s.Lane, s.Parent = max(0, v.From.Lane+t.laneShift), listed(t.last.from.Road)
		if old := listed(s.Road); old >= 0 {
			list[old].Through = list[old].Through || s.Through
		} else if s.Parent >= 0 {
			list = append(list, s)
		}
	}
	return list
}

// A Side is where another vehicle is, in the direction of travel.
type Side int

// Apart is for the opposite carriageway, and for any road that neither vehicle can reach.
const (
	Apart Side = iota
	Ahead
	Behind
)

// Side says on which side of the viewer another place lies. One abreast is ahead.
func (m *Map) Side(v View, other Place) Side {
	ahead, reached := v.Distance(other)
	behind, reaches := m.View(other, v.branches).Distance(v.From)
	reached, reaches = reached && ahead >= 0, reaches && behind >= 0
	switch {
	case reached && (!reaches || ahead <= behind):
		return Ahead
	case reaches:
		return Behind
	}
	return Apart
}
