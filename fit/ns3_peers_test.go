//go:build peers

package fit_test

import (
	"fmt"
	"math"
	"os/exec"
	"path/filepath"
	"testing"

	"beaconry/fit"
	"beaconry/ingest"
	"beaconry/internal/fittest"
)

func TestTheNS3SettingsGiveTheRadiosPower(t *testing.T) {
	truth := fittest.Radio{Range: 350, Exponent: 4, NearExponent: 2, Breakpoint: 150, M: 1, Shadowing: 3, ShadowingDistance: 10, Threshold: -85}
	r, _ := calibrate(t, fittest.Ingested(t, ingest.DefaultLogOptions(), truth.Drive(t, 1800, 1)), fit.DefaultRadioOptions())
	program := filepath.Join(t.TempDir(), "power")
	if out, err := exec.Command("g++", "-std=c++17", "-o", program, "testdata/power.cc", "-lns3-wifi", "-lns3-propagation", "-lns3-mobility", "-lns3-core").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	var args []string
	for name, value := range r.NS3 {
		args = append(args, "--"+name+"="+value)
	}
	out, err := exec.Command(program, args...).CombinedOutput()
	var near, far, deviation float64
	if _, scanErr := fmt.Sscan(string(out), &near, &deviation, &far); err != nil || scanErr != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	// In dB, Rayleigh fading has the mean -2.51 and the deviation 5.57. At the range, the mean power is the threshold of -90.98 dBm.
	wantFar := -90.98 - 2.51
	if wantNear := wantFar + 40*math.Log10(350.0/150) + 20*math.Log10(3); math.Abs(far-wantFar) > 0.5 || math.Abs(near-wantNear) > 0.7 || math.Abs(deviation-math.Hypot(5.57, 3)) > 0.3 {
		t.Errorf("ns-3 has %.2f and %.2f dBm with a deviation of %.2f dB; want %.2f and %.2f", near, far, deviation, wantNear, wantFar)
	}
}
