package dot11p

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"beaconry/internal/simtest"
	"beaconry/internal/testenv"
	"beaconry/replay"
	"beaconry/replay/channel/internal/propagation"
	"beaconry/replay/mobility"
	"beaconry/replay/protocol/piggyback"
	"beaconry/table"
)

func peersPath(t testing.TB, elem ...string) string {
	return filepath.Join(testenv.Root(t), "bench", "peers", filepath.Join(elem...))
}

// readNumbers returns the rows of a CSV file of numbers, by column name.
func readNumbers(t testing.TB, path string) []map[string]float64 {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	records, err := csv.NewReader(strings.NewReader(string(data))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	var rows []map[string]float64
	for _, record := range records[1:] {
		row := map[string]float64{}
		for i, cell := range record {
			if row[records[0][i]], err = strconv.ParseFloat(strings.Replace(cell, "-nan", "nan", 1), 64); err != nil {
				t.Fatal(err)
			}
		}
		rows = append(rows, row)
	}
	return rows
}

// beaconing sets up what ns-3's beacons program does on a stored road.
func beaconing(t testing.TB, c Channel, positions string, duration time.Duration) replay.Setup {
	var trace mobility.Samples
	for _, at := range []time.Duration{0, duration} {
		for i, row := range readNumbers(t, positions) {
			trace.Rows = append(trace.Rows, table.Sample{Time: at, Vehicle: fmt.Sprint(row["id"]), Track: i, X: row["x"], Y: row["y"],
				Heading: 90, Length: math.NaN()})
		}
	}
	p, m := piggyback.Default(), replay.DefaultMeasure()
	p.Payload, p.Phases, m.X = new(300), positions, []float64{500, 1500}
	return replay.Setup{Trace: trace, Channel: c, Protocol: &p, Measure: m, Warmup: time.Second}
}

// A pool sums one simulator's results over roads.
type pool struct {
	received, expected [20]float64 // by 25 m bin
	busy               float64
}

// A comparison holds ns-3's results beside ours.
type comparison struct {
	theirs, ours pool
	roads        float64
}

// add replays a road for which ns-3 has written the files that start with prefix.
func (c *comparison) add(t *testing.T, channel Channel, positions, prefix string) {
	const replications = 3
	run := readNumbers(t, prefix+".run.csv")[0]
	r := simtest.Run(t, beaconing(t, channel, positions, time.Duration(run["sim_s"]*1e9)), replications)
	for bin, row := range readNumbers(t, prefix+".bins.csv")[:len(c.ours.expected)] {
		c.theirs.received[bin] += row["received"]
		c.theirs.expected[bin] += row["expected"]
		c.ours.received[bin] += r.Get("delivery_by_distance", "received", row["from_m"]) / replications
		c.ours.expected[bin] += r.Get("delivery_by_distance", "expected", row["from_m"]) / replications
	}
	c.theirs.busy += run["cbr"]
	c.ours.busy += r.Get("channel_load", "busy_ratio")
	c.roads++
}

func (c *comparison) checkDelivery(t *testing.T) {
	worst, worstAt := 0.0, 0
	for bin, expected := range c.theirs.expected {
		ours, theirs := c.ours.received[bin]/c.ours.expected[bin], c.theirs.received[bin]/expected
		if !(math.Abs(ours-theirs) <= 0.04 && math.Abs(c.ours.expected[bin]/expected-1) < 0.01) {
			t.Errorf("from %d m: delivery %.3f of %.0f; ns-3 has %.3f of %.0f", 25*bin, ours, c.ours.expected[bin], theirs, expected)
		}
		if math.Abs(ours-theirs) > math.Abs(worst) {
			worst, worstAt = ours-theirs, 25*bin
		}
	}
	t.Logf("delivery differs most from %d m, by %+.3f", worstAt, worst)
}

func (c *comparison) check(t *testing.T) {
	c.checkDelivery(t)
	ours, theirs := c.ours.busy/c.roads, c.theirs.busy/c.roads
	if t.Logf("busy ratio %.3f, ns-3 %.3f", ours, theirs); !(math.Abs(ours-theirs) <= 0.02) {
		t.Error("the busy ratios differ by more than 0.02")
	}
}

func TestAgreesWithStoredNS3(t *testing.T) {
	for _, density := range []int{30, 60, 120, 240} {
		for _, fading := range []string{"nofade", "nakagami3"} {
			t.Run(fmt.Sprint(density, "/", fading), func(t *testing.T) {
				channel := Default()
				if fading == "nakagami3" {
					channel.NakagamiM = new(3.0)
				}
				roads, _ := filepath.Glob(peersPath(t, "reference", "positions", fmt.Sprintf("d%d_s*.csv", density)))
				var c comparison
				for _, road := range roads {
					c.add(t, channel, road, peersPath(t, "reference", "beacons", fading+"_"+strings.TrimSuffix(filepath.Base(road), ".csv")))
				}
				c.check(t)
			})
		}
	}
}

// ns-3 sent 4000 frames to one listener at each SNR.
func TestLoneLinkFollowsNS3(t *testing.T) {
	const frames = 4000
	receiver := Default().receiver()
	for _, row := range readNumbers(t, peersPath(t, "reference", "pdr_by_snr.csv")) {
		if snr := propagation.Linear(row["snr_db"]); snr >= receiver.Sensitivity && snr < receiver.CleanSINR {
			got := math.Exp(-receiver.ErrorRate(snr) * (airtime(336, 6e6) - preamble).Seconds())
			if math.Abs(got-row["pdr"]) > 0.012+3*math.Sqrt(got*(1-got)/frames) {
				t.Errorf("at %v dB: %.4f, ns-3 has %v", row["snr_db"], got, row["pdr"])
			}
		}
	}
}
