package maptally

import (
	"cmp"
	"slices"
	"time"

	"beaconry/replay"
	"beaconry/replay/protocol/internal/roadmap"
)

// A truth has the vehicles by road at one instant.
type truth struct {
	taken    bool
	at       time.Duration
	byRoad   [][]vehicle // from the back of each road to its front
	occupied []int       // the roads that have vehicles

	onRoad, offRoad int // over all instants
}

type vehicle struct {
	roadmap.Fix
	node  replay.Node
	probe *Probe // nil without a radio
}

// count lists the vehicles, unless it is of this instant.
func (t *Tallies) count() {
	c := &t.truth
	if c.taken && c.at == t.w.Now() {
		return
	}
	for _, road := range c.occupied {
		c.byRoad[road] = c.byRoad[road][:0]
	}
	c.taken, c.at, c.occupied = true, t.w.Now(), c.occupied[:0]
	for n := range t.w.Nodes() {
		fix, ok := t.roads.Locate(t.w.State(n))
		if !ok {
			c.offRoad++
			continue
		}
		v := vehicle{Fix: fix, node: n}
		if int(n) < len(t.probes) {
			v.probe = t.probes[n]
		}
		if c.onRoad++; len(c.byRoad[fix.Road]) == 0 {
			c.occupied = append(c.occupied, fix.Road)
		}
		c.byRoad[fix.Road] = append(c.byRoad[fix.Road], v)
	}
	slices.Sort(c.occupied)
	for _, road := range c.occupied {
		slices.SortFunc(c.byRoad[road], func(a, b vehicle) int { return cmp.Or(cmp.Compare(a.S, b.S), cmp.Compare(a.node, b.node)) })
	}
}

// on returns the vehicles of a stretch that lie ahead, up to a distance.
func (c *truth) on(s roadmap.Stretch, horizon float64) []vehicle {
	all := c.byRoad[s.Road]
	beyond := func(limit float64) int {
		i, _ := slices.BinarySearchFunc(all, limit, func(v vehicle, limit float64) int {
			return cmp.Or(cmp.Compare(v.S, limit), -1)
		})
		return i
	}
	return all[beyond(s.S):beyond(s.S+horizon-s.Start)]
}

// measures reports whether a vehicle is where measure.x wants it.
func (t *Tallies) measures(v *vehicle) bool {
	x := t.w.Measure().X
	return len(x) < 2 || x[0] <= v.X && v.X < x[1]
}

// connected returns, for each stretch, the distance to the furthest equipped
// vehicle from which hops no longer than the range lead back to a viewer.
func (t *Tallies) connected(viewer roadmap.Fix, stretches []roadmap.Stretch) []float64 {
	distances, chains := make([]float64, len(stretches)), make([][]roadmap.Fix, len(stretches))
	for i, s := range stretches {
		last := viewer
		if s.Parent >= 0 {
			chain := chains[s.Parent]
			for last = chain[0]; len(chain) > 1 && chain[1].S <= s.Exit; last = chain[0] {
				chain = chain[1:]
			}
		}
		chains[i] = []roadmap.Fix{last}
		for _, v := range t.truth.on(s, t.Horizon) {
			if v.probe == nil {
				continue
			}
			if last.Between(v.X, v.Y) > t.Range {
				break
			}
			last, chains[i], distances[i] = v.Fix, append(chains[i], v.Fix), s.Distance(v.S)
		}
	}
	return distances
}
