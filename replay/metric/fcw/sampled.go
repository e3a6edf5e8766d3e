package fcw

import (
	"cmp"
	"slices"
	"time"

	"beaconry/replay/internal/random"
	"beaconry/replay/internal/space"
)

// Where only a sample of the senders counts, looking for everyone's leaders all the time would cost more than
// the rest of the replay. The followers then take turns: those of a random share of some squares are followed for a
// moment, as they would be between two surveys.
const (
	turnLength = 100 * time.Millisecond
	turnSquare = 200 // m; neighbours have leaders in common
	// fewestInTurn keeps rare outages in sight. Among fewer vehicles, all are followed all the time.
	fewestInTurn = 1000
)

type turns struct {
	key      uint64
	current  []follower
	searched []time.Duration // by Node: 1 + when its leader was last found
}

type follower struct {
	square uint64
	node   space.Node
}

// takesTurns is false if another metric has everyone surveyed anyway.
func (m *meter) takesTurns() bool { return m.measure.Sampled() && !m.space.SurveyAll }

func (m *meter) nextTurn() {
	if !m.takesTurns() {
		return
	}
	for _, f := range m.current {
		m.leave(f.node)
	}
	m.current = m.current[:0]
	share := min(1, max(m.measure.Sample, fewestInTurn/float64(m.space.Count)))
	m.weight = 1 / share
	key := random.Mix(m.key, uint64(m.clock.Now))
	for n := range m.space.Nodes() {
		x, y := m.space.Position(n)
		square := uint64(int64(x/turnSquare))<<32 + uint64(int64(y/turnSquare))
		if random.Uniform(random.Mix(key, square)) < share && m.space.Bodies[n].Equipped {
			m.current = append(m.current, follower{square, n})
		}
	}
	slices.SortFunc(m.current, func(a, b follower) int { return cmp.Compare(a.square, b.square) }) // so that neighbours find each other in the cache
	for _, f := range m.current {
		n := f.node
		for k, ahead, found := 0, n, true; k < leaders && found; k++ {
			if m.searched[ahead] != m.clock.Now+1 {
				m.searched[ahead] = m.clock.Now + 1
				m.space.SearchLeader(ahead, m.scope)
			}
			ahead, found = m.space.Leader(ahead)
		}
		m.follow(n)
	}
}
