//go:build linux

package main

import (
	"fmt"
	"log"
	"math/rand/v2"
	"strings"
)

// A city is a square grid of streets with two lanes each way.
const (
	cityBlock    = 200 // m
	cityVehicles = 10000
	citySettle   = 30 // s before the trace starts
	citySeconds  = 30
)

// city plays the same number of vehicles in two sizes of city, since the cost follows their neighbours.
func (b *bench) city() {
	b.fitChain()
	header(fmt.Sprintf("%d vehicles for %d s, one core", cityVehicles, citySeconds), "neighbours within 300 m", "CPU s", "wall s",
		"times real time", "peak MiB")
	for _, km := range []int{5, 8} {
		name := fmt.Sprint("city", km)
		b.once(name, func() { b.makeCity(name, km*1000/cityBlock+1) })
		pipeline := fmt.Sprintf(`traces: {city: {path: %s.xml}}
channels: {c: {model: chain.json, range: 300m}}
experiments:
  e: {trace: city, channel: c, protocol: piggyback, measure: {range: 300m}}
`, name)
		b.write(name+".yaml", pipeline) // to be profiled
		c := b.play(1, pipeline)
		neighbours := b.figures("awareness_summary", "pair_time_s")[0] / citySeconds / cityVehicles
		row(fmt.Sprintf("%d km across", km), neighbours, c.cpu, c.wall, citySeconds/c.wall, c.mib)
	}
}

func (b *bench) makeCity(name string, side int) {
	junction := func(x, y int) string { return fmt.Sprintf("%d.%d", x, y) }
	inside := func(x, y int) bool { return min(x, y) >= 0 && max(x, y) < side }
	steps := [][2]int{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}
	var nodes, edges, routes strings.Builder
	for x := range side {
		for y := range side {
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
		x, y, heading := rng.IntN(side), rng.IntN(side), rng.IntN(4)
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
		"--device.fcd.begin", fmt.Sprint(citySettle), "--end", fmt.Sprint(citySettle+citySeconds, ".1"), "--fcd-output", name+".xml"))
	report, err := b.beaconry(1, "inspect", name+".xml").Output()
	check(err)
	if !strings.Contains(string(report), fmt.Sprint(cityVehicles*(10*citySeconds+1), " kept")) {
		log.Fatalf("SUMO did not keep %d vehicles on the road:\n%s", cityVehicles, report)
	}
}
