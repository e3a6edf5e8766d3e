package markov

import (
	"fmt"

	"beaconry/replay"
	"beaconry/replay/channel/markov/internal/chain"
)

// Channel returns the model as a channel, on which each directed link runs a chain of its own.
func (m *Model) Channel(o ChannelOptions) (replay.Channel, error) {
	if err := m.check(); err != nil {
		return nil, fmt.Errorf("the model is damaged: %w", err)
	}
	s, chosen, err := newScope(m.By, m.Label, m.Classes, o)
	if err != nil {
		return nil, err
	}
	s.period, s.memory = m.period(), false
	c := &chainChannel{scope: s}
	for _, i := range chosen {
		class := m.Classes[i].chain()
		c.memory = c.memory || !class.Memoryless()
		c.samplers = append(c.samplers, *chain.NewSampler(class.Widen(1)))
	}
	return c, nil
}

type chainChannel struct {
	scope
	samplers []chain.Sampler
}

func (c *chainChannel) Open(w *replay.World) (replay.Medium, error) {
	return &chainMedium{c.newMedium(w), c.samplers}, nil
}

type chainMedium struct {
	medium
	samplers []chain.Sampler
}

// started marks a Link.State whose low half is a chain.State.
const started = 1 << 32

func (m *chainMedium) Send(f *replay.Frame) {
	links, receivers, key := m.begin(f)
	m.deliver(f, m.draw(links, receivers, key))
}

// draw steps the chain of each link, and returns the number of receivers that it has listed.
func (m *chainMedium) draw(links []replay.Link, receivers []replay.Node, key uint64) (n int) {
	var sampler *chain.Sampler
	var above, upTo float32 // links come nearest first, so the class of one mostly holds for the next
	for i := range links {
		l := &links[i]
		if !(above < l.Distance && l.Distance <= upTo && l.Equipped) {
			class := m.class(l)
			if class < 0 {
				l.State = 0
				continue
			}
			sampler = &m.samplers[class]
			above, upTo = m.band(class)
		}
		state, random := chain.State(l.State), replay.Mix(key, uint64(l.Serial))
		if l.State == 0 {
			state = sampler.Start(replay.Mix(random, 0))
		}
		state = sampler.Step(state, uint32(random))
		l.State = started | uint64(state)
		receivers[n] = l.Peer
		n += int(state & 1)
	}
	return n
}
