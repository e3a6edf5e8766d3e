//go:build linux

// Bench measures Beaconry beside ns-3 and SUMO's tools, in one run and on the
// same input, and prints the ratios. Run it from the top of the checkout.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

var parts = []struct {
	name string
	run  func(*bench)
}{
	{"ingest", (*bench).ingest},
	{"window", (*bench).window},
	{"sweep", (*bench).sweep},
	{"radios", (*bench).radios},
	{"script", (*bench).script},
	{"sample", (*bench).sample},
	{"city", (*bench).city},
	{"shards", (*bench).shards},
	{"metropolis", (*bench).metropolis},
	{"town", (*bench).town},
	{"memory", (*bench).memory},
	{"scaling", (*bench).scaling},
}

func main() {
	log.SetFlags(0)
	program := flag.String("program", "./beaconry", "the built program")
	work := flag.String("work", ".cache/bench", "a folder for the generated inputs, about 2 GB")
	only := flag.String("only", "", "a list of the parts to run: ingest, window, sweep, radios, script, sample, city, shards, metropolis, town, memory, scaling")
	flag.Parse()

	b := &bench{program: absolute(*program), work: absolute(*work), root: absolute(".")}
	check(os.MkdirAll(b.work, 0o777))
	if os.Getenv("SUMO_HOME") == "" {
		check(os.Setenv("SUMO_HOME", "/usr/share/sumo"))
	}
	ran := false
	for _, p := range parts {
		if *only == "" || slices.Contains(strings.Split(*only, ","), p.name) {
			fmt.Printf("\n## %s\n\n", p.name)
			p.run(b)
			ran = true
		}
	}
	if !ran {
		log.Fatalf("no part is named %q; see -help", *only)
	}
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func absolute(path string) string {
	path, err := filepath.Abs(path)
	check(err)
	return path
}

// header and row print a Markdown table.
func header(names ...string) {
	fmt.Printf("| %s |\n|%s\n", strings.Join(names, " | "), strings.Repeat("---|", len(names)))
}

func row(cells ...any) {
	for _, c := range cells {
		if v, ok := c.(float64); ok && v >= 100 {
			c = fmt.Sprintf("%.0f", v)
		} else if ok {
			c = fmt.Sprintf("%.3g", v)
		}
		fmt.Printf("| %v ", c)
	}
	fmt.Println("|")
}
