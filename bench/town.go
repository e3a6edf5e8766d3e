//go:build linux

package main

import (
	"fmt"
	"os"
	"path/filepath"
)

// town plays 1,000 vehicles in Erlangen with and without its buildings.
func (b *bench) town() {
	if os.Getenv("BEACONRY_FIELD_DATA") == "" {
		fmt.Println("This part needs BEACONRY_FIELD_DATA, with Erlangen's files from Veins in its folder city.")
		return
	}
	city := filepath.Join(absolute(os.Getenv("BEACONRY_FIELD_DATA")), "city", "erlangen")
	b.once("erlangen", func() {
		measure(b.command("python3", os.Getenv("SUMO_HOME")+"/tools/randomTrips.py", "-n", city+".net.xml", "-e", "200", "-p", "0.1", "--seed", "1", "-o", "erlangen.trips.xml"))
		measure(b.command("sumo", "-X", "never", "--xml-validation.net", "never", "-n", city+".net.xml", "-r", "erlangen.trips.xml", "--ignore-route-errors",
			"--max-num-vehicles", "1000", "--device.fcd.begin", "180", "--end", "201", "--no-step-log", "--fcd-output", "erlangen.xml"))
	})
	header("1,000 vehicles in Erlangen for 20 s", "CPU s without buildings", "with them", "times as much")
	for _, channel := range []string{"{dot11p: {}}", "{dot11p: {path_loss: 3gpp-urban}}", "{sidelink: {}}"} {
		play := func(buildings string) func() cost {
			return func() cost {
				return b.play(1, fmt.Sprintf("traces: {t: {path: erlangen.xml, %s}}\nchannels: {c: %s}\n"+
					"experiments: {e: {trace: t, channel: c, protocol: piggyback, with: {payload: 300B}}}\n", buildings, channel))
			}
		}
		costs := inTurn(1, play(""), play(fmt.Sprintf("buildings: %q", city+".poly.xml")))
		row(channel, costs[0].cpu, costs[1].cpu, costs[1].cpu/costs[0].cpu)
	}
}
