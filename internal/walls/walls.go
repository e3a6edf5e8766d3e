// Package walls finds how many walls a straight line crosses, and for how many metres it runs inside buildings.
package walls

import (
	"math"

	"beaconry/table"
)

// The losses that Sommer et al. measured, in dB.
const (
	WallLoss   = 9
	InsideLoss = 0.4 // for each metre
)

// A Map files the walls of some buildings in a grid. A line costs only the cells that it passes.
// A Map keeps scratch state, so one goroutine at a time may use it.
type Map struct {
	buildings     []table.Building
	low           [2]float64
	size          float64 // of a cell, in metres
	columns, rows int
	cells         []cell
	walls         []wall
	line          uint32 // counts the lines traced
}

type cell struct{ walls, buildings []int32 }

// A wall has the inside of its building on its left. Its ends are measured from the Map's corner.
type wall struct {
	ax, ay, bx, by float64
	line           uint32 // the last that was tested against it
}

// New returns nil for no buildings.
func New(buildings []table.Building) *Map {
	if len(buildings) == 0 {
		return nil
	}
	m, high, count := &Map{buildings: buildings}, [2]float64{}, 0
	for i, b := range buildings {
		from, to := Bounds(b.Outline)
		if count += len(b.Outline); i == 0 {
			m.low, high = from, to
		}
		m.low, high = [2]float64{min(m.low[0], from[0]), min(m.low[1], from[1])}, [2]float64{max(high[0], to[0]), max(high[1], to[1])}
	}
	const leastSize, cellsPerWall = 40, 4
	width, height := high[0]-m.low[0], high[1]-m.low[1]
	m.size = max(leastSize, math.Sqrt(width*height/float64(cellsPerWall*count)), (width+height)/float64(cellsPerWall*count))
	m.columns, m.rows = int(width/m.size)+1, int(height/m.size)+1
	m.cells = make([]cell, m.columns*m.rows)
	for i, b := range buildings {
		m.each(b.Outline, func(c *cell) { c.buildings = append(c.buildings, int32(i)) })
		m.add(b.Outline, true)
		for _, ring := range b.Courtyards {
			m.add(ring, false)
		}
	}
	return m
}

// each visits the cells that the bounds of some points touch.
func (m *Map) each(points [][2]float64, visit func(*cell)) {
	from, to := Bounds(points)
	for row := m.index(from[1]-m.low[1], m.rows); row <= m.index(to[1]-m.low[1], m.rows); row++ {
		for column := m.index(from[0]-m.low[0], m.columns); column <= m.index(to[0]-m.low[0], m.columns); column++ {
			visit(&m.cells[row*m.columns+column])
		}
	}
}

func (m *Map) index(metres float64, count int) int {
	return int(max(0, min(metres/m.size, float64(count-1))))
}

func (m *Map) add(ring [][2]float64, anticlockwise bool) {
	reversed := Area(ring) > 0 != anticlockwise
	for i, a := range ring {
		b := ring[(i+1)%len(ring)]
		if reversed {
			a, b = b, a
		}
		m.each([][2]float64{a, b}, func(c *cell) { c.walls = append(c.walls, int32(len(m.walls))) })
		m.walls = append(m.walls, wall{ax: a[0] - m.low[0], ay: a[1] - m.low[1], bx: b[0] - m.low[0], by: b[1] - m.low[1]})
	}
}

// Depth returns in how many buildings a place lies.
func (m *Map) Depth(x, y float64) (depth int) {
	for _, i := range m.cells[m.index(y-m.low[1], m.rows)*m.columns+m.index(x-m.low[0], m.columns)].buildings {
		b := &m.buildings[i]
		inside := Contains(b.Outline, x, y)
		for _, ring := range b.Courtyards {
			inside = inside && !Contains(ring, x, y)
		}
		if inside {
			depth++
		}
	}
	return depth
}

// A Viewer is the end of a line from which others are traced.
type Viewer struct {
	*Map
	x, y  float64 // from the Map's corner
	depth int
}

// From returns the Viewer at a place.
func (m *Map) From(x, y float64) Viewer {
	// A place on a wall or in line with a corner is moved by less than any map's precision.
	x, y = x+1.3e-7, y+0.7e-7
	return Viewer{m, x - m.low[0], y - m.low[1], m.Depth(x, y)}
}

// Blocked reports whether a wall stands between the viewer and a place.
func (v Viewer) Blocked(x, y float64) bool {
	walls, _ := v.Cross(x, y, 1)
	return walls > 0
}

// Cross returns the walls on the line to a place, and its metres inside buildings.
// It stops when it has found enough walls, and then gives no metres.
func (v Viewer) Cross(x, y float64, enough int) (walls int, metres float64) {
	dx, dy := x-v.low[0]-v.x, y-v.low[1]-v.y
	v.line++
	inside, line := float64(v.depth), v.line // as a share of the line
	across, up := v.axis(v.x, dx, v.columns), v.axis(v.y, dy, v.rows)
	start, end := max(0, across.enters, up.enters), min(1, across.leaves, up.leaves)
	across.begin(v.Map, v.x, dx, start, v.columns)
	up.begin(v.Map, v.y, dy, start, v.rows)
	for start <= end && uint(across.at) < uint(v.columns) && uint(up.at) < uint(v.rows) {
		for _, i := range v.cells[up.at*v.columns+across.at].walls {
			w := &v.walls[i]
			ax, ay, bx, by := w.ax-v.x, w.ay-v.y, w.bx-v.x, w.by-v.y
			leftA, leftB := dx*ay-dy*ax, dx*by-dy*bx
			if leftA > 0 == (leftB > 0) || w.line == line {
				continue
			}
			w.line = line
			if at := (ax*by - ay*bx) / (leftB - leftA); 0 < at && at < 1 {
				inside += math.Copysign(1-at, leftA-leftB)
				walls++
			}
		}
		if walls >= enough {
			return walls, 0
		}
		step := &across
		if up.next < across.next {
			step = &up
		}
		start, step.at, step.next = step.next, step.at+step.by, step.next+step.each
	}
	return walls, max(0, inside) * math.Sqrt(dx*dx+dy*dy)
}

// An axis follows a line through the grid's columns or rows. Places on the line are shares of its length.
type axis struct {
	enters, leaves float64 // the grid
	at, by         int
	next, each     float64 // where it enters the next cell, and from there each other
}

func (m *Map) axis(from, by float64, count int) axis {
	if by == 0 {
		return axis{enters: 0, leaves: 1}
	}
	a, b := -from/by, (float64(count)*m.size-from)/by
	return axis{enters: min(a, b), leaves: max(a, b)}
}

func (a *axis) begin(m *Map, from, by, start float64, count int) {
	a.at, a.next = m.index(from+start*by, count), math.Inf(1)
	if by > 0 {
		a.by, a.next, a.each = 1, (float64(a.at+1)*m.size-from)/by, m.size/by
	} else if by < 0 {
		a.by, a.next, a.each = -1, (float64(a.at)*m.size-from)/by, -m.size/by
	}
}
