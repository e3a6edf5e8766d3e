//go:build peers

package compat

import (
	"regexp"
	"strings"
	"testing"
)

func TestReleasedFlags(t *testing.T) {
	eachRelease(t, func(t *testing.T, release, checkout version) {
		flags := func(v version) offer {
			return flagsOf(func(command ...string) string { return v.beaconry(t, ".", append(command, "--help")...) })
		}
		released := flags(release)
		if !released["beaconry ingest trace --output: short -o"] {
			t.Fatal("the release's help was not understood:", released)
		}
		wantBreaks(t, released.breaks(flags(checkout)))
	})
}

var (
	commandList = regexp.MustCompile(`(?s)\nAvailable Commands:\n(.*?\n)\n`)
	flagLine    = regexp.MustCompile(`(?m)^ +(?:(-\w), )?(--[\w-]+)( [^ ]+)?  +(.*?)(?: \((default [^()]*)\))?$`)
	flagChoices = regexp.MustCompile(`\(([\w-]+(?:, [\w-]+)+)\)$`)
)

// flagsOf reads the help of a command and of all commands below it.
func flagsOf(help func(command ...string) string) offer {
	o := offer{}
	var visit func(command ...string)
	visit = func(command ...string) {
		text, name := help(command...), strings.TrimSpace("beaconry "+strings.Join(command, " "))
		o[name] = true
		for _, m := range flagLine.FindAllStringSubmatch(text, -1) {
			flag, short, value, usage, standard := name+" "+m[2], m[1], m[3], m[4], m[5]
			o[flag] = true
			o[flag+map[bool]string{true: ": is a switch", false: ": takes a value"}[value == ""]] = true
			if short != "" {
				o[flag+": short "+short] = true
			}
			if standard != "" {
				o[flag+": "+standard] = true
			}
			if choices := flagChoices.FindStringSubmatch(usage); choices != nil {
				for choice := range strings.SplitSeq(choices[1], ", ") {
					o[flag+": takes "+choice] = true
				}
			}
		}
		if list := commandList.FindStringSubmatch(text); list != nil {
			for line := range strings.Lines(list[1]) {
				visit(append(command, strings.Fields(line)[0])...)
			}
		}
	}
	visit()
	return o
}

func TestFlagBreaksAreFound(t *testing.T) {
	edited := func(edits ...string) offer {
		return flagsOf(func(command ...string) string {
			return strings.NewReplacer(edits...).Replace(map[string]string{
				"":     "Usage:\n\nAvailable Commands:\n  show   Print\n  init   Start\n\n",
				"show": "Flags:\n  -f, --format string   how (csv, json) (default csv)\n      --meta            the rest\n",
			}[strings.Join(command, " ")])
		})
	}
	wantBreaks(t, edited().breaks(edited("csv, json", "csv, json, xml", "the rest", "other words")))
	wantBreaks(t, edited().breaks(edited("--meta", "--about", "  init   Start\n", "")), "show --meta", "beaconry init")
	wantBreaks(t, edited().breaks(edited("-f,", "   ", "csv, json", "csv, xml", "default csv", "default xml", "--meta ", "--meta bool")),
		"short -f", "takes json", "default csv", "is a switch")
}
