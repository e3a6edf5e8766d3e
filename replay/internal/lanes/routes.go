package lanes

import (
	"iter"
	"slices"
	"time"

	"beaconry/table"
)

// A route lists, for each edge that a vehicle drives on between junctions, the lane by which it enters.
type route []stage

type stage struct {
	lane  int32
	since time.Duration // of the first sample that shows the vehicle bound for it, on it or past it
}

// readRoutes returns the route of each track.
func (g *graph) readRoutes(samples iter.Seq[*table.Sample]) []route {
	var routes []route
	for s := range samples {
		l := g.find(s.Road, s.Lane)
		if l == none {
			continue
		}
		if exits := g.lanes[l].exits; g.edges[g.lanes[l].edge].internal {
			if len(exits) == 0 {
				continue
			}
			l = exits[0].to
		}
		routes = append(routes, make([]route, max(0, s.Track+1-len(routes)))...)
		r := &routes[s.Track]
		if len(*r) > 0 {
			last := g.lanes[(*r)[len(*r)-1].lane].edge
			if last == g.lanes[l].edge {
				continue
			}
			for _, skipped := range g.between(last, g.lanes[l].edge) {
				*r = append(*r, stage{skipped, s.Time})
			}
		}
		*r = append(*r, stage{l, s.Time})
	}
	return routes
}

// maxSearched bounds the edges among which the way between two samples is sought.
const maxSearched = 200

// between returns a lane of each edge on the way with the fewest edges from one edge to
// another. A vehicle can pass short edges between two samples.
func (g *graph) between(from, to int32) (way []int32) {
	type visit struct{ edge, lane, before int32 }
	visits := []visit{{from, none, none}}
	for i := 0; i < len(visits) && i < maxSearched; i++ {
		e := g.edges[visits[i].edge]
		for _, l := range g.lanes[e.first : e.first+e.count] {
			for _, x := range l.exits {
				next := g.lanes[x.to].edge
				if next == to {
					for v := visits[i]; v.before != none; v = visits[v.before] {
						way = append(way, v.lane)
					}
					slices.Reverse(way)
					return way
				}
				if !slices.ContainsFunc(visits, func(v visit) bool { return v.edge == next }) {
					visits = append(visits, visit{next, x.to, int32(i)})
				}
			}
		}
	}
	return nil
}

// after returns the stages that a vehicle had not reached at a time.
func (r route) after(t time.Duration) route {
	reached, _ := slices.BinarySearchFunc(r, t, func(s stage, t time.Duration) int {
		if s.since <= t {
			return -1
		}
		return 1
	})
	return r[reached:]
}

// exit returns the way out of a lane for a vehicle that has some stages before it, or nil if it has to change lanes first.
func (l *lane) exit(g *graph, ahead route) (way *exit) {
	if len(ahead) == 0 {
		return l.likelyExit()
	}
	for i := range l.exits {
		if x := &l.exits[i]; x.to == ahead[0].lane {
			return x
		} else if way == nil && g.lanes[x.to].edge == g.lanes[ahead[0].lane].edge {
			way = x
		}
	}
	return way
}

// likelyExit returns the straight way out of a lane, or else the only one, U-turns aside if there are others.
func (l *lane) likelyExit() (way *exit) {
	turns := 0
	for i := range l.exits {
		if x := &l.exits[i]; x.direction == "s" || len(l.exits) == 1 {
			return x
		} else if x.direction != "t" {
			way, turns = x, turns+1
		}
	}
	if turns > 1 {
		return nil
	}
	return way
}
