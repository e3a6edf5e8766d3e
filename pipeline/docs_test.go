package pipeline

import (
	"flag"
	"os"
	"strings"
	"testing"

	"beaconry/pipeline/internal/reference"
)

var update = flag.Bool("update", false, "rewrite the generated parts of docs/")

// generatedMark stands above the part of docs/pipeline.md that is made from the settings' tags.
const generatedMark = "<!-- What follows is generated: go test ./pipeline -run TestDocs -update -->\n"

func TestDocs(t *testing.T) {
	schema, err := Schema()
	if err != nil {
		t.Fatal(err)
	}
	page, err := os.ReadFile("../docs/pipeline.md")
	if err != nil {
		t.Fatal(err)
	}
	prose, _, _ := strings.Cut(string(page), generatedMark)
	for path, want := range map[string]string{
		"../docs/pipeline.schema.json": string(schema),
		"../docs/pipeline.md":          prose + generatedMark + reference.Manual(&catalog),
	} {
		if *update {
			if err := os.WriteFile(path, []byte(want), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		if got, err := os.ReadFile(path); err != nil || string(got) != want {
			t.Errorf("%s is out of date; run: go test ./pipeline -run TestDocs -update", path)
		}
	}
}
