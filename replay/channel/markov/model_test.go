package markov_test

import (
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"beaconry/internal/fault"
	"beaconry/internal/fittest"
	"beaconry/replay/channel/markov"
)

func TestAModelSurvivesItsFile(t *testing.T) {
	m := fittest.Chain(t, fittest.LogOf(t, "hop,site", fittest.Link{Fates: fittest.Draw([]float64{0.1, 0.9}, 3000, 1), Cells: "1,[a]"}), fittest.Options("3", "hop,site")).Model
	m.Notes = []string{"[\n 1, 2]"}
	path := filepath.Join(t.TempDir(), "model.json")
	if err := m.Save(path); err != nil {
		t.Fatal(err)
	}
	loaded, err := markov.Load(path)
	if err != nil {
		t.Fatal(err)
	}
	m.Kind, m.Version, m.Program = "model", 1, loaded.Program
	if !reflect.DeepEqual(loaded, m) || len(m.Inputs[0].SHA256) != 64 || m.Parameters["max_gap"] != "10s" || m.Parameters["order"] != "3" {
		t.Errorf("%+v, want %+v", loaded, m)
	}
}

// The samples were written by the first release. Never write them again.
func TestVersion1FilesOpen(t *testing.T) {
	m, err := markov.Load("testdata/model-v1.json")
	if err != nil {
		t.Fatal(err)
	}
	if _, err := m.Channel(markov.ChannelOptions{Label: "dry"}); err != nil || m.Period != 0.1 || !m.Synthetic || len(m.Classes[0].Tail) != 3 {
		t.Errorf("%+v: %v", m, err)
	}
	f := fittest.Chain(t, "testdata/log-v1.parquet", fittest.Options("1", "hop,weather"))
	if got := f.Measured("dry/1").Delivery; got != 12.0/16 {
		t.Errorf("delivery %g", got)
	}
}

func TestDamagedModelsAreRefused(t *testing.T) {
	const good = `{"kind": "model", "format_version": 1, "order": 1, "by": "hop",
		"classes": [{"name": "1", "hop": 1, "p": [0.5, 0.9]}]}`
	for want, change := range map[string][2]string{
		"upgrade Beaconry": {`1, "order": 1`, `2, "order": []`}, "m.json:2: not a model": {"0.9", "x"}, "not a model file": {`"model"`, `"log"`},
		"1.9 is no probability": {"0.9", "1.9"}, "chain of order 2": {`"order": 1`, `"order": 2`}, "must be none, hop": {`"by": "hop"`, `"by": "x"`},
		"above 0": {`"hop": 1`, `"hop": 0`},
	} {
		path := filepath.Join(t.TempDir(), "m.json")
		if err := os.WriteFile(path, []byte(strings.Replace(good, change[0], change[1], 1)), 0o666); err != nil {
			t.Fatal(err)
		}
		if _, err := markov.Load(path); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v, want %q", err, want)
		}
	}
}

func TestImpossibleClassesByHand(t *testing.T) {
	for want, c := range map[string]struct {
		by      string
		classes map[string][]float64
	}{
		"none for hop 2":        {"hop", map[string][]float64{"1": {1}, "3": {1}}},
		"is no hop":             {"hop", map[string][]float64{"200m": {1}}},
		"is not a length":       {"distance", map[string][]float64{"200": {1}}},
		"repeats a class":       {"distance", map[string][]float64{"1km": {1}, "1000m": {1}}},
		"class 1: it has 3":     {"hop", map[string][]float64{"1": {1, 1, 1}}},
		"what tells them apart": {"", map[string][]float64{"1": {1}, "2": {1}}},
		"no class":              {"hop", nil},
	} {
		if _, err := markov.ByHand(c.by, c.classes, 0); !fault.IsUsage(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%v, want %q", err, want)
		}
	}
}

func TestBuiltinModels(t *testing.T) {
	for _, name := range markov.Builtins() {
		m, err := markov.Builtin(name)
		if err != nil {
			t.Fatal(err)
		}
		if _, err := m.Channel(markov.ChannelOptions{Label: m.Classes[0].Label}); err != nil || len(m.Notes) == 0 || m.Synthetic == (name == "psu-cv2x" || name == "modena") {
			t.Errorf("%s: %v; %+v", name, err, m.Meta)
		}
	}
	m, _ := markov.Builtin("clear")
	for hop, want := range []float64{0, 1e-4, 1e-4, 0.1} { // the paper's shares of PIR >= 1 s
		if p := m.Classes[hop].P; math.Abs((1-p[1])*math.Pow(1-p[0], 8)-want) > 1e-7 {
			t.Errorf("hop %d: %v", hop+1, p)
		}
	}
}
