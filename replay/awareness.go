package replay

import (
	"time"

	"beaconry/replay/internal/kernel"
)

// surveyPeriod is the longest time for which a pair keeps its distance bin, and
// a follower its leaders. A vehicle is also surveyed at each of its beacons.
const surveyPeriod = 100 * time.Millisecond

// awareness follows the age of every pair in scope. It integrates a pair's
// sawtooth only when a record arrives or the pair changes its class.
type awareness struct {
	w       *World
	measure Measure
	scope   float64
	tau     float64
	longPIR time.Duration
	bins    kernel.Bins
	regular toothLimits

	originX, originY float64 // near the vehicles, so that a float32 holds a position
	placed           bool

	unsettled  []Node
	lessons    lessons
	cells      cells
	deliveries []delivery // by bin
	fcw        [leaders]fcwSums
}

func newAwareness(w *World) (*awareness, error) {
	m := &awareness{w: w, measure: w.setup.Measure}
	m.scope, m.tau = m.measure.scope(w.scene), m.measure.Tau.Seconds()
	if err := m.measure.checkBins(m.scope); err != nil {
		return nil, err
	}
	// Delays in channel access must not turn a gap of tau into a shorter one.
	m.longPIR = m.measure.Tau - min(w.traffic.Period/2, m.measure.Tau/20)
	m.regular = m.newToothLimits()
	m.bins = kernel.Bins{Scope: float32(m.scope), PerMetre: (1 + 1e-12) / m.measure.Bin} // a distance on an edge belongs above it
	bins := int(m.scope/m.measure.Bin) + 2
	m.deliveries, m.cells = make([]delivery, bins), newCells(w, bins)
	w.Reach(m.scope)
	w.At(w.now+surveyPeriod, m, 0)
	w.AtEnd(m.report)
	return m, nil
}

// hopRange returns how far a new list needs hops, so that a pair has one when it
// comes into scope.
func (m *awareness) hopRange(skin float64) float64 {
	if m == nil {
		return 0
	}
	return m.scope + skin
}

// Fire surveys the vehicles that have not beaconed lately.
func (m *awareness) Fire(int) {
	w := m.w
	for n := range w.Nodes() {
		if v := w.vehicles[n]; v.refreshed <= w.now-surveyPeriod {
			m.survey(n)
		}
	}
	w.At(w.nextRound(surveyPeriod), m, 0)
}

func (m *awareness) survey(n Node) {
	m.w.update(n)
	m.findLeader(n)
	m.follow(n)
}

func (m *awareness) unsettle(n Node) {
	v := m.w.vehicles[n]
	if v.stale = true; !v.unsettled {
		v.unsettled = true
		m.unsettled = append(m.unsettled, n)
	}
}

// settle surveys the neighbours of those that have just entered or left.
func (m *awareness) settle() {
	w := m.w
	for _, n := range m.unsettled {
		if !m.placed {
			m.originX, m.originY = w.Position(n)
			m.placed = true
		}
		v := w.vehicles[n]
		if v.unsettled, v.stale = false, true; w.Present(n) {
			w.refresh(n)
			m.findLeader(n)
		}
	}
	for _, n := range m.unsettled {
		if w.Present(n) {
			m.follow(n)
		}
	}
	m.unsettled = m.unsettled[:0]
}

// leave closes the accounts of n as a source and as a follower.
func (m *awareness) leave(n Node) {
	m.renew(n)
	watches := &m.w.followings[n].watches
	for k := range watches {
		m.accrueWatch(k, &watches[k])
		watches[k].serial = noLeader
	}
}

// close counts the outages that are still open at the end.
func (m *awareness) close() {
	for n := range m.w.Nodes() {
		m.leave(n)
	}
	m.closeTeeth()
}
