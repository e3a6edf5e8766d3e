package space

import (
	"iter"
	"math"

	"beaconry/replay/internal/kernel"
	"beaconry/replay/internal/lanes"
	"beaconry/table"
)

const (
	noLeader = -1

	// A vehicle is in the follower's lane if it is this many metres to the side
	// at most, and heads within 60 degrees of the follower.
	halfLane     = 1.6
	alignedAbove = 0.5
)

// A leader is the vehicle directly ahead of another.
type leader struct {
	serial int32   // or noLeader
	link   int32   // to it, unless the list has changed
	detour float32 // m by which the way along the lanes is longer than the straight line
}

// following is what the search for leaders keeps.
type following struct {
	// Samples yields all samples of the trace, for the turns that vehicles will take.
	Samples iter.Seq[*table.Sample]

	leaders []leader       // by Node
	lanes   *lanes.Traffic // nil unless leaders are found along a network
}

// FollowLanes lets FindLeader use a network's connections, if it has any. Call it before a vehicle enters.
func (s *Space) FollowLanes(network *table.Network) {
	if s.lanes == nil && network != nil && len(network.Connections) > 0 {
		s.lanes = lanes.New(network, s.Samples)
	}
}

// Gap returns the free road, in metres, between n and its Leader.
func (s *Space) Gap(n, leader Node) float64 {
	return s.distance(n, leader) + float64(s.leaders[n].detour-s.Shapes[leader].Length)
}

func (s *Space) distance(a, b Node) float64 {
	x, y := s.Position(a)
	bx, by := s.Position(b)
	return math.Sqrt((bx-x)*(bx-x) + (by-y)*(by-y))
}

// Leader returns the vehicle that FindLeader last found ahead of n, if it is still there.
func (s *Space) Leader(n Node) (Node, bool) { return s.NodeOf(int(s.leaders[n].serial)) }

// FindLeader finds the nearest vehicle ahead in n's lane: along the network, or else among n's
// updated links. There it is mostly the one that it was before, so the search starts within its distance.
func (s *Space) FindLeader(n Node, within float64) {
	if s.findKnownLeader(n, within) {
		return
	}
	v, f, from := s.Vehicles[n], &s.leaders[n], s.follower(n)
	nearest, known := float32(within), f.serial
	if f.serial = noLeader; known != noLeader && int(f.link) < v.Len {
		if g, k := v.At(int(f.link)); g.Distance[k] < nearest && from.follows(Node(g.Peer[k])) {
			f.serial, nearest = g.Serial(k), g.Distance[k]
		}
	}
	for i := range v.Groups {
		g := &v.Groups[i]
		for set := g.Within(nearest); set != 0; set &= set - 1 {
			if k := kernel.First(set); g.Distance[k] < nearest && from.follows(Node(g.Peer[k])) {
				f.serial, f.link, nearest = g.Serial(k), int32(i*kernel.GroupSize+k), g.Distance[k]
			}
		}
	}
}

// findKnownLeader reports whether n is in a platoon or on the network, which then tells its leader.
func (s *Space) findKnownLeader(n Node, within float64) bool {
	f := &s.leaders[n]
	if s.platoon {
		f.serial = s.Bodies[n].Serial - 1
		return true
	}
	if f.detour = 0; s.lanes == nil || !s.lanes.Holds(int32(n)) {
		return false
	}
	f.serial = noLeader
	if ahead, spacing, found := s.lanes.Ahead(int32(n), s.clock.Now, within); found {
		f.serial, f.detour = s.Bodies[ahead].Serial, float32(max(0, spacing-s.distance(n, Node(ahead))))
	}
	return true
}

// SearchLeader is FindLeader for a vehicle that keeps no list. It looks nearby first.
func (s *Space) SearchLeader(n Node, within float64) {
	if s.findKnownLeader(n, within) {
		return
	}
	const nearby = 60 // m
	f, from := &s.leaders[n], s.follower(n)
	f.serial = noLeader
	for radius := min(nearby, within); ; radius = within {
		s.nearby = s.around(s.nearby[:0], from.x, from.y, radius)
		s.squares = s.SquaredDistances(s.squares[:0], n, s.nearby)
		nearest := float32(radius * radius)
		for i, square := range s.squares {
			if square < nearest && from.follows(s.nearby[i]) {
				f.serial, nearest = s.Bodies[s.nearby[i]].Serial, square
			}
		}
		if f.serial != noLeader || radius == within {
			return
		}
	}
}

func (s *Space) follower(n Node) follower {
	x, y := s.Position(n)
	return follower{s, x, y, s.Shapes[n], &s.Bodies[n]}
}

// A follower is a vehicle that looks for its leader.
type follower struct {
	s    *Space
	x, y float64
	kernel.Shape
	*Body
}

// follows reports whether a vehicle is somewhere ahead, in the same lane.
func (q *follower) follows(n Node) bool {
	s := q.s
	b := &s.Bodies[n]
	if q.road != 0 && b.road == q.road && b.lane != q.lane {
		return false
	}
	x, y := s.Position(n)
	dx, dy := float32(x-q.x), float32(y-q.y)
	if dx*q.East+dy*q.North <= 0 {
		return false
	}
	// The chord of an arc is parallel to the mean of the headings at its ends.
	p := &s.Shapes[n]
	alignment, east, north := p.East*q.East+p.North*q.North, p.East+q.East, p.North+q.North
	if alignment <= 0 || dx*east+dy*north <= 0 {
		return false
	}
	aside := dx*north - dy*east
	inLine := alignment > alignedAbove && aside*aside <= halfLane*halfLane*(east*east+north*north)
	if !inLine && q.road == 0 {
		return false
	}
	return !b.Unit && !q.Unit && (inLine || b.road == q.road)
}
