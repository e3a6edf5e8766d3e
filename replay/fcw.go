package replay

import (
	"math"
	"time"
)

// leaders is how many vehicles ahead a forward collision warning watches.
const leaders = 4

const (
	noLeader = -1

	// A vehicle is in the follower's lane if it is this many metres to the side
	// at most, and heads within 60 degrees of the follower.
	halfLane     = 1.6
	alignedAbove = 0.5
)

// following is what a vehicle knows of those ahead of it.
type following struct {
	leader  int32 // the serial number of the one directly ahead
	watches [leaders]watch
}

type watch struct {
	serial    int32
	equipped  bool
	linked    bool // the leader's link knows of the watch
	generated time.Duration
	since     time.Duration
	budget    float64 // the seconds that the follower has if this leader brakes
}

// fcwSums holds seconds.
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

// findLeader finds the nearest vehicle ahead in n's lane.
func (m *awareness) findLeader(n Node) {
	w, v, f := m.w, m.w.vehicles[n], &m.w.followings[n]
	if w.scene.Platoon > 0 {
		f.leader = w.bodies[n].serial - 1
		return
	}
	f.leader = noLeader
	nearest := float32(m.scope)
	// Links were in order to within a bucket, and have since moved by the skin at most.
	enough := float32(math.Inf(1))
	for i := range v.groups {
		g := &v.groups[i]
		for k, distance := range g.Distance[:g.Len] {
			if distance > enough {
				return
			}
			if distance < nearest && w.leads(Node(g.Peer[k]), n) {
				f.leader, nearest = g.Serial(k), distance
				enough = nearest + float32(4*(w.driftNow()-v.builtDrift)+(w.reach+skin)/64)
			}
		}
	}
}

// leads reports whether a is somewhere ahead of b, in b's lane.
func (w *World) leads(a, b Node) bool {
	p, q := &w.bodies[a], &w.bodies[b]
	ax, ay := w.Position(a)
	bx, by := w.Position(b)
	dx, dy := float32(ax-bx), float32(ay-by)
	if dx*q.east+dy*q.north <= 0 {
		return false
	}
	alignment := p.east*q.east + p.north*q.north
	// The chord of an arc is parallel to the mean of the headings at its ends.
	east, north := p.east+q.east, p.north+q.north
	if alignment <= 0 || dx*east+dy*north <= 0 {
		return false
	}
	if p.road != 0 && p.road == q.road {
		return p.lane == q.lane
	}
	aside := dx*north - dy*east
	return alignment > alignedAbove && aside*aside <= halfLane*halfLane*(east*east+north*north)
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
		wt.equipped, wt.budget = w.Equipped(ahead), m.measure.budget(distance-float64(b.length), w.speed(ahead), speed)
	}
}

// budget returns the seconds that a follower has to learn that its leader brakes.
func (m *Measure) budget(gap, leader, follower float64) float64 {
	if follower <= 0 {
		return math.Inf(1)
	}
	return (gap+(leader*leader-follower*follower)/(2*m.Braking))/follower - float64(m.Reaction)*1e-9
}

// inform notes a new record at a follower, and reports whether it is of a leader.
func (m *awareness) inform(follower Node, source int32, generated time.Duration) (watched bool) {
	watches := &m.w.followings[follower].watches
	for k := range watches {
		if wt := &watches[k]; wt.serial == source {
			m.accrueWatch(k, wt)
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
	sums, span := &m.fcw[k], float64(now-from)*1e-9
	sums.time += span
	if wt.equipped {
		sums.equippedTime += span
	}
	if wt.budget > 0 {
		sums.avoidable += span
	}
	if wt.generated != never {
		age := float64(from-wt.generated) * 1e-9
		sums.aware += clamp(m.tau-age, span)
		sums.awareWhileItHelps += clamp(wt.budget-age, span)
	}
}

func clamp(v, limit float64) float64 {
	if v < 0 {
		return 0
	}
	if v > limit {
		return limit
	}
	return v
}
