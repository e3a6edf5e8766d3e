// Package site finds the vehicles at which a flood or a warning starts or ends.
// It looks at the World, so it is not for agents.
package site

import (
	"fmt"
	"math"

	"beaconry/internal/param"
	"beaconry/replay"
)

// A Point is a place or a displacement, in metres.
type Point struct{ X, Y float64 }

// Sub returns the displacement from q to p.
func (p Point) Sub(q Point) Point { return Point{p.X - q.X, p.Y - q.Y} }

// Dot returns the scalar product.
func (p Point) Dot(q Point) float64 { return p.X*q.X + p.Y*q.Y }

// Distance returns how far p is from q.
func (p Point) Distance(q Point) float64 { d := p.Sub(q); return math.Sqrt(d.Dot(d)) }

// Of returns where a vehicle is.
func Of(s replay.State) Point { return Point{s.X, s.Y} }

// Sender returns where a frame says that its sender was.
func Sender(h *replay.Host, f *replay.Frame) Point {
	x, y := h.SenderPosition(f)
	return Point{x, y}
}

// Heading returns the unit vector along which a vehicle faces.
func Heading(s replay.State) Point {
	east, north := math.Sincos(s.Heading * math.Pi / 180)
	return Point{east, north}
}

// Where returns where a Node is.
func Where(w *replay.World, n replay.Node) Point {
	x, y := w.Position(n)
	return Point{x, y}
}

// A Site is what the settings Key, Key_x and Key_y name: a vehicle, a place, or nothing.
type Site struct {
	Key     string
	Vehicle string
	X, Y    *float64
}

// Origin holds the settings that name where a message starts. Protocols embed it.
type Origin struct {
	OriginVehicle string   `key:"origin" doc:"the id of the vehicle that sends first"`
	OriginX       *float64 `key:"origin_x" unit:"m" doc:"with origin_y, a place whose nearest vehicle sends first"`
	OriginY       *float64 `key:"origin_y" unit:"m" doc:"see origin_x (default: 0m)"`
}

// From returns the Site that o names.
func From(o Origin) Site { return Site{"origin", o.OriginVehicle, o.OriginX, o.OriginY} }

// Check refuses half a place, or a place beside a vehicle.
func (s Site) Check() error {
	switch {
	case s.Vehicle != "" && (s.X != nil || s.Y != nil):
		return param.Errorf(s.Key, "give a vehicle or a place (%[1]s_x and %[1]s_y), not both", s.Key)
	case s.X == nil && s.Y != nil:
		return param.Errorf(s.Key+"_y", "give %s_x as well", s.Key)
	}
	return nil
}

// Named reports whether the user has named anything.
func (s Site) Named() bool { return s.Vehicle != "" || s.X != nil }

// Place returns the place named, if X is given.
func (s Site) Place() Point {
	if s.Y == nil {
		return Point{X: *s.X}
	}
	return Point{*s.X, *s.Y}
}

func (s Site) String() string {
	if s.Vehicle != "" {
		return fmt.Sprintf("the %s, vehicle %q,", s.Key, s.Vehicle)
	}
	return fmt.Sprintf("the %s, (%g m, %g m),", s.Key, s.Place().X, s.Place().Y)
}

// Find returns the vehicle named if it is on the road, or the candidate nearest
// the place named. It warns if that one is further from it than near.
func (s Site) Find(w *replay.World, candidates []replay.Node, near float64) (replay.Node, bool) {
	if s.Vehicle != "" {
		for n := range w.Nodes() {
			if w.ID(n) == s.Vehicle {
				return n, true
			}
		}
		return 0, false
	}
	if len(candidates) == 0 {
		return 0, false
	}
	n := Nearest(w, candidates, s.Place())
	if Where(w, n).Distance(s.Place()) > near {
		w.Warn("%v had no vehicle within %g m at times, so one further away stood in; check that it lies on the road, in the trace's coordinates", s, near)
	}
	return n, true
}

// Nearest returns the candidate nearest a place. There must be one, as for the next two.
func Nearest(w *replay.World, candidates []replay.Node, p Point) replay.Node {
	return best(candidates, func(n replay.Node) float64 { return -Where(w, n).Distance(p) })
}

// Furthest returns the candidate furthest from a place.
func Furthest(w *replay.World, candidates []replay.Node, p Point) replay.Node {
	return best(candidates, func(n replay.Node) float64 { return Where(w, n).Distance(p) })
}

// Ends returns the two outermost candidates. The head faces away from the other
// more than the tail does.
func Ends(w *replay.World, candidates []replay.Node) (head, tail replay.Node) {
	tail = Furthest(w, candidates, Where(w, candidates[0]))
	head = Furthest(w, candidates, Where(w, tail))
	along := Where(w, head).Sub(Where(w, tail))
	if Heading(w.State(head)).Dot(along) < -Heading(w.State(tail)).Dot(along) {
		return tail, head
	}
	return head, tail
}

func best(candidates []replay.Node, score func(replay.Node) float64) replay.Node {
	winner, top := candidates[0], math.Inf(-1)
	for _, n := range candidates {
		if s := score(n); s > top {
			winner, top = n, s
		}
	}
	return winner
}
