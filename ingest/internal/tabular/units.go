package tabular

import (
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"

	"beaconry/internal/fault"
	"beaconry/internal/text"
)

// A unit turns a cell into seconds, metres, m/s or degrees.
type unit struct {
	scale, offset float64
	angular       bool // of a position
}

var (
	lengths = map[string]unit{"m": {scale: 1}, "km": {scale: 1e3}, "cm": {scale: 0.01}, "mm": {scale: 0.001}, "ft": {scale: 0.3048}, "mi": {scale: 1609.344}}
	units   = map[string]map[string]unit{
		"time": {"s": {scale: 1}, "ms": {scale: 1e-3}, "us": {scale: 1e-6}, "ns": {scale: 1e-9}, "0.1s": {scale: 0.1},
			"min": {scale: 60}, "h": {scale: 3600}, "d": {scale: 86400}},
		"position": joined(lengths, map[string]unit{"deg": {scale: 1, angular: true},
			"1e-6deg": {scale: 1e-6, angular: true}, "1e-7deg": {scale: 1e-7, angular: true}}),
		"speed": {"m/s": {scale: 1}, "km/h": {scale: 1 / 3.6}, "mph": {scale: 0.44704}, "ft/s": {scale: 0.3048},
			"kn": {scale: 1852.0 / 3600}, "cm/s": {scale: 0.01}},
		"heading": {"deg": {scale: 1}, "rad": {scale: 180 / math.Pi},
			"deg-ccw-east": {scale: -1, offset: 90}, "rad-ccw-east": {scale: -180 / math.Pi, offset: 90}},
		"length": lengths,
	}
	spellings = map[string]string{
		"sec": "s", "secs": "s", "second": "s", "seconds": "s", "msec": "ms", "millis": "ms", "milliseconds": "ms", "µs": "us",
		"meter": "m", "meters": "m", "metre": "m", "metres": "m", "feet": "ft", "degree": "deg", "degrees": "deg", "°": "deg", "radians": "rad",
		"mps": "m/s", "m_s": "m/s", "kmh": "km/h", "kph": "km/h", "kmph": "km/h", "km_h": "km/h", "fps": "ft/s", "ftps": "ft/s", "ft_s": "ft/s",
		"knots": "kn", "kt": "kn",
	}
	// quantities gives the kind of unit of each role that has one.
	quantities = map[string]string{"time": "time", "x": "position", "y": "position", "rear_x": "position", "rear_y": "position", "lon": "position", "lat": "position",
		"speed": "speed", "heading": "heading", "length": "length"}
	// clockNote is what may stand in brackets after a column of times without being a unit.
	clockNote = regexp.MustCompile(`(?i):|utc|gmt|iso|local`)
)

func joined(a, b map[string]unit) map[string]unit {
	maps.Copy(b, a)
	return b
}

func unitNamed(quantity, name string) (unit, bool) {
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

func unitNames(quantity string) []string { return slices.Sorted(maps.Keys(units[quantity])) }

func checkUnits(given map[string]string) error {
	for _, quantity := range slices.Sorted(maps.Keys(given)) {
		if units[quantity] == nil {
			return fault.Usage("--units: unknown quantity %q; use %s", quantity, strings.Join(slices.Sorted(maps.Keys(units)), ", "))
		}
		if _, ok := unitNamed(quantity, given[quantity]); !ok {
			return fault.Usage("--units: %q is no unit of %s; use %s", given[quantity], quantity, strings.Join(unitNames(quantity), ", "))
		}
	}
	return nil
}

// splitUnit splits a name such as speed_km_h, if it ends in a unit of the quantity.
func splitUnit(key, quantity string) (stem, unit string) {
	for i, c := range key {
		if c == '_' {
			if _, ok := unitNamed(quantity, key[i+1:]); ok {
				return key[:i], key[i+1:]
			}
		}
	}
	return key, ""
}

var legend = regexp.MustCompile(`^[*#\s]*([^:]+?)\s*:.*\[([^\[\]]+)\]`)

// applyLegend takes units from lines above the header such as "* SPEED: Speed [km/h]".
func applyLegend(columns []text.Column, preamble []string) {
	for _, line := range preamble {
		m := legend.FindStringSubmatch(line)
		for i := 0; m != nil && i < len(columns); i++ {
			if columns[i].Unit == "" && columns[i].Key == text.Key(m[1]) {
				columns[i].Unit = m[2]
			}
		}
	}
}
