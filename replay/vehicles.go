package replay

import (
	"errors"
	"io"
	"time"

	"beaconry/replay/internal/events"
	"beaconry/replay/internal/space"
	"beaconry/table"
)

// vehicles is what the World keeps to let vehicles enter, get a radio and leave.
type vehicles struct {
	mobility    Mobility
	leg         Leg // the next to begin
	departures  events.Queue
	firstSerial map[string]int // by id: a vehicle keeps its equipment over a break in its track

	newAgent func(*Host) Agent
	hosts    []*Host // by Node; nil without a radio
	agents   []Agent // the same, and nil once the vehicle has left
}

func (w *World) readLeg() {
	if err := w.mobility.Next(&w.leg); err != nil {
		w.leg.From.Time = events.Forever
		if !errors.Is(err, io.EOF) {
			w.Fail(err)
		}
	}
}

// allSamples reads the trace once more, from its start.
func (w *World) allSamples(yield func(*table.Sample) bool) {
	mobility, err := w.setup.Trace.Open(w.seed)
	if err != nil {
		w.Fail(err)
		return
	}
	defer func() { w.Fail(mobility.Close()) }()
	var leg Leg
	for err = mobility.Next(&leg); err == nil; err = mobility.Next(&leg) {
		if !yield(&leg.From) || leg.Last && !yield(&leg.To) {
			return
		}
	}
	if !errors.Is(err, io.EOF) {
		w.Fail(err)
	}
}

func (w *World) nextMove() time.Duration { return min(w.leg.From.Time, w.departures.Next()) }

// move applies all that the mobility does at this instant.
func (w *World) move() {
	w.space.FixDrift()
	for w.departures.Next() <= w.clock.Now {
		w.leave(Node(w.departures.Pop().Arg))
	}
	for leg := &w.leg; leg.From.Time <= w.clock.Now && w.err == nil; w.readLeg() {
		if leg.To.Time <= leg.From.Time {
			w.Fail(errors.New("the mobility gave a leg that takes no time"))
			return
		}
		n, entered := w.space.Move(&leg.From, &leg.To)
		if leg.Last {
			w.departures.Push(leg.To.Time, nil, int(n))
		}
		if entered {
			w.enter(n)
		}
	}
	if w.records != nil {
		w.records.Settle()
	}
}

func (w *World) enter(n Node) {
	w.choose(n)
	space.Set(&w.hosts, n, nil)
	space.Set(&w.agents, n, nil)
	for _, m := range w.meters.all {
		if m.Enter != nil {
			m.Enter(n)
		}
	}
	first, seen := w.firstSerial[w.ID(n)]
	if !seen {
		first = w.Serial(n)
		w.firstSerial[w.ID(n)] = first
	}
	if w.IsUnit(n) || Uniform(w.seed.Key("equipment", first)) < w.traffic.Equipment {
		w.Equip(n)
	}
}

// Equip gives a vehicle a radio and an agent, unless it has them, and returns its Host.
func (w *World) Equip(n Node) *Host {
	if w.hosts[n] != nil {
		return w.hosts[n]
	}
	h := &Host{w: w, node: n, serial: w.Serial(n)}
	w.hosts[n] = h
	w.space.Equip(n)
	w.medium.Enter(n)
	for _, m := range w.meters.all {
		if m.Equip != nil {
			m.Equip(n)
		}
	}
	if w.unheard && !w.space.Surveyed(n) && !w.Counted(n) {
		h.agent = idleAgent{}
		return h
	}
	h.agent = w.newAgent(h)
	w.agents[n] = h.agent
	w.joinBatch(h.agent)
	return h
}

func (w *World) leave(n Node) {
	for _, m := range w.meters.all {
		if m.Leave != nil {
			m.Leave(n)
		}
	}
	if h := w.hosts[n]; h != nil {
		h.gone = true
		h.agent.Leave()
		w.medium.Leave(n)
	}
	w.agents[n] = nil
	w.space.Remove(n)
	if w.records != nil {
		w.records.Forget(n)
	}
}
