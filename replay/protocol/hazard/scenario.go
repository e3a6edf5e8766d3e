package hazard

import (
	"slices"
	"time"

	"beaconry/internal/fault"
	"beaconry/replay"
	"beaconry/replay/protocol/internal/site"
	"beaconry/table"
)

// I(t) is tabulated finely while the first wave runs, and then each time that the
// zone is traced anew.
const (
	fineStep   = 50 * time.Millisecond
	fineUntil  = 2 * time.Second
	zonePeriod = time.Second
)

// A scenario causes the accident of one replication, and follows I(t): the informed
// share of the equipped vehicles in the zone, or 0 if there are none.
type scenario struct {
	*Config
	w      *replay.World
	agents map[replay.Node]*agent

	start    time.Duration
	accident []mark
	crashed  int                  // a serial number
	members  map[replay.Node]bool // the equipped vehicles in the zone
	warned   int                  // how many of them are informed

	atStart, frames int
	maxI            float64
	firstI          time.Duration
	byTime          *table.Tally
}

func newScenario(c *Config, w *replay.World) *scenario {
	s := &scenario{Config: c, w: w, agents: map[replay.Node]*agent{}, members: map[replay.Node]bool{}}
	s.start, _ = w.Window()
	s.byTime = w.Tally("hazard_by_time", []table.Column{{Name: "time_s", Type: table.Float}},
		table.Figure{Name: "informed_fraction", Estimate: table.Share})
	w.At(s.start, replay.HandlerFunc(s.crash), 0)
	return s
}

func (s *scenario) newAgent(h *replay.Host) replay.Agent {
	s.agents[h.Node()] = &agent{Config: s.Config, host: h, scenario: s}
	return s.agents[h.Node()]
}

// victim chooses the vehicle that crashes.
func (s *scenario) victim() (replay.Node, error) {
	w, origin, all := s.w, site.From(s.Origin), slices.Collect(s.w.Nodes())
	const remedy = "the accident happens when the warmup ends, at %g s on the trace's clock"
	if len(all) == 0 {
		return 0, fault.Usage("hazard: the road is empty; "+remedy, w.Now().Seconds())
	}
	if !origin.Named() {
		head, tail := site.Ends(w, all)
		p, q := site.Where(w, head), site.Where(w, tail)
		return site.Nearest(w, all, site.Point{X: (p.X + q.X) / 2, Y: (p.Y + q.Y) / 2}), nil
	}
	n, ok := origin.Find(w, all, s.Range)
	if !ok {
		return 0, fault.Usage("hazard: %v is not on the road; check its id and the warmup: "+remedy, origin, w.Now().Seconds())
	}
	return n, nil
}

func (s *scenario) crash(int) {
	n, err := s.victim()
	if err != nil {
		s.w.Fail(err)
		return
	}
	state := s.w.State(n)
	at, heading := site.Of(state), site.Heading(state)
	s.crashed, s.accident = s.w.Equip(n).Serial(), []mark{{at: at, heading: heading}}
	if s.Zone == "approaching" {
		s.accident = append(s.accident, mark{at: at, heading: site.Point{}.Sub(heading)})
	}
	s.Fire(0)
	s.atStart = len(s.members)
	s.w.AtEnd(s.report)
	s.agents[n].crash()
}

// Fire tabulates I(t).
func (s *scenario) Fire(int) {
	elapsed, step := s.w.Now()-s.start, zonePeriod
	if elapsed%zonePeriod == 0 {
		s.traceZone()
	}
	s.byTime.Row(float64(elapsed.Milliseconds())/1000).Add(0, s.share(), 1)
	if elapsed < fineUntil {
		step = fineStep
	}
	s.w.At(s.w.Now()+step, s, 0)
}

func (s *scenario) traceZone() {
	clear(s.members)
	s.warned = 0
	marks := slices.DeleteFunc(zone(s.w, s.accident, s.ZoneLength), func(m mark) bool { return s.w.Serial(m.node) == s.crashed })
	if len(marks) == 0 && s.w.Now() == s.start {
		s.w.Warn("no vehicle at all was in the accident's zone, which counts as nobody informed; check the origin and zone_length")
	}
	for _, m := range marks {
		if a := s.agents[m.node]; a != nil {
			if s.members[m.node] = true; a.warning != nil {
				s.warned++
			}
		}
	}
	s.observe()
}

func (s *scenario) share() float64 { return float64(s.warned) / float64(max(1, len(s.members))) }

func (s *scenario) observe() {
	if i := s.share(); i > s.maxI {
		s.maxI, s.firstI = i, s.w.Now()-s.start
	}
}

func (s *scenario) informed(n replay.Node) {
	if s.members[n] {
		s.warned++
		s.observe()
	}
}

func (s *scenario) left(n replay.Node) {
	if s.members[n] && s.agents[n].warning != nil {
		s.warned--
	}
	delete(s.members, n)
	delete(s.agents, n)
	s.observe()
}

func (s *scenario) report() {
	row := s.w.Tally("hazard_summary", nil, table.Figure{Name: "max_i", Estimate: table.Share}, table.Figure{Name: "first_i_s"},
		table.Figure{Name: "zone_vehicles"}, table.Figure{Name: "transmissions"}).Row()
	for i, value := range []float64{s.maxI, s.firstI.Seconds(), float64(s.atStart), float64(s.frames)} {
		row.Add(i, value, 1)
	}
}
