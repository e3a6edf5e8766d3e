package replay

import (
	"math"
	"time"
)

// leaders is how many vehicles ahead a forward collision warning watches.
const leaders = 4

// following is what a vehicle knows of those ahead of it.
type following struct {
	leader  int32 // the serial number of the one directly ahead
	link    int   // to it, unless the list has changed
	watches [leaders]watch
}

type watch struct {
	serial    int32
	equipped  bool
	linked    bool // the leader's link knows of the watch
	generated time.Duration
	since     time.Duration
	budget    time.Duration // the time that the follower has if this leader brakes
}

// fcwSums holds nanoseconds.
type fcwSums struct {
	time, aware                  float64
	equippedTime                 float64
	avoidable, awareWhileItHelps float64
}

func newFollowing() following {
	f := following{leader: noLeader}
	for k := range f.watches {
		f.watches[k].serial = noLeader
	}
	return f
}

// follow brings n's watches up to date. Its k-th leader is the leader of the one before.
func (m *awareness) follow(n Node) {
	w, v := m.w, &m.w.followings[n]
	if !w.Equipped(n) {
		return
	}
	x, y := w.Position(n)
	speed, ahead := w.speed(n), n
	for k := range v.watches {
		wt := &v.watches[k]
		m.accrueWatch(k, wt)
		if ahead != nobody {
			if ahead, _ = w.NodeOf(int(w.followings[ahead].leader)); ahead == n {
				ahead = nobody // round a ring
			}
		}
		if ahead == nobody {
			wt.serial = noLeader
			continue
		}
		ax, ay := w.Position(ahead)
		distance := math.Sqrt((ax-x)*(ax-x) + (ay-y)*(ay-y))
		if distance >= m.scope || !m.measure.covers(ax) {
			wt.serial = noLeader
			continue
		}
		b := &w.bodies[ahead]
		if wt.serial != b.serial || !wt.linked {
			wt.serial, wt.generated = b.serial, m.held(ahead, n)
			link := w.link(ahead, n)
			if wt.linked = link >= 0; wt.linked {
				g, at := w.vehicles[ahead].at(link)
				g.Watched |= 1 << at
			}
		}
		wt.equipped, wt.budget = w.Equipped(ahead), m.measure.budget(distance-float64(w.shapes[ahead].Length), w.speed(ahead), speed)
	}
}

// ample is a budget that no record outlives, and far from overflowing.
const ample = forever / 4

// budget returns the time that a follower has to learn that its leader brakes, or 0 if it has none.
func (m *Measure) budget(gap, leader, follower float64) time.Duration {
	left := (gap*(2*m.Braking)+leader*leader-follower*follower)/(2*m.Braking*follower)*1e9 - float64(m.Reaction)
	switch {
	case follower <= 0 || left > float64(ample):
		return ample
	case left > 0:
		return time.Duration(left)
	}
	return 0
}

// inform notes a new record at a follower, and reports whether it is of a leader.
func (m *awareness) inform(follower Node, source int32, generated time.Duration) (watched bool) {
	watches := &m.w.followings[follower].watches
	for k := range watches {
		if wt := &watches[k]; wt.serial == source {
			// If the old record is still good enough, the new one can answer for its time too.
			if good := min(m.measure.Tau, wt.budget); wt.generated == never || m.w.now-wt.generated > good {
				m.accrueWatch(k, wt)
			}
			wt.generated, watched = generated, true
		}
	}
	return watched
}

func (m *awareness) accrueWatch(k int, wt *watch) {
	now, from := m.w.now, max(wt.since, m.w.countFrom)
	wt.since = now
	if wt.serial == noLeader || now <= from {
		return
	}
	sums, span := &m.fcw[k], now-from
	sums.time += float64(span)
	if wt.equipped {
		sums.equippedTime += float64(span)
	}
	if wt.budget > 0 {
		sums.avoidable += float64(span)
	}
	if wt.generated != never {
		age := from - wt.generated
		sums.aware += float64(max(0, min(m.measure.Tau-age, span)))
		sums.awareWhileItHelps += float64(max(0, min(wt.budget-age, span)))
	}
}
