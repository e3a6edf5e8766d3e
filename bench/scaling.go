//go:build linux

package main

import (
	"fmt"
	"strings"
)

// scaling runs each channel and protocol on an IDM road, then for ten times as long,
// and then on ten and a hundred times the road. Each size is run with two numbers of
// replications, and the difference leaves out what a run costs by itself.
func (b *bench) scaling() {
	b.fitChain()
	const (
		byHop = "{markov: {by: hop, classes: {1: [0.8, 0.98], 2: [0.5, 0.95], 3: [0.5, 0.9], 4: [0.1, 0.7]}}}"
		disk  = "{disk: {range: 250m, bitrate: 6Mbit/s}}"
		tape  = "{recorded: {logs: [%q], by: hop}}"
	)
	header("Channel", "Protocol", "CPU s", "peak MiB", "10 × duration: CPU", "memory", "10 × vehicles: CPU", "memory",
		"10 × vehicles again: CPU", "memory")
	for _, c := range []struct {
		name, channel, protocol, with string
		replications                  int
	}{
		{"chain by distance", chain, "piggyback", "strategy: single-hop", 8},
		{"chain by hop", byHop, "piggyback", "strategy: nc-owl", 3},
		{"chain by hop", byHop, "piggyback", "strategy: nc-gain", 3},
		{"chain by hop", byHop, "piggyback", "strategy: full", 2},
		{"recorded", fmt.Sprintf(tape, b.root+"/traces/platoon-*.csv"), "piggyback", "strategy: single-hop", 4},
		{"dot11p", radio, "piggyback", "strategy: single-hop", 3},
		{"disk", disk, "piggyback", "strategy: single-hop", 4},
		{"dot11p", radio, "flood", "scheme: microslotted", 16},
		{"disk", disk, "hazard", "range: 250m", 16},
		{"dot11p", radio, "trafficfilter", "range: 250m", 8},
		{"dot11p", radio, "otha", "range: 250m", 8},
	} {
		run := func(km int, seconds float64, replications int) cost {
			play := func(replications int) cost {
				return b.play(1, fmt.Sprintf(`traces: {road: {idm: {length: %dkm, density: 30/km, duration: %gs, settle: 10s}}}
channels: {c: %s}
experiments:
  e: {trace: road, channel: c, protocol: %s, with: {%s}, replications: %d}
`, km, seconds, c.channel, c.protocol, c.with, replications))
			}
			first, all := play(1), play(1+replications)
			return cost{cpu: (all.cpu - first.cpu) / float64(replications), mib: all.mib}
		}
		base, long, wide := run(5, 6.5, 10*c.replications), run(5, 65, c.replications), run(50, 6.5, c.replications)
		widest := run(500, 6.5, (c.replications+3)/4)
		row(c.name, c.protocol+", "+c.with, base.cpu, base.mib, long.cpu/base.cpu, long.mib/base.mib, wide.cpu/base.cpu, wide.mib/base.mib,
			widest.cpu/wide.cpu, widest.mib/wide.mib)
	}
}

// memory plays the radios, the buildings and the optional metrics for some time, and for ten times as long.
func (b *bench) memory() {
	var blocks strings.Builder
	for x := 0; x < 3000; x += 100 {
		fmt.Fprintf(&blocks, `<poly id="%d" type="building" shape="%[1]d,8 %d,8 %[2]d,40 %[1]d,40"/>`, x, x+60)
	}
	b.write("blocks.poly.xml", "<additional>"+blocks.String()+"</additional>\n")
	header("Channel", "Also", "peak MiB for 20 s", "for 200 s", "times as much")
	for _, c := range [][3]string{
		{"{sidelink: {radio: lte}}", "", ""},
		{"{sidelink: {radio: nr}}", "", ""},
		{"{dot11p: {calibration: {builtin: modena-radio}}}", "buildings: blocks.poly.xml, units: {corner: [1000m, 60m]}", ""},
		{"{builtin: modena}", "", "emergency_stop: true, junctions: true, place: 50m, playback: 5s"},
		{"{builtin: modena}", "", "interval: 1s"},
		{"{builtin: modena}", "", "sample: 10%"},
	} {
		play := func(seconds int) float64 {
			return b.play(1, fmt.Sprintf(`traces: {road: {path: large.xml, begin: 600s, end: %ds, %s}}
channels: {c: %s}
experiments: {e: {trace: road, channel: c, protocol: piggyback, measure: {%s}}}
`, 600+seconds, c[1], c[0], c[2])).mib
		}
		b.highway()
		short, long := play(20), play(200)
		row(c[0], c[1]+c[2], short, long, long/short)
	}
}
