package space

import (
	"time"

	"beaconry/replay/internal/kernel"
)

// A list of links exceeds the reach by a margin, and holds until two vehicles could have
// closed it. The margin follows the speed of the traffic between these bounds, in metres.
const (
	minMargin = 10
	maxMargin = 70
)

// ListLife bounds the age of a list while anything moves, and so that of its hops.
const ListLife = time.Second

// A Link is the directed link from one vehicle to a neighbour.
type Link struct {
	Peer     Node
	Serial   int32   // of the peer
	Distance float32 // m
	Hop      uint16  // 1 plus the vehicles between the two; valid within CountHops' range
	Equipped bool    // whether the peer has a radio

	// State belongs to the channel. It starts at 0 and lasts at least while the
	// peer stays within reach.
	State uint64
}

// An Observer keeps something of its own for each link, in step with the lists.
type Observer interface {
	// Linked says that n's list may have new links at its end.
	Linked(n Node)
	// Unlinking says that a link is about to go. The list's last link will take its number.
	Unlinking(n Node, link int)
	// HopChanged is called for a link that has a Bin.
	HopChanged(n Node, link int)
	// Measure takes the place of Group.Measure, so that one pass gives distances and bins.
	Measure(n Node, moved bool)
}

// linking is what the lists of all vehicles share.
type linking struct {
	Observer Observer // optional
	// The Observer follows the links of those who are Counted. A metric sets ObserveAll to have it follow
	// everyone's, or SurveyAll to have everyone's list kept up to date.
	ObserveAll, SurveyAll bool
	// Outdated lists the vehicles around those that have entered or left, for an Observer to Settle.
	Outdated []Node
	// HopsOnRebuild is the distance out to which hops are counted when a list is rebuilt.
	HopsOnRebuild float64

	reach      float64 // lists are complete out to here
	hopRange   float64 // hops are counted at each update out to here
	population int     // without an Observer, changes when anyone enters or leaves

	// Scratch buffers.
	nearby      []Node
	squares     []float32
	order       []kernel.Target
	lineOfSight kernel.LineOfSight
	stamps      []int // by Node: the last pass in which it was a peer
	pass        int
}

// neighbours is a vehicle's list, and what says whether it still holds.
type neighbours struct {
	List
	BuiltAt, Updated time.Duration

	stale      bool
	outdated   bool // waits in Outdated
	viewed     bool // the view is as new as the groups
	population int
	margin     float64
	builtDrift float64
}

// Observed reports whether the Observer follows a vehicle's links.
func (s *Space) Observed(n Node) bool {
	return s.Observer != nil && (s.ObserveAll || s.Bodies[n].Counted)
}

// Surveyed reports whether a vehicle's list is kept up to date, and not only built when a channel asks.
func (s *Space) Surveyed(n Node) bool { return s.SurveyAll || s.Observed(n) }

// Reach makes the lists complete out to a distance.
func (s *Space) Reach(metres float64) { s.reach = max(s.reach, metres) }

// CountHops makes each update count the hops out to a distance.
func (s *Space) CountHops(metres float64) {
	s.Reach(metres)
	s.hopRange = max(s.hopRange, metres)
}

// Links returns the links as the last update left them, one struct for each.
func (v *Vehicle) Links() []Link {
	if v.viewed {
		return v.view
	}
	if v.viewed = true; len(v.view) == 0 {
		v.view = append(v.view, make([]Link, v.Len)...)
	}
	for i := range v.view {
		g, k := v.At(i)
		l := &v.view[i]
		l.Peer, l.Serial, l.Distance, l.Hop, l.Equipped = Node(g.Peer[k]), g.Serial(k), g.Distance[k], g.Hop[k], g.Radio[k] >= 0
	}
	return v.view
}

// Link returns the number of the link between two vehicles, or -1. Unlike List.Find,
// it serves for a list so old that a Node may have passed on.
func (s *Space) Link(from, to Node) int {
	v := s.Vehicles[from]
	i := v.Find(to)
	if i >= 0 {
		if g, k := v.At(i); g.Serial(k) != s.Bodies[to].Serial {
			return -1
		}
	}
	return i
}

// Update brings a vehicle's links up to date, unless they are of this instant.
func (s *Space) Update(n Node) {
	v, now := s.Vehicles[n], s.clock.Now
	stale := v.stale || v.population != s.population
	if !s.Bodies[n].Present || v.Updated == now && !stale {
		return
	}
	v.Updated, v.viewed = now, false
	moved := s.Drift() - v.builtDrift
	rebuild := stale || 2*moved > v.margin || moved > 0 && now-v.BuiltAt >= ListLife
	if rebuild {
		s.rebuild(n)
		within := s.hopRange
		if s.HopsOnRebuild > 0 && s.Bodies[n].Counted {
			within = max(within, s.HopsOnRebuild+v.margin) // so that a pair has a hop when it comes that near
		}
		s.countHops(n, within)
	}
	if s.Observed(n) {
		s.Observer.Measure(n, rebuild || moved > 0)
	} else if !rebuild && moved > 0 {
		x, y := s.Position(n)
		for i := range v.Groups {
			v.Groups[i].Measure(s.Motions, s.clock.Seconds, x, y, kernel.Bins{})
		}
	}
	if !rebuild && moved > 0 && s.hopRange > 0 {
		s.countHops(n, s.hopRange)
	}
}

// invalidateAround marks the lists that a vehicle's entering or leaving makes stale.
func (s *Space) invalidateAround(n Node) {
	if s.Observer == nil {
		s.population++ // lists are built on demand, so mark them all
		return
	}
	s.invalidate(n)
	if s.clock.Now == s.clock.Start {
		return // no list has been built yet
	}
	x, y := s.Position(n)
	s.nearby = s.Near(s.nearby[:0], x, y, s.reach+2*maxMargin)
	for _, m := range s.nearby {
		v := s.Vehicles[m]
		if kernel.Root(s.Motions[m].Squared(s.clock.Seconds, x, y)) <= float32(s.reach+v.margin) || v.Find(n) >= 0 {
			s.invalidate(m)
		}
	}
}

func (s *Space) invalidate(n Node) {
	v := s.Vehicles[n]
	if v.stale = true; !v.outdated && s.Surveyed(n) {
		v.outdated, s.Outdated = true, append(s.Outdated, n)
	}
}

// Settle rebuilds the Outdated lists, and returns the vehicles that have them.
func (s *Space) Settle() []Node {
	settled := s.Outdated[:0]
	for _, n := range s.Outdated {
		v := s.Vehicles[n]
		if v.outdated, v.stale = false, true; s.Bodies[n].Present && s.Surveyed(n) {
			s.Update(n)
			settled = append(settled, n)
		}
	}
	s.Outdated = s.Outdated[:0]
	return settled
}
