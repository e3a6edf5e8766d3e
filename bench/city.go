//go:build linux

package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
)

// The city is a square grid of two-lane streets, 5 km across.
const (
	citySide     = 26 // junctions
	cityBlock    = 200
	cityVehicles = 10000
	citySettle   = 30 // s before the trace starts
	citySeconds  = 30
)

func (b *bench) city() {
	b.fitChain()
	b.once("city", b.makeCity)
	ingest := measure(b.beaconry(1, "ingest", "trace", "city.xml", "-o", "city.parquet"))
	const pipeline = `traces: {city: {path: city.parquet}}
channels: {c: {model: chain.json, range: 300m}}
experiments:
  e: {trace: city, channel: c, protocol: piggyback, measure: {range: 300m}}
`
	b.write("city.yaml", pipeline) // to be profiled
	c := b.play(1, pipeline)
	header(fmt.Sprintf("%d s of the city, one core", citySeconds), "CPU s", "wall s", "times faster than real time", "peak MiB")
	row("ingest trace", ingest.cpu, ingest.wall, citySeconds/ingest.wall, ingest.mib)
	row("run", c.cpu, c.wall, citySeconds/c.wall, c.mib)
	fmt.Println("\n```text")
	inspect := b.beaconry(1, "inspect", "city.parquet")
	inspect.Stdout = os.Stdout
	check(inspect.Run())
	fmt.Println("```")
}

func (b *bench) makeCity() {
	junction := func(x, y int) string { return fmt.Sprintf("%d.%d", x, y) }
	inside := func(x, y int) bool { return min(x, y) >= 0 && max(x, y) < citySide }
	steps := [][2]int{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}
	var nodes, edges, routes strings.Builder
	for x := range citySide {
		for y := range citySide {
			fmt.Fprintf(&nodes, "<node id=%q x=\"%d\" y=\"%d\" type=\"traffic_light\"/>\n", junction(x, y), x*cityBlock, y*cityBlock)
			for _, s := range steps {
				if from, to := junction(x, y), junction(x+s[0], y+s[1]); inside(x+s[0], y+s[1]) {
					fmt.Fprintf(&edges, "<edge id=\"%s-%s\" from=%[1]q to=%[2]q numLanes=\"2\" speed=\"13.89\"/>\n", from, to)
				}
			}
		}
	}
	rng := rand.New(rand.NewPCG(1, 1))
	for v := range cityVehicles {
		x, y, heading := rng.IntN(citySide), rng.IntN(citySide), rng.IntN(4)
		var route []string
		for len(route) < 12 { // further than anyone drives before the end
			next := (heading + []int{0, 0, 1, 3}[rng.IntN(4)]) % 4
			if s := steps[next]; inside(x+s[0], y+s[1]) {
				route = append(route, junction(x, y)+"-"+junction(x+s[0], y+s[1]))
				x, y, heading = x+s[0], y+s[1], next
			}
		}
		fmt.Fprintf(&routes, "<vehicle id=\"%d\" depart=\"0\" departLane=\"random\" departPos=\"random_free\"><route edges=%q/></vehicle>\n",
			v, strings.Join(route, " "))
	}
	b.write("city.nod.xml", "<nodes>\n"+nodes.String()+"</nodes>\n")
	b.write("city.edg.xml", "<edges>\n"+edges.String()+"</edges>\n")
	b.write("city.rou.xml", "<routes>\n"+routes.String()+"</routes>\n")
	measure(b.command("netconvert", "-X", "never", "-n", "city.nod.xml", "-e", "city.edg.xml", "--no-turnarounds", "-o", "city.net.xml"))
	measure(b.command("sumo", "-X", "never", "--xml-validation.net", "never", "--xml-validation.routes", "never",
		"-n", "city.net.xml", "-r", "city.rou.xml", "--step-length", "0.1", "--seed", "1", "--no-step-log",
		"--device.fcd.begin", fmt.Sprint(citySettle), "--end", fmt.Sprint(citySettle+citySeconds, ".1"), "--fcd-output", "city.xml"))
}
