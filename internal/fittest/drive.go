package fittest

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

// A Radio draws synthetic drive tests. It shares no code with the calibration or the channels.
type Radio struct {
	Range                        float64 // m, at which the mean power meets the threshold
	Exponent                     float64
	Breakpoint, NearExponent     float64 // below which the near exponent holds; 0 for one slope
	M                            float64
	Shadowing, ShadowingDistance float64
	Threshold                    float64 // dBm
	Residual                     float64
	Farthest                     float64 // m; 0 for 1.6 times the range
}

// play drives two cars at 20 m/s on average, with the second swinging between 20 m
// ahead and the farthest distance. Each sends at 10 Hz, and the two share their shadowing.
func (r Radio) play(seconds int, seed uint64, beacon func(slot, sender int, x [2]float64, rssi float64, received bool)) {
	source := rand.NewPCG(seed, 11)
	random, fading := rand.New(source), distuv.Gamma{Alpha: r.M, Beta: r.M, Src: source}
	shadowing, swing := r.Shadowing*random.NormFloat64(), cmp.Or(r.Farthest, 1.6*r.Range)-20
	for slot := range 10 * seconds {
		distance := 20 + math.Abs(math.Remainder(0.8*float64(slot), 2*swing))
		mean := r.Threshold - 10*r.Exponent*math.Log10(max(distance, r.Breakpoint)/r.Range)
		if distance < r.Breakpoint {
			mean -= 10 * r.NearExponent * math.Log10(distance/r.Breakpoint)
		}
		if r.Shadowing > 0 {
			kept := math.Exp(-4 / r.ShadowingDistance)
			shadowing = kept*shadowing + math.Sqrt(1-kept*kept)*r.Shadowing*random.NormFloat64()
		}
		for sender := range 2 {
			rssi := mean + shadowing + 10*math.Log10(fading.Rand())
			beacon(slot, sender, [2]float64{2*float64(slot) - distance/2, 2*float64(slot) + distance/2}, rssi, rssi >= r.Threshold && random.Float64() >= r.Residual)
		}
	}
}

// Drive writes the receive log of both cars, and returns its path.
func (r Radio) Drive(t testing.TB, seconds int, seed uint64) string {
	t.Helper()
	out := bytes.NewBufferString("# Synthetic: two cars on a known radio\ntime,sender,receiver,seq,x,y,receiver_x,receiver_y,rssi\n")
	r.play(seconds, seed, func(slot, sender int, x [2]float64, rssi float64, received bool) {
		if received {
			fmt.Fprintf(out, "%.1f,%c,%c,%d,%.1f,0,%.1f,0,%.0f\n", float64(slot)/10, 'A'+sender, 'B'-sender, slot, x[sender], x[1-sender], rssi)
		}
	})
	path := filepath.Join(t.TempDir(), "drive.csv")
	if err := os.WriteFile(path, out.Bytes(), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

// LongRun returns the delivery and the blackout of another drive, in bins of distance.
func (r Radio) LongRun(bin float64, seconds int) []Figures {
	var figures []Figures
	var slots []float64
	var lost [2]int
	r.play(seconds, math.MaxUint64, func(_, sender int, x [2]float64, _ float64, received bool) {
		i := int((x[1] - x[0]) / bin)
		for len(figures) <= i {
			figures, slots = append(figures, Figures{}), append(slots, 0)
		}
		slots[i]++
		if lost[sender]++; received {
			lost[sender] = 0
			figures[i].Delivery++
		}
		if lost[sender] >= 10 {
			figures[i].Blackout++
		}
	})
	for i, n := range slots {
		figures[i].Delivery, figures[i].Blackout = figures[i].Delivery/n, figures[i].Blackout/n
	}
	return figures
}
