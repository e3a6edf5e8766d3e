package dot11p

import (
	"math"
	"strings"
	"testing"
	"time"

	"beaconry/fit"
	"beaconry/ingest"
	"beaconry/internal/fittest"
	"beaconry/internal/simtest"
	"beaconry/internal/testenv"
	"beaconry/replay"
	"beaconry/replay/mobility"
	"beaconry/replay/protocol/piggyback"
	"beaconry/table"
)

func calibrated(t *testing.T, log string, rssi bool) Channel {
	t.Helper()
	o := ingest.DefaultLogOptions()
	if !rssi {
		o.Columns = map[string]string{"rssi": ""}
	}
	r, _, err := fit.Radio(t.Context(), fittest.Ingested(t, o, testenv.FieldData(t, "logs", "known-radio", log)), fit.DefaultRadioOptions())
	if err != nil {
		t.Fatal(err)
	}
	c := Default()
	c.Calibration = &r.Propagation
	return c
}

// The drive is synthetic, and ns-3 ran with the radio from which it was drawn.
func TestATwoCarDrivePredictsNS3UnderLoad(t *testing.T) {
	for _, rssi := range []bool{true, false} {
		var c comparison
		c.add(t, calibrated(t, "drive.csv.gz", rssi), peersPath(t, "reference", "positions", "d120_s1.csv"),
			strings.TrimSuffix(testenv.FieldData(t, "logs", "known-radio", "ns3_d120_s1.run.csv"), ".run.csv"))
		c.checkDelivery(t)
	}
}

// convoy plays two cars that drive at 20 m/s, at a distance that grows from 0 to 800 m.
func convoy(t *testing.T, c Channel) *simtest.Results {
	const duration = time.Hour
	var trace mobility.Samples
	for _, at := range []time.Duration{0, duration} {
		for i := range 2 {
			x := 20*at.Seconds() + 800*float64(i)*float64(at)/float64(duration)
			trace.Rows = append(trace.Rows, table.Sample{Time: at, Vehicle: "ab"[i : i+1], Track: i, X: x, Heading: 90, Length: math.NaN()})
		}
	}
	p, m := piggyback.Default(), replay.DefaultMeasure()
	p.Payload, m.Bin, m.Range = new(300), 100, new(800.0)
	return simtest.Run(t, replay.Setup{Trace: trace, Channel: c, Protocol: &p, Measure: m}, 8)
}

// The expected figures come from 25 hours of a separate implementation, and stand in the README of the logs.
func TestAShadowedDriveIsPlayedAsItsRadioWouldBe(t *testing.T) {
	truth := Default()
	truth.Calibration = &table.Propagation{ReferenceLoss: 49.86, Exponent: 2.3, NakagamiM: 2, Shadowing: 4, ShadowingDistance: 40}
	for name, c := range map[string]struct {
		Channel
		delivery, blackout float64 // tolerances
	}{
		"the true values":  {truth, 0.02, 0.025},
		"with the RSSI":    {calibrated(t, "drive-shadowed.csv.gz", true), 0.05, 0.07},
		"without the RSSI": {calibrated(t, "drive-shadowed.csv.gz", false), 0.05, 0.07},
	} {
		r := convoy(t, c.Channel)
		var worst [2]float64
		for bin, want := range [][2]float64{{0.997, 0}, {0.953, 0}, {0.813, 0.005}, {0.615, 0.036}, {0.427, 0.125}, {0.282, 0.251}, {0.190, 0.398}, {0.115, 0.552}} {
			worst[0] = max(worst[0], math.Abs(r.Get("delivery_by_distance", "delivery_ratio", 100*bin)-want[0]))
			worst[1] = max(worst[1], math.Abs(r.Get("awareness_by_distance", "blackout_fraction", 100*bin)-want[1]))
		}
		if t.Logf("%s: delivery within %.3f, blackout within %.3f", name, worst[0], worst[1]); !(worst[0] <= c.delivery && worst[1] <= c.blackout) {
			t.Error("that is too far")
		}
	}
}

func TestACalibrationsSlopesAndResidualLoss(t *testing.T) {
	c := Default()
	c.Calibration = &table.Propagation{ReferenceLoss: 50, Exponent: 2, Breakpoint: 100, FarExponent: 4, NakagamiM: 1, ResidualLoss: 0.2}
	// The mean power is -70 dBm at 100 m, and Rayleigh fading exceeds x times its mean with the chance exp(-x).
	for metres, power := range map[float64]float64{10: -50, 200: -82.04, 400: -94.08} {
		if got, want := delivery(t, c, metres, 0), 0.8*math.Exp(-math.Pow(10, (table.RadioThreshold-power)/10)); math.Abs(got-want) > 0.012 {
			t.Errorf("at %v m: %.3f, want %.3f", metres, got, want)
		}
	}
	if c.Exponent = 3; c.Check() == nil || !strings.Contains(c.Check().Error(), "exponent: the calibration sets this") {
		t.Errorf("with an exponent of its own: %v", c.Check())
	}
}
