package sidelink_test

import (
	"encoding/csv"
	"flag"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"beaconry/internal/simtest"
	"beaconry/internal/testenv"
	"beaconry/replay"
	"beaconry/replay/channel/dot11p"
	"beaconry/replay/channel/internal/errorcurve"
	"beaconry/replay/channel/sidelink"
	"beaconry/replay/mobility"
	"beaconry/replay/protocol/piggyback"
)

var allCurves = flag.Bool("all", false, "compare with every published curve, which takes minutes")

// A row of a peer's file has its cells by column.
type row map[string]string

func (r row) number(column string) float64 {
	v, _ := strconv.ParseFloat(r[column], 64)
	return v
}

func readPeer(t *testing.T, name string) (rows []row) {
	data, err := os.ReadFile(testenv.FieldData(t, "radio", name))
	if err != nil {
		t.Fatal(err)
	}
	records, err := csv.NewReader(strings.NewReader(string(data))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, record := range records[1:] {
		rows = append(rows, row{})
		for i, cell := range record {
			rows[len(rows)-1][records[0][i]] = cell
		}
	}
	return rows
}

// groups divides rows by the cells of some columns, in the order of the file.
func groups(rows []row, columns ...string) (names []string, byName map[string][]row) {
	byName = map[string][]row{}
	for _, r := range rows {
		var cells []string
		for _, column := range columns {
			cells = append(cells, r[column])
		}
		name := strings.Join(cells, ",")
		if byName[name] = append(byName[name], r); len(byName[name]) == 1 {
			names = append(names, name)
		}
	}
	return names, byName
}

func highway(length, perKm, seconds float64) mobility.Highway {
	return mobility.Highway{Length: length, Lanes: new(3), Density: new(perKm / 6000), Speed: new(100 / 3.6), Spread: 0.1, Duration: time.Duration(seconds * 1e9)}
}

func beacons(bytes int, rate float64) *piggyback.Config {
	p := piggyback.Default()
	p.Payload, p.Rate = &bytes, rate
	return &p
}

// asWiLab has the settings of studies/wilab.yaml.
func asWiLab(run row) sidelink.Channel {
	c := sidelink.Default()
	c.TxPower, c.AntennaGain, c.PathLoss, c.ShadowingBy = 23, 3, "winner-b1", "separation"
	c.Decoding, c.Disjoint, c.RSRP, c.SenseWeak, c.ShareOf, c.Reevaluation = "threshold", true, "total", false, "heard", false
	c.KeepProbability, c.Retransmission = run.number("keep_probability"), run["copies"] == "2"
	if c.SubchannelSize, c.DataBlocks, c.SINR, c.Leakage = 25, new(20), new(8.47), new(-22.4); run["radio"] == "NR-V2X" {
		c.Radio, c.SubchannelSize, c.DataBlocks, c.SINR, c.Leakage = "nr", 10, new(18), new(9.24), new(-19.7)
	}
	return c
}

// pooled sums two columns over the runs of one setting, by a third.
func pooled(rows, runs []row, by, amount, weight string) map[float64]float64 {
	shares, weights := map[float64]float64{}, map[float64]float64{}
	for _, r := range rows {
		if slices.ContainsFunc(runs, func(run row) bool { return run["run"] == r["run"] }) && r["range_m"] != "100" {
			shares[r.number(by)] += r.number(amount)
			weights[r.number(by)] += r.number(weight)
		}
	}
	for key := range shares {
		shares[key] /= weights[key]
	}
	return shares
}

func TestAgreesWithWiLabV2Xsim(t *testing.T) {
	names, settings := groups(readPeer(t, "wilab_runs.csv")[1:], "radio", "density_per_km", "keep_probability", "copies")
	for _, name := range names {
		runs := settings[name]
		if !*allCurves && (runs[0]["density_per_km"] != "50" || runs[0]["copies"] != "1") {
			continue
		}
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := replay.Setup{Trace: highway(2000, runs[0].number("density_per_km"), runs[0].number("end_s")), Channel: asWiLab(runs[0]),
				Protocol: beacons(300, 10), Warmup: time.Duration(runs[0].number("warmup_s") * 1e9), Measure: replay.DefaultMeasure()}
			s.Measure.Range = new(1000.0)
			r, worst := simtest.Run(t, s, 5), 0.0
			for from, theirs := range pooled(readPeer(t, "wilab_prr.csv"), runs, "from_m", "received", "attempts") {
				if miss := r.Get("delivery_by_distance", "delivery_ratio", from) - theirs; math.Abs(miss) > math.Abs(worst) {
					worst = miss
				}
			}
			s.Measure.Range = new(300.0)
			r, low, high := simtest.Run(t, s, 5), math.Inf(1), 0.0
			for gap, theirs := range pooled(readPeer(t, "wilab_pir_ccdf.csv"), runs, "gap_s", "gaps_above", "gaps") {
				if gap < 2.1 {
					ratio := r.Get("outage_durations", "exceeded_fraction", gap) / theirs
					low, high = min(low, ratio), max(high, ratio)
				}
			}
			t.Logf("delivery differs by %+.3f at most; long gaps are %.2f to %.2f times as common; the busy ratio is %.2f against %s",
				worst, low, high, r.Get("channel_load", "busy_ratio"), runs[0]["cbr_mean"])
			factor := 1.5
			if runs[0]["density_per_km"] == "50" {
				factor = 2 // the peer has one seed there, with few long gaps
			}
			if math.Abs(worst) > 0.05 || low < 1/factor || high > factor {
				t.Errorf("want 0.05, and a factor of %g", factor)
			}
		})
	}
}

// worstMiss plays 5 km of highway, and compares its middle with a curve that has a point each 25 m.
func worstMiss(t *testing.T, c replay.Channel, bytes int, curve []row) (worst, at float64, r *simtest.Results) {
	m := replay.DefaultMeasure()
	m.Bin, m.Range, m.X = 12.5, new(512.5), []float64{1500, 3500}
	r = simtest.Run(t, replay.Setup{Trace: highway(5000, curve[0].number("density_per_km"), 5), Channel: c,
		Protocol: beacons(bytes, curve[0].number("rate_hz")), Warmup: 3 * time.Second, Measure: m}, 3)
	for _, point := range curve {
		metres := point.number("distance_m")
		if metres > 500 {
			continue
		}
		ours := (r.Get("delivery_by_distance", "delivery_ratio", max(0, metres-12.5)) + r.Get("delivery_by_distance", "delivery_ratio", metres)) / 2
		if miss := ours - point.number("pdr"); math.Abs(miss) > math.Abs(worst) {
			worst, at = miss, metres
		}
	}
	return worst, at, r
}

func TestAgreesWithTheMiguelHernandezLTECurves(t *testing.T) {
	_, errors := groups(readPeer(t, "bler.csv"), "mcs")
	names, curves := groups(readPeer(t, "umh_lte_pdr.csv"), "density_per_km", "rate_hz", "tx_power_dbm", "subchannels")
	for i, name := range names {
		if !*allCurves && i > 0 {
			break
		}
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			c, points := sidelink.Default(), errors["QPSK0.7"]
			c.TxPower, c.PathLoss, c.Frequency, c.EffectiveHeight = curves[name][0].number("tx_power_dbm"), "winner-b1", new(5.91e9), new(1.5)
			c.NoiseFigure, c.Sensitivity, c.Emission, c.ErrorCurve = 174-95-10*math.Log10(50*180e3), new(-90.5), false, new(errorcurve.Points)
			if c.SubchannelSize, c.DataBlocks = 12, new(10); curves[name][0]["subchannels"] == "2" {
				c.SubchannelSize, c.DataBlocks, points = 25, new(12), errors["QPSK0.5"]
			}
			for _, p := range points {
				c.ErrorCurve.SINR, c.ErrorCurve.Lost = append(c.ErrorCurve.SINR, p.number("sinr_db")), append(c.ErrorCurve.Lost, p.number("bler"))
			}
			worst, at, _ := worstMiss(t, c, 190, curves[name])
			if t.Logf("delivery differs most at %g m, by %+.3f", at, worst); math.Abs(worst) > 0.08 {
				t.Error("want 0.08")
			}
		})
	}
}

func TestDot11pAgreesWithTheMiguelHernandezCurves(t *testing.T) {
	names, curves := groups(readPeer(t, "umh_11p_pdr.csv"), "density_per_km", "bitrate_mbps", "rate_hz", "tx_power_dbm", "payload_bytes")
	for _, name := range names {
		setting := curves[name][0]
		if !*allCurves && name != "60,6,10,23,190" && name != "60,18,10,23,190" {
			continue
		}
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			c := dot11p.Default()
			c.TxPower, c.PathLoss, c.Frequency, c.EffectiveHeight = setting.number("tx_power_dbm"), "winner-b1", new(5.89e9), new(1.0)
			c.Bitrate, c.Overhead, c.Noise, c.Sensitivity, c.CarrierSense = 1e6*setting.number("bitrate_mbps"), 30, -95, -85, -85
			c.ErrorCurve = &errorcurve.Points{Lost: []float64{1, 0.4, 0.015, 0.004, 0.003, 0.002, 0.001}}
			for i := range c.ErrorCurve.Lost { // the curve is given by the energy of a bit
				c.ErrorCurve.SINR = append(c.ErrorCurve.SINR, float64(5+5*i)+10*math.Log10(c.Bitrate/10e6))
			}
			worst, at, r := worstMiss(t, c, int(setting.number("payload_bytes")), curves[name])
			busy, allowed := r.Get("channel_load", "busy_ratio"), 0.06
			if busy > 0.6 {
				allowed = 0.12 // docs/dot11p.md states this miss
			}
			if t.Logf("delivery differs most at %g m, by %+.3f; the busy ratio is %.3f", at, worst, busy); math.Abs(worst) > allowed {
				t.Errorf("want %g", allowed)
			}
		})
	}
}
