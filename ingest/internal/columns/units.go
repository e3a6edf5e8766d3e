package columns

import (
	"maps"
	"math"
	"slices"
	"strings"
)

// A Unit turns a cell into seconds, metres, m/s, degrees or dBm: the cell times Scale, plus Offset.
type Unit struct {
	Scale, Offset float64
	Angular       bool // of a position
}

var (
	lengths = map[string]Unit{"m": {Scale: 1}, "km": {Scale: 1e3}, "cm": {Scale: 0.01}, "mm": {Scale: 0.001}, "ft": {Scale: 0.3048}, "mi": {Scale: 1609.344}}
	units   = map[string]map[string]Unit{
		"time": {"s": {Scale: 1}, "ms": {Scale: 1e-3}, "us": {Scale: 1e-6}, "ns": {Scale: 1e-9}, "0.1s": {Scale: 0.1},
			"min": {Scale: 60}, "h": {Scale: 3600}, "d": {Scale: 86400}},
		"position": joined(lengths, map[string]Unit{"deg": {Scale: 1, Angular: true},
			"1e-6deg": {Scale: 1e-6, Angular: true}, "1e-7deg": {Scale: 1e-7, Angular: true}}),
		"speed": {"m/s": {Scale: 1}, "km/h": {Scale: 1 / 3.6}, "mph": {Scale: 0.44704}, "ft/s": {Scale: 0.3048},
			"kn": {Scale: 1852.0 / 3600}, "cm/s": {Scale: 0.01}},
		"heading": {"deg": {Scale: 1}, "rad": {Scale: 180 / math.Pi},
			"deg-ccw-east": {Scale: -1, Offset: 90}, "rad-ccw-east": {Scale: -180 / math.Pi, Offset: 90}},
		"length": lengths,
		"power":  {"dbm": {Scale: 1}},
	}
	spellings = map[string]string{
		"sec": "s", "secs": "s", "second": "s", "seconds": "s", "msec": "ms", "millis": "ms", "milliseconds": "ms",
		"µs": "us", "μs": "us", "usec": "us", "micros": "us", "microseconds": "us", "nsec": "ns", "nanos": "ns", "nanoseconds": "ns",
		"meter": "m", "meters": "m", "metre": "m", "metres": "m", "feet": "ft", "degree": "deg", "degrees": "deg", "°": "deg", "radians": "rad",
		"e6": "1e-6deg", "e7": "1e-7deg", "db": "dbm",
		"mps": "m/s", "m_s": "m/s", "kmh": "km/h", "kph": "km/h", "kmph": "km/h", "km_h": "km/h", "fps": "ft/s", "ftps": "ft/s", "ft_s": "ft/s",
		"knots": "kn", "kt": "kn",
	}
)

func joined(a, b map[string]Unit) map[string]Unit {
	maps.Copy(b, a)
	return b
}

// UnitNamed returns a unit of time, position, speed, heading, length or power.
func UnitNamed(quantity, name string) (Unit, bool) {
	name = strings.ToLower(strings.TrimSpace(name))
	if usual, ok := spellings[name]; ok {
		name = usual
	}
	if quantity == "speed" && name == "ms" {
		name = "m/s"
	}
	u, ok := units[quantity][name]
	return u, ok
}

// UnitNames lists the units of a quantity.
func UnitNames(quantity string) []string { return slices.Sorted(maps.Keys(units[quantity])) }

func isUnit(quantity, name string) bool {
	_, ok := UnitNamed(quantity, name)
	return ok
}
