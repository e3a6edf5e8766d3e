package markov

import (
	"slices"

	"beaconry/internal/chain"
	"beaconry/internal/fault"
	"beaconry/internal/walls"
	"beaconry/replay"
	"beaconry/table"
)

// A sightChannel has one set of classes for a clear path, and one for a path through a building.
type sightChannel struct{ clear, blocked *chainChannel }

// bySight reports whether the trace's buildings are to choose among the model's labels.
func (m *Model) bySight(o ChannelOptions) bool {
	return o.Label == "" && m.Label == table.SightLabel && slices.Equal(slices.Sorted(slices.Values(m.Labels())), []string{table.Blocked, table.Clear})
}

func (c sightChannel) Accepts(t replay.Traffic) error {
	if err := c.clear.Accepts(t); err != nil {
		return err
	}
	return c.blocked.Accepts(t)
}

// Refit is that of both sets of classes.
func (c sightChannel) Refit(number int) replay.Channel {
	if refit, ok := c.clear.Refit(number).(*chainChannel); ok {
		return sightChannel{refit, c.blocked.Refit(number).(*chainChannel)}
	}
	return nil
}

func (c sightChannel) Open(w *replay.World) (replay.Medium, error) {
	town := walls.New(w.Scene().Buildings())
	if town == nil {
		return nil, fault.Usage("the chain has classes by line of sight, and the trace has no buildings; give it some, or choose label: clear")
	}
	m := &sightMedium{medium: c.clear.newMedium(w), sightChannel: c, town: town, behind: c.blocked.open(w)}
	return m, nil
}

// A sightMedium keeps in Link.State 1 plus the state of the link's chain.
type sightMedium struct {
	medium
	sightChannel
	town      *walls.Map
	behind    finder
	receivers []replay.Node // a stack, since an agent may send while a frame is being delivered
}

func (m *sightMedium) Send(f *replay.Frame) {
	m.sample(f)
	links, key, base, viewer := m.world.Links(f.From), m.frameKey(f), len(m.receivers), m.town.From(f.X, f.Y)
	for i := range links {
		l := &links[i]
		class, samplers := m.class(l.Distance, l.Hop, l.Equipped), m.clear.samplers
		if behind := m.behind.class(l.Distance, l.Hop, l.Equipped); max(class, behind) >= 0 && viewer.Blocked(m.world.Position(l.Peer)) {
			class, samplers = behind, m.blocked.samplers
		}
		if class < 0 {
			l.State = 0
			continue
		}
		state, random := chain.State(l.State-1), replay.Mix(key, uint64(l.Serial))
		if l.State == 0 {
			state = samplers[class].Start(replay.Mix(random, 0))
		}
		state = samplers[class].Step(state, uint32(random))
		if l.State = 1 + uint64(state); state&1 != 0 {
			m.receivers = append(m.receivers, l.Peer)
		}
	}
	m.world.Deliver(f, m.receivers[base:])
	m.receivers = m.receivers[:base]
}
