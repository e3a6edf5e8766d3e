package dot11p

import (
	"math"
	"reflect"
	"testing"
	"time"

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
