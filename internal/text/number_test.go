package text

import (
	"math"
	"strconv"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"beaconry/internal/testenv"
)

// agreesWithStrconv reads s with other digits behind it in memory, as a cell lies in its line.
func agreesWithStrconv(t interface{ Errorf(string, ...any) }, s string) {
	got, ok := ParseFloat([]byte(s + "12.45678")[:len(s)])
	want, err := strconv.ParseFloat(s, 64)
	if strings.ContainsAny(s, "_xX") || math.IsNaN(got) {
		return
	}
	if ok != (err == nil) || ok && math.Float64bits(got) != math.Float64bits(want) {
		t.Errorf("%q: got %v, %v; strconv gives %v, %v", s, got, ok, want, err)
	}
}

func TestParseFloatAgreesWithStrconv(t *testing.T) {
	testenv.SeedRapid(t)
	rapid.Check(t, func(t *rapid.T) {
		for range 50 {
			agreesWithStrconv(t, rapid.StringMatching(`-?[0-9]{0,10}\.?[0-9]{0,8}`).Draw(t, "number"))
			agreesWithStrconv(t, rapid.StringMatching(`[-+0-9.,e/:é ]{0,9}`).Draw(t, "junk"))
		}
	})
}

func FuzzNumberAndTime(f *testing.F) {
	for _, s := range []string{"-12.50", "1e3", "1:00:00:01.5", "2024-01-31T14:05:09.1+01:00"} {
		f.Add(s)
	}
	f.Fuzz(func(t *testing.T, s string) {
		agreesWithStrconv(t, s)
		d, form := ParseTime([]byte(s), time.Second)
		if v, ok := ParseFloat([]byte(s)); ok && form == Plain && math.Abs(d.Seconds()-v) > 1e-6 {
			t.Errorf("%q is the time %v", s, d)
		}
	})
}

func TestParseTime(t *testing.T) {
	const noon = 1706702400 * time.Second // 2024-01-31 12:00 UTC, by date -u +%s
	for s, want := range map[string]time.Duration{
		"0.1":                       100 * time.Millisecond,
		"-2.5e-1":                   -250 * time.Millisecond,
		"1706702400.123456789":      noon + 123456789,
		"0:32:36.660000":            1956660 * time.Millisecond,
		"24:00:00":                  24 * time.Hour,
		"1:00:00:01":                86401 * time.Second,
		"2 days 00:00:01.5":         172801500 * time.Millisecond,
		"1 day, 0:00:01":            86401 * time.Second,
		"32:36.7":                   1956700 * time.Millisecond,
		"2024-01-31T12:00:00Z":      noon,
		"2024-01-31 13:30:00+01:30": noon,
		"2024/01/31 07:00:00 -0500": noon,
		"31.01.2024 12:00:00,25":    noon + 250*time.Millisecond,
	} {
		if got, form := ParseTime([]byte(s), time.Second); got != want || form == NoTime {
			t.Errorf("%q: got %v, want %v", s, got, want)
		}
	}
	for _, s := range []string{"", "nan", "1e30", "14:05", "1:61:00", "01/02/2024 10:00:00", "2024-02-30T10:00:00", "10:00:00 PM"} {
		if got, form := ParseTime([]byte(s), time.Second); form != NoTime {
			t.Errorf("%q was read as %v", s, got)
		}
	}
}
