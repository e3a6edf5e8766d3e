package spool

import (
	"cmp"
	"os"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"beaconry/internal/testenv"
)

func TestSortsStablyAcrossRuns(t *testing.T) {
	testenv.SeedRapid(t)
	dir := t.TempDir()
	rapid.Check(t, func(r *rapid.T) {
		keys := rapid.SliceOfN(rapid.Int64Range(-9, 9), 0, 300).Draw(r, "keys")
		slices.Sort(keys[:rapid.IntRange(0, len(keys)).Draw(r, "sorted")])
		s := New[int](dir)
		s.runLength = rapid.IntRange(1, 50).Draw(r, "run length")
		var want []int
		for i, key := range keys {
			if want = append(want, i); s.Add(key, &i) != nil || len(s.run) > s.runLength {
				r.Fatalf("record %d failed, or is held with %d others", i, len(s.run))
			}
		}
		slices.SortStableFunc(want, func(a, b int) int { return cmp.Compare(keys[a], keys[b]) })
		for range 2 {
			var got []int
			err := s.Each(t.Context(), func(_ int64, v *int) error {
				got, *v = append(got, *v), -1
				return nil
			})
			if err != nil || !slices.Equal(got, want) {
				r.Fatalf("got %v, %v; want %v", got, err, want)
			}
		}
		err := s.Close()
		if left, _ := os.ReadDir(dir); err != nil || len(left) > 0 {
			r.Fatalf("%v; left %v", err, left)
		}
	})
}
