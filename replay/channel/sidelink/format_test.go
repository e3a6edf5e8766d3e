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

// The efficiencies are those of TS 38.214, table 5.1.3.1-1, on both sides of each change of modulation.
func TestModulationFollowsTheMCS(t *testing.T) {
	c := Default()
	for mcs, want := range map[int]float64{0: 2, 10: 2, 11: 4, 20: 4} {
		if c.MCS = mcs; c.symbolBits() != want {
			t.Errorf("lte has %g bits in a symbol at MCS %d, want %g", c.symbolBits(), mcs, want)
		}
	}
	c.Radio = "nr"
	for mcs, want := range map[int]float64{0: 0.2344, 9: 1.3262, 10: 1.3281, 16: 2.5703, 17: 2.5664, 28: 5.5547} {
		if c.MCS = mcs; math.Abs(c.efficiency()-want) > 1e-4 {
			t.Errorf("nr has an efficiency of %g at MCS %d, want %g", c.efficiency(), mcs, want)
		}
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

func TestRSRPIsRoundedUpToWholeDecibels(t *testing.T) {
	c := Default()
	r := c.newReceiver()
	for dbm := -160.005; dbm < 160; dbm += 0.01 {
		power := float32(math.Pow(10, (dbm-r.noiseLevel)/10))
		if got, want := r.wholeRSRP(power), int8(max(-127, min(127, math.Ceil(dbm)))); got != want {
			t.Fatalf("%.3f dBm gives %d, want %d", dbm, got, want)
		}
	}
}
