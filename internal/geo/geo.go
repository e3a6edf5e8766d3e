// Package geo projects longitude and latitude on WGS 84 into metres.
package geo

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

const (
	radian     = math.Pi / 180
	flattening = 1 / 298.257223563
	n          = flattening / (2 - flattening)
	// rectifyingRadius is a meridian's length over 2 pi.
	rectifyingRadius = 6378137 / (1 + n) * (1 + n*n/4 + n*n*n*n/64)
)

var (
	eccentricity = math.Sqrt(flattening * (2 - flattening))
	// Krüger's series, good to a millimetre within 3,000 km of the meridian.
	series = [...]float64{n/2 - 2*n*n/3 + 5*n*n*n/16, 13*n*n/48 - 3*n*n*n/5, 61 * n * n * n / 240}
)

// Heading returns the direction of a movement in degrees clockwise from north, from 0 to below 360.
func Heading(east, north float64) float64 { return Wrap(math.Atan2(east, north) / radian) }

// Wrap brings an angle in degrees into the range from 0 to below 360. What is not finite becomes NaN.
func Wrap(degrees float64) float64 {
	if degrees >= 0 && degrees < 360 || math.IsNaN(degrees) {
		return degrees
	}
	return math.Mod(math.Mod(degrees, 360)+360, 360)
}

// Distance returns the metres between two points on a sphere, within 0.6% of those on the ellipsoid.
func Distance(lon1, lat1, lon2, lat2 float64) float64 {
	north, east := math.Sin((lat2-lat1)*radian/2), math.Sin((lon2-lon1)*radian/2)
	return 2 * rectifyingRadius * math.Asin(min(1, math.Sqrt(north*north+math.Cos(lat1*radian)*math.Cos(lat2*radian)*east*east)))
}

// A Mercator is a transverse Mercator projection.
type Mercator struct {
	Meridian    float64 // degrees east
	Scale       float64 // on the meridian
	East, North float64 // added to the result
}

// UTM returns the projection of the UTM zone in which a longitude lies.
func UTM(lon float64) Mercator {
	return Mercator{Meridian: math.Floor(lon/6)*6 + 3, Scale: 0.9996, East: 500_000}
}

// Project returns metres east and north.
func (m Mercator) Project(lon, lat float64) (x, y float64) {
	sinLat := math.Sin(lat * radian)
	sinLon, cosLon := math.Sincos((lon - m.Meridian) * radian)
	t := math.Sinh(math.Atanh(sinLat) - eccentricity*math.Atanh(eccentricity*sinLat))
	xi, eta := math.Atan2(t, cosLon), math.Atanh(sinLon/math.Sqrt(1+t*t))
	x, y = eta, xi
	for j, a := range series {
		sin, cos := math.Sincos(2 * float64(j+1) * xi)
		grow := math.Exp(2 * float64(j+1) * eta)
		x += a * cos * (grow - 1/grow) / 2
		y += a * sin * (grow + 1/grow) / 2
	}
	return m.East + m.Scale*rectifyingRadius*x, m.North + m.Scale*rectifyingRadius*y
}

// Unproject undoes Project to a millimetre, by Newton's method. It reports false for a point that is not on the Earth.
func (m Mercator) Unproject(x, y float64) (lon, lat float64, ok bool) {
	const delta, enough = 1e-5, 1e-3 // degrees and metres
	lon, lat = m.Meridian, (y-m.North)/(m.Scale*rectifyingRadius*radian)
	for range 20 {
		px, py := m.Project(lon, lat)
		if math.Hypot(x-px, y-py) < enough {
			return math.Remainder(lon, 360), lat, true
		}
		ex, ey := m.Project(lon+delta, lat)
		nx, ny := m.Project(lon, lat+delta)
		ex, ey, nx, ny = ex-px, ey-py, nx-px, ny-py
		scale := delta / (ex*ny - nx*ey)
		lon, lat = lon+scale*((x-px)*ny-(y-py)*nx), lat+scale*((y-py)*ex-(x-px)*ey)
	}
	return 0, 0, false
}

// Convergence returns the compass bearing of the grid's north, in degrees.
func (m Mercator) Convergence(lon, lat float64) float64 {
	return math.Atan(math.Tan((lon-m.Meridian)*radian)*math.Sin(lat*radian)) / radian
}

// WithOrigin returns the projection shifted so that a point becomes 0, 0.
func (m Mercator) WithOrigin(lon, lat float64) Mercator {
	x, y := m.Project(lon, lat)
	m.East, m.North = m.East-x, m.North-y
	return m
}

// String gives the projection in PROJ's notation, with which a user can invert it.
func (m Mercator) String() string {
	return fmt.Sprintf("+proj=tmerc +lon_0=%g +k=%g +x_0=%.3f +y_0=%.3f +ellps=WGS84", m.Meridian, m.Scale, m.East, m.North)
}

// Parse reads a UTM or transverse Mercator projection on WGS 84 or GRS 80 in PROJ's notation.
func Parse(definition string) (m Mercator, ok bool) {
	var name string
	var south bool
	numbers := map[string]float64{"k": 1}
	for term := range strings.FieldsSeq(definition) {
		key, value, _ := strings.Cut(strings.TrimPrefix(term, "+"), "=")
		switch key {
		case "proj":
			name = value
		case "south":
			south = true
		case "zone", "lon_0", "lat_0", "k", "k_0", "x_0", "y_0":
			v, err := strconv.ParseFloat(value, 64)
			if err != nil || !(math.Abs(v) < 1e9) {
				return m, false
			}
			numbers[strings.Replace(key, "k_0", "k", 1)] = v
		default:
			if !strings.Contains(" WGS84 GRS80 NAD83 m crs ", " "+value+" ") && strings.Trim(value, "0,") != "" {
				return m, false
			}
		}
	}
	if name == "utm" && numbers["zone"] >= 1 && numbers["zone"] <= 60 {
		if m = UTM(numbers["zone"]*6 - 183); south {
			m.North = 10_000_000
		}
		return m, true
	}
	m = Mercator{Meridian: numbers["lon_0"], Scale: numbers["k"]}.WithOrigin(numbers["lon_0"], numbers["lat_0"])
	m.East, m.North = m.East+numbers["x_0"], m.North+numbers["y_0"]
	return m, name == "tmerc" && m.Scale > 0
}
