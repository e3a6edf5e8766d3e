// Package age measures how old each vehicle's newest record of each other one is.
// It gives the awareness tables and age_distribution.
package age

import (
	"beaconry/replay/internal/events"
	"beaconry/replay/internal/kernel"
	"beaconry/replay/internal/records"
	"beaconry/replay/internal/space"
	"beaconry/replay/metric"
	"beaconry/table"
)

// Metric counts as the run's Measure says, if the protocol sends beacons.
type Metric struct{}

type meter struct {
	truth   metric.Truth
	tracker *records.Tracker
	measure metric.Measure
	tau     float64
	seen    map[string]bool // of the ids in Measure.AgeAt
	cells   []cell          // by class

	byBin, byHop   map[int]*histogram
	byPair, byUnit map[[2]string]*histogram
	byPlace        map[[2]int32]*histogram
	intervals      *intervals // nil unless they are asked for
}

// Start begins a replication.
func (Metric) Start(t metric.Truth) (metric.Meter, error) {
	measure := t.Measure()
	if !t.Traffic().Beacons {
		if measure.Place > 0 || measure.Interval > 0 {
			t.Warn("measure.place and measure.interval need beacons, which this protocol does not send; use piggyback")
		}
		return metric.Meter{}, nil
	}
	if !measure.Wants("awareness_summary", "awareness_by_hop", "awareness_by_distance", "awareness_by_pair", "awareness_by_place", "awareness_by_time", byUnit, "age_distribution") {
		return metric.Meter{}, nil
	}
	m := &meter{truth: t, tracker: records.Of(t), measure: measure, tau: measure.Tau.Seconds(), seen: map[string]bool{},
		byBin: map[int]*histogram{}, byHop: map[int]*histogram{}, byPair: map[[2]string]*histogram{},
		byUnit: map[[2]string]*histogram{}, byPlace: map[[2]int32]*histogram{}}
	if measure.Interval > 0 && measure.Wants("awareness_by_time") {
		if err := m.startIntervals(); err != nil {
			return metric.Meter{}, err
		}
	}
	m.tracker.Spans.Readers = append(m.tracker.Spans.Readers, m.add)
	m.tracker.ByPair, m.tracker.ByReceiver = (measure.Pairs || t.Scene().Platoon > 0) && measure.Wants("awareness_by_pair"), measure.AgeAt
	if measure.Wants("awareness_by_hop") {
		space.Of(t).HopsOnRebuild = t.Scope()
	}
	for _, id := range measure.AgeAt {
		m.seen[id] = false
	}
	return metric.Meter{Enter: m.enter, Report: m.report}, nil
}

func (m *meter) enter(n space.Node) {
	if _, named := m.seen[m.truth.ID(n)]; named {
		m.seen[m.truth.ID(n)] = true
	}
}

// add integrates segments of the pairs' sawtooths of ages.
func (m *meter) add(spans []records.Span) {
	m.addCells()
	cells, tau := m.cells, m.tau
	for i := range spans {
		s := &spans[i]
		c := &cells[s.Class]
		if s.Generated == events.Never {
			c.unheard += float64(s.To-s.From) * 1e-9
			continue
		}
		young, old := float64(s.From-s.Generated)*1e-9, float64(s.To-s.Generated)*1e-9
		if old > 0 {
			peak := float64(kernel.One(s.Arrived))
			c.peakTime += peak * old
			c.peaks += peak
		}
		if s.To == s.From {
			continue
		}
		length := old - young
		area := length * (young + old) * 0.5
		c.heard += length
		c.ageArea += area
		c.errorArea += area * float64(s.Moved) / old
		if old > c.oldest {
			c.oldest = old
		}
		if old > tau {
			c.blackout += old - max(young, tau)
		}
		start, stop := table.AgeBin(young), table.AgeBin(old)
		if ofBin, ofHop := *c.ofBin, *c.ofHop; stop < len(ofBin) && stop < len(ofHop) && c.ofPair == nil && c.ofPlace == nil {
			ofBin.add(start, stop, 1, young, old)
			ofHop.add(start, stop, 1, young, old)
		} else {
			c.addEnds(start, stop, 1, young, old)
		}
	}
}
