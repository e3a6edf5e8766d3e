package table

import (
	"encoding/json"
	"strings"
	"testing"
)

func TestManifestIsPlainIndentedJSON(t *testing.T) {
	runs := []ManifestRun{{Trace: "a", Values: map[string]any{"runs": 1.5}}, {Trace: "<b>"}}
	m := Manifest{Pipeline: "\n   \"runs\": []", Experiments: []ManifestExperiment{{Runs: runs}, {Runs: []ManifestRun{}}, {Runs: runs[:1]}}}
	var got strings.Builder
	if err := m.writeJSON(&got); err != nil {
		t.Fatal(err)
	}
	if want, _ := json.MarshalIndent(m, "", " "); got.String() != string(want)+"\n" {
		t.Errorf("got\n%s\nwant\n%s", &got, want)
	}
}
