// Package roadmap is the vehicles' navigation map. It turns a position into a
// road, a lane and a distance along the road, and says what lies ahead.
//
// A road is one direction of travel, followed through junctions for as long as
// it goes on. The map is built from a SUMO network if the scene has one, and is
// learned from the trace otherwise.
package roadmap

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sync"

	"beaconry/replay"
)

// A Map does not change once it is built, and may be shared.
type Map struct {
	roads    []*road
	segments grid[segment]
	edges    map[string]int // the road that a network's edge belongs to
	// speedless is set if speeds come from positions, and so include sideways movement.
	speedless bool
	// Loops names the closed roads, which the map cuts open.
	Loops []string
}

// A Place is a point on a road.
type Place struct {
	Road int
	Lane int     // from 0 on the right, unless the trace numbers the lanes otherwise
	S    float64 // metres from the road's start
}

// A Fix is a vehicle's place, position and speed along the road.
type Fix struct {
	Place
	X, Y, Speed float64
}

// Between returns the straight distance, which is what a radio has to cover.
func (f Fix) Between(x, y float64) float64 { return vec{f.X - x, f.Y - y}.length() }

type road struct {
	name   string
	points []point
	lanes  []float64 // the offset of each lane's middle to the left of the points
	// renumbered gives the road's lane for a lane of the trace. If it is nil, the
	// trace's numbers hold.
	renumbered map[traceLane]int
	links      []link // in order along the road
	fed        bool   // another road leads into its start

	routesOnce sync.Once
	routes     []route
	routesTo   map[int][]int // by road: indices into routes
}

// A point lies on a road's reference line. Traffic runs between two offsets from it.
type point struct {
	vec
	s           float64
	right, left float64
}

type traceLane struct {
	edge string
	lane int
}

// A segment runs from a road's point to the next.
type segment struct{ road, point int32 }

const (
	// maxStray is how far beside a road, in metres, a vehicle still counts as on it.
	maxStray = 25
	// wrongWay is what driving against a road adds to the distance from it.
	wrongWay = 30
	// Below steadySpeed, in m/s, a heading counts for less and less. A trace without
	// headings gives none for a vehicle that stands.
	steadySpeed = 3
	// No vehicle exceeds jumpSpeed, in m/s. One that seems to has been moved.
	jumpSpeed = 120
)

func newMap() *Map { return &Map{segments: newGrid[segment](40)} }

func (r *road) length() float64 { return r.points[len(r.points)-1].s }

// add measures a road of at least two points and files its segments.
func (m *Map) add(r *road) {
	id := int32(len(m.roads))
	m.roads = append(m.roads, r)
	for i := range len(r.points) - 1 {
		a, b := &r.points[i], &r.points[i+1]
		step := b.minus(a.vec)
		b.s = a.s + step.length()
		pieces := math.Ceil(step.length() / m.segments.size)
		radius := step.length()/pieces/2 + maxStray + max(-a.right, a.left, -b.right, b.left)
		for k := 0.5; k < pieces; k++ {
			for c := range m.segments.around(a.plus(step.times(k/pieces)), radius) {
				if old, s := m.segments.cells[c], (segment{id, int32(i)}); len(old) == 0 || old[len(old)-1] != s {
					m.segments.cells[c] = append(old, s)
				}
			}
		}
	}
}

// distinguishNames makes every road's name its own.
func (m *Map) distinguishNames() {
	taken := map[string]bool{}
	for i, r := range m.roads {
		if r.name == "" {
			r.name = fmt.Sprint("road ", i+1)
		}
		for taken[r.name] {
			r.name += fmt.Sprintf(" (%d)", i+1)
		}
		taken[r.name] = true
	}
}

// Roads returns how many roads there are. They are numbered from 0.
func (m *Map) Roads() int { return len(m.roads) }

// Name returns the name of a road's first edge, or a number if it has none.
func (m *Map) Name(road int) string { return m.roads[road].name }

// Length returns a road's length in metres.
func (m *Map) Length(road int) float64 { return m.roads[road].length() }

// A match is a position's foot on a road.
type match struct {
	road      int
	s, offset float64
	along     vec     // the road's direction
	cost      float64 // the distance from the road's traffic, plus a penalty for the heading
}

const anyRoad = -1

// match finds the best road for a position and a direction, or the best place on
// the only road allowed. Trust, from 0 to 1, is how much the direction counts.
func (m *Map) match(p, direction vec, trust float64, only int) (match, bool) {
	best := match{cost: math.Inf(1)}
	for _, s := range m.segments.cells[m.segments.cell(p)] {
		if only != anyRoad && only != int(s.road) {
			continue
		}
		points := m.roads[s.road].points
		a, b := &points[s.point], &points[s.point+1]
		length := b.s - a.s
		along, from := b.minus(a.vec).times(1/length), p.minus(a.vec)
		forward, offset := along.dot(from), along.cross(from)
		foot := min(max(forward, 0), length)
		aside := max(0, min(a.right, b.right)-offset, offset-max(a.left, b.left))
		cost := vec{forward - foot, aside}.length() + (1+trust*wrongWay)*(1-along.dot(direction))/2
		if cost < best.cost {
			best = match{int(s.road), a.s + foot, offset, along, cost}
		}
	}
	return best, best.cost <= maxStray
}

// Locate puts a vehicle on the map, and returns false if it is on no road.
func (m *Map) Locate(s replay.State) (Fix, bool) {
	p, direction := vec{s.X, s.Y}, facing(s.Heading)
	only, trust := anyRoad, min(1, s.Speed/steadySpeed)
	if road, ok := m.edges[s.Road]; ok {
		only, trust = road, 0
	}
	at, ok := m.match(p, direction, trust, only)
	if !ok || s.Speed > jumpSpeed {
		return Fix{}, false
	}
	fix := Fix{Place{at.road, m.roads[at.road].lane(traceLane{s.Road, s.Lane}, at.offset), at.s}, s.X, s.Y, s.Speed}
	if m.speedless {
		fix.Speed *= max(0, direction.dot(at.along))
	}
	return fix, true
}

func (r *road) lane(given traceLane, offset float64) int {
	if given.lane >= 0 && r.renumbered == nil {
		return given.lane
	}
	if lane, ok := r.renumbered[given]; ok {
		return lane
	}
	return r.nearestLane(offset)
}

func (r *road) nearestLane(offset float64) int {
	best := 0
	for i, middle := range r.lanes {
		if math.Abs(middle-offset) < math.Abs(r.lanes[best]-offset) {
			best = i
		}
	}
	return best
}

// Point returns the position of a place, in the middle of the carriageway, and
// the road's heading there.
func (m *Map) Point(p Place) (x, y, heading float64) {
	at, along := m.roads[p.Road].at(p.S)
	return at.x, at.y, math.Mod(450-math.Atan2(along.y, along.x)*180/math.Pi, 360)
}

// Find is the inverse of Point. Where roads overlap it takes the likely one. The lane is 0.
func (m *Map) Find(x, y, heading float64, likely int) (Place, bool) {
	at, ok := m.match(vec{x, y}, facing(heading), 1, likely)
	if !ok || at.cost > 1 {
		at, ok = m.match(vec{x, y}, facing(heading), 1, anyRoad)
	}
	return Place{Road: at.road, S: at.s}, ok
}

func (r *road) at(s float64) (position, along vec) {
	i, _ := slices.BinarySearchFunc(r.points, s, func(p point, s float64) int { return cmp.Compare(p.s, s) })
	i = min(max(i, 1), len(r.points)-1)
	a, b := r.points[i-1], r.points[i]
	along = b.minus(a.vec).unit()
	return a.plus(along.times(s - a.s)).plus(along.left().times((a.right + a.left) / 2)), along
}
