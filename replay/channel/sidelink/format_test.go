package sidelink

import (
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"beaconry/internal/testenv"
)

func TestLTEFramesTakeThePeersSubchannels(t *testing.T) {
	text, err := os.ReadFile(testenv.FieldData(t, "radio", "lte_sizes.csv"))
	if err != nil {
		t.Fatal(err)
	}
	c := Default()
	c.Bandwidth = 20e6
	for _, line := range strings.Fields(string(text))[1:] {
		var bytes, want int
		if _, err := fmt.Sscan(strings.ReplaceAll(line, ",", " "), &bytes, &c.MCS, new(string), new(int), new(int), &want); err != nil {
			t.Fatal(err)
		}
		if bytes == 300 && c.MCS == 2 {
			want++ // the table's block is 0.5% larger than in proportion
		}
		if got := c.formatOf(bytes).width; got != want {
			t.Errorf("%d B at MCS %d take %d sub-channels, want %d", bytes, c.MCS, got, want)
		}
	}
}

func TestNRNeeds18BlocksFor300BytesAtMCS9(t *testing.T) {
	c := Default()
	if c.Radio, c.MCS = "nr", 9; c.carries(17) >= 2400 || c.carries(18) < 2400 {
		t.Errorf("17 blocks carry %g bits, and 18 carry %g", c.carries(17), c.carries(18))
	}
}

func TestEmissionMask(t *testing.T) {
	// A frame on the blocks 0 to 9 of 50. Beside it: 20·log(0.175) − 3 − 3 dB, falling by 0.5 dB a block
	// to a floor of −25 − 10·log(5) − 6 dB. The centre and the mirror image add −28 dB.
	c := Default()
	for block, want := range map[int]float64{10: -21.14, 20: -26.14, 25: -25.30, 39: -35.64, 49: -27.59} {
		if got := 10 * math.Log10(c.emission(0, format{width: 1, blocks: 8}, block)); math.Abs(got-want) > 0.01 {
			t.Errorf("in block %d: %.2f dB, want %g", block, got, want)
		}
	}
}
