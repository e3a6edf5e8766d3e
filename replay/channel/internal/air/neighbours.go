package air

import (
	"math"
	"slices"
	"time"

	"beaconry/replay"
)

// A list of neighbours reaches further than a frame by skin, which vehicles
// that close at up to 360 km/h cannot cross in its life. World.Links would serve,
// but a link costs the tallies far more than interference costs here.
const (
	skin     = 100 // m
	listLife = time.Second
)

// A neighbourhood lists the radios around one, roughly nearest first.
type neighbourhood struct {
	neighbours []replay.Node
	expires    time.Duration
}

type neighbour struct {
	node replay.Node
	ring int32
}

// survey appends a signal, yet without power, for each radio within reach of n.
func (m *medium) survey(signals []Signal, n replay.Node) []Signal {
	w, radios := m.w, m.radios
	if radios[n].expires <= w.Now() {
		m.list(n)
	}
	x, y := w.Position(n)
	reach := m.Reach * m.Reach
	for _, peer := range radios[n].neighbours {
		px, py := w.Position(peer)
		if r, squared := &radios[peer], (px-x)*(px-x)+(py-y)*(py-y); squared <= reach && r.on {
			signals = append(signals, Signal{Node: peer, Serial: r.serial, Squared: float32(squared)})
		}
	}
	return signals
}

// list renews a neighbourhood. Sorting it into rings makes the branches of every
// pass over a frame's signals predictable.
func (m *medium) list(n replay.Node) {
	const rings = 64
	w, r, radius := m.w, &m.radios[n], m.Reach+skin
	x, y := w.Position(n)
	m.nodes, m.nearby = w.Near(m.nodes[:0], x, y, radius), m.nearby[:0]
	var starts [rings + 1]int
	for _, peer := range m.nodes {
		if peer != n && w.Equipped(peer) {
			px, py := w.Position(peer)
			ring := int32(math.Sqrt((px-x)*(px-x)+(py-y)*(py-y)) * ((rings - 1) / radius))
			m.nearby = append(m.nearby, neighbour{peer, ring})
			starts[ring+1]++
		}
	}
	for ring := range rings {
		starts[ring+1] += starts[ring]
	}
	r.neighbours = slices.Grow(r.neighbours[:0], len(m.nearby))[:len(m.nearby)]
	for _, c := range m.nearby {
		r.neighbours[starts[c.ring]] = c.node
		starts[c.ring]++
	}
	r.expires = w.Now() + listLife
	m.listedUntil = r.expires
}

// introduce adds a new radio to the lists around it. One that leaves stays in
// them, since they expire before its Node is used again.
func (m *medium) introduce(n replay.Node) {
	if m.listedUntil <= m.w.Now() {
		return
	}
	x, y := m.w.Position(n)
	m.nodes = m.w.Near(m.nodes[:0], x, y, m.Reach+skin)
	for _, peer := range m.nodes {
		if !m.w.Equipped(peer) {
			continue
		}
		if r := &m.radios[peer]; r.expires > m.w.Now() {
			r.neighbours = append(r.neighbours, n)
		}
	}
}
