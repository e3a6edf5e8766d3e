package track

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sort"
	"time"

	"beaconry/ingest/internal/source"
	"beaconry/internal/geo"
)

// strayReason is why a row is dropped that a receiver's glitch put far off its course.
const strayReason = "with a stray fix"

// farOff is how far the first or last fix of a vehicle must be out of reach to be stray, in metres.
// Only one neighbour speaks against it.
const farOff = 1000.0

// A fix is a position in degrees. A logger may repeat it until the receiver has a new one.
type fix struct {
	lon, lat float64
	from, to time.Duration
}

// excess returns by how many metres a later fix is farther than a vehicle can drive.
func (f fix) excess(later fix) float64 {
	return geo.Distance(f.lon, f.lat, later.lon, later.lat) - topSpeed*(later.from-f.from).Seconds() - leeway
}

func onEarth(r *source.Record) bool { return r.X >= -180 && r.X <= 360 && math.Abs(r.Y) <= 90 }

// findStrays notes each fix that is out of reach of the one before and the one
// after it, while those two are within reach of each other.
func (v *view) findStrays(ctx context.Context) error {
	type recent struct {
		before, last fix
		count        int
	}
	vehicles, strays := make([]recent, len(v.in.Vehicles.List)), map[int32][]fix{}
	fixes, stray := 0, 0
	err := v.each(ctx, uncounted, func(t time.Duration, r *source.Record) error {
		h, next := &vehicles[r.Vehicle], fix{r.X, r.Y, t, t}
		switch {
		case h.count > 0 && r.X == h.last.lon && r.Y == h.last.lat:
			h.last.to = t
		case h.count > 0 && t == h.last.to: // the tracker reports a second place at one time
		case h.count >= 2 && h.before.excess(h.last) > 0 && h.last.excess(next) > 0 && h.before.excess(next) <= 0:
			strays[r.Vehicle], h.last = append(strays[r.Vehicle], h.last), next
		default:
			if h.count == 2 && h.before.excess(h.last) > farOff && h.last.excess(next) <= 0 {
				strays[r.Vehicle] = append(strays[r.Vehicle], h.before)
			}
			h.before, h.last, h.count = h.last, next, h.count+1
		}
		return nil
	})
	for i, h := range vehicles {
		fixes, stray = fixes+h.count, stray+len(strays[int32(i)])
		if h.count > 2 && h.last.from == h.last.to && h.before.excess(h.last) > farOff {
			strays[int32(i)] = append(strays[int32(i)], h.last)
		}
	}
	for _, list := range strays {
		slices.SortFunc(list, func(a, b fix) int { return cmp.Compare(a.from, b.from) })
	}
	if stray <= 10 || stray <= fixes/10 { // more are no glitches, but perhaps a second vehicle
		v.strays = strays
	}
	return err
}

func (v *view) isStray(t time.Duration, r *source.Record) bool {
	strays := v.strays[r.Vehicle]
	i := sort.Search(len(strays), func(i int) bool { return strays[i].to >= t })
	return i < len(strays) && strays[i].from <= t
}
