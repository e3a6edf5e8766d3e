package age

import "beaconry/replay/internal/records"

// A cell integrates the ages of the pairs that share a class. Every awareness
// table is a sum of cells, so an arrival touches only one. Times are seconds.
type cell struct {
	heard, unheard float64
	ageArea        float64
	blackout       float64 // within heard
	errorArea      float64
	peakTime       float64
	peaks          float64
	oldest         float64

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

// addRuns adds the regular intervals, whose ages end in one bin.
func (c *cell) addRuns(t *records.Sums, last int) {
	c.heard += (t.Old - t.Young) * 1e-9
	c.ageArea += t.AgeArea
	c.errorArea += max(0, t.ErrorArea) // rounding may be all that is left of a difference
	c.peakTime += t.Old * 1e-9
	c.peaks += t.Count
	c.oldest = max(c.oldest, t.Old*1e-9/t.Count)
	c.addEnds(0, last, t.Count, t.Young*1e-9, t.Old*1e-9)
}

func (c *cell) merge(d *cell) {
	c.heard += d.heard
	c.unheard += d.unheard
	c.ageArea += d.ageArea
	c.blackout += d.blackout
	c.errorArea += d.errorArea
	c.peakTime += d.peakTime
	c.peaks += d.peaks
	c.oldest = max(c.oldest, d.oldest)
}

// addCells gives each of the tracker's classes a cell.
func (m *meter) addCells() {
	for _, k := range m.tracker.All[len(m.cells):] {
		c := cell{ofBin: shared(m.byBin, k.Bin), ofHop: shared(m.byHop, k.Hop)}
		if k.Named {
			c.ofPair = shared(m.byPair, [2]string{k.Source, k.Receiver})
		}
		m.cells = append(m.cells, c)
	}
}

func shared[Key comparable](histograms map[Key]*histogram, key Key) *histogram {
	if histograms[key] == nil {
		histograms[key] = new(histogram)
	}
	return histograms[key]
}
