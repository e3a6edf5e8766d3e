package replay

import (
	"math"
	"time"
)

// surveyPeriod is the longest time for which a pair keeps its distance bin, and
// a follower its leaders. A vehicle is also surveyed at each of its beacons.
const surveyPeriod = 100 * time.Millisecond

const outOfScope = -1

// A record is the newest state of a source that a receiver has ever held.
type record struct {
	generated time.Duration // never, if there is none
	x, y      float32       // from awareness.origin
}

func (r *record) distance(x, y float32) float64 {
	return float64(float32(math.Sqrt(float64((x-r.x)*(x-r.x) + (y-r.y)*(y-r.y)))))
}

// knowledge is what a link's receiver knows of its sender.
type knowledge struct {
	record
	since   time.Duration // the age has been integrated up to here
	direct  time.Duration // the last reception over this link
	cell    int32         // where the age accrues
	bin     int16
	beacons uint16 // the sender's count when the link came into its cell
}

var unknown = knowledge{record: record{generated: never}, direct: never, bin: outOfScope}

// awareness follows the age of every pair in scope. It integrates a pair's
// sawtooth only when a record arrives or the pair changes its class.
type awareness struct {
	w       *World
	measure Measure
	scope   float64
	tau     float64
	longPIR time.Duration

	originX, originY float64 // near the vehicles, so that a float32 holds a position
	placed           bool

	unsettled  []Node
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
	m.w.Links(n)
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

// classify measures n's links, and moves them to the bins of their distances.
// It is one of the two loops that run for every link and beacon.
func (m *awareness) classify(n Node, moved bool) {
	w, v := m.w, m.w.vehicles[n]
	t, motions := w.seconds(w.now), w.motions
	x, y := motions[n].at(t)
	covered := v.host != nil && m.measure.covers(x)
	if !moved && covered == v.covered {
		return
	}
	var scope float32
	if v.covered = covered; covered {
		scope = float32(m.scope)
	}
	perBin := (1 + 1e-12) / m.measure.Bin // a distance on an edge belongs above it
	links := v.links
	for i := range links {
		l := &links[i]
		d, bin := motions[l.Peer].distance(t, x, y), int16(outOfScope)
		if l.Distance = d; d < scope && l.Equipped {
			bin = int16(float64(d) * perBin)
		}
		if bin != l.bin {
			m.reassign(n, l, bin)
		}
	}
	if v.builtAt == w.now {
		// The position error is integrated as if the source kept its velocity, so
		// long outages are cut into pieces.
		m.reassignBefore(n, w.now-listLife)
	}
}

// reassignBefore renews the accounts of n's links that have been open since a time.
func (m *awareness) reassignBefore(n Node, t time.Duration) {
	links := m.w.vehicles[n].links
	for i := range links {
		if l := &links[i]; l.since <= t && l.bin != outOfScope {
			m.reassign(n, l, l.bin)
		}
	}
}

// reassign closes a link's account in its cell, and opens one for its present class.
func (m *awareness) reassign(n Node, l *Link, bin int16) {
	beacons := m.w.vehicles[n].beacons
	if l.bin != outOfScope {
		m.deliveries[l.bin].expected += int(beacons - l.beacons)
		if l.since < m.w.now {
			x, y := m.local(m.w.Position(n))
			m.accrue(l, x, y)
		}
	}
	l.bin, l.since, l.beacons = bin, m.w.now, beacons
	if bin == outOfScope {
		l.direct = never
	} else {
		l.cell = m.cells.find(n, l)
	}
}

func (m *awareness) local(x, y float64) (float32, float32) {
	return float32(x - m.originX), float32(y - m.originY)
}

// accrue integrates a link's age up to now, when its source is at x, y. It
// returns the cell, and the age if that has been counted.
func (m *awareness) accrue(l *Link, x, y float32) (*cell, float64) {
	now, from := min(m.w.now, m.w.scene.End), max(l.since, m.w.countFrom)
	c := &m.cells.all[l.cell]
	l.since = now
	if now < from {
		return c, 0
	}
	if l.generated == never {
		c.unheard += float64(now-from) * 1e-9
		return c, 0
	}
	young, old := float64(from-l.generated)*1e-9, float64(now-l.generated)*1e-9
	if now > from {
		c.add(young, old, m.tau, l.distance(x, y), 1)
	}
	return c, old
}

// leave closes the accounts of n as a source and as a follower.
func (m *awareness) leave(n Node) {
	m.reassignBefore(n, forever)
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
	for i := range m.cells.all {
		if c, period := &m.cells.all[i], m.w.traffic.Period; c.teeth > 0 {
			count := float64(c.teeth)
			c.add(0, period.Seconds(), m.tau, c.teethMoved/count, count)
			c.peakTime += count * period.Seconds()
			c.peaks += count
			m.deliveries[m.cells.classes[i].bin].add(0, period, m.longPIR, c.teeth)
		}
	}
}
