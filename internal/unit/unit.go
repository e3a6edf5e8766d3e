// Package unit reads quantities such as 30m, 100ms and 20km/h into SI values.
package unit

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

type scale struct {
	symbol string
	factor float64
}

type dimension struct {
	noun   string
	suffix string // of a column that holds the SI value
	bare   bool   // whether a number without a unit is unambiguous
	scales []scale
}

// dimensions is keyed by the unit in which values are held.
var dimensions = map[string]dimension{
	"s": {"a time", "_s", false, []scale{
		{"s", 1}, {"ms", 1e-3}, {"us", 1e-6}, {"µs", 1e-6}, {"μs", 1e-6}, {"ns", 1e-9}, {"min", 60}, {"h", 3600}}},
	"m":     {"a length", "_m", false, []scale{{"m", 1}, {"km", 1e3}, {"cm", 1e-2}, {"ft", 0.3048}, {"mi", 1609.344}}},
	"m/s":   {"a speed", "_mps", false, []scale{{"m/s", 1}, {"km/h", 1 / 3.6}, {"mph", 0.44704}, {"ft/s", 0.3048}}},
	"m/s2":  {"an acceleration", "_mps2", false, []scale{{"m/s2", 1}, {"m/s²", 1}, {"m/s^2", 1}}},
	"/m":    {"a density", "_per_m", false, []scale{{"/km", 1e-3}, {"veh/km", 1e-3}, {"/m", 1}}},
	"Hz":    {"a frequency", "_hz", false, []scale{{"Hz", 1}, {"kHz", 1e3}, {"MHz", 1e6}, {"GHz", 1e9}}},
	"B":     {"a size", "_bytes", true, []scale{{"B", 1}, {"kB", 1e3}, {"KiB", 1 << 10}, {"MB", 1e6}, {"MiB", 1 << 20}, {"GB", 1e9}, {"GiB", 1 << 30}}},
	"bit/s": {"a bit rate", "_bps", false, []scale{{"Mbit/s", 1e6}, {"Mbps", 1e6}, {"kbit/s", 1e3}, {"bit/s", 1}, {"kB/s", 8e3}}},
	"dB":    {"a level difference", "_db", false, []scale{{"dB", 1}}},
	"dBm":   {"a power", "_dbm", false, []scale{{"dBm", 1}}},
	"deg":   {"an angle", "_deg", true, []scale{{"deg", 1}, {"°", 1}}},
	"%":     {"a share", "", true, []scale{{"%", 1e-2}}},
	"":      {"a number", "", true, nil},
}

var quantity = regexp.MustCompile(`^([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(.*)$`)

// Parse reads text as a quantity in the unit given: one of s, m, m/s, m/s2, /m,
// Hz, B, bit/s, dB, dBm, deg, % (a share, held as 0..1) or "" (a plain number).
// Zero needs no unit, except for a power.
func Parse(text, unit string) (float64, error) {
	d := dimensions[unit]
	if m := quantity.FindStringSubmatch(strings.TrimSpace(text)); m != nil {
		v, err := strconv.ParseFloat(m[1], 64)
		if err == nil && m[2] == "" && (d.bare || v == 0 && unit != "dBm") {
			return v, nil
		}
		if err == nil && unit == "dBm" && m[2] == "mW" && v > 0 {
			return 10 * math.Log10(v), nil
		}
		for _, s := range d.scales {
			if err == nil && s.symbol == m[2] && !math.IsInf(v*s.factor, 0) {
				return tidy(v * s.factor), nil
			}
		}
	}
	if len(d.scales) == 0 {
		return 0, fmt.Errorf("%q is not %s; write it with digits and a decimal point", text, d.noun)
	}
	return 0, fmt.Errorf("%q is not %s; write a number with one of the units %s", text, d.noun, strings.Join(Symbols(unit), ", "))
}

// Round keeps some significant digits.
func Round(v float64, digits int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'g', digits, 64), 64) // always a number
	return rounded
}

// tidy removes the rounding noise of a conversion, so that 70% equals 0.7.
func tidy(v float64) float64 { return Round(v, 15) }

// Step returns from + i*step without the rounding noise of the sum, so that three steps of 0.1 are 0.3.
func Step(from, step float64, i int) float64 {
	v := from + float64(i)*step
	if math.Abs(v) < 1e-9*math.Abs(step) {
		return 0
	}
	return Round(v, 13)
}

// Symbols lists the ways in which a quantity held in unit may be written.
func Symbols(unit string) []string {
	var symbols []string
	for _, s := range dimensions[unit].scales {
		symbols = append(symbols, s.symbol)
	}
	if unit == "dBm" {
		symbols = append(symbols, "mW")
	}
	return symbols
}

// Suffix returns the ending of a column that holds values in unit.
func Suffix(unit string) string { return dimensions[unit].suffix }

// Format writes a value held in unit so that Parse reads it back.
func Format(v float64, unit string) string {
	scales := dimensions[unit].scales
	if len(scales) == 0 {
		return strconv.FormatFloat(v, 'g', -1, 64)
	}
	s := scales[0]
	return strconv.FormatFloat(tidy(v/s.factor), 'f', -1, 64) + s.symbol
}
