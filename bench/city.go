//go:build linux

package main

import (
	"bufio"
	"errors"
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"strconv"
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
		name := b.cityOf(km)
		pipeline := cityPipeline(name+".xml", "", "")
		b.write(name+".yaml", pipeline) // to be profiled
		c := b.play(1, pipeline)
		neighbours := b.figures("awareness_summary", "pair_time_s")[0] / citySeconds / cityVehicles
		row(fmt.Sprintf("%d km across", km), neighbours, c.cpu, c.wall, citySeconds/c.wall, c.mib)
	}
}

func (b *bench) cityOf(km int) (name string) {
	name = fmt.Sprint("city", km)
	b.once(name, func() { b.makeCity(name, km*1000/cityBlock+1) })
	return name
}

func cityPipeline(trace, measure, more string) string {
	return fmt.Sprintf(`traces: {city: {path: %s}}
channels: {c: {model: chain.json, range: 300m}}
experiments:
  e: {trace: city, channel: c, protocol: piggyback, measure: {range: 300m, %s}, %s}
`, trace, measure, more)
}

// shards plays one replication whole on one core, and split on two. The trace has been ingested.
func (b *bench) shards() {
	b.fitChain()
	trace := b.cityOf(5) + ".xml"
	b.play(2, cityPipeline(trace, "sample: 0.1%", ""))
	header(fmt.Sprintf("%d vehicles, exact", cityVehicles), "wall s, one core", "wall s, two shards on two cores", "times faster")
	for _, c := range [][2]string{{"all tables", ""}, {"all but fcw_reliability",
		"tables: [awareness_summary, awareness_by_hop, awareness_by_distance, delivery_by_distance, outage_durations, forwarding_summary]"}} {
		costs := inTurn(2, func() cost { return b.replay(1, cityPipeline(trace, c[1], "")) },
			func() cost { return b.replay(2, cityPipeline(trace, c[1], "shards: 2")) })
		row(c[0], costs[0].wall, costs[1].wall, costs[0].wall/costs[1].wall)
	}
}

// The metropolis is copies of the smaller city, side by side.
const (
	metropolisTiles   = 10
	metropolisSeconds = 10
)

func (b *bench) metropolis() {
	b.fitChain()
	city := b.cityOf(5)
	b.once("metropolis", func() { b.tile(city+".xml", "metropolis.csv") })
	header(fmt.Sprintf("%d vehicles for %d s, one core", metropolisTiles*cityVehicles, metropolisSeconds), "wall s", "times real time", "peak MiB")
	sampled := cityPipeline("metropolis.csv", "sample: 5%", "")
	b.write("metropolis.yaml", sampled) // to be profiled
	for _, c := range []struct {
		name string
		cost
	}{{"5% sampled, from the CSV file", b.play(1, sampled)}, {"5% sampled, once it is ingested", b.replay(1, sampled)},
		{"exact, once it is ingested", b.replay(1, cityPipeline("metropolis.csv", "", ""))}} {
		row(c.name, c.wall, metropolisSeconds/c.wall, c.mib)
	}
}

func (b *bench) tile(from, to string) {
	measure(b.beaconry(2, "ingest", "trace", from, "--end", fmt.Sprint(citySettle+metropolisSeconds, "s"), "-o", "tile.parquet"))
	text, err := b.beaconry(1, "show", "tile.parquet", "--format", "csv", "--columns", "time_s,vehicle,x_m,y_m,speed_mps,heading_deg").Output()
	check(err)
	file, err := os.Create(b.path(to))
	check(err)
	out := bufio.NewWriter(file)
	names, rows, _ := strings.Cut(string(text), "\n")
	fmt.Fprintln(out, names)
	for line := range strings.Lines(rows) {
		cells := strings.SplitN(line, ",", 4)
		x, err := strconv.ParseFloat(cells[2], 64)
		check(err)
		for tile := range metropolisTiles {
			fmt.Fprintf(out, "%s,%d-%s,%.2f,%s", cells[0], tile, cells[1], x+float64(tile*(5000+cityBlock)), cells[3])
		}
	}
	check(errors.Join(out.Flush(), file.Close()))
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
