package replay

import (
	"time"

	"beaconry/replay/metric"
	"beaconry/replay/metric/age"
	"beaconry/replay/metric/delivery"
	"beaconry/replay/metric/emergency"
	"beaconry/replay/metric/fcw"
	"beaconry/replay/metric/junction"
	"beaconry/replay/metric/load"
	"beaconry/replay/metric/outage"
	"beaconry/replay/metric/playback"
)

// DefaultMetrics returns the metrics of a Setup that names none.
func DefaultMetrics() []metric.Metric {
	return []metric.Metric{age.Metric{}, delivery.Metric{}, fcw.Metric{}, outage.Metric{}, emergency.Metric{}, junction.Metric{}, playback.Metric{}, load.Metric{}}
}

// DefaultMeasure returns the settings that apply when none is given.
func DefaultMeasure() Measure {
	return Measure{Bin: 25, Tau: time.Second, Reaction: 1500 * time.Millisecond, Braking: 6}
}
