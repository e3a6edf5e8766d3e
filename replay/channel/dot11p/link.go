package dot11p

import "beaconry/replay/channel/internal/propagation"

// link returns the settings that all radios share. A Channel cannot embed them
// whole, since a composite literal may name its fields.
func (c Channel) link() propagation.Settings {
	return propagation.Settings{TxPower: c.TxPower, ReferenceLoss: c.ReferenceLoss, Exponent: c.Exponent, NakagamiM: c.NakagamiM,
		Shadowing: c.Shadowing, ShadowingDistance: c.ShadowingDistance, ObstacleLoss: c.ObstacleLoss, MaxObstacleLoss: c.MaxObstacleLoss,
		Options: c.Options, Calibration: c.Calibration}
}

// reach returns how far a signal is followed: until its mean is InterferenceDepth below all that it is compared with.
func (c Channel) reach() float64 {
	threshold := min(c.Sensitivity, c.CarrierSense)
	return propagation.Reach(c.link(), min(c.Noise, threshold)-c.InterferenceDepth, threshold)
}

// Ignores reports whether other settings leave this one without effect.
func (c Channel) Ignores(key string) bool { return c.link().Ignores(key) }

// Warnings says where settings act otherwise than one might think.
func (c Channel) Warnings() (warnings []string) { return c.link().Warnings() }
