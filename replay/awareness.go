package replay

import (
	"maps"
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

// knowledge is what a link's receiver knows of its sender.
type knowledge struct {
	record
	since   time.Duration // the age has been integrated up to here
	direct  time.Duration // the last reception over this link
	cell    int32         // where the age accrues
	bin     int16
	sentBin int16 // the bin at the last beacon
}

var unknown = knowledge{record: record{generated: never}, direct: never, bin: outOfScope, sentBin: outOfScope}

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

type delivery struct {
	expected, received, pirs, longPIRs int
	pirTime                            float64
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
func (m *awareness) hopRange() float64 {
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
	w.At(w.now+surveyPeriod, m, 0)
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

// classify moves n's links to the bins of their present distances.
func (m *awareness) classify(n Node) {
	w, v := m.w, m.w.vehicles[n]
	scope := m.scope
	if x, _ := w.Position(n); v.host == nil || !m.measure.covers(x) {
		scope = 0
	}
	// The position error is integrated as if the source kept its velocity, so long
	// outages are cut into pieces.
	overdue := never
	if v.builtAt == w.now {
		overdue = w.now - listLife
	}
	perBin := (1 + 1e-12) / m.measure.Bin // a distance on an edge belongs above it
	for i := range v.links {
		l := &v.links[i]
		bin := int16(outOfScope)
		if d := float64(l.Distance); d < scope && l.Equipped {
			bin = int16(d * perBin)
		}
		if bin != l.bin || l.since <= overdue && bin != outOfScope {
			m.reassign(n, l, bin)
		}
	}
}

// reassign closes a link's account in its cell, and opens one for its present class.
func (m *awareness) reassign(n Node, l *Link, bin int16) {
	if l.bin != outOfScope {
		x, y := m.local(m.w.Position(n))
		m.accrue(l, x, y)
	}
	l.bin, l.since = bin, m.w.now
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
	now, from := m.w.now, max(l.since, m.w.countFrom)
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
		dx, dy := x-l.x, y-l.y
		c.add(young, old, m.tau, math.Sqrt(float64(dx*dx+dy*dy)))
	}
	return c, old
}

// update gives a link's receiver a newer record of n, which is now at x, y.
func (m *awareness) update(l *Link, r record, serial int32, x, y float32) {
	if l.bin != outOfScope {
		if c, peak := m.accrue(l, x, y); peak > 0 {
			c.peakTime += peak
			c.peaks++
		}
	}
	l.record = r
	if l.watched {
		l.watched = m.inform(l.Peer, serial, r.generated)
	}
}

func (m *awareness) sent(f *Frame) {
	m.survey(f.From)
	v := m.w.vehicles[f.From]
	counts := m.w.Counts(f)
	for i := range v.links {
		l := &v.links[i]
		if l.sentBin = l.bin; counts && l.bin != outOfScope {
			m.deliveries[l.bin].expected++
		}
	}
}

func (m *awareness) delivered(f *Frame, receivers []Node) {
	w := m.w
	if !w.Present(f.From) || w.Serial(f.From) != f.Serial {
		return
	}
	v, counts, open := w.vehicles[f.From], w.Counts(f), w.now < w.scene.End
	r := record{generated: f.Sent}
	r.x, r.y = m.local(f.X, f.Y)
	x, y := m.local(w.Position(f.From))
	for _, to := range receivers {
		l := v.find(to, w.bodies[to].serial)
		if l == nil {
			m.updateDistant(f.From, to, r)
			continue
		}
		if counts && l.sentBin != outOfScope {
			m.deliveries[l.sentBin].add(l.direct, w.now, m.longPIR)
		}
		if l.direct = w.now; open && r.generated > l.generated {
			m.update(l, r, int32(f.Serial), x, y)
		}
	}
}

func (d *delivery) add(previous, now, long time.Duration) {
	d.received++
	if previous != never {
		d.pirs++
		d.pirTime += float64(now - previous)
		if now-previous >= long {
			d.longPIRs++
		}
	}
}

func (m *awareness) learn(serial int, to Node, generated time.Duration, x, y float64) {
	w := m.w
	from, ok := w.NodeOf(serial)
	if !ok || from == to {
		return
	}
	r := record{generated: generated}
	r.x, r.y = m.local(x, y)
	if l := w.Link(from, to); l == nil {
		m.updateDistant(from, to, r)
	} else if generated > l.generated {
		x, y := m.local(w.Position(from))
		m.update(l, r, int32(serial), x, y)
	}
}

// updateDistant notes a record for a pair that has no link, in case it gets one.
func (m *awareness) updateDistant(from, to Node, r record) {
	w, v := m.w, m.w.vehicles[from]
	if !w.Present(to) || w.now >= w.scene.End || r.generated <= m.held(from, to) {
		return
	}
	m.inform(to, w.bodies[from].serial, r.generated)
	m.remember(v, w.bodies[to].serial, r)
}

func (m *awareness) remember(v *vehicle, receiver int32, r record) {
	if v.distant == nil {
		v.distant = map[int32]record{}
	}
	v.distant[receiver] = r
	if len(v.distant) > 2*v.distantKept+64 {
		maps.DeleteFunc(v.distant, func(serial int32, _ record) bool { return m.w.nodeOf[serial] == nobody })
		v.distantKept = len(v.distant)
	}
}

// held returns when the newest record of one vehicle at another was generated.
func (m *awareness) held(from, to Node) time.Duration {
	if l := m.w.Link(from, to); l != nil {
		return l.generated
	}
	if r, ok := m.w.vehicles[from].distant[m.w.bodies[to].serial]; ok {
		return r.generated
	}
	return never
}

// adopt gives a new link what its receiver knew from before.
func (m *awareness) adopt(n Node, l *Link) {
	v := m.w.vehicles[n]
	if r, ok := v.distant[l.Serial]; ok {
		l.record = r
		delete(v.distant, l.Serial)
	}
	l.watched = true // until the first arrival shows otherwise
}

// retire closes the account of a link that leaves its list.
func (m *awareness) retire(n Node, l *Link) {
	m.reassign(n, l, outOfScope)
	if l.generated != never && m.w.nodeOf[l.Serial] != nobody {
		m.remember(m.w.vehicles[n], l.Serial, l.record)
	}
}

// leave closes the accounts of n as a source and as a follower.
func (m *awareness) leave(n Node) {
	v := m.w.vehicles[n]
	for i := range v.links {
		m.reassign(n, &v.links[i], outOfScope)
	}
	for k := range v.watches {
		m.accrueWatch(k, &v.watches[k])
		v.watches[k].serial = noLeader
	}
}

// close counts the outages that are still open at the end.
func (m *awareness) close() {
	for n := range m.w.Nodes() {
		m.leave(n)
	}
	m.scope = 0
}
