// Package errorcurve holds a radio's frame errors by SINR, as a user gives them.
package errorcurve

import (
	"slices"

	"beaconry/internal/param"
)

// Points are joined by straight lines over the SINR in dB. Below the first every
// frame is lost, and above the last the share stays as it is there.
type Points struct {
	SINR []float64 `key:"sinr" unit:"dB" min:"-30dB" max:"60dB" required:"true" doc:"rising values of the SINR"`
	Lost []float64 `key:"lost" unit:"%" min:"0" max:"1" required:"true" doc:"the share of frames that is lost at each"`
}

// Check refuses points that make no falling curve.
func (p *Points) Check() error {
	if len(p.SINR) < 2 || len(p.SINR) != len(p.Lost) {
		return param.Errorf("lost", "give one share for each sinr, and two at least; there are %d for %d", len(p.Lost), len(p.SINR))
	}
	for i := 1; i < len(p.SINR); i++ {
		if p.SINR[i] <= p.SINR[i-1] || p.Lost[i] > p.Lost[i-1] {
			return param.Errorf("sinr", "at %g dB the sinr does not rise, or the share lost does; put the points in order", p.SINR[i])
		}
	}
	return nil
}

// At returns the share of frames that is lost at an SINR in dB.
func (p *Points) At(db float64) float64 {
	switch i, exact := slices.BinarySearch(p.SINR, db); {
	case exact:
		return p.Lost[i]
	case i == 0:
		return 1
	case i == len(p.SINR):
		return p.Lost[i-1]
	default:
		return p.Lost[i-1] + (p.Lost[i]-p.Lost[i-1])*(db-p.SINR[i-1])/(p.SINR[i]-p.SINR[i-1])
	}
}
