package unit

import (
	"math"
	"testing"
)

func TestParse(t *testing.T) {
	for _, c := range []struct {
		text, unit string
		want       float64
	}{{"100ms", "s", 0.1}, {"1.5 min", "s", 90}, {"0", "s", 0}, {"10km", "m", 1e4}, {"72km/h", "m/s", 20}, {"150/km", "/m", 0.15},
		{"300B", "B", 300}, {"-97dBm", "dBm", -97}, {"100mW", "dBm", 20}, {"70%", "%", 0.7}, {"0.7", "%", 0.7}, {"1e3", "", 1000}} {
		got, err := Parse(c.text, c.unit)
		if err != nil || got != c.want {
			t.Errorf("Parse(%q) = %v, %v; want %v", c.text, got, err, c.want)
		}
		if back, err := Parse(Format(got, c.unit), c.unit); err != nil || math.Abs(back-got) > 1e-12 {
			t.Errorf("%q reads back as %v, %v", Format(got, c.unit), back, err)
		}
	}
}

func TestParseRefusesWhatIsAmbiguous(t *testing.T) {
	for _, c := range [][2]string{{"30", "m"}, {"30s", "m"}, {"5m", "s"}, {"0", "dBm"}, {"6dB", "dBm"}, {"1,5s", "s"},
		{"NaN", ""}, {"1e999", ""}, {"1e308km", "m"}, {"", "s"}} {
		if v, err := Parse(c[0], c[1]); err == nil {
			t.Errorf("Parse(%q, %q) = %v", c[0], c[1], v)
		}
	}
}
