package cmd

import (
	"io"
	"strings"
	"testing"

	"github.com/spf13/cobra"
)

func TestEveryCommandHasAnExample(t *testing.T) {
	root := newRoot()
	complete(root)
	eachCommand(root, func(c *cobra.Command) {
		if !strings.Contains(c.Example, c.CommandPath()) {
			t.Errorf("no example in the help of %q shows it", c.CommandPath())
		}
	})
}

// The last line of an answer is cobra's directive: 0 for any file, 4 for no file, 8 for these extensions and 16 for folders.
func TestCompletion(t *testing.T) {
	for typed, want := range map[string]string{
		"show ":                  "parquet :8",
		"show x --format ":       "table csv json latex arrow :4",
		"show x --limit ":        ":4",
		"run --executor ":        "local slurm :4",
		"run ":                   "yaml yml :8",
		"run --out ":             ":16",
		"init ":                  ":16",
		"init --log ":            ":0",
		"fit ":                   ":0",
		"fit --by ":              "none hop distance :4",
		"fit --tables ":          ":16",
		"ingest trace --net ":    ":0",
		"ingest trace --format ": "sumo-xml sumo-csv parquet trj ns2 bonnmotion ngsim vissim highd ind interaction pneuma gpx gps csv :4",
		"schema ":                ":4",
	} {
		root, out := newRoot(), new(strings.Builder)
		root.SetOut(out)
		root.SetErr(io.Discard)
		complete(root)
		root.SetArgs(strings.Split(cobra.ShellCompNoDescRequestCmd+" "+typed, " "))
		if err := root.Execute(); err != nil {
			t.Fatal(err)
		}
		// Cobra offers the required flags too.
		if got := strings.Join(strings.Fields(strings.Replace(out.String(), "--output\n-o\n", "", 1)), " "); got != want {
			t.Errorf("beaconry %s: got %q, want %q", typed, got, want)
		}
	}
}
