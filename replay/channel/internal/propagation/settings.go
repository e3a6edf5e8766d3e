// Package propagation is the link budget that the radios share: path loss,
// shadowing, fading, and the loss to vehicles in the way.
package propagation

import (
	"cmp"
	"fmt"
	"slices"

	"beaconry/internal/param"
	"beaconry/table"
)

// Settings say what power arrives. A radio embeds them, and so has their keys.
type Settings struct {
	TxPower           float64  `key:"tx_power" unit:"dBm" min:"-100dBm" max:"100dBm" doc:"the power sent"`
	ReferenceLoss     float64  `key:"reference_loss" unit:"dB" min:"0" max:"200dB" doc:"the path loss at 1 m"`
	Exponent          float64  `key:"exponent" min:"1" max:"10" doc:"the path loss exponent"`
	NakagamiM         *float64 `key:"nakagami_m" min:"0.5" max:"1000" doc:"fading, drawn for each frame and receiver; 1 is Rayleigh (default: no fading)"`
	Shadowing         float64  `key:"shadowing" unit:"dB" min:"0" max:"20dB" doc:"the standard deviation of log-normal shadowing"`
	ShadowingDistance float64  `key:"shadowing_distance" unit:"m" min:"0.1m" doc:"how far two vehicles drive, in sum, until their shadowing has changed"`
	ObstacleLoss      float64  `key:"obstacle_loss" unit:"dB" min:"0" max:"100dB" doc:"the loss for each vehicle in the line of sight"`
	MaxObstacleLoss   float64  `key:"max_obstacle_loss" unit:"dB" min:"0" max:"200dB" doc:"the most that such vehicles take together"`
	Options

	// Calibration, as a table.Radio has it, replaces the settings of path loss, fading and shadowing.
	Calibration *table.Propagation
}

// Options are the part of the Settings that dot11p embeds; it has the others as fields of its own.
// A new setting belongs here, and its zero value must change nothing.
type Options struct {
	AntennaGain float64 `key:"antenna_gain" unit:"dB" min:"-30dB" max:"30dB" doc:"the gain of each antenna, which counts at both ends"`

	PathLoss        string   `key:"path_loss" oneof:"3gpp-highway|3gpp-urban|winner-b1|two-ray|abbas-highway|abbas-highway-obstructed|abbas-urban|abbas-urban-obstructed" doc:"a published model in place of reference_loss and exponent; it brings its own shadowing, unless that is given"`
	Frequency       *float64 `key:"frequency" unit:"Hz" min:"100MHz" max:"100GHz" doc:"of the carrier, for path_loss (default: 5.9GHz)"`
	AntennaHeight   *float64 `key:"antenna_height" unit:"m" min:"0.1m" max:"100m" doc:"at both ends, for path_loss (default: 1.5m)"`
	EffectiveHeight *float64 `key:"effective_height" unit:"m" min:"0.1m" max:"100m" doc:"of the antennas in winner-b1 (default: antenna_height less 1m)"`
	BuildingLoss    string   `key:"building_loss" oneof:"walls|blocked|none" doc:"whether a trace's buildings take power by walls and metres, switch path_loss to its blocked state, or do nothing (default: blocked if path_loss has such a state, and otherwise walls)"`
	WallLoss        *float64 `key:"wall_loss" unit:"dB" min:"0" max:"100dB" doc:"for each wall of a building (default: 9dB, or the calibration's)"`
	InsideLoss      *float64 `key:"inside_loss" unit:"dB" min:"0" max:"10dB" doc:"for each metre inside a building (default: 0.4dB, or the calibration's)"`
	ShadowingBy     string   `key:"shadowing_by" oneof:"driving|separation|none" doc:"whether a pair's shadowing changes as the two drive or as the distance between them changes, or there is none (default: driving)"`
}

// Default returns a single slope without shadowing or fading.
func Default() Settings {
	return Settings{TxPower: 20, ReferenceLoss: 47.86, Exponent: 2.5, ShadowingDistance: 25, MaxObstacleLoss: 20}
}

// calibratedKeys are the settings that a calibration replaces.
var calibratedKeys = []string{"reference_loss", "exponent", "nakagami_m", "shadowing", "shadowing_distance"}

// Check refuses a setting that the calibration or the published model would override.
func (s Settings) Check() error {
	if s.Calibration != nil && s.PathLoss != "" {
		return param.Errorf("path_loss", "the calibration sets the path loss; remove one of the two")
	}
	if s.BuildingLoss == "blocked" && models[s.PathLoss].blocked == nil {
		return param.Errorf("building_loss", "only the path_loss models of 3gpp and winner-b1 have a blocked state; use walls")
	}
	if (s.WallLoss != nil || s.InsideLoss != nil) && s.buildingLoss() != "walls" {
		return param.Errorf("building_loss", "wall_loss and inside_loss count only with building_loss: walls; set that, or remove them")
	}
	if s.PathLoss == "winner-b1" && s.site().effectiveHeight < 0.1 {
		return param.Errorf("antenna_height", "winner-b1 needs antennas of 1.1 m or more; raise them, or give effective_height")
	}
	usual := param.Fields(new(Default()))
	for i, f := range param.Fields(&s) {
		switch {
		case !s.Ignores(f.Key) || f.String() == usual[i].String():
		case slices.Contains(siteKeys, f.Key):
			return param.Errorf(f.Key, "only a published model uses this; name one with path_loss, or remove it")
		case s.Calibration == nil:
			return param.Errorf(f.Key, "path_loss sets this; remove one of the two")
		default:
			return param.Errorf(f.Key, "the calibration sets this; remove one of the two, or edit the radio's file")
		}
	}
	if s.Calibration == nil {
		return nil
	}
	if err := (&table.Radio{Propagation: *s.Calibration}).Check(); err != nil {
		return param.Errorf("calibration", "%v", err)
	}
	return nil
}

// siteKeys are the settings that only a published model has a use for.
var siteKeys = []string{"frequency", "antenna_height", "effective_height"}

// Ignores reports whether other settings leave this one without effect.
func (s Settings) Ignores(key string) bool {
	if s.PathLoss != "" {
		return key == "reference_loss" || key == "exponent"
	}
	return slices.Contains(siteKeys, key) || s.Calibration != nil && slices.Contains(calibratedKeys, key)
}

// Warnings says where settings act on a calibration otherwise than one might think.
func (s Settings) Warnings() (warnings []string) {
	if s.Calibration != nil && s.power() != table.RadioPower {
		warnings = append(warnings, fmt.Sprintf("with a calibration, a tx_power of %v dBm stands for the power of the drive test, whatever that was; this sends %+.4g dB from it",
			table.RadioPower, s.power()-table.RadioPower))
	}
	if s.Calibration != nil && s.ObstacleLoss > 0 {
		warnings = append(warnings, "obstacle_loss adds to the calibration, which already holds the vehicles that stood in the way during the drive test")
	}
	return warnings
}

// power returns what would arrive without any loss, in dBm.
func (s Settings) power() float64 { return s.TxPower + 2*s.AntennaGain }

func (s Settings) buildingLoss() string {
	if models[s.PathLoss].blocked != nil {
		return cmp.Or(s.BuildingLoss, "blocked")
	}
	return cmp.Or(s.BuildingLoss, "walls")
}

func (s Settings) site() site {
	height := *cmp.Or(s.AntennaHeight, new(1.5))
	return site{*cmp.Or(s.Frequency, new(5.9e9)) / 1e9, height, *cmp.Or(s.EffectiveHeight, new(height-1))}
}

// slopes returns all but the path loss of a published model.
func (s Settings) slopes() (p table.Propagation) {
	p = table.Propagation{ReferenceLoss: s.ReferenceLoss, Exponent: s.Exponent, Shadowing: s.Shadowing,
		ShadowingDistance: s.ShadowingDistance, NakagamiM: *cmp.Or(s.NakagamiM, new(0.0))}
	if m, named := models[s.PathLoss]; s.Calibration != nil {
		p = *s.Calibration
	} else if named && s.Shadowing == 0 {
		if p.Shadowing = m.shadowing; s.ShadowingDistance == Default().ShadowingDistance {
			p.ShadowingDistance = m.distance
		}
	}
	if s.ShadowingBy == "none" {
		p.Shadowing = 0
	}
	return p
}

// Mean returns the power in dBm that arrives over some metres of a clear path, before shadowing and fading.
func Mean(s Settings, metres float64) float64 {
	if m, named := models[s.PathLoss]; named {
		return s.power() - m.loss(s.site(), max(1, metres))
	}
	return s.power() - s.slopes().Loss(metres)
}

// maxReach, in metres, is beyond any trace.
const maxReach = 1e8

// Reach returns how far a signal has to be followed: until its mean is below a floor,
// and shadowing of three deviations could not raise it to a threshold. Both are in dBm.
func Reach(s Settings, floor, threshold float64) float64 {
	p := s.slopes()
	least := min(floor, threshold-3*p.Shadowing)
	if s.PathLoss == "" {
		return min(maxReach, p.Distance(s.power()-least))
	}
	const step = 1.01
	reach := maxReach
	for reach > 1 && Mean(s, reach/step) < least { // from far to near, since a loss may fall again after a null
		reach /= step
	}
	return reach
}
