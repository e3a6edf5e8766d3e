package track

import (
	"math"

	"beaconry/ingest/internal/source"
	"beaconry/table"
)

// mixedLengths is the difference between two vehicles' lengths, in metres, from which it is
// worth a warning that the reference point is unknown. A gap can be wrong by half of it.
const mixedLengths = 4.0

// moveToFront turns a vehicle's centre into the middle of its front bumper.
func (u *Summary) moveToFront(s *table.Sample) {
	if math.IsNaN(s.Heading) {
		u.unmoved++
		return
	}
	east, north := math.Sincos(s.Heading * math.Pi / 180)
	half := known(s.Length, source.UsualLength) / 2
	s.X, s.Y = s.X+half*east, s.Y+half*north
}

func (u *Summary) warnOfReference(in *source.Input) {
	if u.unmoved > 0 {
		in.Warn("the centre stands in for the front in %s of vehicles that never move and have no heading", count(u.unmoved, "row"))
	}
	if in.Reference == "" && u.MaxLength-u.MinLength > mixedLengths {
		in.Warn("the file does not say which point of a vehicle x and y give, and with lengths from %.3g to %.3g m that changes the gaps; "+
			"they were taken as the front; --reference front or --reference centre settles it", u.MinLength, u.MaxLength)
	}
}
