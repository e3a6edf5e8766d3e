package replay

import "beaconry/replay/internal/kernel"

const (
	noLeader = -1

	// A vehicle is in the follower's lane if it is this many metres to the side
	// at most, and heads within 60 degrees of the follower.
	halfLane     = 1.6
	alignedAbove = 0.5
)

// findLeader finds the nearest vehicle ahead in n's lane. That is mostly the one
// that it was before, so the search starts within its distance.
func (m *awareness) findLeader(n Node) {
	w, v, f := m.w, m.w.vehicles[n], &m.w.followings[n]
	if w.scene.Platoon > 0 {
		f.leader = w.bodies[n].serial - 1
		return
	}
	nearest, known := float32(m.scope), f.leader
	from := viewpoint{w: w, Shape: w.shapes[n], body: &w.bodies[n]}
	from.x, from.y = w.Position(n)
	if f.leader = noLeader; known != noLeader && f.link < len(v.accounts) {
		if g, k := v.at(f.link); g.Distance[k] < nearest && from.follows(Node(g.Peer[k])) {
			f.leader, nearest = g.Serial(k), g.Distance[k]
		}
	}
	for i := range v.groups {
		g := &v.groups[i]
		for set := g.Within(nearest); set != 0; set &= set - 1 {
			if k := first(set); g.Distance[k] < nearest && from.follows(Node(g.Peer[k])) {
				f.leader, f.link, nearest = g.Serial(k), i*kernel.GroupSize+k, g.Distance[k]
			}
		}
	}
}

// A viewpoint is a vehicle that looks for its leader.
type viewpoint struct {
	w    *World
	x, y float64
	kernel.Shape
	*body
}

// follows reports whether a vehicle is somewhere ahead, in the same lane.
func (q *viewpoint) follows(n Node) bool {
	w := q.w
	b, p := &w.bodies[n], &w.shapes[n]
	alignment, sameRoad := p.East*q.East+p.North*q.North, b.road != 0 && b.road == q.road
	if alignment <= 0 || sameRoad && b.lane != q.lane {
		return false
	}
	x, y := w.Position(n)
	dx, dy := float32(x-q.x), float32(y-q.y)
	// The chord of an arc is parallel to the mean of the headings at its ends.
	east, north := p.East+q.East, p.North+q.North
	if dx*q.East+dy*q.North <= 0 || dx*east+dy*north <= 0 {
		return false
	}
	aside := dx*north - dy*east
	return sameRoad || alignment > alignedAbove && aside*aside <= halfLane*halfLane*(east*east+north*north)
}
