package lanes

import (
	"cmp"
	"iter"
	"math"
	"slices"
	"time"

	"beaconry/table"
)

const longest = 30 // m, of a vehicle

// Traffic keeps the vehicles of each lane in order. The caller gives each vehicle a small number.
type Traffic struct {
	*graph
	queues   []queue // by lane
	vehicles []vehicle

	samples iter.Seq[*table.Sample]
	routes  []route // by track; read when a vehicle first looks past the end of a lane
}

type queue struct {
	vehicles []int32 // from the back to the front, if sorted
	sorted   bool
}

type vehicle struct {
	lane, rank   int32
	segment      int
	track        int
	since        time.Duration // the time of its last sample
	along, speed float64       // of its front then, in m and m/s
	length       float64
	road         string
	index        int // of the lane in its road
}

func (v *vehicle) at(now time.Duration) float64 { return v.along + v.speed*float64(now-v.since)*1e-9 }

// New returns empty lanes. The samples are those of the whole trace, which tell where each vehicle will turn.
func New(network *table.Network, samples iter.Seq[*table.Sample]) *Traffic {
	g := newGraph(network)
	return &Traffic{graph: g, queues: make([]queue, len(g.lanes)), samples: samples}
}

// Move places vehicle n at a sample that has a length, from where it goes on at a velocity.
func (t *Traffic) Move(n int32, s *table.Sample, vx, vy float64) {
	for len(t.vehicles) <= int(n) {
		t.vehicles = append(t.vehicles, vehicle{lane: none})
	}
	v := &t.vehicles[n]
	l := v.lane
	if l == none || s.Road != v.road || s.Lane != v.index {
		l, v.segment = t.find(s.Road, s.Lane), 0
	}
	if on := l != none; on {
		if v.along, v.segment, on = t.lanes[l].locate(s.X, s.Y, v.segment); !on || t.lanes[l].opposes(v, vx, vy) {
			l = none
		}
	}
	if l != v.lane {
		if t.Remove(n); l != none {
			t.queues[l].vehicles = append(t.queues[l].vehicles, n)
		}
	}
	if l != none {
		t.queues[l].sorted = false
	}
	v.lane, v.track, v.since, v.speed, v.length, v.road, v.index = l, s.Track, s.Time, math.Sqrt(vx*vx+vy*vy), s.Length, s.Road, s.Lane
}

// opposes reports whether a velocity is against the lane, as when a vehicle overtakes
// on it. A step can take a vehicle round a U-turn, so only a long way from the end can tell.
func (l *lane) opposes(v *vehicle, vx, vy float64) bool {
	a, b := l.shape[v.segment], l.shape[v.segment+1]
	return vx*(b[0]-a[0])+vy*(b[1]-a[1]) < 0 && l.length()-v.along > longest
}

// Remove takes a vehicle off its lane.
func (t *Traffic) Remove(n int32) {
	if v := &t.vehicles[n]; v.lane != none {
		q := &t.queues[v.lane]
		q.vehicles, q.sorted, v.lane = slices.DeleteFunc(q.vehicles, func(m int32) bool { return m == n }), false, none
	}
}

// Holds reports whether a vehicle is on a lane of the network.
func (t *Traffic) Holds(n int32) bool { return t.vehicles[n].lane != none }

// queue returns the vehicles of a lane from the back to the front.
func (t *Traffic) queue(l int32, now time.Duration) []int32 {
	q := &t.queues[l]
	if !q.sorted {
		slices.SortFunc(q.vehicles, func(a, b int32) int {
			return cmp.Or(cmp.Compare(t.vehicles[a].at(now), t.vehicles[b].at(now)), t.vehicles[b].track-t.vehicles[a].track)
		})
		for rank, n := range q.vehicles {
			t.vehicles[n].rank = int32(rank)
		}
		q.sorted = true
	}
	return q.vehicles
}

// Ahead returns the next vehicle on the way of one that the network Holds, and
// the metres along the lanes between their fronts, if those are below a limit.
func (t *Traffic) Ahead(n int32, now time.Duration, limit float64) (leader int32, spacing float64, found bool) {
	v := &t.vehicles[n]
	if queue := t.queue(v.lane, now); int(v.rank)+1 < len(queue) {
		leader = queue[v.rank+1]
		spacing = t.vehicles[leader].at(now) - v.at(now)
		return leader, spacing, spacing < limit
	}
	l, start := &t.lanes[v.lane], -v.at(now) // how far ahead the lane starts
	if len(l.exits) == 0 || start+l.length() >= limit {
		return none, 0, false
	}
	ahead := t.route(v).after(v.since)
	for range t.lanes { // the way may run in a circle of no length
		if start += l.length(); start >= limit {
			break
		}
		way := t.wayOn(l, &ahead)
		if leader, spacing = t.turningOff(l, way, now); leader != none {
			return leader, start + spacing, start+spacing < limit
		}
		if way == nil {
			break
		}
		l, start = &t.lanes[way.next], start+way.jump
		if queue := t.queue(way.next, now); len(queue) > 0 {
			spacing = start + t.vehicles[queue[0]].at(now)
			return queue[0], spacing, queue[0] != n && spacing < limit
		}
	}
	return none, 0, false
}

func (t *Traffic) route(v *vehicle) route {
	if t.samples != nil {
		t.routes, t.samples = t.readRoutes(t.samples), nil
	}
	if v.track >= len(t.routes) {
		return nil
	}
	return t.routes[v.track]
}

// wayOn returns the exit from a lane, and takes the stage that it leads to off the route.
func (t *Traffic) wayOn(l *lane, ahead *route) *exit {
	if t.edges[l.edge].internal {
		return l.likelyExit()
	}
	way := l.exit(t.graph, *ahead)
	*ahead = (*ahead)[min(1, len(*ahead)):]
	return way
}

// turningOff returns a vehicle that takes another exit from a lane but still has its
// rear on that lane, and how far its front is past the end.
func (t *Traffic) turningOff(from *lane, way *exit, now time.Duration) (n int32, past float64) {
	for i := range from.exits {
		x, start := &from.exits[i], 0.0
		for lanes := 0; x != nil && x != way && start < longest && lanes < 3; lanes++ {
			l := &t.lanes[x.next]
			start += x.jump
			if queue := t.queue(x.next, now); len(queue) > 0 {
				if v := &t.vehicles[queue[0]]; start+v.along < v.length && t.cameFrom(v, from.edge) {
					return queue[0], start + v.at(now)
				}
				break
			}
			if !t.edges[l.edge].internal {
				break
			}
			x, start = l.likelyExit(), start+l.length()
		}
	}
	return none, 0
}

// cameFrom reports whether a vehicle has left an edge for the junction or the edge that it is on.
func (t *Traffic) cameFrom(v *vehicle, edge int32) bool {
	if t.edges[t.lanes[v.lane].edge].internal {
		return true
	}
	whole := t.route(v)
	reached := len(whole) - len(whole.after(v.since))
	return reached > 1 && t.lanes[whole[reached-2].lane].edge == edge
}
