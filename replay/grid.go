package replay

import (
	"math"
	"slices"
	"time"

	"beaconry/replay/internal/kernel"
)

// Neighbour lists exceed the reach by a margin, and hold until two vehicles could
// have closed it. It follows the speed of the traffic between these bounds, in metres.
const (
	leastSkin = 10
	skin      = 70
)

// index finds neighbours: a grid of square cells, from which each vehicle's list
// of links is built now and then.
type index struct {
	reach      float64 // lists are complete out to here
	hopRange   float64 // hops are counted at each refresh out to here
	population int     // changes when anyone enters or leaves

	// No vehicle has moved further than drift, which grows at topSpeed.
	drift     float64
	driftAt   time.Duration
	topSpeed  float64
	legsSince int // since topSpeed was last lowered

	cells     map[int64][]Node
	low, high gridCell // bound the cells in use
	cellSize  float64
	gridDrift float64 // when the grid was filled
}

type gridCell struct{ x, y int32 }

func (c gridCell) key() int64 { return int64(c.x)<<32 + int64(c.y) }

// Reach makes Links complete out to a distance, which may be infinite.
// Call it before the first vehicle enters.
func (w *World) Reach(metres float64) { w.reach = max(w.reach, metres) }

// CountHops makes Links count Link.Hop afresh out to a distance, which may be infinite.
func (w *World) CountHops(metres float64) {
	w.Reach(metres)
	w.hopRange = max(w.hopRange, metres)
}

// Drift returns a distance that grows with time. No two vehicles close by more than twice
// its growth, so a channel that lists neighbours itself can tell when to do so again.
func (w *World) Drift() float64 { return w.drift + w.topSpeed*float64(w.now-w.driftAt)*1e-9 }

// bankDrift closes the account of drift before speeds change.
func (w *World) bankDrift() {
	w.drift, w.driftAt = w.Drift(), w.now
	if w.legsSince < 4*w.present {
		return
	}
	w.topSpeed = 0
	for n := range w.Nodes() {
		m := &w.motions[n]
		w.noteSpeed(m.VX*m.VX + m.VY*m.VY)
	}
	w.legsSince = 0
}

func (w *World) noteSpeed(squared float64) {
	w.legsSince++
	if squared > w.topSpeed*w.topSpeed && w.scene.Platoon == 0 { // a platoon moves as one
		w.topSpeed = math.Sqrt(squared)
	}
}

func (w *World) cellAt(x, y float64) gridCell {
	const limit = 1 << 30
	at := func(v float64) int32 { return int32(max(-limit, min(limit, math.Floor(v/w.cellSize)))) }
	return gridCell{at(x), at(y)}
}

// file puts a vehicle into the grid.
func (w *World) file(n Node) {
	if w.cells == nil {
		w.cells, w.cellSize = map[int64][]Node{}, min(max(w.reach, 100)+2*skin, 1e9)/2
		w.low, w.high = gridCell{math.MaxInt32, math.MaxInt32}, gridCell{math.MinInt32, math.MinInt32}
	}
	c := w.cellAt(w.Position(n))
	w.vehicles[n].cell, w.cells[c.key()] = c, append(w.cells[c.key()], n)
	w.low, w.high = gridCell{min(w.low.x, c.x), min(w.low.y, c.y)}, gridCell{max(w.high.x, c.x), max(w.high.y, c.y)}
}

func (w *World) unfile(n Node) {
	c := w.vehicles[n].cell.key()
	w.cells[c] = slices.DeleteFunc(w.cells[c], func(m Node) bool { return m == n })
}

func (w *World) refile() {
	for c, nodes := range w.cells {
		if w.cells[c] = nodes[:0]; len(nodes) == 0 {
			delete(w.cells, c)
		}
	}
	for n := range w.Nodes() {
		w.file(n)
	}
	w.gridDrift = w.Drift()
}

// Near appends the vehicles within a distance of a place to nodes.
func (w *World) Near(nodes []Node, x, y, metres float64) []Node {
	t, start := w.clock, len(nodes)
	nodes = w.around(nodes, x, y, metres)
	kept := start
	for _, n := range nodes[start:] {
		px, py := w.motions[n].At(t)
		if nodes[kept] = n; (px-x)*(px-x)+(py-y)*(py-y) <= metres*metres {
			kept++
		}
	}
	return nodes[:kept]
}

// around appends at least the vehicles that Near would.
func (w *World) around(nodes []Node, x, y, metres float64) []Node {
	if side := 2*metres/w.cellSize + 1; w.scene.Platoon > 0 || !(side*side < float64(w.present)) {
		for n := range w.Nodes() {
			nodes = append(nodes, n)
		}
		return nodes
	}
	if w.Drift()-w.gridDrift > skin/2 {
		w.refile()
	}
	metres += w.Drift() - w.gridDrift
	low, high := w.cellAt(x-metres, y-metres), w.cellAt(x+metres, y+metres)
	for cx := max(low.x, w.low.x); cx <= min(high.x, w.high.x); cx++ {
		for cy := max(low.y, w.low.y); cy <= min(high.y, w.high.y); cy++ {
			nodes = append(nodes, w.cells[gridCell{cx, cy}.key()]...)
		}
	}
	return nodes
}

// disturb marks the lists that a vehicle's entering or leaving makes stale.
func (w *World) disturb(n Node) {
	if w.awareness == nil {
		w.population++ // lists are built on demand, so mark them all
		return
	}
	w.awareness.unsettle(n)
	if w.now == w.scene.Start {
		return // no list has been built yet
	}
	x, y := w.Position(n)
	w.nearby = w.Near(w.nearby[:0], x, y, w.reach+2*skin)
	for _, m := range w.nearby {
		v := w.vehicles[m]
		if kernel.Root(w.motions[m].Squared(w.clock, x, y)) <= float32(w.reach+v.skin) || v.find(n) >= 0 {
			w.awareness.unsettle(m)
		}
	}
}
