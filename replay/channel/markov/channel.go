package markov

import (
	"cmp"
	"fmt"
	"math/bits"

	"beaconry/internal/chain"
	"beaconry/replay"
	"beaconry/replay/internal/kernel"
	"beaconry/table"
)

// Channel returns the model as a channel, on which each directed link runs a chain of its own.
func (m *Model) Channel(o ChannelOptions) (replay.Channel, error) {
	if err := m.check(); err != nil {
		return nil, fmt.Errorf("the model is damaged: %w", err)
	}
	if m.bySight(o) {
		open, err := m.chains(ChannelOptions{Range: o.Range, Label: table.Clear})
		blocked, blockedErr := m.chains(ChannelOptions{Range: o.Range, Label: table.Blocked})
		return sightChannel{open, blocked}, cmp.Or(err, blockedErr)
	}
	c, err := m.chains(o)
	if err != nil {
		return nil, err
	}
	return c, nil
}

func (m *Model) chains(o ChannelOptions) (*chainChannel, error) {
	s, chosen, err := newScope(m.By, m.Label, m.Classes, o)
	if err != nil {
		return nil, err
	}
	s.period, s.neighbours = m.period(), m.Neighbours
	var classes []table.Class
	for _, i := range chosen {
		classes = append(classes, m.Classes[i])
	}
	return newChainChannel(s, classes, m.Stretches), nil
}

type chainChannel struct {
	scope
	classes   []table.Class
	stretches []int
	samplers  []chain.Sampler
	vector    *kernel.Chains
}

func newChainChannel(s scope, classes []table.Class, stretches []int) *chainChannel {
	c := &chainChannel{scope: s, classes: classes, stretches: stretches}
	c.memory, c.outages = false, nil
	for _, class := range classes {
		c.memory = c.memory || !chainOf(class).Memoryless()
		c.outages = append(c.outages, chainOf(class).Hazards().CarryingLength())
		c.samplers = append(c.samplers, *chain.NewSampler(chainOf(class).Widen(1)))
	}
	c.vector = c.vectorise()
	return c
}

func (c *chainChannel) Open(w *replay.World) (replay.Medium, error) {
	return c.medium(c.newMedium(w)), nil
}

// vectorise is done once, since the tables may take longer to make than a replication to play.
func (c *chainChannel) vectorise() *kernel.Chains {
	var classes []kernel.Thresholds
	for _, s := range c.samplers {
		classes = append(classes, kernel.Thresholds{History: s.History, Tail: s.Tail})
	}
	var between []float32
	if c.by == byDistance {
		between = c.edges[:len(c.edges)-1]
	}
	return kernel.NewChains(classes, between, c.by == byHop)
}

func (c *chainChannel) medium(m medium) *chainMedium {
	return &chainMedium{m, c.samplers, c.vector.Reaching(m.reach)}
}

type chainMedium struct {
	medium
	samplers []chain.Sampler
	vector   *kernel.Chains
}

func (m *chainMedium) Send(f *replay.Frame) {
	m.sample(f)
	m.world.DeliverPicked(f, m, m.frameKey(f))
}

// Pick steps the chain of each link.
func (m *chainMedium) Pick(g *kernel.Group, key uint64) uint64 {
	received, left := m.vector.Step(g, key)
	for ; left != 0; left &= left - 1 {
		k := bits.TrailingZeros64(left) % kernel.GroupSize
		class := m.class(g.Distance[k], g.Hop[k], g.Radio[k] >= 0)
		if class < 0 {
			g.State[k] = kernel.Unstarted
			continue
		}
		sampler := &m.samplers[class]
		state, random := chain.State(g.State[k]), replay.Mix(key, uint64(g.Radio[k]))
		if state == kernel.Unstarted {
			state = sampler.Start(replay.Mix(random, 0))
		}
		state = sampler.Step(state, uint32(random))
		g.State[k] = uint32(state)
		received |= uint64(state&1) << k
	}
	return received
}
