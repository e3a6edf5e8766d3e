package sidelink_test

import (
	"math"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat/distuv"

	"beaconry/replay/channel/internal/scripted"
	"beaconry/replay/channel/sidelink"
)

// A lone link has a margin over a hard threshold. It delivers if its path is clear, or if the
// blockage takes less than the margin. The chances and losses are worked out from TR 37.885.
func TestVehiclesBlockALinkAsIn3GPP(t *testing.T) {
	const threshold = 5
	for _, c := range []struct {
		model                   string
		metres, height, loss    float64
		clear, mean, sd, margin float64
	}{
		{"3gpp-highway", 300, 1.5, 97.36, 0.608, 9, 4.5, 4.5},
		{"3gpp-highway", 800, 1.5, 105.88, 0.215, 11.55, 4.5, 9},
		{"3gpp-highway", 1200, 1.5, 109.40, 0, 14.19, 4.5, 18},
		{"3gpp-urban", 100, 1.5, 86.20, 0.336, 9, 4.5, 9},
		{"3gpp-urban", 100, 1.6, 86.20, 0.336, 5, 4, 2},
		{"3gpp-urban", 100, 2, 86.20, 1, 9, 4.5, 0.1},
	} {
		channel := with(func(s *sidelink.Channel) {
			s.Decoding, s.SINR = "threshold", new(float64(threshold))
			s.PathLoss, s.ShadowingBy, s.AntennaHeight = c.model, "none", &c.height
			s.TxPower = threshold + c.margin + c.loss + 10*math.Log10(31) - 112.447 // as in metresFor
		})
		sends := scripted.Repeat(4000, time.Second, scripted.Send{Bytes: 300})
		got, _ := scripted.Play(t, scripted.Line(4001*time.Second, 0, c.metres), channel, sends...)
		want := c.clear + (1-c.clear)*distuv.Normal{Mu: c.mean, Sigma: c.sd}.CDF(c.margin)
		if received := share(got, 1); math.Abs(received-want) > 0.025 {
			t.Errorf("%+v: %.3f are received, want %.3f", c, received, want)
		}
	}
}
