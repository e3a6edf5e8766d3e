package csma

import (
	"math"
	"slices"
	"time"

	"beaconry/replay"
	"beaconry/replay/internal/kernel"
)

// A list of neighbours reaches further than a frame by skin, and holds until two
// vehicles could have crossed that. World.Links would serve, but a link costs the
// tallies far more than interference costs here.
const (
	skin     = 100         // m
	listLife = time.Second // so that no Node in it passes on
)

// A neighbourhood lists the radios around one, roughly from one side to the other.
type neighbourhood struct {
	neighbours []replay.Node
	expires    time.Duration
	drift      float64 // World.Drift when it was made
}

type neighbour struct {
	node  replay.Node
	place int32
}

// survey makes a signal, yet without power, for each radio within reach of n.
func (m *medium) survey(s *Signals, n replay.Node) {
	if r := &m.stations[n]; r.expires <= m.w.Now() || 2*(m.w.Drift()-r.drift) > skin {
		m.list(n)
	}
	nodes := append(s.Nodes[:0], m.stations[n].neighbours...)
	squares := m.w.SquaredDistances(s.Squares[:0], n, nodes)
	count := kernel.KeepWithin(nodes, squares, float32(m.Reach*m.Reach))
	s.Nodes, s.Squares = nodes[:count], squares[:count]
	s.Powers, s.fates = slices.Grow(s.Powers[:0], count)[:count], slices.Grow(s.fates[:0], count)[:count]
	clear(s.fates)
}

// list renews a neighbourhood. Radios that are near each other are in the same
// state, so their order makes the branches of every later pass predictable.
func (m *medium) list(n replay.Node) {
	const rings = 32
	w, r, radius := m.w, &m.stations[n], m.Reach+skin
	x, y := w.Position(n)
	m.nodes, m.nearby = w.Near(m.nodes[:0], x, y, radius), m.nearby[:0]
	var starts [2*rings + 1]int
	for _, peer := range m.nodes {
		if peer != n && w.Equipped(peer) {
			px, py := w.Position(peer)
			dx, dy := px-x, py-y
			place := int32(rings + math.Copysign(math.Sqrt(dx*dx+dy*dy), dx+dy)*((rings-1)/radius))
			m.nearby = append(m.nearby, neighbour{peer, place})
			starts[place+1]++
		}
	}
	for place := range 2 * rings {
		starts[place+1] += starts[place]
	}
	r.neighbours = slices.Grow(r.neighbours[:0], len(m.nearby))[:len(m.nearby)]
	for _, c := range m.nearby {
		r.neighbours[starts[c.place]] = c.node
		starts[c.place]++
	}
	r.expires, r.drift = w.Now()+listLife, w.Drift()
	m.listedUntil = r.expires
}

// amend changes the lists around a radio that enters or leaves. Those further away
// expire before it could come within their reach.
func (m *medium) amend(n replay.Node, change func([]replay.Node) []replay.Node) {
	if m.listedUntil <= m.w.Now() {
		return
	}
	x, y := m.w.Position(n)
	m.nodes = m.w.Near(m.nodes[:0], x, y, m.Reach+skin)
	for _, peer := range m.nodes {
		if !m.w.Equipped(peer) {
			continue
		}
		if r := &m.stations[peer]; r.expires > m.w.Now() {
			r.neighbours = change(r.neighbours)
		}
	}
}
