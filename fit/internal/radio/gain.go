package radio

import (
	"math"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/mathext"
)

// The gains in dB over which distributions are tabulated.
const (
	gainPoints = 1024
	gainStep   = 0.25
	leastGain  = -170
	// blur is the width in dB of the error curve of a receiver: from 10% to 90% in 0.9 dB.
	blur = 0.35
)

// A survival is the chance that a random gain exceeds each tabulated level.
type survival [gainPoints]float64

// at interpolates it.
func (s *survival) at(level float64) float64 {
	x := (level - leastGain) * (1 / gainStep)
	if x <= 0 {
		return 1
	}
	if x >= gainPoints-1 {
		return 0
	}
	i := int(x)
	return s[i] + (s[i+1]-s[i])*(x-float64(i))
}

// gains tabulates the sum in dB of Nakagami fading and a normal gain. It remembers
// recent tables, since a search changes one parameter at a time.
type gains struct {
	fft     *fourier.FFT
	spectra map[float64][]complex128 // of the fading, by m
	tables  map[[2]float64]*survival
	product []complex128
}

func newGains() *gains {
	return &gains{fourier.NewFFT(gainPoints), map[float64][]complex128{}, map[[2]float64]*survival{}, make([]complex128, gainPoints/2+1)}
}

// of returns the distribution for a Nakagami m, which is 0 without fading, and a deviation in dB.
func (g *gains) of(m, deviation float64) *survival {
	const remembered = 128
	key := [2]float64{m, deviation}
	if s := g.tables[key]; s != nil {
		return s
	}
	if len(g.tables) == remembered {
		clear(g.tables)
		clear(g.spectra)
	}
	if g.spectra[m] == nil {
		g.spectra[m] = g.fft.Coefficients(nil, fadingMasses(m))
	}
	clear(g.product)
	for k, coefficient := range g.spectra[m] {
		x := 2 * math.Pi * float64(k) / (gainPoints * gainStep)
		damping := math.Exp(-x * x * (deviation*deviation + blur*blur) / 2)
		if g.product[k] = coefficient * complex(damping/gainPoints, 0); damping < 1e-17 {
			break
		}
	}
	s := new(survival)
	g.fft.Sequence(s[:], g.product)
	for i := gainPoints - 2; i >= 0; i-- {
		s[i] = min(s[i+1]+max(s[i], 0), 1)
	}
	g.tables[key] = s
	return s
}

// fadingMasses returns the chance that the fading lies between each level and the next.
// The power gain of Nakagami fading is gamma, with the shape m and the mean 1.
func fadingMasses(m float64) []float64 {
	masses := make([]float64, gainPoints)
	if m == 0 {
		zero := int(-leastGain / gainStep)
		masses[zero-1], masses[zero] = 0.5, 0.5
		return masses
	}
	above := 0.0
	for i := int((20 - leastGain) / gainStep); i >= 0 && above < 1; i-- { // no fading gains 20 dB
		here := mathext.GammaIncRegComp(m, m*math.Exp((leastGain+gainStep*float64(i))*(math.Ln10/10)))
		masses[i], above = here-above, here
	}
	return masses
}
