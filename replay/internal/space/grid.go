package space

import (
	"math"
	"slices"
	"time"

	"beaconry/internal/fault"
)

// A grid files the vehicles by square cells. Every search for neighbours starts from it.
type grid struct {
	cells     map[int64][]Node
	low, high gridCell // bound the cells in use
	cellSize  float64
	gridDrift float64 // when the grid was filled
	crowded   bool    // the limit on neighbours was passed

	// No vehicle has moved further than drift, which grows at topSpeed.
	drift     float64
	driftAt   time.Duration
	topSpeed  float64
	legsSince int // since topSpeed was last lowered
}

type gridCell struct{ x, y int32 }

func (c gridCell) key() int64 { return int64(c.x)<<32 + int64(c.y) }

// Drift returns a distance that grows with time. No two vehicles close by more than twice its growth.
func (s *Space) Drift() float64 { return s.drift + s.topSpeed*float64(s.clock.Now-s.driftAt)*1e-9 }

// FixDrift adds up the drift so far. Call it before speeds change.
func (s *Space) FixDrift() {
	s.drift, s.driftAt = s.Drift(), s.clock.Now
	if s.legsSince < 4*s.Count {
		return
	}
	s.topSpeed = 0
	for n := range s.Nodes() {
		m := &s.Motions[n]
		s.noteSpeed(m.VX*m.VX + m.VY*m.VY)
	}
	s.legsSince = 0
}

func (s *Space) noteSpeed(squared float64) {
	s.legsSince++
	if squared > s.topSpeed*s.topSpeed && !s.platoon { // a platoon moves as one
		s.topSpeed = math.Sqrt(squared)
	}
}

func (s *Space) cellAt(x, y float64) gridCell {
	const limit = 1 << 30
	at := func(v float64) int32 { return int32(max(-limit, min(limit, math.Floor(v/s.cellSize)))) }
	return gridCell{at(x), at(y)}
}

// file puts a vehicle into the grid.
func (s *Space) file(n Node) {
	if s.cells == nil {
		s.cells, s.cellSize = map[int64][]Node{}, min(max(s.reach, 100)+2*maxMargin, 1e9)/2
		s.low, s.high = gridCell{math.MaxInt32, math.MaxInt32}, gridCell{math.MinInt32, math.MinInt32}
	}
	c := s.cellAt(s.Position(n))
	s.Vehicles[n].cell, s.cells[c.key()] = c, append(s.cells[c.key()], n)
	s.low, s.high = gridCell{min(s.low.x, c.x), min(s.low.y, c.y)}, gridCell{max(s.high.x, c.x), max(s.high.y, c.y)}
}

func (s *Space) unfile(n Node) {
	c := s.Vehicles[n].cell.key()
	s.cells[c] = slices.DeleteFunc(s.cells[c], func(m Node) bool { return m == n })
}

func (s *Space) refile() {
	for c, nodes := range s.cells {
		if s.cells[c] = nodes[:0]; len(nodes) == 0 {
			delete(s.cells, c)
		}
	}
	for n := range s.Nodes() {
		s.file(n)
	}
	s.gridDrift = s.Drift()
}

// Near appends the vehicles within a distance of a place to nodes.
func (s *Space) Near(nodes []Node, x, y, metres float64) []Node {
	t, start := s.clock.Seconds, len(nodes)
	nodes = s.around(nodes, x, y, metres)
	kept := start
	for _, n := range nodes[start:] {
		px, py := s.Motions[n].At(t)
		if nodes[kept] = n; (px-x)*(px-x)+(py-y)*(py-y) <= metres*metres {
			kept++
		}
	}
	return nodes[:kept]
}

// No more than maxCrowd vehicles may be within crowdRadius metres of a place, since the work grows
// with their square. A standing jam on twelve lanes has 1,700.
const (
	maxCrowd    = 5000
	crowdRadius = 500
)

// around appends at least the vehicles that Near would. If there are too many, it ends the replication.
func (s *Space) around(nodes []Node, x, y, metres float64) []Node {
	if s.crowded {
		return nodes
	}
	start, crowd := len(nodes), 0
	if nodes = s.candidates(nodes, x, y, metres); len(nodes)-start <= maxCrowd {
		return nodes
	}
	for _, n := range nodes[start:] {
		if s.Motions[n].Squared(s.clock.Seconds, x, y) <= crowdRadius*crowdRadius {
			crowd++
		}
	}
	if s.crowded = crowd > maxCrowd; s.crowded {
		s.fail(fault.Usage("at %v, more than %d vehicles are within %d m of x = %.0f m, y = %.0f m, which no real jam holds; "+
			"check the trace's units, and remove the rows of GPS receivers that have no fix", s.clock.Now, maxCrowd, crowdRadius, x, y))
		return nodes[:start]
	}
	return nodes
}

func (s *Space) candidates(nodes []Node, x, y, metres float64) []Node {
	if side := 2*metres/s.cellSize + 1; s.platoon || !(side*side < float64(s.Count)) {
		for n := range s.Nodes() {
			nodes = append(nodes, n)
		}
		return nodes
	}
	if s.Drift()-s.gridDrift > maxMargin/2 {
		s.refile()
	}
	metres += s.Drift() - s.gridDrift
	low, high := s.cellAt(x-metres, y-metres), s.cellAt(x+metres, y+metres)
	for cx := max(low.x, s.low.x); cx <= min(high.x, s.high.x); cx++ {
		for cy := max(low.y, s.low.y); cy <= min(high.y, s.high.y); cy++ {
			nodes = append(nodes, s.cells[gridCell{cx, cy}.key()]...)
		}
	}
	return nodes
}
