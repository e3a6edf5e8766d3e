// Package dot11p is a packet-level IEEE 802.11p broadcast channel, 10 MHz wide.
// Unlike a fitted chain it reacts to load: frames defer, collide and capture.
package dot11p

import (
	"cmp"
	"time"

	"beaconry/internal/param"
	"beaconry/replay"
	"beaconry/replay/channel/internal/csma"
	"beaconry/replay/channel/internal/errorcurve"
	"beaconry/replay/channel/internal/propagation"
	"beaconry/table"
)

// A Channel holds the settings, which all radios share.
type Channel struct {
	TxPower           float64            `key:"tx_power" unit:"dBm" min:"-100dBm" max:"100dBm" doc:"the power sent"`
	ReferenceLoss     float64            `key:"reference_loss" unit:"dB" min:"0" max:"200dB" doc:"the path loss at 1 m"`
	Exponent          float64            `key:"exponent" min:"1" max:"10" doc:"the path loss exponent"`
	NakagamiM         *float64           `key:"nakagami_m" min:"0.5" max:"1000" doc:"fading, drawn for each frame and receiver; 1 is Rayleigh (default: no fading)"`
	Shadowing         float64            `key:"shadowing" unit:"dB" min:"0" max:"20dB" doc:"the standard deviation of log-normal shadowing"`
	ShadowingDistance float64            `key:"shadowing_distance" unit:"m" min:"0.1m" doc:"how far two vehicles drive, in sum, until their shadowing has changed"`
	ObstacleLoss      float64            `key:"obstacle_loss" unit:"dB" min:"0" max:"100dB" doc:"the loss for each vehicle in the line of sight"`
	MaxObstacleLoss   float64            `key:"max_obstacle_loss" unit:"dB" min:"0" max:"200dB" doc:"the most that such vehicles take together"`
	Noise             float64            `key:"noise" unit:"dBm" min:"-150dBm" max:"0dBm" doc:"the noise power, noise figure included"`
	Sensitivity       float64            `key:"sensitivity" unit:"dBm" min:"-150dBm" max:"0dBm" doc:"the weakest frame on which a radio locks"`
	CarrierSense      float64            `key:"carrier_sense" unit:"dBm" min:"-150dBm" max:"0dBm" doc:"the summed power at which the medium is busy"`
	SINR              *float64           `key:"sinr" unit:"dB" min:"-20dB" max:"60dB" doc:"the SINR at which half of all 300 B frames are decoded (default: 6dB at 6Mbit/s, and otherwise that of the bitrate's error curve)"`
	Decoding          string             `key:"decoding" oneof:"curve|threshold" doc:"whether errors follow the code's error curve around sinr, or sinr is a hard limit"`
	ErrorCurve        *errorcurve.Points `key:"error_curve" doc:"a table of frame errors, in place of sinr and decoding"`
	PreambleSINR      float64            `key:"preamble_sinr" unit:"dB" min:"-20dB" max:"60dB" doc:"the SINR needed to lock on to a frame; sinr applies if it is lower"`
	InterferenceDepth float64            `key:"interference_depth" unit:"dB" min:"0" max:"100dB" doc:"signals are followed until their mean is this far below the noise and both thresholds"`
	Bitrate           float64            `key:"bitrate" unit:"bit/s" doc:"3, 4.5, 6, 9, 12, 18, 24 or 27Mbit/s"`
	Overhead          int                `key:"overhead" unit:"B" min:"0" max:"1000B" doc:"what the link layer adds to each payload"`
	Slot              time.Duration      `key:"slot" min:"1us" max:"1ms" doc:"the backoff slot"`
	SIFS              time.Duration      `key:"sifs" min:"0" max:"1ms" doc:"the short interframe space"`
	AIFSN             int                `key:"aifsn" min:"1" max:"15" doc:"DIFS is sifs plus this many slots"`
	Window            int                `key:"window" min:"0" max:"1023" doc:"a backoff is 0 to this many slots"`
	AlwaysBackoff     bool               `key:"always_backoff" doc:"back off on an idle medium too"`
	EIFS              bool               `key:"eifs" doc:"wait longer after a frame that could not be decoded"`
	SensingDelay      time.Duration      `key:"sensing_delay" min:"1ns" max:"40us" doc:"from a frame's start until others notice it"`
	QueueLifetime     time.Duration      `key:"queue_lifetime" min:"1ms" max:"900ms" doc:"a frame that has waited longer is dropped"`
	AccessCategory    string             `key:"access_category" oneof:"voice|video|best-effort|background" doc:"take aifsn and window from this class of EDCA; CAMs are best-effort"`
	DCCThreshold      float64            `key:"dcc_threshold" unit:"dBm" min:"-150dBm" max:"0dBm" doc:"the summed power above which dcc counts the medium as busy"`

	propagation.Options

	// Calibration, as a table.Radio has it, replaces the settings of path loss, fading and shadowing.
	Calibration *table.Propagation
}

// etsiThreshold, in dBm, is that of the channel busy ratio in ETSI EN 302 571.
const etsiThreshold = -85

// accessCategories holds the AIFSN and the window of each class outside a BSS.
var accessCategories = map[string][2]int{"voice": {2, 3}, "video": {3, 7}, "best-effort": {6, 15}, "background": {9, 15}}

// Default returns a radio that decodes out to about 335 m.
func Default() Channel {
	l := propagation.Default()
	return Channel{
		TxPower: l.TxPower, ReferenceLoss: l.ReferenceLoss, Exponent: l.Exponent, ShadowingDistance: l.ShadowingDistance, MaxObstacleLoss: l.MaxObstacleLoss, Options: l.Options,
		Noise: -96.98, Sensitivity: -92, CarrierSense: -92, Decoding: "curve", PreambleSINR: 4, InterferenceDepth: 10,
		Bitrate: 6e6, Overhead: 36, Slot: 13 * time.Microsecond, SIFS: 32 * time.Microsecond, AIFSN: 2, Window: 15,
		EIFS: true, SensingDelay: 4 * time.Microsecond, QueueLifetime: 500 * time.Millisecond, DCCThreshold: etsiThreshold,
	}
}

// Check refuses settings that no radio has.
func (c Channel) Check() error {
	if _, ok := errorCurves[c.Bitrate]; !ok {
		return param.Errorf("bitrate", "802.11p has no such rate; use 3, 4.5, 6, 9, 12, 18, 24 or 27Mbit/s")
	}
	if err := c.link().Check(); err != nil {
		return err
	}
	if propagation.Mean(c.link(), 1) < c.Sensitivity {
		return param.Errorf("tx_power", "less reference_loss it is below the sensitivity, so a frame would not carry 1 m; check all three")
	}
	if c.ErrorCurve != nil && (c.SINR != nil || c.Decoding != "curve") {
		return param.Errorf("error_curve", "it replaces sinr and decoding; remove it or those")
	}
	if c.AccessCategory != "" && !c.hasUsualAccess() {
		return param.Errorf("access_category", "it sets aifsn and window; remove it or those two")
	}
	if c.difs() >= c.QueueLifetime {
		return param.Errorf("queue_lifetime", "every frame waits for DIFS, which is %v, and so all would be dropped; lengthen it", c.difs())
	}
	return nil
}

// Accepts takes all traffic.
func (Channel) Accepts(replay.Traffic) error { return nil }

// Open starts the channel for one replication.
func (c Channel) Open(w *replay.World) (replay.Medium, error) {
	if err := c.Check(); err != nil {
		return nil, err
	}
	airtime := func(bytes int) time.Duration {
		if bytes > maxPayload {
			w.Warn("some frames exceed the %d B that 802.11 can carry, and were sent whole all the same", maxPayload)
		}
		return airtime(bytes+c.Overhead, c.Bitrate)
	}
	signals := propagation.Open(w, c.link(), c.Noise, c.reach())
	propagate := func(f *replay.Frame, s *csma.Signals) { signals.Powers(f, s.Nodes, s.Squares, s.Powers) }
	model := csma.Model{Reach: c.reach(), Propagate: propagate, Airtime: airtime, Receiver: c.receiver(), Access: c.access()}
	if w.Traffic().DCC {
		model.Congested = propagation.Linear(cmp.Or(c.DCCThreshold, etsiThreshold) - c.Noise)
	}
	if w.Traffic().CAM && c.AccessCategory == "" && c.hasUsualAccess() {
		w.Warn("ETSI sends CAMs in the access category best-effort, and this radio has an aifsn of 2; set access_category on the channel")
	}
	return csma.New(w, model), nil
}

func (c Channel) hasUsualAccess() bool {
	return c.AIFSN == Default().AIFSN && c.Window == Default().Window
}

// contention returns the AIFSN and the window in effect.
func (c Channel) contention() (aifsn, window int) {
	if class, ok := accessCategories[c.AccessCategory]; ok {
		return class[0], class[1]
	}
	return c.AIFSN, c.Window
}

func (c Channel) difs() time.Duration {
	aifsn, _ := c.contention()
	return c.SIFS + time.Duration(aifsn)*c.Slot
}

func (c Channel) access() csma.Access {
	_, window := c.contention()
	a := csma.Access{Slot: c.Slot, DIFS: c.difs(), Window: window, AlwaysBackoff: c.AlwaysBackoff, Lifetime: c.QueueLifetime}
	if c.EIFS {
		const ackBytes, lowestRate = 14, 3e6
		a.ErrorHold = c.SIFS + airtime(ackBytes, lowestRate)
	}
	return a
}
