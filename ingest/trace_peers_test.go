//go:build peers

package ingest

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"beaconry/table"
)

func runTracePeer(t *testing.T, env []string, name string, args ...string) string {
	t.Helper()
	var stderr strings.Builder
	c := exec.CommandContext(t.Context(), name, args...)
	c.Env, c.Stderr = append(os.Environ(), env...), &stderr
	out, err := c.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s", name, err, &stderr)
	}
	return string(out)
}

func TestTraceFormsOfRealSUMO(t *testing.T) {
	bin := os.Getenv("BEACONRY_SUMO_PYPI")
	if bin == "" {
		t.Fatal("set BEACONRY_SUMO_PYPI to the bin folder of a virtual environment with eclipse-sumo")
	}
	home := runTracePeer(t, nil, filepath.Join(bin, "python"), "-c", "import os, sumo; print(os.path.dirname(sumo.__file__), end='')")
	for name, c := range map[string]struct {
		env   []string
		forms int
	}{
		"Debian": {nil, 6},
		"PyPI":   {[]string{"PATH=" + bin + string(os.PathListSeparator) + os.Getenv("PATH"), "SUMO_HOME=" + home}, 13},
	} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			runTracePeer(t, c.env, "sh", "testdata/crossing/make.sh", dir)
			if n := checkSUMOForms(t, func(name string) string { return filepath.Join(dir, name) }); n < c.forms {
				t.Errorf("only %d forms were written", n)
			}
		})
	}
}

func TestTraceNS2AgainstRealNS3(t *testing.T) {
	ns3 := filepath.Join(t.TempDir(), "ns3_positions")
	runTracePeer(t, nil, "g++", "-std=c++17", "-o", ns3, "testdata/ns3_positions.cc", "-lns3-mobility", "-lns3-network", "-lns3-core")

	t.Run("random scripts", func(t *testing.T) {
		const nodes = 200
		script := traceFile(t, randomNS2Script(nodes))
		placedAsNS3(t, mustTrace(t, script, TraceOptions{End: new(40 * time.Second)}), runTracePeer(t, nil, ns3, script, fmt.Sprint(nodes), "40"))
	})

	t.Run("export", func(t *testing.T) {
		tr := mustTrace(t, crossingForm("teleport.xml"), TraceOptions{})
		script, _ := exportNS2(t, crossingForm("teleport.xml"))
		lines := strings.Split(runTracePeer(t, nil, ns3, script, fmt.Sprint(tr.Tracks), "60"), "\n")
		for _, s := range tr.samples {
			var x, y float64
			line := lines[int(s.Time.Seconds())*tr.Tracks+s.Track]
			if _, err := fmt.Sscanf(line, "%d,%d,%g,%g", new(int), new(int), &x, &y); err != nil || math.Hypot(s.X-x, s.Y-y) > 1e-5 {
				t.Fatalf("ns-3 has %s for %v", line, s)
			}
		}
	})
}

// randomNS2Script has takeovers, stops, timed sets and statements out of order.
func randomNS2Script(nodes int) string {
	var b strings.Builder
	r := rand.New(rand.NewPCG(1, 2))
	for node := range nodes {
		at := 0.0
		for range 8 {
			at = max(0, at+float64(r.IntN(24)-3)/4)
			if r.IntN(8) == 0 {
				fmt.Fprintf(&b, "$ns_ at %g \"$node_(%d) set %c_ %d\"\n", at, node, 'X'+r.IntN(2), r.IntN(100))
			} else {
				fmt.Fprintf(&b, "$ns_ at %g \"$node_(%d) setdest %.3f %.3f %d\"\n", at, node, 100*r.Float64(), 100*r.Float64(), 7*r.IntN(5))
			}
		}
		fmt.Fprintf(&b, "$node_(%d) set X_ %d\n$node_(%[1]d) set Y_ -5\n", node, r.IntN(100))
	}
	return b.String()
}

// SUMO says in its warnings where each teleport ends, which its trace does not.
func TestTraceTeleportsOfRealSUMO(t *testing.T) {
	dir := t.TempDir()
	log := runTracePeer(t, nil, "sh", "-c", `cd "$0" &&
		netgenerate --grid --grid.number 5 --grid.length 120 -L 2 --default-junction-type traffic_light -o grid.net.xml &&
		python3 "$SUMO_HOME/tools/randomTrips.py" -n grid.net.xml -e 400 -p 0.25 --seed 1 -o trips.xml &&
		sumo -X never -n grid.net.xml -r trips.xml --ignore-route-errors --end 600 --time-to-teleport 50 --no-step-log \
			--aggregate-warnings -1 --fcd-output fcd.xml 2>&1`, dir)
	teleported := map[[2]string]bool{}
	for _, m := range regexp.MustCompile(`Vehicle '(\S+)' ends teleporting.*time=(\d+)\.`).FindAllStringSubmatch(log, -1) {
		teleported[[2]string{m[1], m[2]}] = true
	}
	last, found := map[string]table.Sample{}, 0
	for _, s := range mustTrace(t, filepath.Join(dir, "fcd.xml"), TraceOptions{}).samples {
		before, seen := last[s.Vehicle]
		switch is, cut := teleported[[2]string{s.Vehicle, fmt.Sprint(s.Time.Seconds())}], seen && before.Track != s.Track; {
		case is && cut:
			found++
		case cut, is && math.Hypot(s.X-before.X, s.Y-before.Y) > 15:
			t.Errorf("from %v to %v: a teleport is %v", before, s, is)
		}
		last[s.Vehicle] = s
	}
	if t.Logf("%d of %d teleports end a track", found, len(teleported)); found < 50 {
		t.Error("the grid did not jam")
	}
}

// SUMO sets a vehicle down with its rear 0.1 m along the lane, so its first position gives its length.
func TestTraceLengthsOfRealSUMO(t *testing.T) {
	dir := t.TempDir()
	net, fcd := filepath.Join(dir, "net.xml"), filepath.Join(dir, "fcd.xml")
	classes := strings.Fields("passenger taxi bicycle moped motorcycle delivery emergency truck bus coach trailer ship tram " +
		"rail_urban rail rail_electric rail_fast evehicle army transport public_transport public_emergency lightrail cityrail rail_slow")
	routes := `<routes><route id="r" edges="A0B0"/>`
	for i, class := range classes {
		routes += fmt.Sprintf(`<vType id="%s" vClass="%[1]s"/><vehicle id="%[1]s" type="%[1]s" route="r" depart="0" departLane="%d"/>`, class, i)
	}
	types := traceFile(t, routes+fmt.Sprintf(`<vehicle id="untyped" route="r" depart="0" departLane="%d"/></routes>`, len(classes)))
	runTracePeer(t, nil, "netgenerate", "-X", "never", "--grid", "--grid.number", "2", "--grid.length", "900", "-L", fmt.Sprint(len(classes)+1), "-o", net)
	runTracePeer(t, nil, "sumo", "-X", "never", "--xml-validation.net", "never", "--xml-validation.routes", "never", "-n", net, "-r", types, "--end", "1", "--fcd-output", fcd)
	tr := mustTrace(t, fcd, TraceOptions{VehicleTypes: []string{types}})
	starts := regexp.MustCompile(`<vehicle id="(\w+)".* pos="([\d.]+)"`).FindAllStringSubmatch(traceText(t, fcd), -1)
	for _, m := range starts {
		if s := tr.at(t, m[1], 0); fmt.Sprintf("%.2f", s.Length+0.1) != m[2] {
			t.Errorf("%s is %g m long, and SUMO starts it at %s m", m[1], s.Length, m[2])
		}
	}
	if len(starts) != len(classes)+1 {
		t.Errorf("only %d vehicles started", len(starts))
	}
}
