package replay

import "slices"

// A cell integrates the ages of the pairs that share a class. Every awareness
// table is a sum of cells, so an arrival touches only one. Times are seconds.
type cell struct {
	teeth teeth // join the sums below at the end

	heard, unheard float64
	ageArea        float64
	blackout       float64 // within heard
	errorArea      float64
	peakTime       float64
	peaks          float64

	// Cells share the histograms of their rows, since one each would not fit in the
	// cache. ofPair is nil unless the class has ids.
	ofBin, ofHop, ofPair *histogram
}

// addEnds is histogram.add for each of the cell's.
func (c *cell) addEnds(start, stop int, count, young, old float64) {
	c.ofBin.reach(stop).add(start, stop, count, young, old)
	c.ofHop.reach(stop).add(start, stop, count, young, old)
	if c.ofPair != nil {
		c.ofPair.reach(stop).add(start, stop, count, young, old)
	}
}

// addTeeth adds the regular teeth, which stop in an age bin.
func (c *cell) addTeeth(last int) {
	t := &c.teeth
	c.heard += (t.old - t.young) * 1e-9
	c.ageArea += t.ageArea
	c.errorArea += max(0, t.errorArea) // rounding may be all that is left of a difference
	c.peakTime += t.old * 1e-9
	c.peaks += t.count
	c.addEnds(0, last, t.count, t.young*1e-9, t.old*1e-9)
}

func (c *cell) merge(d *cell) {
	c.heard += d.heard
	c.unheard += d.unheard
	c.ageArea += d.ageArea
	c.blackout += d.blackout
	c.errorArea += d.errorArea
	c.peakTime += d.peakTime
	c.peaks += d.peaks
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

	byBin, byHop map[int]*histogram
	byPair       map[[2]string]*histogram
}

func newCells(w *World, bins int) cells {
	return cells{w: w, pairs: w.setup.Measure.Pairs || w.scene.Platoon > 0,
		plain: make([][]int32, bins), named: map[class]int32{},
		byBin: map[int]*histogram{}, byHop: map[int]*histogram{}, byPair: map[[2]string]*histogram{}}
}

// find returns the cell for a link.
func (cs *cells) find(from, to Node, bin, hop int) int32 {
	if row := cs.plain[bin]; hop < len(row) && row[hop] != 0 && len(cs.w.setup.Measure.AgeAt) == 0 {
		return row[hop] - 1
	}
	return cs.search(from, to, class{bin: bin, hop: hop})
}

func (cs *cells) search(from, to Node, k class) int32 {
	if ageAt := cs.w.setup.Measure.AgeAt; cs.pairs || len(ageAt) > 0 && slices.Contains(ageAt, cs.w.ID(to)) {
		k.source, k.receiver, k.named = cs.w.ID(from), cs.w.ID(to), true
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
	c := cell{ofBin: shared(cs.byBin, k.bin), ofHop: shared(cs.byHop, k.hop)}
	if k.named {
		c.ofPair = shared(cs.byPair, [2]string{k.source, k.receiver})
	}
	cs.all, cs.classes = append(cs.all, c), append(cs.classes, k)
	return int32(len(cs.all) - 1)
}

func shared[Key comparable](histograms map[Key]*histogram, key Key) *histogram {
	if histograms[key] == nil {
		histograms[key] = new(histogram)
	}
	return histograms[key]
}
