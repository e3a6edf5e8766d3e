package flood

import (
	"slices"
	"time"

	"beaconry/internal/fault"
	"beaconry/replay"
	"beaconry/replay/protocol/internal/site"
)

// A scenario starts the floods of one replication, and watches them.
type scenario struct {
	*Config
	w       *replay.World
	agents  map[replay.Node]*agent
	open    []*trial
	started int
	missing string // the named site that was last found without a vehicle
	tallies
}

func newScenario(c *Config, w *replay.World) *scenario {
	s := &scenario{Config: c, w: w, agents: map[replay.Node]*agent{}, tallies: newTallies(c, w)}
	from, _ := w.Window()
	w.At(from, s, 0)
	w.AtEnd(s.finish)
	return s
}

func (s *scenario) newAgent(h *replay.Host) replay.Agent {
	a := &agent{Config: s.Config, host: h, scenario: s}
	if !h.IsUnit() { // a roadside unit relays, but the tallies are of vehicles
		s.agents[h.Node()] = a
	}
	return a
}

func (s *scenario) radios() []replay.Node {
	return slices.DeleteFunc(slices.Collect(s.w.Nodes()), func(n replay.Node) bool { return s.agents[n] == nil })
}

// Fire starts a flood, and schedules the next if a whole interval is left for it.
func (s *scenario) Fire(int) {
	w := s.w
	if _, end := w.Window(); w.Now()+2*s.Interval <= end {
		w.At(w.Now()+s.Interval, s, 0)
	}
	origin, target, ok := s.chooseEnds()
	if !ok {
		return
	}
	t := &trial{id: s.started, scenario: s, start: w.Now(), radios: len(s.agents),
		receptions: map[int]reception{}, target: w.Serial(target), targetAt: site.Where(w, target)}
	t.metres = site.Where(w, origin).Distance(t.targetAt)
	s.started, s.exposures, s.open = s.started+1, s.exposures+t.radios, append(s.open, t)
	s.agents[origin].originate(t)
}

// chooseEnds chooses a flood's origin and target. A vehicle that is named gets a radio.
func (s *scenario) chooseEnds() (origin, target replay.Node, ok bool) {
	w, from, to := s.w, site.From(s.Origin), s.target()
	if target, ok = s.find(to); !ok {
		return 0, 0, false
	}
	if origin, ok = s.find(from); !ok {
		return 0, 0, false
	}
	radios := s.radios()
	switch {
	case len(radios) < 2:
		return 0, 0, false
	case !from.Named() && !to.Named():
		origin, target = site.Ends(w, radios)
	case !from.Named():
		origin = site.Furthest(w, radios, site.Where(w, target))
	case !to.Named():
		target = site.Furthest(w, radios, site.Where(w, origin))
	}
	return origin, target, origin != target
}

// find reports false if a site is named and has no vehicle.
func (s *scenario) find(at site.Site) (replay.Node, bool) {
	if !at.Named() {
		return 0, true
	}
	n, ok := at.Find(s.w, s.radios(), s.Range)
	if ok {
		s.w.Equip(n)
	} else {
		s.missing = at.String()
	}
	return n, ok
}

// left passes a departing target's part to the vehicle nearest to where it was.
func (s *scenario) left(h *replay.Host) {
	s.countBusy(h)
	delete(s.agents, h.Node())
	for _, t := range s.open {
		if _, arrived := t.receptions[t.target]; t.target == h.Serial() && !arrived && len(s.agents) > 0 {
			t.target = s.w.Serial(site.Nearest(s.w, s.radios(), t.targetAt))
		}
	}
}

func (s *scenario) close(t *trial) {
	s.open = slices.DeleteFunc(s.open, func(o *trial) bool { return o == t })
	s.count(t)
	t.receptions = nil
}

func (s *scenario) finish() {
	for _, t := range s.open {
		if _, arrived := t.receptions[t.target]; arrived {
			s.count(t)
		} else {
			s.w.Warn("a flood was still under way when the trace ended, and is not counted; lengthen the trace or the interval")
		}
	}
	for _, n := range s.radios() {
		s.countBusy(s.agents[n].host)
	}
	s.report()
	switch {
	case s.started > 0:
	case s.missing != "":
		s.w.Fail(fault.Usage("flood: %s was not on the road at the start of any flood; check it against the trace", s.missing))
	default:
		s.w.Warn("a replication had no flood, for want of an origin and a target that differ; check both, and the equipment")
	}
}

// A trial is one flood as the tallies see it.
type trial struct {
	id       int
	scenario *scenario
	holds    int // timers and frames that may yet carry it on

	start          time.Duration
	target         int // a serial number
	targetAt       site.Point
	metres         float64
	radios, frames int
	receptions     map[int]reception // the first of each vehicle, by serial number
}

type reception struct {
	at   time.Duration
	hops int
}

func (t *trial) over() bool { return t.holds == 0 }
func (t *trial) hold()      { t.holds++ }

// release closes a flood that has died out before the trace's end.
func (t *trial) release() {
	if t.holds--; t.over() && t.scenario.w.Counting() {
		t.scenario.close(t)
	}
}

func (t *trial) heard(serial, hops int) { t.receptions[serial] = reception{t.scenario.w.Now(), hops} }

func (t *trial) sent(slot int) {
	if t.frames++; slot != noSlot && t.scenario.slotted() {
		t.scenario.slotUse[slot]++
	}
}
