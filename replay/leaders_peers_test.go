//go:build peers

package replay_test

import (
	"encoding/xml"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"beaconry/ingest"
	"beaconry/internal/testenv"
	"beaconry/replay"
	"beaconry/replay/internal/space"
	"beaconry/replay/metric"
	"beaconry/replay/mobility"
)

const leaderReach = 200 // m, as SUMO is told below

type sumoVehicle struct {
	ID     string  `xml:"id,attr"`
	Lane   string  `xml:"lane,attr"`
	Leader string  `xml:"leaderID,attr"`
	Gap    float64 `xml:"leaderGap,attr"`
}

// leaderCheck compares, in each second, the leaders found with those that SUMO wrote.
type leaderCheck struct {
	steps map[time.Duration]map[string]sumoVehicle
	count map[string]int
}

func (c *leaderCheck) Start(t metric.Truth) (metric.Meter, error) {
	s := space.Of(t)
	s.FollowLanes(t.Scene().Network)
	s.Reach(leaderReach + 50)
	t.Every(t.Now(), time.Second, func() {
		step, present := c.steps[t.Now()], map[string]bool{}
		for n := range t.Nodes() {
			present[t.ID(n)] = true
		}
		for n := range t.Nodes() {
			s.Update(n)
			s.FindLeader(n, leaderReach+50)
			found, gap := "", 0.0
			if ahead, ok := s.Leader(n); ok {
				found, gap = t.ID(ahead), s.Gap(n, ahead)
			}
			switch v := step[t.ID(n)]; {
			case v.Leader == "" && found != "" && gap < leaderReach-50:
				c.count["without a leader in SUMO, but with one here"]++
			case v.Leader == "" || v.Gap > leaderReach:
			case found == v.Leader:
				c.count["agree"]++
			case !present[v.Leader]:
				c.count["differ: SUMO's leader is in its last step"]++
			case strings.HasPrefix(step[v.Leader].Lane, ":"):
				c.count["differ: SUMO's leader is in a junction"]++
			default:
				c.count["differ otherwise"]++
			}
		}
	})
	return metric.Meter{}, nil
}

func TestLeadersAgreeWithSUMO(t *testing.T) {
	bologna := filepath.Join(os.Getenv("SUMO_HOME"), "tools/sumolib/scenario/scenarios/RealWorld/acosta")
	for name, c := range map[string]struct{ net, types, script string }{
		"Bologna": {filepath.Join(bologna, "acosta_buslanes.net.xml"), filepath.Join(bologna, "acosta_vtypes.add.xml"),
			`sumo -n "$1" -a "$2" -r "${1%/*}/acosta.rou.xml" $0`},
		"Erlangen": {testenv.FieldData(t, "city", "erlangen.net.xml"), "",
			`python3 "$SUMO_HOME/tools/randomTrips.py" -n "$1" -e 400 -p 0.5 --seed 1 -o trips.xml && sumo -n "$1" -r trips.xml $0`},
	} {
		t.Run(name, func(t *testing.T) {
			sumo := exec.CommandContext(t.Context(), "sh", "-c", c.script,
				"-X never --xml-validation.net never --ignore-route-errors --end 400 --fcd-output fcd.xml --fcd-output.max-leader-distance 200", c.net, c.types)
			sumo.Dir = t.TempDir()
			if out, err := sumo.CombinedOutput(); err != nil {
				t.Fatalf("%v\n%s", err, out)
			}
			fcd, stored := filepath.Join(sumo.Dir, "fcd.xml"), filepath.Join(sumo.Dir, "trace.parquet")
			if _, err := ingest.Trace(t.Context(), fcd, stored, ingest.TraceOptions{Net: c.net, VehicleTypes: strings.Fields(c.types)}); err != nil {
				t.Fatal(err)
			}
			check := &leaderCheck{steps: readSUMOLeaders(t, fcd), count: map[string]int{}}
			s := replay.Setup{Trace: mobility.Recorded{Path: stored}, Channel: ideal{reach: 1}, Protocol: beaconing("single-hop"),
				Measure: replay.DefaultMeasure(), Metrics: []metric.Metric{check}}
			if _, err := replay.Run(t.Context(), s, replay.Seed{}); err != nil {
				t.Fatal(err)
			}
			followers := check.count["agree"]
			for outcome, count := range check.count {
				if strings.HasPrefix(outcome, "differ") {
					followers += count
				}
			}
			for outcome, count := range check.count {
				t.Logf("%5.1f%% of %d followers: %s", 100*float64(count)/float64(followers), followers, outcome)
			}
			if followers < 10000 || float64(check.count["agree"]) < 0.95*float64(followers) {
				t.Error("want 95% of 10,000 followers or more to agree")
			}
		})
	}
}

func readSUMOLeaders(t *testing.T, path string) map[time.Duration]map[string]sumoVehicle {
	var fcd struct {
		Steps []struct {
			Time     float64       `xml:"time,attr"`
			Vehicles []sumoVehicle `xml:"vehicle"`
		} `xml:"timestep"`
	}
	text, err := os.ReadFile(path)
	if err == nil {
		err = xml.Unmarshal(text, &fcd)
	}
	if err != nil {
		t.Fatal(err)
	}
	steps := map[time.Duration]map[string]sumoVehicle{}
	for _, step := range fcd.Steps {
		vehicles := map[string]sumoVehicle{}
		for _, v := range step.Vehicles {
			vehicles[v.ID] = v
		}
		steps[time.Duration(step.Time)*time.Second] = vehicles
	}
	return steps
}
