// Package slots says how long a receiver waits before it rebroadcasts, by
// equations 8, 9 and 11 of van Eenennaam, Heijenk, Karagiannis and van Arem.
// The further it is from the sender, the sooner its turn comes.
package slots

import (
	"math"
	"time"
)

// A Plan divides the range into slots, and each slot into microslots.
// Protocols embed it in their settings.
type Plan struct {
	Range         float64       `key:"range" unit:"m" above:"0" doc:"the radio range that the protocol assumes"`
	Slots         int           `key:"slots" min:"1" max:"1000" doc:"how many slots divide the range"`
	SlotTime      time.Duration `key:"slot_time" min:"0" max:"1min" doc:"the wait that each slot adds"`
	Microslots    int           `key:"microslots" min:"1" max:"1000" doc:"how many microslots divide a slot"`
	MicroslotTime time.Duration `key:"microslot_time" min:"0" max:"1min" doc:"the wait that each microslot adds"`
}

// Default returns the paper's table II.
func Default() Plan {
	return Plan{Range: 250, Slots: 5, SlotTime: 5 * time.Millisecond, Microslots: 10, MicroslotTime: 64 * time.Microsecond}
}

// Slot returns the slot of a receiver at a distance from the sender, from 0 at
// or beyond Range to Slots-1.
func (p Plan) Slot(metres float64) int {
	return min(p.Slots-1, int(float64(p.Slots)*max(0, p.Range-metres)/p.Range))
}

// Microslot returns its microslot, from 0 at the far end of a slot, and at or
// beyond Range, to Microslots-1.
func (p Plan) Microslot(metres float64) int {
	if metres >= p.Range {
		return 0
	}
	size := p.Range / float64(p.Slots)
	return min(p.Microslots-1, int(float64(p.Microslots)*(size-math.Mod(metres, size))/size))
}

// SlottedWait returns the wait of Slotted 1-persistence (equation 8).
func (p Plan) SlottedWait(metres float64) time.Duration {
	return time.Duration(p.Slot(metres)) * p.SlotTime
}

// MicroslottedWait returns the wait of microSlotted 1-persistence (equation 11).
func (p Plan) MicroslottedWait(metres float64) time.Duration {
	return p.SlottedWait(metres) + time.Duration(p.Microslot(metres))*p.MicroslotTime
}
