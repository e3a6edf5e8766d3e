// Package load measures the share of the time in which radios find the channel busy. It gives channel_load.
package load

import (
	"time"

	"beaconry/replay/internal/space"
	"beaconry/replay/metric"
	"beaconry/table"
)

// Metric reads every radio once a second, and counts that second if the vehicle then
// lies within Measure.X. It counts nothing on a channel without carrier sensing.
type Metric struct{}

// saturated is the busy ratio that is worth a warning.
const saturated = 0.95

// A reading is a radio's busy time at an instant.
type reading struct{ at, busy time.Duration }

// Start begins a replication.
func (Metric) Start(t metric.Truth) (metric.Meter, error) {
	if !t.SensesCarrier() || !new(t.Measure()).Wants("channel_load") {
		return metric.Meter{}, nil
	}
	row, measure := t.Tally("channel_load", nil, table.Figure{Name: "busy_ratio", Estimate: table.Share}).Row(), t.Measure()
	countFrom, _ := t.Window()
	var last []reading // by Node
	read := func(n space.Node) {
		if !t.Equipped(n) {
			return
		}
		busy, _ := t.BusyTime(n)
		if x, _ := t.Position(n); last[n].at >= countFrom && measure.Covers(x) {
			row.Add(0, (busy - last[n].busy).Seconds(), (t.Now() - last[n].at).Seconds())
		}
		last[n] = reading{t.Now(), busy}
	}
	readAll := func() {
		for n := range t.Nodes() {
			read(n)
		}
	}
	t.Every(countFrom, time.Second, readAll)
	return metric.Meter{Equip: func(n space.Node) { space.Set(&last, n, reading{at: t.Now()}) }, Leave: read, End: readAll, Report: func() {
		if sum := row.Sums[0]; t.Traffic().Beacons && sum.Amount > saturated*sum.Weight {
			t.Warn("the channel is busy for over %.0f%% of the time, so most beacons wait or collide; check its bitrate, and the rate and size of the beacons", 100*saturated)
		}
	}}, nil
}
