package piggyback

import (
	"math/bits"
	"time"

	"beaconry/replay"
	"beaconry/table"
)

// counts is what one vehicle has sent and received in the counted time.
type counts struct {
	beacons, bytes, records int
	waited                  time.Duration
	coded, decoded, useful  int
}

var forwardingFigures = []table.Figure{
	{Name: "latency_s"},
	{Name: "decoded_fraction", Estimate: table.Share},
	{Name: "useful_fraction", Estimate: table.Share},
	{Name: "records_per_beacon"},
	{Name: "beacon_bytes"},
	{Name: "beacon_rate_hz"},
}

// tallies adds each vehicle's counts when it leaves, or at the end.
type tallies struct {
	summary    *table.TallyRow
	byVehicle  *table.Tally // nil unless pairs are tallied too
	unassigned counts       // what no table needs by vehicle
}

func (f *fleet) newTallies() *tallies {
	w := f.world
	t := &tallies{summary: w.Tally("forwarding_summary", nil, forwardingFigures...).Row()}
	if w.Scene().Platoon > 0 || w.Measure().Pairs {
		t.byVehicle = w.Tally("forwarding_by_vehicle", []table.Column{{Name: "vehicle"}}, forwardingFigures...)
	}
	w.AtEnd(func() {
		for _, a := range f.agents {
			if a != nil {
				a.tally()
			}
		}
		t.unassigned.addTo(t.summary, 0)
	})
	return t
}

func (a *agent) countSent(records int, waited time.Duration, bytes int) {
	if c := &a.counts; a.now >= a.fleet.countFrom {
		c.beacons++
		c.bytes += bytes
		c.records += records
		c.waited += waited
	}
}

// countCoded counts a coded field, given the sets of its receivers that could read it and that learnt from it.
func (f *fleet) countCoded(receivers []replay.Node, decoded, useful uint64) {
	switch {
	case f.world.Now() < f.countFrom:
	case f.tallies.byVehicle == nil:
		f.tallies.unassigned.addCoded(len(receivers), bits.OnesCount64(decoded), bits.OnesCount64(useful))
	default:
		for i, n := range receivers {
			f.agents[n].counts.addCoded(1, int(decoded>>i&1), int(useful>>i&1))
		}
	}
}

func (c *counts) addCoded(coded, decoded, useful int) {
	c.coded, c.decoded, c.useful = c.coded+coded, c.decoded+decoded, c.useful+useful
}

func (a *agent) tally() {
	t := a.fleet.tallies
	counted := a.host.Now() - max(a.entered, a.fleet.countFrom)
	if w := a.fleet.world; counted <= 0 || w.Traffic().Independent && !w.Counted(a.node) {
		return
	}
	a.counts.addTo(t.summary, counted)
	if t.byVehicle != nil {
		a.counts.addTo(t.byVehicle.Row(a.host.ID()), counted)
	}
}

func (c *counts) addTo(row *table.TallyRow, counted time.Duration) {
	row.Add(0, c.waited.Seconds(), float64(c.records))
	row.Add(1, float64(c.decoded), float64(c.coded))
	row.Add(2, float64(c.useful), float64(c.coded))
	row.Add(3, float64(c.records), float64(c.beacons))
	row.Add(4, float64(c.bytes), float64(c.beacons))
	row.Add(5, float64(c.beacons), counted.Seconds())
}
