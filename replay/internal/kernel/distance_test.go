package kernel

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestMeasureFindsDistancesAndChangedBins(t *testing.T) {
	bothWays(t, func(t *testing.T) {
		for length := range GroupSize + 1 {
			// At time 2, link k is 5k m from (1e6, -1e6), by the sides 3 and 4. Every second one is in the right bin.
			g, motions, want := &Group{Len: length}, make([]Motion, GroupSize), uint64(0)
			for k := range length {
				peer, bin := GroupSize-1-k, int16(k/5)
				motions[peer] = Motion{X: 1e6 + 3*float64(k) - 20, Y: -1e6 - 4*float64(k) + 14, VX: 10, VY: -7}
				if g.Peer[k], g.Radio[k] = int32(peer), int32(k); k%7 == 3 {
					g.Radio[k] = ^g.Radio[k]
				}
				if k >= 60 || k%7 == 3 {
					bin = OutOfScope
				}
				g.Bin[k] = bin + int16(k%2)
				want |= uint64(k%2) << k
			}
			g.Pad()
			if got := g.Measure(motions, 2, 1e6, -1e6, Bins{Scope: 300, PerMetre: (1 + 1e-12) / 25}); got != want {
				t.Errorf("of %d links, %b changed their bin, want %b", length, got, want)
			}
			const upTo100m = 1<<21 - 1
			if near, squared := g.Within(100), g.MeasureSquared(motions, 2, 1e6, -1e6, 100*100); near != upTo100m&g.All() || squared != near {
				t.Errorf("of %d links, %b and %b are within 100 m", length, near, squared)
			}
			for k := range length {
				if g.Distance[k] != float32(5*k) || g.Serial(k) != int32(k) {
					t.Fatalf("link %d of %d goes %g m to %d", k, length, g.Distance[k], g.Serial(k))
				}
			}
		}
	})
}

func TestSquaresAgreeBitForBit(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	motions, nodes := make([]Motion, 50), make([]int32, 1003)
	for i := range motions {
		motions[i] = Motion{1e3 * rng.NormFloat64(), 1e5 * rng.NormFloat64(), 30 * rng.NormFloat64(), rng.NormFloat64()}
	}
	for i := range nodes {
		nodes[i] = rng.Int32N(50)
	}
	squares := make([]float32, len(nodes))
	Squares(squares, motions, nodes, 12.3, 45.6, -78.9)
	for i, n := range nodes {
		if want := motions[n].Squared(12.3, 45.6, -78.9); squares[i] != want {
			t.Fatalf("square %d is %g, and %g in Go", i, squares[i], want)
		}
	}
}

func TestSquaresDoNotReadBeyondTheMotions(t *testing.T) {
	bothWays(t, func(t *testing.T) {
		for _, wrong := range []int32{-1, 3} {
			func() {
				defer func() {
					if recover() == nil {
						t.Errorf("node %d of 3 was read", wrong)
					}
				}()
				Squares(make([]float32, 8), make([]Motion, 3, 8), []int32{0, 1, 2, 0, 1, wrong, 0, 1}, 0, 0, 0)
			}()
		}
	})
}

func TestKeepWithinKeepsTheOrder(t *testing.T) {
	for length := range 50 {
		nodes, squares := make([]int32, length+1), make([]float32, length+1)
		var want []int32
		for i := range nodes {
			if nodes[i], squares[i] = int32(i), float32(i*7%10); i*7%10 <= 5 && i < length {
				want = append(want, int32(i))
			}
		}
		count := KeepWithin(nodes[:length], squares, 5)
		if !slices.Equal(nodes[:count], want) || nodes[length] != int32(length) {
			t.Fatalf("kept %d of %v, want %v", count, nodes, want)
		}
		for i, n := range want {
			if squares[i] != float32(n*7%10) {
				t.Fatalf("node %d has the square %g", n, squares[i])
			}
		}
	}
}
