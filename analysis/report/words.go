package report

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"beaconry/internal/unit"
)

// A suffix is the ending of a parameter's column, and how people write its values.
type suffix struct {
	ending, symbol string
	factor         float64
}

var suffixes = []suffix{{"_per_m", "/km", 1000}, {"_m", "m", 1}, {"_s", "s", 1}, {"_mps", "m/s", 1}, {"_mps2", "m/s²", 1},
	{"_hz", "Hz", 1}, {"_bytes", "B", 1}, {"_bps", "Mbit/s", 1e-6}, {"_dbm", "dBm", 1}, {"_db", "dB", 1}, {"_deg", "°", 1}}

// parameter splits a column into its name in words and its unit.
func parameter(column string) (string, suffix) {
	unit := suffix{factor: 1}
	if i := slices.IndexFunc(suffixes, func(s suffix) bool { return strings.HasSuffix(column, s.ending) }); i >= 0 {
		unit = suffixes[i]
	}
	if column == "equipment" {
		unit = suffix{"", "%", 100}
	}
	name := strings.TrimSuffix(column, unit.ending)
	for _, prefix := range []string{"trace_", "channel_"} {
		name = strings.TrimPrefix(name, prefix)
	}
	return strings.ReplaceAll(name, "_", " "), unit
}

// label names a run by some of its columns, as in "owl, alpha 3".
func (r *run) label(columns []string) string {
	var parts []string
	for _, column := range columns {
		name, unit := parameter(column)
		switch v := r.values[column].(type) {
		case nil:
		case float64:
			if strings.IndexFunc(unit.symbol, unicode.IsLetter) == 0 {
				unit.symbol = " " + unit.symbol
			}
			parts = append(parts, name+" "+strconv.FormatFloat(v*unit.factor, 'g', 10, 64)+unit.symbol)
		default:
			if slices.Contains([]string{"protocol", "strategy", "scheme"}, column) {
				parts = append(parts, fmt.Sprint(v))
			} else {
				parts = append(parts, fmt.Sprint(name, " ", v))
			}
		}
	}
	return strings.Join(parts, ", ")
}

// number writes v with so many significant digits, or more if it would read as 1 though it is less.
func number(v float64, digits int) string {
	if math.IsNaN(v) {
		return "–"
	}
	if size := math.Abs(v); size >= 1 {
		digits = max(digits, int(math.Log10(size))+1)
	}
	text := strconv.FormatFloat(v, 'g', digits, 64)
	if text == "1" && v < 1-1e-9 {
		return number(v, digits+1)
	}
	if text == "-0" {
		return "0"
	}
	return text
}

// roughly writes two significant digits, without an exponent.
func roughly(v float64) string { return strconv.FormatFloat(unit.Round(v, 2), 'f', -1, 64) }

// in writes the estimate with a unit, and with the digits that tell the ends of its interval apart.
func (e estimate) in(unit string) string {
	digits := 3
	for digits < 6 && e.high > e.low && number(e.low, digits) == number(e.high, digits) {
		digits++
	}
	text := number(e.value, digits)
	if unit != "" && e.known() {
		text += " " + unit
	}
	if e.bounded() {
		text += " [" + number(e.low, digits) + ", " + number(e.high, digits) + "]"
	}
	return text
}

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// list joins the first few names, which may hold commas themselves.
func list(names []string) string {
	const most = 4
	if len(names) > most {
		names = append(names[:most-1:most-1], fmt.Sprintf("%d others", len(names)-most+1))
	}
	if n := len(names); n > 1 {
		return strings.Join(names[:n-1], ", ") + " and " + names[n-1]
	}
	return strings.Join(names, "")
}

func capital(s string) string { return strings.ToUpper(s[:1]) + s[1:] }

// fileNames makes names that are safe on every system and in LaTeX, and differ even where letter case does not count.
type fileNames map[string]bool

var unsafeInName = regexp.MustCompile(`[^\pL\pN_-]+`)

func (taken fileNames) take(owner, name string) string {
	runes := []rune(unsafeInName.ReplaceAllString(norm.NFC.String(owner), "_"))
	stem := strings.TrimLeft(string(runes[:min(len(runes), 48)])+"-"+name, "-_")
	unique := stem
	for i := 2; taken[strings.ToLower(unique)]; i++ {
		unique = fmt.Sprintf("%s-%d", stem, i)
	}
	taken[strings.ToLower(unique)] = true
	return unique
}
