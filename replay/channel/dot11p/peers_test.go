//go:build peers

package dot11p

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// TestAgreesWithLiveNS3 uses a road and a radio for which nothing is stored.
func TestAgreesWithLiveNS3(t *testing.T) {
	dir := t.TempDir()
	run := func(name string, args ...string) {
		cmd := exec.CommandContext(t.Context(), name, args...)
		cmd.Dir = dir
		if out, err := cmd.CombinedOutput(); err != nil {
			t.Fatalf("%s: %v\n%s", name, err, out)
		}
	}
	if err := os.CopyFS(dir, os.DirFS(peersPath(t, "ns3"))); err != nil {
		t.Fatal(err)
	}
	run("sh", "build.sh", "beacons")

	rng, road := rand.New(rand.NewPCG(1, 2)), []byte("id,x,y,phase_s\n")
	for id := range 180 {
		road = fmt.Appendf(road, "%d,%.2f,%d,%.9f\n", id, 2000*rng.Float64(), 4*rng.IntN(4), 0.1*rng.Float64())
	}
	positions := filepath.Join(dir, "road.csv")
	if err := os.WriteFile(positions, road, 0o666); err != nil {
		t.Fatal(err)
	}
	run(filepath.Join(dir, "beacons"), "--positions=road.csv", "--duration=2", "--m=1", "--txDbm=23", "--exponent=2.7", "--lockDbm=-89", "--ccaDbm=-86", "--out=live")

	channel := Default()
	channel.NakagamiM, channel.TxPower, channel.Exponent, channel.Sensitivity, channel.CarrierSense = new(1.0), 23, 2.7, -89, -86
	var c comparison
	c.add(t, channel, positions, filepath.Join(dir, "live"))
	c.check(t)

	// With fading and a short road, every part of a bitrate's error curve counts, and ns-3 is quick.
	road = []byte("id,x,y,phase_s\n")
	for id := range 50 {
		road = fmt.Appendf(road, "%d,%.2f,0,%.9f\n", id, 600+800*rng.Float64(), 0.1*rng.Float64())
	}
	if err := os.WriteFile(positions, road, 0o666); err != nil {
		t.Fatal(err)
	}
	for _, mbps := range []float64{3, 4.5, 6, 9, 12, 18, 24, 27} {
		t.Run(fmt.Sprint(mbps, " Mbps as best effort"), func(t *testing.T) {
			run(filepath.Join(dir, "beacons"), "--positions=road.csv", "--duration=3", "--m=3", "--aifsn=6", "--out=rate",
				"--mbps="+strings.ReplaceAll(fmt.Sprint(mbps), ".", "_"))
			channel := Default()
			channel.NakagamiM, channel.Bitrate, channel.AccessCategory = new(3.0), mbps*1e6, "best-effort"
			var c comparison
			c.add(t, channel, positions, filepath.Join(dir, "rate"))
			c.check(t)
		})
	}
}
