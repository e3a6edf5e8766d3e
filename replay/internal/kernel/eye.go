package kernel

import (
	"time"
	"unsafe"
)

// A Track is what a vehicle has last heard of another. It has the layout of piggyback.Entry.
type Track struct {
	_            [2]uint32
	Time         time.Duration
	X, Y, VX, VY float32
	_            [2]time.Duration

	Age, Distance float32
	Ahead, Chosen bool
}

// An Eye is a vehicle that works out where the others should be by now.
type Eye struct {
	Now               time.Duration
	X, Y, East, North float32
	PerPeriod         float32       // turns seconds into the unit of Track.Age
	Horizon, Expiry   float32       // m and s
	Oldest            time.Duration // no track is older
}

// See sets the last four fields of up to 64 tracks, and returns the set of those beyond the horizon or the expiry.
func (v *Eye) See(tracks []Track) (drop uint64) {
	if vector && len(tracks) >= lanes && v.Oldest < 1<<51 {
		return seeAVX2(v, unsafe.Pointer(&tracks[0]), len(tracks))
	}
	for i := range tracks {
		t := &tracks[i]
		age := float32(v.Now-t.Time) * 1e-9
		dx, dy := t.X+float32(t.VX*age)-v.X, t.Y+float32(t.VY*age)-v.Y
		t.Age, t.Distance = age*v.PerPeriod, Root(float32(dx*dx)+float32(dy*dy))
		t.Ahead, t.Chosen = float32(dx*v.East)+float32(dy*v.North) > 0, false
		if t.Distance > v.Horizon || age > v.Expiry {
			drop |= 1 << (i % 64)
		}
	}
	return drop
}
