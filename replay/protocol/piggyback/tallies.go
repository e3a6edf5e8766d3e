package piggyback

import (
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
	summary   *table.TallyRow
	byVehicle *table.Tally // nil unless pairs are tallied too
	present   []*agent     // by Node
}

func newTallies(w *replay.World) *tallies {
	t := &tallies{summary: w.Tally("forwarding_summary", nil, forwardingFigures...).Row()}
	if w.Scene().Platoon > 0 || w.Measure().Pairs {
		t.byVehicle = w.Tally("forwarding_by_vehicle", []table.Column{{Name: "vehicle"}}, forwardingFigures...)
	}
	w.AtEnd(func() {
		for _, a := range t.present {
			if a != nil {
				a.Leave()
			}
		}
	})
	return t
}

func (t *tallies) enter(a *agent) {
	for len(t.present) <= int(a.host.Node()) {
		t.present = append(t.present, nil)
	}
	t.present[a.host.Node()] = a
}

func (a *agent) countSent(records int, waited time.Duration, bytes int) {
	if c := &a.counts; a.now >= a.fleet.countFrom {
		c.beacons++
		c.bytes += bytes
		c.records += records
		c.waited += waited
	}
}

func (a *agent) Leave() {
	t := a.fleet.tallies
	t.present[a.host.Node()] = nil
	counted := a.host.Now() - max(a.entered, a.fleet.countFrom)
	if counted <= 0 {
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
