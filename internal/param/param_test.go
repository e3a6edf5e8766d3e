package param

import (
	"io"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/spf13/pflag"
)

type embedded struct {
	Scheme string `key:"scheme" oneof:"slotted|simple"`
}

type settings struct {
	embedded
	MaxGap  time.Duration     `key:"max_gap" above:"0"`
	Range   *float64          `key:"range" unit:"m" max:"1km"`
	Order   int               `key:"order" min:"0"`
	Pairs   bool              `key:"pairs"`
	X       []float64         `key:"x" unit:"m"`
	Columns map[string]string `key:"columns"`
}

func parse(args string) (settings, error) {
	var s settings
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	flags.SetOutput(io.Discard)
	AddFlags(flags, &s)
	err := flags.Parse(strings.Fields(args))
	return s, err
}

func TestFlagsSetEveryKindOfField(t *testing.T) {
	got, err := parse("--scheme Slotted --max-gap 100ms --range 0.5km --order 3 --pairs --x 1m,2km --columns time=t --columns seq=n")
	want := settings{embedded{"slotted"}, 100 * time.Millisecond, new(500.0), 3, true, []float64{1, 2000}, map[string]string{"time": "t", "seq": "n"}}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Fatalf("got %+v, %v", got, err)
	}
	var written []string
	for _, f := range Fields(&got) {
		written = append(written, f.Column()+" "+f.String())
	}
	if text := strings.Join(written, "; "); text != "scheme slotted; max_gap_s 0.1s; range_m 500m; order 3; pairs true; x_m 1m,2000m; columns seq=n,time=t" {
		t.Errorf("written as %s", text)
	}
}

func TestBadValuesNameTheRemedy(t *testing.T) {
	for args, want := range map[string]string{
		"--scheme sloted": `did you mean "slotted"?`,
		"--max-gap 0s":    "must be above 0",
		"--max-gap 10":    "units s, ms",
		"--max-gap 1e12s": "too long",
		"--range 2km":     "at most 1km",
		"--order 1.5":     "not a whole number",
		"--order=-1":      "at least 0",
		"--columns time":  "NAME=VALUE",
	} {
		if _, err := parse(args); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", args, err, want)
		}
	}
}
