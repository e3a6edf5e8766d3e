// Package space knows where the vehicles are: their positions, their neighbours,
// the lines of sight between them, and who follows whom.
package space

import (
	"iter"
	"math"
	"slices"

	"beaconry/replay/internal/events"
	"beaconry/replay/internal/kernel"
)

// A Node is a small number for a vehicle that is on the road.
type Node int32

// A State is where a vehicle is and how it moves.
type State struct {
	X, Y    float64 // m
	Speed   float64 // m/s
	Heading float64 // degrees clockwise from north
	Length  float64 // m; DefaultLength if the trace has none
	Road    string  // "" if unknown
	Lane    int     // -1 if unknown
}

// A Space holds the vehicles of one replication.
type Space struct {
	clock   *events.Clock
	fail    func(error)
	platoon bool // all move as one, in the order of their serial numbers

	// By Node. The hot loops read only the flat ones.
	Vehicles []*Vehicle
	Motions  []kernel.Motion // over Clock.Seconds
	Shapes   []kernel.Shape
	Bodies   []Body
	radios   []int32 // the serial number, or its complement for a vehicle without a radio, or gone

	Count    int // of the vehicles present
	HasUnits bool
	vacant   []vacancy
	nodeOf   []Node // by serial number
	roads    map[string]int32

	grid
	linking
	following
}

// New returns an empty space. It calls fail with an error that must end the replication.
func New(clock *events.Clock, platoon bool, fail func(error)) Space {
	return Space{clock: clock, fail: fail, platoon: platoon, roads: map[string]int32{}}
}

// Clock returns the clock by which the vehicles move.
func (s *Space) Clock() *events.Clock { return s.clock }

// A Handle lets a public type hand its Space to this module's packages, and to no others.
type Handle struct{ space *Space }

// An Owner embeds a Handle.
type Owner interface{ handle() Handle }

func (h Handle) handle() Handle { return h }

// NewHandle returns the handle for an Owner to embed.
func NewHandle(s *Space) Handle { return Handle{s} }

// Of returns an owner's Space.
func Of(o Owner) *Space { return o.handle().space }

// Nodes yields the vehicles on the road, equipped or not.
func (s *Space) Nodes() iter.Seq[Node] {
	return func(yield func(Node) bool) {
		for n := range s.Bodies {
			if s.Bodies[n].Present && !yield(Node(n)) {
				return
			}
		}
	}
}

// NodeOf finds a vehicle by its serial number, if it is on the road.
func (s *Space) NodeOf(serial int) (Node, bool) {
	if serial < 0 || serial >= len(s.nodeOf) {
		return nobody, false
	}
	return s.nodeOf[serial], s.nodeOf[serial] != nobody
}

// ID returns a vehicle's name in the trace.
func (s *Space) ID(n Node) string { return s.Vehicles[n].from.Vehicle }

// Position returns where a vehicle is now.
func (s *Space) Position(n Node) (x, y float64) { return s.Motions[n].At(s.clock.Seconds) }

// Speed returns a vehicle's present speed.
func (s *Space) Speed(n Node) float64 {
	b := &s.Bodies[n]
	return b.speed + b.acceleration*(s.clock.Seconds-b.since)
}

// State returns a vehicle's present state, interpolated between two samples.
func (s *Space) State(n Node) State {
	from, to := &s.Vehicles[n].from, &s.Vehicles[n].to
	state := State{Speed: s.Speed(n), Heading: from.Heading, Length: from.Length, Road: from.Road, Lane: from.Lane}
	state.X, state.Y = s.Position(n)
	if turn := to.Heading - from.Heading; turn != 0 {
		state.Heading += (turn - 360*math.Round(turn/360)) * min(1, float64(s.clock.Now-from.Time)/float64(to.Time-from.Time))
	}
	state.Heading -= 360 * math.Floor(state.Heading/360)
	return state
}

// SquaredDistances appends the squared distance from one vehicle to each of the others.
func (s *Space) SquaredDistances(squares []float32, from Node, others []Node) []float32 {
	x, y := s.Position(from)
	start := len(squares)
	squares = slices.Grow(squares, len(others))[:start+len(others)]
	kernel.Squares(squares[start:], s.Motions, others, s.clock.Seconds, x, y)
	return squares
}
