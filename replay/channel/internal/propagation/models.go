package propagation

import (
	"math"
	"math/cmplx"
)

const lightSpeed = 299792458 // m/s

// A site is what a published model depends on besides the distance.
type site struct{ gigahertz, height, effectiveHeight float64 }

// A model is a published one. Losses and deviations are in dB.
type model struct {
	loss                func(s site, metres float64) float64
	shadowing, distance float64                      // its deviation, and the metres in which it changes
	clear               func(metres float64) float64 // the chance that no vehicle blocks the path; nil if none does
	// blocked is the loss behind a building, by the metres along and across the sender's street; nil if it has none.
	blocked func(s site, along, across float64) float64
}

// models are listed, with their sources, in docs/propagation.md.
var models = map[string]model{
	"3gpp-highway": {loss: logarithmic(32.4, 20, 20), shadowing: 3, distance: 25, blocked: blocked3GPP, clear: func(d float64) float64 {
		if d <= 475 {
			return 2.1013e-6*d*d - 0.002*d + 1.0193
		}
		return 0.54 - 0.001*(d-475)
	}},
	"3gpp-urban": {loss: logarithmic(38.77, 16.7, 18.2), shadowing: 3, distance: 10, blocked: blocked3GPP, clear: func(d float64) float64 { return 1.05 * math.Exp(-0.0114*d) }},
	"winner-b1":  {loss: winner, shadowing: 3, distance: 25, blocked: winnerCorner},
	"two-ray":    {loss: twoRay, distance: 25},

	"abbas-highway":            {loss: dualSlope(66.1, 1.66, 2.88), shadowing: 3.95, distance: 25},
	"abbas-highway-obstructed": {loss: dualSlope(76.1, 1.66, 3.18), shadowing: 6.12, distance: 25}, // its near slope was not fitted
	"abbas-urban":              {loss: dualSlope(63.9, 1.81, 2.85), shadowing: 4.15, distance: 10},
	"abbas-urban-obstructed":   {loss: dualSlope(72.3, 1.93, 2.74), shadowing: 6.67, distance: 10},
}

// logarithmic gives the dB at 1 m and 1 GHz, and those for ten times the distance and the frequency.
func logarithmic(base, byDistance, byFrequency float64) func(site, float64) float64 {
	return func(s site, d float64) float64 {
		return base + byDistance*math.Log10(d) + byFrequency*math.Log10(s.gigahertz)
	}
}

func (s site) wavelength() float64 { return lightSpeed / (s.gigahertz * 1e9) }

func freeSpace(s site, d float64) float64 { return 20 * math.Log10(4*math.Pi*d/s.wavelength()) }

// winner is WINNER+ B1 along a line of sight, and never less than free space.
func winner(s site, d float64) float64 {
	h := s.effectiveHeight
	if d < 4*h*h/s.wavelength() {
		return max(freeSpace(s, d), logarithmic(27, 22.7, 20)(s, d))
	}
	return max(freeSpace(s, d), logarithmic(7.56-34.6*math.Log10(h), 40, 2.7)(s, d))
}

// blockedShadowing is how much greater the deviation is in a blocked state: 4 dB for 3.
const blockedShadowing = 4.0 / 3

func blocked3GPP(s site, along, across float64) float64 {
	return logarithmic(36.85, 30, 18.9)(s, max(1, math.Hypot(along, across)))
}

// winnerCorner is WINNER+ B1 round a corner, whose legs are at least half a street wide.
func winnerCorner(s site, along, across float64) float64 {
	oneWay := func(a, b float64) float64 {
		n := max(2.8-0.0024*a, 1.84)
		return winner(s, a) + 17.3 - 12.5*n + 10*n*math.Log10(b) + 3*math.Log10(s.gigahertz)
	}
	along, across = max(10, along), max(10, across)
	return min(oneWay(along, across), oneWay(across, along))
}

// twoRay adds to the direct ray the one that the road reflects.
func twoRay(s site, d float64) float64 {
	const permittivity = 1.02
	reflected := math.Hypot(d, 2*s.height)
	sin, root := 2*s.height/reflected, math.Sqrt(permittivity-d*d/(reflected*reflected))
	sum := 1 + cmplx.Rect((sin-root)/(sin+root), 2*math.Pi*(d-reflected)/s.wavelength())
	return freeSpace(s, d) - 20*math.Log10(cmplx.Abs(sum))
}

// dualSlope gives the dB at 10 m, and the exponents before and after 104 m.
func dualSlope(base, near, far float64) func(site, float64) float64 {
	const reference, breakpoint = 10, 104
	return func(_ site, d float64) float64 {
		return base + 10*near*math.Log10(min(d, breakpoint)/reference) + 10*far*math.Log10(max(d, breakpoint)/breakpoint)
	}
}
