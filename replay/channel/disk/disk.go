// Package disk is the radio of the hazard warning study: a frame reaches all
// within a range and nobody beyond, senders sense the carrier, and frames that
// overlap at a receiver destroy each other.
package disk

import (
	"time"

	"beaconry/replay"
	"beaconry/replay/channel/internal/csma"
)

// A Channel holds the settings, which all radios share.
type Channel struct {
	Range         float64       `key:"range" unit:"m" min:"1m" max:"1000km" doc:"how far a frame is received, sensed and interferes"`
	Bitrate       float64       `key:"bitrate" unit:"bit/s" min:"100bit/s" max:"1000Mbit/s" doc:"a frame lasts its size over this"`
	Slot          time.Duration `key:"slot" min:"1us" max:"1s" doc:"the backoff slot"`
	Window        int           `key:"window" min:"0" max:"65535" doc:"a backoff is 0 to this many slots"`
	SensingDelay  time.Duration `key:"sensing_delay" min:"1ns" max:"100ms" doc:"from a frame's start until others notice it"`
	QueueLifetime time.Duration `key:"queue_lifetime" above:"0" doc:"a frame that has waited longer is dropped"`
}

// Default returns the paper's modem. The paper gives no backoff, so that is the
// one of 802.11's direct-sequence radio.
func Default() Channel {
	return Channel{Range: 600, Bitrate: 3600 * 8, Slot: 20 * time.Microsecond, Window: 31,
		SensingDelay: time.Microsecond, QueueLifetime: 10 * time.Second}
}

// Accepts takes all traffic.
func (Channel) Accepts(replay.Traffic) error { return nil }

// Every signal has one power. Alone it has that SINR, and beside another less than 1.
const (
	power  = 4
	needed = 2
)

// Open starts the channel for one replication.
func (c Channel) Open(w *replay.World) (replay.Medium, error) {
	return csma.New(w, csma.Model{
		Reach: c.Range,
		Propagate: func(_ *replay.Frame, signals *csma.Signals) {
			for i := range signals.Powers {
				signals.Powers[i] = power
			}
		},
		Airtime:  func(bytes int) time.Duration { return time.Duration(8e9 * float64(bytes) / c.Bitrate) },
		Receiver: csma.Receiver{SensingDelay: c.SensingDelay, CarrierSense: needed, Sensitivity: needed, LockSINR: needed, CleanSINR: needed},
		Access:   csma.Access{Slot: c.Slot, Window: c.Window, Lifetime: c.QueueLifetime},
	}), nil
}
