package trafficmap

import (
	"cmp"
	"slices"
)

// A Profile is the measured entries of one lane, the nearest first.
type Profile []Entry

// Speed reads the profile at a distance. A sample holds back to the next one,
// except on a slope. It returns false beyond the furthest sample.
func (p Profile) Speed(ahead float64) (float64, bool) { return p.read(ahead, false) }

// Interpolated reads the profile as straight lines from each sample to the next.
func (p Profile) Interpolated(ahead float64) (float64, bool) { return p.read(ahead, true) }

func (p Profile) read(ahead float64, lines bool) (float64, bool) {
	// A vehicle is not beyond its own sample for the rounding of the sample's place.
	i, _ := slices.BinarySearchFunc(p, ahead-placeStep, func(e Entry, d float64) int { return cmp.Compare(e.Ahead, d) })
	if i == len(p) {
		return 0, false
	}
	if i == 0 || !lines && !p[i-1].Slope {
		return p[i].Speed, true
	}
	near, far := p[i-1], p[i]
	return near.Speed + (far.Speed-near.Speed)*min(1, (ahead-near.Ahead)/(far.Ahead-near.Ahead)), true
}
