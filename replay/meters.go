package replay

import (
	"slices"
	"time"

	"beaconry/replay/internal/records"
	"beaconry/replay/metric"
)

// meters holds every meter, and for each frequent event the functions that want it.
type meters struct {
	all       []metric.Meter
	sent      []func(*Frame)
	delivered []func(*Frame, []Node)
	learned   []func([]Node, int, time.Duration)
}

func (w *World) startMetrics() error {
	metrics, ms := w.setup.Metrics, &w.meters
	if metrics == nil {
		metrics = DefaultMetrics()
	}
	for _, m := range metrics {
		meter, err := m.Start(w)
		if err != nil {
			return err
		}
		ms.all = append(ms.all, meter)
	}
	if w.records, _ = w.space.Observer.(*records.Tracker); w.records != nil {
		ms.all = slices.Insert(ms.all, 0, w.records.Meter())
	}
	if tap := w.setup.Tap; tap != nil {
		ms.all = append(ms.all, metric.Meter{Sent: tap.Sent, Delivered: tap.Delivered})
	}
	for _, m := range ms.all {
		if m.Sent != nil {
			ms.sent = append(ms.sent, m.Sent)
		}
		if m.Delivered != nil {
			ms.delivered = append(ms.delivered, m.Delivered)
		}
		if m.Learned != nil {
			ms.learned = append(ms.learned, m.Learned)
		}
	}
	return nil
}
