package flood

import (
	"beaconry/replay"
	"beaconry/table"
)

// The figures of flood_summary.
const (
	reachability = iota
	delay
	hops
	busy
	informed
	transmissions
	distance
	floods
)

var figures = []table.Figure{
	reachability:  {Name: "reachability", Estimate: table.Chance},
	delay:         {Name: "delay_s"},
	hops:          {Name: "hops"},
	busy:          {Name: "busy_s"},
	informed:      {Name: "informed_fraction", Estimate: table.Share},
	transmissions: {Name: "transmissions"},
	distance:      {Name: "distance_m"},
	floods:        {Name: "floods", Estimate: table.Total},
}

type tallies struct {
	summary *table.TallyRow
	slots   *table.Tally // nil if the scheme has none
	slotUse []int        // rebroadcasts by slot; a rescue counts as the one after the last

	sensed      bool
	busySeconds float64 // summed over radios
	exposures   int     // radios, summed over floods
}

func newTallies(c *Config, w *replay.World) tallies {
	t := tallies{summary: w.Tally("flood_summary", nil, figures...).Row()}
	if c.slotted() {
		t.slots = w.Tally("flood_by_slot", []table.Column{{Name: "slot", Type: table.Int}},
			table.Figure{Name: "rebroadcast_fraction", Estimate: table.Share})
		if t.slotUse = make([]int, c.Slots); c.Scheme == "slotted-p" && c.Rescue {
			t.slotUse = append(t.slotUse, 0)
		}
	}
	return t
}

func (t *tallies) count(f *trial) {
	arrivals := 0.0
	if r, ok := f.receptions[f.target]; ok {
		arrivals = 1
		t.summary.Add(delay, (r.at - f.start).Seconds(), 1)
		t.summary.Add(hops, float64(r.hops), 1)
	}
	t.summary.Add(reachability, arrivals, 1)
	// Vehicles that enter during a flood can make its receivers outnumber those at its start.
	t.summary.Add(informed, float64(len(f.receptions)), float64(max(f.radios-1, len(f.receptions))))
	t.summary.Add(transmissions, float64(f.frames), 1)
	t.summary.Add(distance, f.metres, 1)
	t.summary.Add(floods, 1, 1)
}

func (t *tallies) countBusy(h *replay.Host) {
	if d, ok := h.BusyTime(); ok {
		t.sensed, t.busySeconds = true, t.busySeconds+d.Seconds()
	}
}

func (t *tallies) report() {
	if t.sensed {
		t.summary.Add(busy, t.busySeconds, float64(t.exposures))
	}
	all := 0
	for _, n := range t.slotUse {
		all += n
	}
	for slot, n := range t.slotUse {
		t.slots.Row(slot).Add(0, float64(n), float64(all))
	}
}
