// Package sidelink is a packet-level C-V2X broadcast channel: LTE-V2X mode 4 and NR-V2X mode 2.
// Radios do not listen before they talk. They sense the past second, choose sub-channels in a
// slot, and keep them for a while, which is called semi-persistent scheduling.
package sidelink

import (
	"math"
	"time"

	"beaconry/internal/param"
	"beaconry/replay"
	"beaconry/replay/channel/internal/errorcurve"
	"beaconry/replay/channel/internal/propagation"
)

// A Channel holds the settings, which all radios share. Start from Default.
type Channel struct {
	Radio string `key:"radio" oneof:"lte|nr" doc:"LTE-V2X mode 4 or NR-V2X mode 2"`

	Bandwidth      float64 `key:"bandwidth" unit:"Hz" doc:"10MHz or 20MHz"`
	Spacing        float64 `key:"spacing" unit:"Hz" doc:"of nr's subcarriers: 15, 30 or 60kHz, with slots of 1, 0.5 or 0.25 ms"`
	SubchannelSize int     `key:"subchannel_size" min:"4" max:"100" doc:"the resource blocks in a sub-channel"`
	MCS            int     `key:"mcs" min:"0" max:"28" doc:"the modulation and coding scheme; up to 20 for lte"`
	Overhead       int     `key:"overhead" unit:"B" min:"0" max:"1000B" doc:"what the link layer adds to each payload"`

	KeepProbability float64        `key:"keep_probability" unit:"%" min:"0" max:"0.8" doc:"the chance that a radio keeps its resource when its counter runs out"`
	Reservation     *time.Duration `key:"reservation" min:"1ms" max:"1s" doc:"the period of a reservation (default: the longest allowed within the beacons' period, 100ms if they have none, and no reservation for other frames)"`
	T1              time.Duration  `key:"t1" min:"1ms" max:"4ms" doc:"the least time from a frame's generation to its slot"`
	T2              time.Duration  `key:"t2" min:"5ms" max:"100ms" doc:"the most, unless the period is shorter"`
	RSRPThreshold   float64        `key:"rsrp_threshold" unit:"dBm" min:"-128dBm" max:"0dBm" doc:"a resource is avoided if its reservation was heard above this"`
	Candidates      float64        `key:"candidates" unit:"%" min:"1%" max:"100%" doc:"the threshold rises until this share of the resources is left"`
	MaxUnused       int            `key:"max_unused" min:"1" max:"100" doc:"a resource is given up when it has gone unused so many times in a row"`
	Retransmission  bool           `key:"retransmission" doc:"send a blind copy of each frame"`
	Reevaluation    bool           `key:"reevaluation" doc:"nr checks a new resource again just before its first use"`
	CRLimit         bool           `key:"cr_limit" doc:"drop copies, and then frames, to keep a radio's channel occupancy ratio within the limit for its busy ratio"`

	NoiseFigure       float64            `key:"noise_figure" unit:"dB" min:"0" max:"30dB" doc:"what the receiver adds to the thermal noise"`
	SINR              *float64           `key:"sinr" unit:"dB" min:"-20dB" max:"60dB" doc:"the SINR at which half of all frames are decoded (default: by the mcs)"`
	Decoding          string             `key:"decoding" oneof:"curve|threshold" doc:"whether errors fall smoothly around sinr, or sinr is a hard limit"`
	ErrorCurve        *errorcurve.Points `key:"error_curve" doc:"a table of frame errors, in place of sinr and decoding"`
	ControlSINR       float64            `key:"control_sinr" unit:"dB" min:"-30dB" max:"30dB" doc:"the SINR needed for a frame's control message"`
	Emission          bool               `key:"emission" doc:"let a frame leak into the other sub-channels of its slot"`
	InterferenceDepth float64            `key:"interference_depth" unit:"dB" min:"0" max:"100dB" doc:"signals are followed until their mean is this far below the noise in one sub-channel"`

	// These are the readings of other simulators.
	DataBlocks  *int     `key:"data_blocks" min:"1" max:"106" doc:"put all of a frame's power into so many resource blocks, whatever its size (default: it fills the sub-channels that it needs)"`
	Disjoint    bool     `key:"disjoint" doc:"start a frame of n sub-channels only at a multiple of n"`
	RSRP        string   `key:"rsrp" oneof:"sender|total" doc:"whether rsrp_threshold is for the frame that reserves a resource, or for all power sensed on it"`
	SenseWeak   bool     `key:"sense_weak" doc:"count power below the noise when resources are compared"`
	ShareOf     string   `key:"share_of" oneof:"all|heard" doc:"whether candidates is a share of all resources, or of those in the slots in which the radio listened"`
	Leakage     *float64 `key:"leakage" unit:"dB" min:"-100dB" max:"0" doc:"a flat emission into all other sub-channels (default: the standard's mask)"`
	Sensitivity *float64 `key:"sensitivity" unit:"dBm" min:"-150dBm" max:"0dBm" doc:"weaker frames are lost (default: only the SINR counts)"`

	propagation.Settings
}

// Default returns LTE-V2X in 10 MHz, with the power and the propagation of dot11p.Default.
func Default() Channel {
	return Channel{Radio: "lte", Bandwidth: 10e6, Spacing: 15e3, SubchannelSize: 10, MCS: 7,
		T1: time.Millisecond, T2: 100 * time.Millisecond, RSRPThreshold: -110, Candidates: 0.2, MaxUnused: 9, Reevaluation: true,
		NoiseFigure: 9, Decoding: "curve", Emission: true, InterferenceDepth: 10, RSRP: "sender", SenseWeak: true, ShareOf: "all",
		Settings: propagation.Default()}
}

// Check refuses settings that no radio has.
func (c Channel) Check() error {
	switch blocks := c.blocks(); {
	case c.Bandwidth != 10e6 && c.Bandwidth != 20e6:
		return param.Errorf("bandwidth", "give 10MHz or 20MHz")
	case blocks == 0:
		return param.Errorf("spacing", "give 15kHz, or for nr also 30kHz or 60kHz")
	case c.SubchannelSize > blocks || c.SubchannelSize < 4:
		return param.Errorf("subchannel_size", "the channel has %d resource blocks; give from 4 up to that", blocks)
	case c.lte() && c.MCS >= len(lteBlockBits) || c.MCS >= len(nrCodeRates) || c.MCS < 0:
		return param.Errorf("mcs", "lte has the schemes 0 to %d, and nr 0 to %d", len(lteBlockBits)-1, len(nrCodeRates)-1)
	case c.Reservation != nil && c.allowed(*c.Reservation) != *c.Reservation:
		return param.Errorf("reservation", "give 100ms or a multiple, or for lte 20ms or 50ms, or for nr fewer whole milliseconds")
	case c.DataBlocks != nil && c.formatOf(0).width == 0:
		return param.Errorf("data_blocks", "so many do not fit in the channel's %d sub-channels; lower it", c.subchannels())
	case c.ErrorCurve != nil && (c.SINR != nil || c.Decoding != "curve"):
		return param.Errorf("error_curve", "it replaces sinr and decoding; remove it or those")
	}
	return c.Settings.Check()
}

// Ignores reports whether other settings leave this one without effect.
func (c Channel) Ignores(key string) bool {
	return key == "reevaluation" && c.lte() || key == "leakage" && !c.Emission || c.Settings.Ignores(key)
}

// Accepts takes all traffic.
func (Channel) Accepts(replay.Traffic) error { return nil }

// Open starts the channel for one replication.
func (c Channel) Open(w *replay.World) (replay.Medium, error) {
	if err := c.Check(); err != nil {
		return nil, err
	}
	return newMedium(w, c), nil
}

func (c *Channel) lte() bool { return c.Radio != "nr" }

// allowed returns the longest period of reservation that is no longer than a time, or else the shortest.
func (c *Channel) allowed(d time.Duration) time.Duration {
	const ms = time.Millisecond
	switch d += time.Microsecond; { // a period may have been rounded down
	case d >= 100*ms:
		return min(time.Second, d.Truncate(100*ms))
	case !c.lte():
		return max(ms, d.Truncate(ms))
	case d >= 50*ms:
		return 50 * ms
	}
	return 20 * ms
}

// reservation returns the period for some traffic, or 0 if each frame is scheduled alone.
func (c *Channel) reservation(t replay.Traffic) time.Duration {
	switch {
	case c.Reservation != nil:
		return *c.Reservation
	case !t.Beacons:
		return 0
	case t.Period == 0:
		return 100 * time.Millisecond
	}
	return c.allowed(t.Period)
}

// blockNoise returns the noise in one resource block, in dBm.
func (c *Channel) blockNoise() float64 {
	return -174 + c.NoiseFigure + 10*math.Log10(subcarriers*c.Spacing)
}
