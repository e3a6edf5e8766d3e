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
	oldest         float64 // since the last row of awareness_by_time

	// Cells share the histograms of their rows, since one each would not fit in the
	// cache. ofPair is nil unless the class has ids, and ofPlace unless there are places.
	ofBin, ofHop, ofPair, ofPlace *histogram

	oldestEver float64      // before that row
	settled    records.Sums // of its class's runs
}

// addEnds is histogram.add for each of the cell's.
func (c *cell) addEnds(start, stop int, count, young, old float64) {
	c.ofBin.reach(stop).add(start, stop, count, young, old)
	c.ofHop.reach(stop).add(start, stop, count, young, old)
	for _, h := range [...]*histogram{c.ofPair, c.ofPlace} {
		if h != nil {
			h.reach(stop).add(start, stop, count, young, old)
		}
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

func (c *cell) merge(d *cell, times float64) {
	c.heard += times * d.heard
	c.unheard += times * d.unheard
	c.ageArea += times * d.ageArea
	c.blackout += times * d.blackout
	c.errorArea += times * d.errorArea
	c.peakTime += times * d.peakTime
	c.peaks += times * d.peaks
	c.oldest, c.oldestEver = max(c.oldest, d.oldest), max(c.oldestEver, d.oldestEver)
}

// addCells gives each of the tracker's classes a cell.
func (m *meter) addCells() {
	for _, k := range m.tracker.All[len(m.cells):] {
		c := cell{ofBin: shared(m.byBin, k.Bin), ofHop: shared(m.byHop, k.Hop)}
		switch {
		case k.Ends != records.Vehicles:
			c.ofBin, c.ofHop = shared(m.byUnit, [2]string{k.Source, k.Receiver}), new(histogram)
		case k.Named:
			c.ofPair = shared(m.byPair, [2]string{k.Source, k.Receiver})
		}
		if k.Ends == records.Vehicles && m.measure.Place > 0 {
			c.ofPlace = shared(m.byPlace, k.Square)
		}
		m.cells = append(m.cells, c)
	}
}

// settleCells adds the runs of receptions that have ended since the last call. None may be open.
func (m *meter) settleCells() {
	m.addCells()
	for class := range m.cells {
		c, runs := &m.cells[class], m.tracker.Totals[class].Runs
		if runs.Subtract(&c.settled); runs.Count > 0 {
			c.addRuns(&runs, m.tracker.Regular.AgeBin)
			c.settled = m.tracker.Totals[class].Runs
		}
	}
}

func shared[Key comparable](histograms map[Key]*histogram, key Key) *histogram {
	if histograms[key] == nil {
		histograms[key] = new(histogram)
	}
	return histograms[key]
}
