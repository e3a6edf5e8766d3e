package replay

import (
	"slices"

	"beaconry/table"
)

// A cell integrates the ages of the pairs that share a class. Every awareness
// table is a sum of cells, so an arrival touches only one. Times are seconds.
type cell struct {
	// Teeth of exactly one period, and the metres that their sources moved in them.
	// They join the sums below at the end.
	teeth      int
	teethMoved float64

	heard, unheard float64
	ageArea        float64
	blackout       float64 // within heard
	errorArea      float64
	peakTime       float64
	peaks          float64
	ends           []toothEnds // by table.AgeBin
}

// toothEnds sums the ends of sawtooth segments that lie in one age bin: those
// that start there, less those that stop there. The time spent in each bin
// follows from these, however many bins a segment crosses.
type toothEnds struct{ count, ages float64 }

// add integrates, count times, an age that rose from young to old, when the source
// had moved so many metres from the recorded position.
func (c *cell) add(young, old, tau, moved, count float64) {
	span := (old - young) * count
	area := span * (young + old) * 0.5
	c.heard += span
	c.ageArea += area
	c.errorArea += area * moved / old
	if young >= tau {
		c.blackout += span
	} else if old > tau {
		c.blackout += (old - tau) * count
	}
	last := table.AgeBin(old)
	if last >= len(c.ends) {
		c.extend(last + 1)
	}
	start, stop := &c.ends[table.AgeBin(young)], &c.ends[last]
	start.count += count
	start.ages += young * count
	stop.count -= count
	stop.ages -= old * count
}

func (c *cell) extend(bins int) {
	c.ends = append(c.ends, make([]toothEnds, max(0, bins-len(c.ends)))...)
}

func (c *cell) merge(d *cell) {
	c.heard += d.heard
	c.unheard += d.unheard
	c.ageArea += d.ageArea
	c.blackout += d.blackout
	c.errorArea += d.errorArea
	c.peakTime += d.peakTime
	c.peaks += d.peaks
	c.extend(len(d.ends))
	for i, e := range d.ends {
		c.ends[i].count += e.count
		c.ends[i].ages += e.ages
	}
}

// ages returns the time spent in each age bin.
func (c *cell) ages() []float64 {
	times := make([]float64, len(c.ends))
	crossing := 0.0
	for i, e := range c.ends {
		low, high := table.AgeEdge(i), table.AgeEdge(i+1)
		times[i] = max(0, crossing*(high-low)+e.count*high-e.ages)
		crossing += e.count
	}
	return times
}

// A class is what the pairs of a cell have in common. The ids are empty unless
// a table needs them.
type class struct {
	bin, hop         int
	source, receiver string
	named            bool
}

type cells struct {
	w       *World
	pairs   bool
	all     []cell
	classes []class   // parallel to all
	plain   [][]int32 // by bin and hop: 1 + the index of the cell without ids
	named   map[class]int32
}

func newCells(w *World, bins int) cells {
	return cells{w: w, pairs: w.setup.Measure.Pairs || w.scene.Platoon > 0,
		plain: make([][]int32, bins), named: map[class]int32{}}
}

// find returns the cell for one of n's links.
func (cs *cells) find(n Node, l *Link) int32 {
	k := class{bin: int(l.bin), hop: int(l.Hop)}
	if ageAt := cs.w.setup.Measure.AgeAt; cs.pairs || len(ageAt) > 0 && slices.Contains(ageAt, cs.w.ID(l.Peer)) {
		k.source, k.receiver, k.named = cs.w.ID(n), cs.w.ID(l.Peer), true
		i, ok := cs.named[k]
		if !ok {
			i = cs.open(k)
			cs.named[k] = i
		}
		return i
	}
	for len(cs.plain[k.bin]) <= k.hop {
		cs.plain[k.bin] = append(cs.plain[k.bin], 0)
	}
	at := &cs.plain[k.bin][k.hop]
	if *at == 0 {
		*at = 1 + cs.open(k)
	}
	return *at - 1
}

func (cs *cells) open(k class) int32 {
	cs.all, cs.classes = append(cs.all, cell{}), append(cs.classes, k)
	return int32(len(cs.all) - 1)
}
