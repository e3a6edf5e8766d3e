package trafficmap

import "math"

// A Filter holds the rules by which samples are added, averaged and removed.
// Protocols embed it in their settings. Equations are numbered as in van
// Eenennaam, Heijenk, Karagiannis and van Arem.
type Filter struct {
	OwnOffset        float64  `key:"own_offset" unit:"m/s" min:"0" doc:"the offset of the threshold for a vehicle slower than the last sample, o_own"`
	OwnSlope         float64  `key:"own_slope" above:"0" max:"1" doc:"the slope of that threshold, s_own"`
	LastOffset       float64  `key:"last_offset" unit:"m/s" min:"0" doc:"the offset of the threshold for a vehicle faster than the last sample, o_last"`
	LastSlope        float64  `key:"last_slope" above:"0" max:"1" doc:"the slope of that threshold, s_last"`
	LiteralThreshold bool     `key:"literal_threshold" doc:"apply the thresholds below their offsets too, so that every stopped vehicle adds a sample"`
	Epsilon          *float64 `key:"epsilon" unit:"m/s" min:"0" doc:"a fixed difference in speed that adds a sample, in place of the two thresholds"`
	Averaging        float64  `key:"averaging" unit:"m" min:"0" doc:"how far behind a sample a vehicle still averages its speed into it, Delta"`
	Detail           float64  `key:"detail" unit:"m" min:"0" doc:"samples nearer than this are never merged"`
	Omega            float64  `key:"omega" unit:"m/s" min:"0" doc:"neighbouring samples at the horizon merge if they differ by less; nearer ones in proportion"`
	Stair            float64  `key:"stair" unit:"m" min:"0" doc:"the longest step of the stairs that are reduced to their ends; 0 keeps all stairs"`
	Horizon          float64  `key:"horizon" unit:"m" above:"0" doc:"samples further ahead are dropped"`
	MaxEntries       int      `key:"max_entries" min:"1" max:"25" doc:"the most entries that a map keeps; a message holds 25"`
}

// DefaultFilter returns the paper's table II. It has no Detail, Omega or Stair.
func DefaultFilter() Filter {
	return Filter{OwnOffset: 5, OwnSlope: 8.0 / 9, LastOffset: 7, LastSlope: 5.0 / 6, Averaging: 500,
		Detail: 1500, Omega: 4, Stair: 500, Horizon: 10_000, MaxEntries: MaxEntries}
}

// Ignores reports whether a fixed epsilon has switched a setting off.
func (f *Filter) Ignores(key string) bool {
	switch key {
	case "own_offset", "own_slope", "last_offset", "last_slope", "literal_threshold":
		return f.Epsilon != nil
	}
	return false
}

// deviates is the threshold function of equations 1 to 3.
func (f *Filter) deviates(last, own float64) bool {
	if f.Epsilon != nil {
		return math.Abs(last-own) > *f.Epsilon
	}
	return f.beyond(last-f.OwnOffset, f.OwnSlope, own) || f.beyond(own-f.LastOffset, f.LastSlope, last)
}

func (f *Filter) beyond(excess, slope, other float64) bool {
	return (excess > 0 || f.LiteralThreshold) && slope*max(0, excess) >= other
}

// average returns the last sample's speed after a vehicle at a distance from it
// has added its own (equations 4 to 7).
func (f *Filter) average(last, own, distance float64) float64 {
	if distance >= f.Averaging {
		return last
	}
	theta := (f.Averaging - distance) / f.Averaging
	return (last + own*theta) / (1 + theta)
}

// similar reports whether two neighbours are remote, and alike enough for one to stand for both.
func (f *Filter) similar(near, far Entry) bool {
	return near.Ahead >= f.Detail && math.Abs(near.Speed-far.Speed) < f.Omega*near.Ahead/f.Horizon
}

// stairs reports whether three neighbours are remote, and short steps down in speed.
func (f *Filter) stairs(near, middle, far Entry) bool {
	step := func(a, b Entry) bool { return a.Speed > b.Speed && (a.Slope || b.Ahead-a.Ahead <= f.Stair) }
	return near.Ahead >= f.Detail && f.Stair > 0 && step(near, middle) && step(middle, far)
}
