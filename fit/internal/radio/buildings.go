package radio

import (
	"slices"

	"beaconry/internal/walls"
	"beaconry/table"
)

// Clear returns the beacons that no building blocked. They alone tell the path loss, the shadowing and the fading.
func (d *Drive) Clear() *Drive {
	open := *d
	open.series = nil
	for _, series := range d.series {
		for len(series) > 0 {
			end := slices.IndexFunc(series, func(b beacon) bool { return b.obstruction > 0 })
			if end < 0 {
				end = len(series)
			}
			if end > 0 {
				open.series = append(open.series, series[:end])
			}
			series = series[min(end+1, len(series)):]
		}
	}
	return &open
}

// fewBlocked is the number of blocked beacons below which the usual losses stay.
const fewBlocked = 100

// WithBuildings scales the usual losses of walls and metres alike, until a radio delivers as many
// of the blocked beacons of some stretches as the drive did. It reports whether they were enough for that.
func (d *Drive) WithBuildings(p table.Propagation, training []bool) (table.Propagation, bool) {
	const least, most = 0.01, 5
	var blocked []beacon
	received := 0.0
	for _, series := range d.series {
		for _, b := range series {
			if b.obstruction > 0 && training[b.stretch] {
				if blocked = append(blocked, b); b.received {
					received++
				}
			}
		}
	}
	if len(blocked) < fewBlocked {
		return p, false
	}
	gain, low, high := newGains().of(p.NakagamiM, p.Shadowing), least, float64(most)
	for high-low > 1e-3 {
		scale, expected := (low+high)/2, 0.0
		for _, b := range blocked {
			expected += (1 - p.ResidualLoss) * gain.at(scale*float64(b.obstruction)-marginOf(p, float64(b.distance)))
		}
		if expected > max(received, 0.5) { // with none received, the least loss that would explain that
			low = scale
		} else {
			high = scale
		}
	}
	p.WallLoss, p.InsideLoss = walls.WallLoss*low, walls.InsideLoss*low
	return p, true
}
