package sidelink

import (
	"math"

	"beaconry/replay/channel/internal/propagation"
	"beaconry/replay/internal/kernel"
)

// The default error curve is a normal distribution function of the SINR in dB. It loses a tenth of
// the frames where the MCS needs a share of Shannon's capacity: the 0.4 of TR 36.942's uplink, over
// the 108 symbols of 180 that carry data. Published curves for a highway have about this deviation.
const (
	shannonShare   = 0.4 * 180 / lteElements
	curveDeviation = 1.5  // dB
	tenthAbove     = 1.28 // deviations
)

func (c *Channel) midpoint() float64 {
	if c.SINR != nil {
		return *c.SINR
	}
	return 10*math.Log10(math.Exp2(c.efficiency()/shannonShare)-1) - tenthAbove*curveDeviation
}

// A decoder says whether a frame is received.
type decoder struct {
	lost      kernel.Curve // by the SINR times curveScale; nil for a threshold
	threshold float32
}

// A kernel.Curve starts at 1, which is to stand for -40 dB. This one ends at 70 dB.
const curveScale, curveEnd = 1e4, 1e11

func (c *Channel) decoder() decoder {
	midpoint := c.midpoint()
	lost := func(db float64) float64 { return math.Erfc((db-midpoint)/curveDeviation/math.Sqrt2) / 2 }
	switch {
	case c.ErrorCurve != nil:
		lost = c.ErrorCurve.At
	case c.Decoding == "threshold":
		return decoder{threshold: float32(propagation.Linear(midpoint))}
	}
	return decoder{lost: kernel.NewCurve(func(x float64) float64 { return lost(10 * math.Log10(x/curveScale)) }, 2*curveEnd)}
}

// decodes takes a draw that is uniform between 0 and 1.
func (d *decoder) decodes(sinr, draw float32) bool {
	if d.lost == nil {
		return sinr >= d.threshold
	}
	return draw >= d.lost.At(min(sinr*curveScale, curveEnd))
}
