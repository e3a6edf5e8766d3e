package index

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"beaconry/internal/testenv"
)

// A plain list says what the places are. Keys that are far apart, and multiples of 64, collide.
func TestPlacesAreThoseOfAList(t *testing.T) {
	testenv.SeedRapid(t)
	rapid.Check(t, func(t *rapid.T) {
		var r Index[int32]
		var list, all []int32
		step := rapid.SampledFrom([]int32{1, 3, 63, 64, 1 << 20}).Draw(t, "step")
		for key := range int32(43) {
			all = append(all, key*step)
		}
		places := make([]int32, len(all))
		for _, key := range rapid.SliceOfN(rapid.SampledFrom(all), 0, 200).Draw(t, "toggled") {
			if i, last := slices.Index(list, key), len(list)-1; i < 0 {
				r.Add(key)
				list = append(list, key)
			} else {
				r.Delete(i + 1)
				list[i], list = list[last], list[:last]
			}
			r.Places(places, all)
			for i, key := range all {
				if want := slices.Index(list, key) + 1; r.Place(key) != want || int(places[i]) != want {
					t.Fatalf("%d has the places %d and %d in %v", key, r.Place(key), places[i], list)
				}
			}
		}
	})
}
