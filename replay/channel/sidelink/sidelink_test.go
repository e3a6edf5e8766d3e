package sidelink_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"beaconry/internal/simtest"
	"beaconry/replay"
	"beaconry/replay/channel/internal/errorcurve"
	"beaconry/replay/channel/internal/scripted"
	"beaconry/replay/channel/sidelink"
	"beaconry/replay/protocol/flood"
	"beaconry/replay/protocol/hazard"
	"beaconry/replay/protocol/otha"
	"beaconry/replay/protocol/trafficfilter"
)

const ms = time.Millisecond

func with(change func(*sidelink.Channel)) sidelink.Channel {
	c := sidelink.Default()
	change(&c)
	return c
}

func every100ms(times int, senders ...int) []scripted.Send {
	var sends []scripted.Send
	for _, from := range senders {
		sends = append(sends, scripted.Send{From: from, Bytes: 300})
	}
	return scripted.Repeat(times, 100*ms, sends...)
}

func share(outcomes []scripted.Outcome, receiver int) (received float64) {
	for _, o := range outcomes {
		if slices.Contains(o.Receivers, receiver) {
			received++
		}
	}
	return received / float64(len(outcomes))
}

// metresFor returns where 300 B at the default MCS have an SNR. They fill 27 blocks, and lte's control
// message takes the power of 4 more. The noise in a block is -174 + 9 + 52.55 dBm.
func metresFor(snr float64) float64 {
	return math.Pow(10, (20-47.86-10*math.Log10(31)+112.447-snr)/25)
}

func TestALoneLinkFollowsItsErrorCurve(t *testing.T) {
	// MCS 7 has 6224 bits in 50 blocks of 180 symbols' room, so a tenth is lost at 2^(0.6916/0.4) - 1, or 3.645 dB.
	for _, c := range []struct {
		channel   sidelink.Channel
		snr, want float64
	}{
		{sidelink.Default(), 3.645, 0.9}, {sidelink.Default(), 3.645 - 1.92, 0.5},
		{with(func(c *sidelink.Channel) { c.Decoding, c.SINR = "threshold", new(5.0) }), 5.05, 1},
		{with(func(c *sidelink.Channel) { c.Decoding, c.SINR = "threshold", new(5.0) }), 4.95, 0},
		{with(func(c *sidelink.Channel) { c.Decoding, c.SINR, c.Retransmission = "threshold", new(5.0), true }), 2.05, 1}, // two copies add 3 dB
		{with(func(c *sidelink.Channel) { c.Decoding, c.SINR, c.Retransmission = "threshold", new(5.0), true }), 1.95, 0},
		{with(func(c *sidelink.Channel) { c.Decoding, c.SINR = "threshold", new(-9.0) }), -2.95, 1}, // the control message has 3 dB more
		{with(func(c *sidelink.Channel) { c.Decoding, c.SINR = "threshold", new(-9.0) }), -3.05, 0},
		{with(func(c *sidelink.Channel) {
			c.ErrorCurve = &errorcurve.Points{SINR: []float64{0, 10}, Lost: []float64{0.8, 0.3}}
		}), 4, 0.4},
	} {
		got, r := scripted.Play(t, scripted.Line(401*time.Second, 0, metresFor(c.snr)), c.channel, every100ms(4000, 0)...)
		if received := share(got, 1); math.Abs(received-c.want) > 0.025 {
			t.Errorf("at %g dB: %.3f, want %g", c.snr, received, c.want)
		}
		if row := r.Tables["losses_by_distance"].Rows; len(row) > 0 {
			r.Want("losses_by_distance", "weak_fraction", 1-c.want, 0.025)
		}
	}
}

func TestAResourceLastsASecondOverTheChanceOfGivingItUp(t *testing.T) {
	for _, keep := range []float64{0, 0.8} {
		c := with(func(c *sidelink.Channel) { c.Reservation, c.KeepProbability = new(100*ms), keep })
		const frames = 30000
		got, r := scripted.Play(t, scripted.Line(frames*100*ms+time.Second, 0, 10), c, every100ms(frames, 0)...)
		changes, waited := 0.0, 0.0
		for i, o := range got {
			if waited += (o.End - time.Duration(i)*100*ms).Seconds(); i > 0 && o.End-got[i-1].End != 100*ms {
				changes++
			}
		}
		// A frame leaves in one of the slots 1 to 100, and arrives at its end.
		if lasts, delay := frames/changes/10, waited/frames; math.Abs(lasts*(1-keep)-1) > 0.1 || math.Abs(delay-0.0515) > 0.005 {
			t.Errorf("keeping with %g: a resource lasts %.2f s, and a frame takes %.4f s", keep, lasts, delay)
		}
		r.Want("channel_load", "busy_ratio", 4.0/500, 1e-4) // in one slot of 100, the sender fills 3 sub-channels and leaks into all 5 at the other
	}
}

func TestARadioThatSendsHearsNothing(t *testing.T) {
	// Without reservations, two radios meet in one of 20 slots.
	c := with(func(c *sidelink.Channel) { c.Radio, c.T2 = "nr", 20*ms })
	_, r := scripted.Play(t, scripted.Line(501*time.Second, 0, 10), c, every100ms(5000, 0, 1)...)
	r.Want("losses_by_distance", "sending_fraction", 0.05, 0.01)
	r.Want("losses_by_distance", "received_fraction", 0.95, 0.01)
}

// crowd plays vehicles that all hear each other, with frames that each fill a slot.
func TestFramesThatWaitTogetherTakeDifferentSlots(t *testing.T) {
	for _, radio := range []string{"lte", "nr"} {
		channel := with(func(c *sidelink.Channel) { c.Radio, c.T2 = radio, 20*ms })
		got, _ := scripted.Play(t, scripted.Line(21*time.Second, 0, 10), channel, every100ms(200, 0, 0, 0, 0)...)
		ends := map[time.Duration]bool{}
		for _, o := range got {
			ends[o.End] = true
		}
		if len(ends) != len(got) || share(got, 1) != 1 {
			t.Errorf("%s: %d frames take %d slots, and %g of them arrive", radio, len(got), len(ends), share(got, 1))
		}
	}
}

func crowd(t *testing.T, vehicles int, change func(*sidelink.Channel)) *simtest.Results {
	c := with(func(c *sidelink.Channel) { c.SubchannelSize = 50 })
	change(&c)
	xs := make([]float64, vehicles)
	for i := range xs {
		xs[i] = float64(i) / 10
	}
	return simtest.Run(t, replay.Setup{Trace: scripted.Line(15*time.Second, xs...), Channel: c, Protocol: beacons(300, 10), Warmup: 5 * time.Second}, 3)
}

func TestSensingAvoidsWhatOthersHaveReserved(t *testing.T) {
	// Choosing blindly, two radios share one of 100 slots with the chance 0.01.
	sharing := func(change func(*sidelink.Channel)) float64 {
		return crowd(t, 40, change).Get("losses_by_distance", "sending_fraction")
	}
	blind := sharing(func(c *sidelink.Channel) { c.Radio, c.RSRPThreshold = "nr", 0 })
	ranked := sharing(func(c *sidelink.Channel) { c.RSRPThreshold = 0 })
	excluded := sharing(func(c *sidelink.Channel) { c.Radio = "nr" })
	if math.Abs(blind-0.01) > 0.002 || ranked > blind/2 || excluded > blind/2 {
		t.Errorf("radios share a slot for %.4f when blind, %.4f by power and %.4f by reservations", blind, ranked, excluded)
	}
}

func TestReevaluationAvoidsACopyThatWasAnnouncedLate(t *testing.T) {
	// Two radios choose at the same time. Each first copy announces the second, which the other can then avoid.
	shared := func(on bool) (count float64) {
		c := with(func(c *sidelink.Channel) { c.Radio, c.Retransmission, c.T2, c.Reevaluation = "nr", true, 30*ms, on })
		got, _ := scripted.Play(t, scripted.Line(801*time.Second, 0, 10), c, every100ms(8000, 0, 1)...)
		for i := 0; i < len(got); i += 2 {
			if got[i].End == got[i+1].End {
				count++
			}
		}
		return count / 8000
	}
	// The later of two slots among 30 is number k with the chance (k − 1)/435, so two are equal with 8555/435².
	if without, with := shared(false), shared(true); math.Abs(without-0.0452) > 0.007 || with > 0.6*without {
		t.Errorf("the second copies meet for %.4f without re-evaluation and %.4f with it", without, with)
	}
}

func TestANearFrameLeaksIntoAFarOne(t *testing.T) {
	// Two senders meet in one of 5 slots. In half of those they take the same sub-channel; in the others the
	// far frame, at 50 dB below the near one, survives only without emission.
	for emission, want := range map[bool]float64{false: 0.9, true: 0.8} {
		c := with(func(c *sidelink.Channel) { c.SubchannelSize, c.T2, c.Emission, c.Candidates = 25, 5*ms, emission, 1 })
		got, _ := scripted.Play(t, scripted.Line(301*time.Second, 0, 1, 100), c, every100ms(3000, 1, 2)...)
		if far := 2*share(got, 0) - 1; math.Abs(far-want) > 0.02 {
			t.Errorf("with emission %v: %.3f of the far frames arrive, want %g", emission, far, want)
		}
	}
}

func TestCRLimit(t *testing.T) {
	// 90 radios would fill over 65% of the slots. There the limit is 6 slots in 1000, and below it 30.
	free, limited := crowd(t, 90, func(*sidelink.Channel) {}), crowd(t, 90, func(c *sidelink.Channel) { c.CRLimit = true })
	free.Want("losses_by_distance", "dropped_fraction", 0, 0)
	if busy := limited.Get("channel_load", "busy_ratio"); free.Get("channel_load", "busy_ratio") < 0.75 || busy < 0.54 || busy > 0.68 {
		t.Errorf("the busy ratio is %g with the limit, want between that of 6 frames a second and 0.65", busy)
	}
	crowd(t, 20, func(c *sidelink.Channel) { c.CRLimit = true }).Want("losses_by_distance", "dropped_fraction", 0, 0)
}

func TestEveryProtocolRuns(t *testing.T) {
	cam, sae := beacons(300, 10), beacons(300, 10)
	cam.Generation, cam.DCC, cam.Jitter, sae.Generation = "cam", true, 50*ms, "sae"
	for _, radio := range []string{"lte", "nr"} {
		for i, c := range []struct {
			protocol      replay.Protocol
			table, figure string
		}{
			{cam, "fcw_reliability", "reliability"}, {sae, "fcw_reliability", "reliability"}, {beacons(300, 70), "fcw_reliability", "reliability"},
			{new(flood.Default()), "flood_summary", "reachability"}, {new(hazard.Default()), "hazard_summary", "max_i"},
			{new(trafficfilter.Default()), "trafficmap_summary", "mapped_fraction"}, {new(otha.Default()), "trafficmap_summary", "mapped_fraction"},
		} {
			t.Run(fmt.Sprint(radio, i), func(t *testing.T) {
				channel := with(func(c *sidelink.Channel) { c.Radio, c.Retransmission = radio, i%2 == 0 && i != 2 })
				r := simtest.Run(t, replay.Setup{Trace: highway(1000, 25, 10), Channel: channel, Protocol: c.protocol, Warmup: 4 * time.Second}, 2)
				if got := r.Get(c.table, c.figure); !(got > 0.5) {
					t.Errorf("%s is %g on a short road with light traffic", c.figure, got)
				}
			})
		}
	}
}

func TestRefusals(t *testing.T) {
	for want, c := range map[string]sidelink.Channel{
		"does not fit":             with(func(c *sidelink.Channel) { c.MCS = 0 }),
		"lte has the schemes":      with(func(c *sidelink.Channel) { c.MCS = 21 }),
		"spacing":                  with(func(c *sidelink.Channel) { c.Spacing = 30e3 }),
		"reservation":              with(func(c *sidelink.Channel) { c.Reservation = new(30 * ms) }),
		"data_blocks":              with(func(c *sidelink.Channel) { c.DataBlocks = new(49) }),
		"path_loss sets this":      with(func(c *sidelink.Channel) { c.PathLoss, c.Exponent = "two-ray", 3 }),
		"only a published model":   with(func(c *sidelink.Channel) { c.Frequency = new(2.4e9) }),
		"has 11 resource blocks":   with(func(c *sidelink.Channel) { c.Radio, c.Spacing, c.SubchannelSize = "nr", 60e3, 12 }),
		"needs antennas of 1.1 m ": with(func(c *sidelink.Channel) { c.PathLoss, c.AntennaHeight = "winner-b1", new(1.0) }),
	} {
		_, err := replay.Run(t.Context(), replay.Setup{Trace: highway(1000, 20, 2), Channel: c, Protocol: beacons(300, 10), Measure: replay.DefaultMeasure()}, replay.Seed{})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
