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

// sinrByBitrate holds the default of Channel.SINR. Its steps are those between
// the standard's minimum sensitivities.
var sinrByBitrate = map[float64]float64{3e6: 3, 4.5e6: 4, 6e6: 6, 9e6: 8, 12e6: 11, 18e6: 15, 24e6: 19, 27e6: 20}

// airtime returns how long a frame lasts, given its size with all headers.
func airtime(bytes int, bitrate float64) time.Duration {
	const serviceBits, tailBits = 16, 6
	perSymbol := int(math.Round(bitrate * symbol.Seconds()))
	return preamble + symbol*time.Duration((serviceBits+8*bytes+tailBits+perSymbol-1)/perSymbol)
}

func (c Channel) receiver() csma.Receiver {
	needed := sinrByBitrate[c.Bitrate]
	if c.SINR != nil {
		needed = *c.SINR
	}
	r := csma.Receiver{SensingDelay: c.SensingDelay, Preamble: preamble, LockSINR: propagation.Linear(min(c.PreambleSINR, needed)),
		CarrierSense: propagation.Linear(c.CarrierSense - c.Noise), Sensitivity: propagation.Linear(c.Sensitivity - c.Noise)}
	if c.Decoding == "threshold" {
		r.CleanSINR = propagation.Linear(needed)
		return r
	}
	// One curve serves all rates, moved so that its midpoint lies at the SINR needed.
	curve := errorCurve()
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

var errorCurve = sync.OnceValue(func() waterfall {
	w := waterfall{midpoint: sinrFor(math.Ln2 / referenceBits), clean: sinrFor(1e-6 / referenceBits)}
	w.perBit = kernel.NewCurve(errorsPerBit, 2*w.clean)
	return w
})

// errorsPerBit is the union bound for QPSK with 802.11's rate 1/2 convolutional
// code and hard decisions.
func errorsPerBit(sinr float64) float64 {
	p := math.Erfc(math.Sqrt(sinr/2)) / 2
	squared := 4 * p * (1 - p) // the Bhattacharyya parameter, squared
	sum, term := 0.0, math.Pow(squared, 5)
	// The code's bit errors over all paths at the distances 10, 12, and so on.
	for _, weight := range []float64{36, 211, 1404, 11633, 77433, 502690, 3322763, 21292910, 134365911} {
		sum, term = sum+weight*term, term*squared
	}
	return sum / 2
}

// sinrFor inverts errorsPerBit by bisection.
func sinrFor(errors float64) float64 {
	low, high := 1.0, 100.0
	for high-low > 1e-9 {
		if mid := (low + high) / 2; errorsPerBit(mid) > errors {
			low = mid
		} else {
			high = mid
		}
	}
	return low
}
