package kernel

import (
	"math"
	"slices"
	"testing"
)

func TestGatherGivesZeroBeyondTheTable(t *testing.T) {
	bothWays(t, func(t *testing.T) {
		keys := []int32{2, 0, 3, -1, 1, math.MaxInt32, math.MinInt32, 2, 1, 4, 0, 0, 1, 2, 3, 1, 2}
		want := []int32{30, 10, 0, 0, 20, 0, 0, 30, 20, 0, 10, 10, 20, 30, 0, 20, 30}
		for length := range len(keys) + 1 {
			values := slices.Repeat([]int32{7}, len(keys)+1)
			if Gather(values, []int32{10, 20, 30, 40}[:3], keys[:length]); !slices.Equal(values[:length], want[:length]) || values[length] != 7 {
				t.Errorf("%d keys give %v", length, values)
			}
		}
	})
}

func TestMatch(t *testing.T) {
	const high = 1 << 31 // numbers have no sign
	rows := []Row{{}, {Newest: high}, {Newest: high + 2, Older: [2]uint32{high, 3}}, {Newest: high + 2, Older: [2]uint32{high + 1, high}},
		{Newest: high + 1, Value: math.MinInt32}, {Newest: high - 1}}
	bothWays(t, func(t *testing.T) {
		for count := range 65 {
			var places [64]int32
			var wantHave, wantBelow uint64
			for i := range places {
				if places[i] = 1e9; i < count {
					places[i] = int32(i % 6)
					wantHave |= 0b001110 >> (i % 6) & 1 << i
					wantBelow |= 0b100001 >> (i % 6) & 1 << i
				}
			}
			if have, below := Match(rows, &places, count, high); have != wantHave || below != wantBelow {
				t.Errorf("of %d, %b have it and %b are below, want %b and %b", count, have, below, wantHave, wantBelow)
			}
		}
	})
}
