package kernel

import (
	"math/rand/v2"
	"slices"
	"testing"
	"time"
)

func TestSeeCarriesTracksForward(t *testing.T) {
	eye := Eye{Now: time.Hour, X: 100, Y: 50, East: 0.6, North: -0.8, PerPeriod: 10, Horizon: 251, Expiry: 5.5}
	bothWays(t, func(t *testing.T) {
		for length := range 65 {
			// Track i is i%7 s old, and has come to 5(i+1) m from the eye, by turns ahead and behind.
			tracks, want := make([]Track, length), uint64(0)
			for i := range tracks {
				age, away := float32(i%7), float32((i+1)*(1-i%2*2))
				tracks[i] = Track{Time: time.Hour - time.Duration(i%7)*time.Second, X: 100 + 3*away - 20*age, Y: 50 - 4*away + age, VX: 20, VY: -1, Chosen: true}
				if i >= 50 || i%7 == 6 {
					want |= 1 << i
				}
			}
			if got := eye.See(tracks); got != want {
				t.Errorf("of %d it drops %b, want %b", length, got, want)
			}
			for i, track := range tracks {
				if abs(track.Age-float32(10*(i%7))) > 1e-4 || abs(track.Distance-float32(5*i+5)) > 1e-3 || track.Ahead != (i%2 == 0) || track.Chosen {
					t.Fatalf("track %d of %d is %+v", i, length, track)
				}
			}
		}
	})
}

func TestSeeAgreesBitForBit(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	normal := func(scale float64) float32 { return float32(scale * rng.NormFloat64()) }
	eye := Eye{Now: -time.Hour, X: normal(100), Y: normal(100), East: 0.6, North: 0.8, PerPeriod: 10, Horizon: 500, Expiry: 10}
	tracks := make([]Track, 61)
	for i := range tracks {
		tracks[i] = Track{Time: eye.Now - time.Duration(rng.Int64N(1<<(i%51+1))), X: normal(300), Y: normal(300), VX: normal(20), VY: normal(20)}
	}
	together := slices.Clone(tracks)
	drop := eye.See(together)
	for i := range tracks { // a single one goes through the Go loop
		if alone := eye.See(tracks[i : i+1]); alone != drop>>i&1 || tracks[i] != together[i] {
			t.Errorf("alone %+v, and among others %+v", tracks[i], together[i])
		}
	}
}
