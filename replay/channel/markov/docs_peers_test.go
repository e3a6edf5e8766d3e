//go:build peers

package markov_test

import (
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"beaconry/internal/fittest"
	"beaconry/internal/testenv"
)

// The manual's Python has to draw from a saved model what the log measured.
func TestTheManualsPythonPlaysAModel(t *testing.T) {
	page, err := os.ReadFile(filepath.Join(testenv.Root(t), "docs", "markov.md"))
	if err != nil {
		t.Fatal(err)
	}
	_, code, _ := strings.Cut(string(page), "```python\n")
	code, _, _ = strings.Cut(code, "```")
	// Of 60 beacons 20 arrive. Without the tail the outages would not all last 40.
	round := strings.Repeat("1", 20) + strings.Repeat("0", 40)
	path := filepath.Join(t.TempDir(), "model.json")
	if err := fittest.Chain(t, fittest.LogOf(t, "", fittest.Link{Fates: fittest.Pattern(strings.Repeat(round, 100) + "1")}), fittest.Options("10", "none")).Model.Save(path); err != nil {
		t.Fatal(err)
	}
	out, err := exec.CommandContext(t.Context(), "python3", "-c", code+`
import sys
random.seed(1)
fates = "".join(str(int(b)) for b in beacons(sys.argv[1], "all", 300000))
assert "0" * 41 not in fates
print(fates.count("1") / len(fates))`, path).CombinedOutput()
	delivery, parseErr := strconv.ParseFloat(strings.TrimSpace(string(out)), 64)
	if err != nil || parseErr != nil || math.Abs(delivery-1.0/3) > 0.01 {
		t.Errorf("%v\n%s", err, out)
	}
}
