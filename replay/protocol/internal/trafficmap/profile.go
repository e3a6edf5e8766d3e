package trafficmap

import (
	"cmp"
	"math"
	"slices"
)

// A Profile is the measured entries of one lane, the nearest first.
type Profile []Entry

// Blend is the length in metres over which a profile passes from one sample's speed
// to the next. It is the papers' radio range: a vehicle that adds a sample has heard
// one within that range whose speed still agreed with the sample before.
const Blend = 250

// Speed reads the profile at a distance. A sample holds back to within Blend of
// the next one, except on a slope. It returns false beyond the furthest sample.
func (p Profile) Speed(ahead float64) (float64, bool) { return p.read(ahead, Blend) }

// Interpolated reads the profile as straight lines from each sample to the next.
func (p Profile) Interpolated(ahead float64) (float64, bool) { return p.read(ahead, math.Inf(1)) }

// Ramp returns the length over which the speed passes from entry i's to the next one's.
func (p Profile) Ramp(i int) float64 { return p.ramp(i, Blend) }

func (p Profile) ramp(i int, blend float64) float64 {
	if gap := p[i+1].Ahead - p[i].Ahead; p[i].Slope || gap < blend {
		return gap
	}
	return blend
}

func (p Profile) read(ahead, blend float64) (float64, bool) {
	// A vehicle is not beyond its own sample for the rounding of the sample's place.
	i, _ := slices.BinarySearchFunc(p, ahead-placeStep, func(e Entry, d float64) int { return cmp.Compare(e.Ahead, d) })
	switch i {
	case len(p):
		return 0, false
	case 0:
		return p[0].Speed, true
	}
	near, far := p[i-1], p[i]
	return near.Speed + (far.Speed-near.Speed)*min(1, (ahead-near.Ahead)/p.ramp(i-1, blend)), true
}
