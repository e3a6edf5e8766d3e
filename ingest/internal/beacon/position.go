package beacon

import "math"

// Coordinates say what the numbers of a Position are.
type Coordinates uint8

// The zero value marks a position that is unknown.
const (
	Unknown Coordinates = iota
	Degrees             // X is the longitude and Y the latitude, on WGS 84
	Metres
	NoFix // the log gives 0, 0, as a GPS does before it has found the satellites
)

// A Position is where a station was. The zero value is unknown.
type Position struct {
	X, Y float64
	In   Coordinates
}

// InDegrees returns the position of a place, which is unknown unless the place is valid.
func InDegrees(p Place) Position {
	switch {
	case p == Place{}:
		return Position{In: NoFix}
	case !p.Valid():
		return Position{}
	}
	return Position{p.Lon, p.Lat, Degrees}
}

// Known reports whether the position has coordinates.
func (p Position) Known() bool { return p.In == Degrees || p.In == Metres }

// InMetres returns a position on a plane, which is unknown unless both numbers are on the scale of the Earth.
func InMetres(x, y float64) Position {
	if !(math.Abs(x) < 1e8 && math.Abs(y) < 1e8) {
		return Position{}
	}
	return Position{x, y, Metres}
}

// Distance returns the metres between two positions, or NaN if one is unknown or their coordinates differ.
func (p Position) Distance(q Position) float64 {
	switch {
	case p.In != q.In || !p.Known():
		return math.NaN()
	case p.In == Degrees:
		return Place{p.Y, p.X}.Distance(Place{q.Y, q.X})
	}
	return math.Hypot(p.X-q.X, p.Y-q.Y)
}

// A Place is a point on WGS 84, in degrees.
type Place struct{ Lat, Lon float64 }

// Valid is false for NaN, for the values that stand for "unavailable", and for
// the 0, 0 of a receiver without a fix.
func (p Place) Valid() bool { return math.Abs(p.Lat) <= 90 && math.Abs(p.Lon) <= 180 && p != Place{} }

// Distance returns the metres between two places within radio range, or NaN if one is not valid.
func (p Place) Distance(q Place) float64 {
	const semiMajor, eccentricity2, radians = 6378137, 6.69437999014e-3, math.Pi / 180
	if !p.Valid() || !q.Valid() {
		return math.NaN()
	}
	sin, cos := math.Sincos((p.Lat + q.Lat) / 2 * radians)
	w := 1 - eccentricity2*sin*sin
	normal := semiMajor / math.Sqrt(w)
	east := math.Remainder(p.Lon-q.Lon, 360) * radians * normal * cos
	return math.Hypot(east, (p.Lat-q.Lat)*radians*normal*(1-eccentricity2)/w)
}
