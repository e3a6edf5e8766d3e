//go:build linux

package main

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

func windowPipeline(channel, with, measure, more string) string {
	return fmt.Sprintf(`traces: {window: {path: window.xml}}
channels: {c: %s}
experiments:
  e: {trace: window, channel: c, protocol: piggyback, with: {%s}, warmup: 1s, measure: {bin: 25m, range: 500m, %s}, %s}
`, channel, with, measure, more)
}

const (
	radio = "{dot11p: {interference_depth: 7.02dB}}" // down to -104 dBm, as ns-3 is told below
	chain = "{model: chain.json}"
)

// fitChain fits an order-10 chain by distance, out to 500 m, to what dot11p does on the window.
func (b *bench) fitChain() {
	b.highway()
	b.once("chain", func() {
		b.play(2, windowPipeline(radio, "payload: 300B", "", "write_log: true"))
		measure(b.beaconry(2, "fit", "out/logs/e.csv.gz", "--by", "distance", "--order", "10",
			"--edges", "50m,100m,150m,200m,250m,300m,350m,400m,450m,500m", "-o", "chain.json"))
	})
}

func (b *bench) window() {
	b.fitChain()
	b.once("ns3", func() {
		check(os.RemoveAll(b.path("ns3")))
		check(os.CopyFS(b.path("ns3"), os.DirFS(filepath.Join(b.root, "bench/peers/ns3"))))
		measure(b.command("sh", "ns3/build.sh", "beacons"))
	})
	const many = 4
	works := []struct {
		file, name, channel, with, measure string
		one, further                       cost // summed over the turns
	}{
		{file: "chain.yaml", name: "order-10 chain, single-hop", channel: chain, with: "strategy: single-hop"},
		{file: "two-tables.yaml", name: "the same, with only age by distance and delivery", channel: chain, with: "strategy: single-hop",
			measure: "tables: [awareness_by_distance, delivery_by_distance]"},
		{file: "nc-owl.yaml", name: "order-10 chain, nc-owl", channel: chain, with: "strategy: nc-owl"},
		{file: "dot11p.yaml", name: "dot11p, single-hop", channel: radio,
			with: fmt.Sprintf("payload: 300B, phases: %q", filepath.Join(b.root, "bench/peers/reference/window.phases.csv"))},
	}
	var turns float64
	ns3 := takingTurns(b.command(b.path("ns3/beacons"), "--ns2=window.mob.tcl", "--activity=window.act.tcl", "--t0=600", "--warmup=1",
		"--duration=29", "--xmin=-1e9", "--xmax=1e9", "--cutoffDbm=-104", "--out=ns3-window"), func() {
		turns++
		for i := range works {
			w := &works[i]
			pipeline := windowPipeline(w.channel, w.with, w.measure, fmt.Sprint("replications: ", many))
			b.write(w.file, pipeline) // to be profiled
			all, one := b.play(1, pipeline), b.play(1, windowPipeline(w.channel, w.with, w.measure, "replications: 1"))
			w.one.cpu, w.one.mib = w.one.cpu+one.cpu, max(w.one.mib, one.mib)
			w.further.cpu += (all.cpu - one.cpu) / (many - 1)
		}
	})
	bins, err := os.ReadFile(b.path("ns3-window.bins.csv"))
	check(err)
	difference := largestDifference(b.figures("delivery_by_distance", "delivery_ratio"), column(string(bins), "pdr")) // dot11p ran last

	header("The SUMO window", "CPU s, whole run", "times less than ns-3", "CPU s, a further replication", "times less than ns-3", "peak MiB")
	row("ns-3", ns3.cpu, 1, ns3.cpu, 1, ns3.mib)
	for _, w := range works {
		one, further := w.one.cpu/turns, w.further.cpu/turns
		row(w.name, one, ns3.cpu/one, further, ns3.cpu/further, w.one.mib)
	}
	fmt.Printf("\nMeans over %g turns. dot11p's delivery is within %.3f of ns-3's in every bin.\n", turns, difference)
}

// figures returns a column of a table that the last run wrote.
func (b *bench) figures(table, name string) []float64 {
	text, err := b.beaconry(1, "show", "out/tables/"+table+".parquet", "--format", "csv").Output()
	check(err)
	return column(string(text), name)
}

func column(text, name string) (values []float64) {
	records, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	check(err)
	for _, record := range records[1:] {
		v, err := strconv.ParseFloat(record[slices.Index(records[0], name)], 64)
		check(err)
		values = append(values, v)
	}
	return values
}

func largestDifference(ours, theirs []float64) (largest float64) {
	for i, v := range ours {
		largest = max(largest, math.Abs(v-theirs[i]))
	}
	return largest
}

func (b *bench) sweep() {
	b.fitChain()
	pipeline := windowPipeline(chain, "strategy: [single-hop, random, owl, nc-owl]", "", "replications: 8")
	costs := inTurn(5, func() cost { return b.play(1, pipeline) }, func() cost { return b.play(2, pipeline) })
	one, two := costs[0].wall, costs[1].wall
	header("32 replications on the window", "wall s, one core", "wall s, two cores", "times faster")
	row("four strategies", one, two, one/two)
}

// radios plays the window on each radio with its defaults.
func (b *bench) radios() {
	b.highway()
	play := func(channel string) func() cost {
		return func() cost { return b.play(1, windowPipeline(channel, "payload: 300B", "", "replications: 2")) }
	}
	costs := inTurn(11, play("{dot11p: {}}"), play("{sidelink: {radio: lte}}"), play("{sidelink: {radio: nr}}"))
	header("Two replications on the window", "CPU s", "times that of dot11p")
	for i, name := range []string{"dot11p", "sidelink, lte", "sidelink, nr"} {
		row(name, costs[i].cpu, costs[i].cpu/costs[0].cpu)
	}
}

// script plays owl as it is built in, and as docs/scripts.md writes it.
func (b *bench) script() {
	b.fitChain()
	const text = `def my_owl(records, me):
    young = [r for r in records if r.periods <= me.alpha]
    old = [r for r in records if r.periods > me.alpha]
    return sorted(young, key=lambda r: -r.periods) + sorted(old, key=lambda r: r.periods)`
	play := func(with string) func() cost {
		return func() cost { return b.play(1, windowPipeline(chain, with, "", "replications: 2")) }
	}
	costs := inTurn(2, play("strategy: owl"), play(fmt.Sprintf("strategy: my_owl, script: %q", text)))
	header("Two replications on the window", "CPU s, built in", "CPU s, as a script", "times as much")
	row("owl", costs[0].cpu, costs[1].cpu, costs[1].cpu/costs[0].cpu)
}
