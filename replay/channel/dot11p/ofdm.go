package dot11p

import (
	"math"
	"sync"
	"time"

	"beaconry/replay/channel/internal/csma"
	"beaconry/replay/channel/internal/propagation"
	"beaconry/replay/internal/kernel"
)

const (
	preamble   = 40 * time.Microsecond // training symbols and the SIGNAL field
	symbol     = 8 * time.Microsecond
	maxPayload = 2296 // bytes in an MSDU, less LLC and SNAP
)

// airtime returns how long a frame lasts, given its size with all headers.
func airtime(bytes int, bitrate float64) time.Duration {
	const serviceBits, tailBits = 16, 6
	perSymbol := int(math.Round(bitrate * symbol.Seconds()))
	return preamble + symbol*time.Duration((serviceBits+8*bytes+tailBits+perSymbol-1)/perSymbol)
}

func (c Channel) receiver() csma.Receiver {
	curve := errorCurves[c.Bitrate]()
	needed := 10 * math.Log10(curve.midpoint)
	if c.Bitrate == 6e6 {
		needed = 6 // the midpoint to 0.05 dB
	}
	if c.SINR != nil {
		needed = *c.SINR
	}
	r := csma.Receiver{SensingDelay: c.SensingDelay, Preamble: preamble, LockSINR: propagation.Linear(min(c.PreambleSINR, needed)),
		CarrierSense: propagation.Linear(c.CarrierSense - c.Noise), Sensitivity: propagation.Linear(c.Sensitivity - c.Noise)}
	if table := c.ErrorCurve; table != nil {
		const scale, end = 1e4, 1e8 // the curve runs from -40 to 80 dB
		r.LockSINR, r.CleanSINR = propagation.Linear(c.PreambleSINR), end
		r.Errors = csma.Errors{Scale: scale, Bitrate: 1, PerFrame: true, PerBit: kernel.NewCurve(func(x float64) float64 {
			return min(50, -math.Log1p(-table.At(10*math.Log10(x/scale))))
		}, 2*scale*end)}
		return r
	}
	if c.Decoding == "threshold" {
		r.CleanSINR = propagation.Linear(needed)
		return r
	}
	// The curve is moved so that its midpoint lies at the SINR needed.
	scale := curve.midpoint / propagation.Linear(needed)
	r.CleanSINR = curve.clean / scale
	r.Errors = csma.Errors{PerBit: curve.perBit, Scale: scale, Bitrate: c.Bitrate}
	return r
}

// referenceBits are those of a 300 B payload at 6 Mbit/s: 57 symbols of 48.
const referenceBits = 57 * 48

type waterfall struct {
	perBit   kernel.Curve
	midpoint float64 // the SINR at which half of the reference frames are lost
	clean    float64 // and that at which one in a million is
}

// A modulation loses the share weight·erfc(√(SINR/energy)) of its bits before decoding.
type modulation struct{ weight, energy float64 }

var bpsk, qpsk, qam16, qam64 = modulation{0.5, 1}, modulation{0.5, 2}, modulation{3.0 / 8, 10}, modulation{7.0 / 24, 42}

// A code is 802.11's convolutional code at one rate. Its paths at the distances free, free + step, and
// so on hold so many bit errors for each period of its puncturing (Haccoun and Bégin).
type code struct {
	free, step, period float64
	errors             []float64
}

var (
	half          = code{10, 2, 1, []float64{36, 211, 1404, 11633, 77433, 502690, 3322763, 21292910, 134365911}}
	twoThirds     = code{6, 1, 2, []float64{3, 70, 285, 1276, 6160, 27128, 117019, 498860, 2103891, 8784123}}
	threeQuarters = code{5, 1, 3, []float64{42, 201, 1492, 10469, 62935, 379644, 2253373, 13073811, 75152755, 428005675}}
)

// errorCurves holds the curve of each bitrate.
var errorCurves = map[float64]func() waterfall{
	3e6: curveOf(bpsk, half), 4.5e6: curveOf(bpsk, threeQuarters), 6e6: curveOf(qpsk, half), 9e6: curveOf(qpsk, threeQuarters),
	12e6: curveOf(qam16, half), 18e6: curveOf(qam16, threeQuarters), 24e6: curveOf(qam64, twoThirds), 27e6: curveOf(qam64, threeQuarters),
}

// curveOf returns the union bound for hard decisions.
func curveOf(m modulation, c code) func() waterfall {
	errorsPerBit := func(sinr float64) (sum float64) {
		p := m.weight * math.Erfc(math.Sqrt(sinr/m.energy))
		squared := 4 * p * (1 - p) // the Bhattacharyya parameter, squared
		term, step := math.Pow(squared, c.free/2), math.Pow(squared, c.step/2)
		for _, errors := range c.errors {
			sum, term = sum+errors*term, term*step
		}
		return sum / (2 * c.period)
	}
	return sync.OnceValue(func() waterfall {
		w := waterfall{midpoint: sinrFor(errorsPerBit, m, math.Ln2/referenceBits), clean: sinrFor(errorsPerBit, m, 1e-6/referenceBits)}
		w.perBit = kernel.NewCurve(errorsPerBit, 2*w.clean)
		return w
	})
}

// sinrFor inverts a curve by bisection.
func sinrFor(errorsPerBit func(float64) float64, m modulation, errors float64) float64 {
	low, high := m.energy/2, 50*m.energy
	for high-low > 1e-9 {
		if mid := (low + high) / 2; errorsPerBit(mid) > errors {
			low = mid
		} else {
			high = mid
		}
	}
	return low
}
