//go:build peers

package pipeline_test

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"beaconry/internal/testenv"
	"beaconry/pipeline"
)

const validate = `
import json, sys, jsonschema, yaml
schema = json.load(open(sys.argv[1]))
jsonschema.Draft7Validator.check_schema(schema)
for path in sys.argv[2:]:
    document = json.loads(json.dumps(yaml.safe_load(open(path))))
    print(jsonschema.Draft7Validator(schema).is_valid(document))
`

// TestSchemaInAValidator needs Debian's python3-jsonschema and python3-yaml.
func TestSchemaInAValidator(t *testing.T) {
	p := newProject(t, fromFiles)
	schema, err := pipeline.Schema()
	p.must(err)
	p.write("schema.json", string(schema))
	good, err := filepath.Glob(filepath.Join(testenv.Root(t), "studies", "*.yaml"))
	p.must(err)
	good = append(good, p.path("pipeline.yaml"), filepath.Join(testenv.Root(t), "pipeline.yaml"))
	files := good
	for i, text := range []string{
		experiment("replicas: 3"), experiment("replications: 0"), experiment("warmup: 3m"), experiment("warmup: 3"),
		experiment("with: {alfa: [3]}"), experiment("with: {generation: [cam, dam]}"), experiment("measure: {range: far}"),
		"traces: {t: {platoon: {}, road: {}}}", "channels: {c: {markov: {by: hop}}}", "experiments: {e: {trace: t, channel: c, protocol: x}}",
	} {
		name := string(rune('a'+i)) + ".yaml"
		p.write(name, text)
		files = append(files, p.path(name))
	}
	out, err := exec.Command("python3", append([]string{"-c", validate, p.path("schema.json")}, files...)...).CombinedOutput()
	verdicts := strings.Fields(string(out))
	if err != nil || len(verdicts) != len(files) {
		t.Fatalf("%v\n%s", err, out)
	}
	for i, verdict := range verdicts {
		if (verdict == "True") != (i < len(good)) {
			t.Errorf("%s: valid is %s", files[i], verdict)
		}
	}
}
