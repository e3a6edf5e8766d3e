package dot11p

import (
	"cmp"
	"fmt"
	"slices"

	"beaconry/internal/param"
	"beaconry/replay/channel/internal/propagation"
	"beaconry/table"
)

// calibratedKeys are the settings that a calibration replaces.
var calibratedKeys = []string{"reference_loss", "exponent", "nakagami_m", "shadowing", "shadowing_distance"}

func (c Channel) budget() propagation.Budget {
	b := propagation.Budget{TxPower: c.TxPower, Noise: c.Noise, ObstacleLoss: c.ObstacleLoss, MaxObstacleLoss: c.MaxObstacleLoss}
	if c.Calibration != nil {
		b.Propagation = *c.Calibration
		return b
	}
	b.Propagation, b.SmoothShadowing = table.Propagation{ReferenceLoss: c.ReferenceLoss, Exponent: c.Exponent, Shadowing: c.Shadowing,
		ShadowingDistance: c.ShadowingDistance, NakagamiM: *cmp.Or(c.NakagamiM, new(0.0))}, true
	return b
}

// reach returns how far a signal is followed: until its mean is InterferenceDepth below all that it is compared with.
func (c Channel) reach() float64 {
	threshold := min(c.Sensitivity, c.CarrierSense)
	return c.budget().Reach(min(c.Noise, threshold)-c.InterferenceDepth, threshold)
}

// checkCalibration refuses a setting that the calibration would override.
func (c Channel) checkCalibration() error {
	if c.Calibration == nil {
		return nil
	}
	usual := param.Fields(new(Default()))
	for i, f := range param.Fields(&c) {
		if slices.Contains(calibratedKeys, f.Key) && f.String() != usual[i].String() {
			return param.Errorf(f.Key, "the calibration sets this; remove one of the two, or edit the radio's file")
		}
	}
	if err := (&table.Radio{Propagation: *c.Calibration}).Check(); err != nil {
		return param.Errorf("calibration", "%v", err)
	}
	return nil
}

// Ignores reports whether the calibration replaces a setting.
func (c Channel) Ignores(key string) bool {
	return c.Calibration != nil && slices.Contains(calibratedKeys, key)
}

// Warnings says where settings act on a calibration otherwise than one might think.
func (c Channel) Warnings() (warnings []string) {
	if c.Calibration != nil && c.TxPower != table.RadioPower {
		warnings = append(warnings, fmt.Sprintf("with a calibration, a tx_power of %v dBm stands for the power of the drive test, whatever that was; this sends %+.4g dB from it",
			table.RadioPower, c.TxPower-table.RadioPower))
	}
	if c.Calibration != nil && c.ObstacleLoss > 0 {
		warnings = append(warnings, "obstacle_loss adds to the calibration, which already holds the vehicles that stood in the way during the drive test")
	}
	return warnings
}
