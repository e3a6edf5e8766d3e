package pipeline_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"beaconry/internal/fittest"
)

func (p *project) figure(name, column string, row int) float64 {
	t := p.table(name)
	return t.Rows[row][t.Index(column)].(float64)
}

func (p *project) warns(words string) bool {
	return strings.Contains(strings.Join(p.manifest().Warnings, "\n"), words)
}

func TestEveryFormOfCalibration(t *testing.T) {
	drive := fittest.Radio{Range: 100, Exponent: 3, M: 1, Threshold: -80}.Drive(t, 300, 1)
	const rest = `
traces: {pair: {platoon: {vehicles: 2, mean_gap: 100m, gaps: fixed, duration: 200s}}}
experiments:
  e: {trace: pair, channel: mine, protocol: piggyback, with: {payload: 300B%s}, replications: 2}
`
	pipeline := func(channel, with string) string {
		return "channels: {mine: {dot11p: " + channel + "}}" + fmt.Sprintf(rest, with)
	}
	p := newProject(t, pipeline(fmt.Sprintf("{calibration: {logs: [%q], slopes: 1, shadowing: off}}", drive), ", tx_power: [20dBm, 23dBm]")).run()
	// At its range, Rayleigh fading delivers exp(-1), and with twice the power exp(-1/2).
	for row, want := range []float64{math.Exp(-1), math.Exp(-0.5)} {
		if got := p.figure("delivery_by_distance", "delivery_ratio", row); math.Abs(got-want) > 0.03 {
			t.Errorf("row %d: a delivery of %.3f, want %.3f", row, got, want)
		}
	}
	equal(t, []bool{p.warns("this sends +3 dB"), p.table("delivery_by_distance").Meta.Synthetic, strings.Contains(p.stdout, "Predicting each fifth")}, []bool{true, true, true})

	q := newProject(t, pipeline("{calibration: radio.json}", ""))
	q.write("radio.json", p.read(p.glob("out/models/*")[0]))
	equal(t, q.run().figure("delivery_by_distance", "delivery_ratio", 0), p.figure("delivery_by_distance", "delivery_ratio", 0))
	q.write("radio.json", `{"kind": "radio", "format_version": 1, "propagation": {"reference_loss_db": 47.86, "exponent": 2}}`)
	equal(t, q.run().figure("delivery_by_distance", "delivery_ratio", 0), 1.0)

	q.write("pipeline.yaml", pipeline("{calibration: {builtin: modena-radio}}", ""))
	equal(t, strings.Contains(strings.Join(q.run().manifest().Notes, ""), "University of Modena"), true)
	q.write("chain.json", `{"kind": "model", "format_version": 1}`)
	q.write("steep.json", `{"kind": "radio", "format_version": 1, "propagation": {"reference_loss_db": 40, "exponent": 0}}`)
	q.write("later.json", `{"kind": "radio", "format_version": 2}`)
	for channel, want := range map[string]string{
		"{calibration: radio.json, exponent: 3}":         "1: exponent: the calibration sets this",
		"{calibration: {file: radio.json, max_gap: 1s}}": "this has file and max_gap",
		"{calibration: {}}":                              "give a file",
		"{calibration: {builtin: modena}}":               "no built-in radio",
		"{calibration: none.json}":                       "there is no file",
		"{calibration: chain.json}":                      "a pipeline takes it as {model: FILE}",
		"{calibration: steep.json}":                      "exponent is 0",
		"{calibration: later.json}":                      "upgrade Beaconry",
	} {
		q.write("pipeline.yaml", pipeline(channel, ""))
		q.wantError(q.try(), want)
	}
}

// From 400 beacons with independent losses, a delivery of 0.7 is known to ±0.045, however often it is replayed.
func TestRefitsCarryTheFitsUncertainty(t *testing.T) {
	log := fittest.WriteLog(t, "", fittest.Link{Fates: fittest.Draw([]float64{0.7}, 400, 1)})
	p := newProject(t, fmt.Sprintf(`
traces: {pair: {platoon: {vehicles: 2, duration: 500s}}}
channels: {fitted: {fit: {logs: %q, order: 0}}, given: {markov: {classes: {all: [0.7]}}}}
experiments:
  plain: {trace: pair, channel: fitted, protocol: piggyback, measure: {bin: 1km}, replications: 8}
  wide: {trace: pair, channel: [fitted, given], protocol: piggyback, measure: {bin: 1km}, replications: 8, refits: 20, baseline: {channel: given}}
`, log)).run()
	half := func(row int) float64 {
		return p.figure("delivery_by_distance", "delivery_ratio_hi", row) - p.figure("delivery_by_distance", "delivery_ratio", row)
	}
	if half(0) > 0.006 || half(1) < 0.03 || half(1) > 0.07 || half(2) > 0.006 {
		t.Errorf("half the intervals: %.4f plain, %.4f with refits, and %.4f on a chain by hand", half(0), half(1), half(2))
	}
	equal(t, p.figure("delivery_by_distance", "delivery_ratio", 1), p.figure("delivery_by_distance", "delivery_ratio", 0))
	equal(t, p.warns("channel=given): its channel has no record of a fit's uncertainty"), true)
	comparison := p.table("comparison")
	for i, row := range comparison.Rows {
		if row[comparison.Index("figure")] == "delivery_ratio" {
			equal(t, p.figure("comparison", "difference_hi", i)-p.figure("comparison", "difference", i) > 0.03, true)
			return
		}
	}
	t.Error("the delivery is not compared")
}

func TestAChainAmongManyNeighboursSaysSo(t *testing.T) {
	for density, want := range map[string]bool{"4/km": false, "40/km": true} {
		p := newProject(t, `
traces: {lane: {road: {length: 2km, density: `+density+`, duration: 5s}}}
channels: {chain: {builtin: psu-cv2x}}
experiments: {e: {trace: lane, channel: chain, protocol: piggyback}}
`).run()
		equal(t, p.warns("the channel's log had at most 2 at a time"), want)
	}
}
