package propagation

import (
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"beaconry/internal/testenv"
)

func TestPublishedLosses(t *testing.T) {
	for _, c := range []struct {
		Options
		metres, want float64
	}{
		{Options{PathLoss: "two-ray", Frequency: new(2.4e9), AntennaHeight: new(2.0)}, 10, 60.196}, // Veins gives these two
		{Options{PathLoss: "two-ray", Frequency: new(2.4e9), AntennaHeight: new(2.0)}, 100, 76.921},
		{Options{PathLoss: "winner-b1"}, 10, 67.865},                                           // free space
		{Options{PathLoss: "winner-b1"}, 1000, 120 + 7.56 + 10.416 + 2.081},                    // h = 0.5 m
		{Options{PathLoss: "winner-b1", EffectiveHeight: new(1.5)}, 150, 49.397 + 27 + 15.417}, // before the breakpoint
		{Options{PathLoss: "winner-b1", EffectiveHeight: new(1.5)}, 1000, 120 + 7.56 - 6.093 + 2.081},
		{Options{PathLoss: "abbas-highway"}, 100, 66.1 + 16.6},
		{Options{PathLoss: "abbas-urban-obstructed"}, 1040, 72.3 + 19.629 + 27.4},
	} {
		s := Settings{Options: c.Options}
		if got := -Mean(s, c.metres); math.Abs(got-c.want) > 0.005 {
			t.Errorf("%s over %g m: %.3f dB, want %.3f", c.PathLoss, c.metres, got, c.want)
		}
		if s.ShadowingBy = "none"; c.PathLoss != "two-ray" && math.Abs(Reach(s, -c.want, 0)/c.metres-1) > 0.012 {
			t.Errorf("%s loses %.1f dB at %g m, want %g m", c.PathLoss, c.want, Reach(s, -c.want, 0), c.metres)
		}
	}
}

func Test3GPPLossesAreThoseOfNS3(t *testing.T) {
	text, err := os.ReadFile(testenv.FieldData(t, "radio", "ns3_v2v_path_loss.csv"))
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range strings.Fields(string(text))[1:] {
		var scenario, state string
		var hertz, height, metres, want float64
		if _, err := fmt.Sscan(strings.ReplaceAll(line, ",", " "), &scenario, &state, &hertz, &height, &metres, &want); err != nil {
			t.Fatal(err)
		}
		s := Settings{Options: Options{PathLoss: "3gpp-" + scenario, Frequency: &hertz}}
		if got := -Mean(s, metres); state == "LOS" && math.Abs(got-want) > 0.001 {
			t.Errorf("%s: %.4f dB", line, got)
		}
	}
}
