package sidelink

import (
	"math"
	"time"

	"beaconry/replay"
)

// A sensing is what one radio noticed in one sub-channel of a slot.
type sensing struct {
	power float32
	rsrp  int8 // dBm, rounded up, of the strongest frame that reserves something

	// What that frame reserves: the same again after a period, and its copy so many slots later and sub-channels higher.
	copyAfter, copyShift int8
	again                bool
	deaf                 bool // the radio was sending
}

const noReservation = math.MinInt8

// A history holds the sensings of the last second. A slot in which nobody sent has none.
type history struct {
	window int64 // in slots
	width  int   // in sub-channels
	ring   []sensedSlot
	blank  []sensing
}

type sensedSlot struct {
	slot     int64
	sensings []sensing // by Node and sub-channel
}

func newHistory(window int64, width int) history {
	return history{window: window, width: width, ring: make([]sensedSlot, window+1)}
}

// begin returns empty sensings for a slot and some radios.
func (h *history) begin(slot int64, radios int) []sensing {
	s := &h.ring[slot%int64(len(h.ring))]
	for len(h.blank) < radios*h.width {
		h.blank = append(h.blank, sensing{rsrp: noReservation})
	}
	s.slot, s.sensings = slot, append(s.sensings[:0], h.blank[:radios*h.width]...)
	return s.sensings
}

// sensed returns what a radio noticed in a slot of the last second, or nil for nothing.
func (h *history) sensed(slot int64, n replay.Node) []sensing {
	s := &h.ring[slot%int64(len(h.ring))]
	if s.slot != slot || int(n)*h.width >= len(s.sensings) {
		return nil
	}
	return s.sensings[int(n)*h.width:][:h.width]
}

// busyRatio returns the share of the sub-channels that a radio has found busy in the last 100 ms.
func (m *medium) busyRatio(n replay.Node) float64 {
	now, slots, busy := m.now(), m.slots(100*time.Millisecond), 0
	for slot := max(m.radios[n].entered, now-slots); slot < now; slot++ {
		busy += m.countBusy(m.sensed(slot, n))
	}
	return float64(busy) / float64(slots*int64(m.count))
}

func (m *medium) countBusy(sensings []sensing) (busy int) {
	for i := range sensings {
		if sensings[i].power > m.busyAbove {
			busy++
		}
	}
	return busy
}
