package piggyback

import (
	"math"
	"slices"
	"time"

	"beaconry/internal/fault"
	"beaconry/replay"
	"beaconry/replay/protocol/internal/script"
)

// A fleet is what the agents of one replication share.
type fleet struct {
	config     *Config
	strategy   Strategy
	parameters any
	period     time.Duration
	horizon    float32 // m
	expiry     float32 // s
	phases     map[string]time.Duration
	countFrom  time.Duration
	spare      []*beacon
	script     *script.Thread
	sending    *agent   // whose View is selecting
	sides      []*Entry // scratch for the View that is selecting
	shownOrder []int32  // the sources of its Entries, as they were when it asked for them

	depth        int             // the records kept of a source before the newest
	holderTables []*holderTable  // by serial number
	agents       []*agent        // by Node
	lookups      [2]lookup       // scratch for a field
	chosen       [64]replay.Node // scratch for members

	// The origin of the records' coordinates is where the first vehicle entered,
	// so that a float32 holds them to a centimetre or so.
	originX, originY float64
	placed           bool

	world   *replay.World
	tallies *tallies
}

// Start begins a replication.
func (c *Config) Start(w *replay.World) (func(*replay.Host) replay.Agent, error) {
	if err := c.checkValues(); err != nil {
		return nil, fault.Usage("%w", err)
	}
	f := &fleet{config: c, strategy: c.strategy(), period: c.period(), world: w,
		horizon: defaultHorizon, expiry: float32(defaultExpiry.Seconds())}
	if (c.Generation == "sae" || c.RateRule != "") && f.strategy.Select == nil {
		f.strategy.Select = func(*View) {} // so that vehicles keep tables, from which they count their neighbours
	}
	if s, err := script.Compile(c.Script); err == nil {
		f.script = s.NewThread()
	}
	if w.Scene().Platoon > 0 {
		f.horizon, f.expiry = math.MaxFloat32, math.MaxFloat32
	}
	if c.Horizon != nil {
		f.horizon = float32(*c.Horizon)
	}
	if c.Expiry != nil {
		f.expiry = float32(c.Expiry.Seconds())
	}
	if slices.Contains(f.strategy.Uses, "m") {
		f.depth = c.M - 1
	}
	f.parameters, _ = c.parameters()
	f.countFrom, _ = w.Window()
	f.tallies = f.newTallies()
	var err error
	f.phases, err = readPhases(c.Phases)
	return f.enter, err
}

func (f *fleet) enter(h *replay.Host) replay.Agent {
	c, w := f.config, f.world
	if !f.placed {
		f.originX, f.originY, f.placed = h.State().X, h.State().Y, true
	}
	a := &agent{host: h, node: h.Node(), entered: h.Now(),
		View: View{Config: c, Parameters: f.parameters, Own: Record{Source: int32(h.Serial())}, Rand: h.Rand(), fleet: f}}
	if c.Jitter > 0 {
		a.jitter = w.Seed().Rand("jitter", h.Serial())
	}
	if _, senses := h.BusyTime(); c.DCC && !senses {
		w.Fail(fault.Usage("dcc reacts to the busy ratio, which this channel does not have; use dot11p, sidelink or disk"))
	}
	a.schedule.dcc.at = h.Now()
	phase, given := f.phases[h.ID()]
	if !given && f.phases != nil {
		w.Fail(fault.Usage("%s has no phase for vehicle %q; add a row for it", c.Phases, h.ID()))
	}
	if !given {
		phase = h.Phase(f.period)
	}
	h.After(phase, tick)
	for len(f.agents) <= int(a.node) {
		f.agents = append(f.agents, nil)
	}
	f.agents[a.node] = a
	return a
}

func (f *fleet) newBeacon() *beacon {
	if len(f.spare) == 0 {
		return &beacon{fleet: f}
	}
	b := f.spare[len(f.spare)-1]
	f.spare = f.spare[:len(f.spare)-1]
	b.plain, b.coded = b.plain[:0], b.coded[:0]
	return b
}

func (f *fleet) padded(bytes int) int {
	if f.config.Payload != nil {
		return max(bytes, *f.config.Payload)
	}
	return bytes
}
