package dot11p

import (
	"math"
	"reflect"
	"testing"
	"time"

	"beaconry/replay/channel/internal/errorcurve"
	"beaconry/replay/channel/internal/scripted"
)

// margin returns by how many dB the default radio's SNR at a distance exceeds 6 dB.
func margin(metres float64) float64 { return 20 - 47.86 - 25*math.Log10(metres) + 96.98 - 6 }

// delivery returns the share of many lone frames that a receiver gets when both drive east.
func delivery(t *testing.T, c Channel, metres, speed float64) float64 {
	const frames, period = 20000, 10 * time.Millisecond
	c.Decoding = "threshold"
	trace := scripted.Line(frames*period, 0, metres)
	trace.Rows[2].X += speed * (frames * period).Seconds()
	trace.Rows[3].X += speed * (frames * period).Seconds()
	got, _ := scripted.Play(t, trace, c, scripted.Repeat(frames, period, send(0, 0))...)
	received := 0
	for _, o := range got {
		received += len(o.Receivers)
	}
	return float64(received) / frames
}

func TestNakagamiMatchesItsClosedForm(t *testing.T) {
	for _, metres := range []float64{100, 300, 450} {
		x := math.Pow(10, -margin(metres)/10)
		for m, want := range map[float64]float64{0.5: math.Erfc(math.Sqrt(x / 2)), 1: math.Exp(-x), 3: math.Exp(-3*x) * (1 + 3*x + 4.5*x*x)} {
			c := Default()
			c.NakagamiM = &m
			if got := delivery(t, c, metres, 0); math.Abs(got-want) > 0.012 {
				t.Errorf("m = %v at %v m: %.3f, want %.3f", m, metres, got, want)
			}
		}
	}
}

func TestShadowingIsLogNormal(t *testing.T) {
	c := Default()
	c.Shadowing, c.ShadowingDistance = 6, 0.5
	for _, metres := range []float64{150, 335, 700} {
		if got, want := delivery(t, c, metres, 30), math.Erfc(-margin(metres)/6/math.Sqrt2)/2; math.Abs(got-want) > 0.015 {
			t.Errorf("at %v m: %.3f, want %.3f", metres, got, want)
		}
	}
}

func TestShadowingOfStandingVehiclesIsFixedAndMutual(t *testing.T) {
	c := Default()
	c.Shadowing, c.Decoding = 6, "threshold"
	xs := []float64{0}
	var sends []scripted.Send
	for i := 1; i <= 40; i++ {
		xs, sends = append(xs, 335), append(sends, send(i, time.Duration(i+1)*time.Millisecond))
	}
	got, _ := scripted.Play(t, scripted.Line(time.Second, xs...), c, append(sends, send(0, 0), send(0, 900*time.Millisecond))...)
	var heard []int
	for i, o := range got[:40] {
		if len(o.Receivers) > 0 && o.Receivers[0] == 0 {
			heard = append(heard, i+1)
		}
	}
	if len(heard) < 10 || len(heard) > 30 || !reflect.DeepEqual(heard, got[40].Receivers) || !reflect.DeepEqual(heard, got[41].Receivers) {
		t.Errorf("vehicle 0 hears %v, and is heard by %v and later %v", heard, got[40].Receivers, got[41].Receivers)
	}
}

// The margins at 50, 100, 150, 200 and 250 m are 20.6, 13.1, 8.7, 5.6 and 3.2 dB.
func TestVehiclesInTheWayTakeTheirToll(t *testing.T) {
	for _, c := range []struct {
		each, most float64
		want       []int
	}{{0, 20, []int{1, 2, 3, 4, 5}}, {4, 20, []int{1, 2, 3}}, {5, 20, []int{1, 2}}, {4, 5, []int{1, 2, 3, 4}}} {
		channel := Default()
		channel.Decoding, channel.ObstacleLoss, channel.MaxObstacleLoss = "threshold", c.each, c.most
		if got, _ := scripted.Play(t, scripted.Line(time.Second, 0, 50, 100, 150, 200, 250), channel, send(0, 0)); !reflect.DeepEqual(got[0].Receivers, c.want) {
			t.Errorf("%v dB each and %v at most: received by %v, want %v", c.each, c.most, got[0].Receivers, c.want)
		}
	}
}

func TestReachFollowsTheLinkBudget(t *testing.T) {
	c := Default()
	if got := margin(c.reach()) + 6; math.Abs(got+10) > 1e-9 {
		t.Errorf("signals are followed down to an SNR of %v dB, want -10", got)
	}
	if c.TxPower += 25; math.Abs(c.reach()/Default().reach()-10) > 1e-9 {
		t.Errorf("25 dB more carry %v times as far, want 10", c.reach()/Default().reach())
	}
}

func TestVehiclesBlockA3GPPLinkByChance(t *testing.T) {
	// At 100 m in a town the path is clear with the chance 1.05·exp(−1.14) = 0.336, and otherwise loses 9 ± 4.5 dB.
	// The clear path loses 86.2 dB, so this power leaves 9 dB over the threshold.
	c := Default()
	c.PathLoss, c.ShadowingBy, c.TxPower = "3gpp-urban", "none", 86.2-96.98+6+9
	if got := delivery(t, c, 100, 0); math.Abs(got-(0.336+0.664/2)) > 0.08 {
		t.Errorf("%.3f arrive, want 0.668", got)
	}
	if c.AntennaHeight = new(3.0); delivery(t, c, 100, 0) != 1 {
		t.Error("cars block an antenna that is above them")
	}
}

func TestShadowingBySeparationStaysInAConvoy(t *testing.T) {
	c := Default()
	c.Shadowing, c.ShadowingBy = 6, "separation"
	if got := delivery(t, c, 335, 30); got != 0 && got != 1 {
		t.Errorf("%.3f arrive, want all or none", got)
	}
}

func TestATableOfErrorsHoldsForAFrameOfAnyLength(t *testing.T) {
	c := Default()
	c.ErrorCurve = &errorcurve.Points{SINR: []float64{6, 16}, Lost: []float64{0.8, 0.3}}
	for _, bytes := range []int{50, 1500} {
		got, _ := scripted.Play(t, scripted.Line(time.Minute, 0, 200), c, scripted.Repeat(5000, 10*time.Millisecond, scripted.Send{Bytes: bytes})...)
		received := 0.0
		for _, o := range got {
			received += float64(len(o.Receivers)) / 5000
		}
		if want := 0.2 + 0.05*margin(200); math.Abs(received-want) > 0.02 {
			t.Errorf("of %d B, %.3f arrive, want %.3f", bytes, received, want)
		}
	}
}
