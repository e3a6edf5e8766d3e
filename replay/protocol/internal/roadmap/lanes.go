package roadmap

import (
	"math"
	"slices"
)

// findLanes gives each learned road its lanes and its name.
func (s *survey) findLanes(m *Map, feet []match) {
	byRoad := make([][]laneMark, len(m.roads))
	for i, foot := range feet {
		if foot.road != unclaimed {
			byRoad[foot.road] = append(byRoad[foot.road], laneMark{&s.marks[i], foot.s, foot.offset})
		}
	}
	for i, r := range m.roads {
		r.lanes = ridges(byRoad[i])
		r.renumber(byRoad[i])
		r.name = firstEdge(byRoad[i])
	}
}

// A laneMark is a mark with its foot on a road.
type laneMark struct {
	*mark
	s, offset float64
}

// ridges returns the offsets at which vehicles spend their time, from right to left.
func ridges(marks []laneMark) (offsets []float64) {
	const (
		bin     = 0.25 // m
		half    = 256  // bins to either side
		blur    = 3    // bins
		apart   = 8    // bins within which a ridge is the highest point
		minimum = 0.01 // of the highest ridge
	)
	var height [2 * half]float64
	for _, k := range marks {
		middle := half + int(math.Round(k.offset/bin))
		for i := max(0, middle-blur); i <= min(len(height)-1, middle+blur); i++ {
			height[i] += k.seconds * (blur + 1 - math.Abs(float64(i-middle)))
		}
	}
	floor := minimum * slices.Max(height[:])
	for i := apart; i < len(height)-apart; i++ {
		if height[i] > max(floor, slices.Max(height[i-apart:i])) && height[i] >= slices.Max(height[i:i+apart+1]) {
			offsets = append(offsets, float64(i-half)*bin)
		}
	}
	return offsets
}

// renumber lets a lane keep its number along a road whose edges each count their
// own lanes. It leaves the trace's numbers if positions do not tell the lanes apart.
func (r *road) renumber(marks []laneMark) {
	offsets, edges := map[traceLane][]float64{}, map[string]bool{}
	for _, k := range marks {
		if k.given.lane >= 0 {
			offsets[k.given], edges[k.given.edge] = append(offsets[k.given], k.offset), true
		}
	}
	numbers, used := map[traceLane]int{}, map[traceLane]bool{}
	for given, seen := range offsets {
		numbers[given] = r.nearestLane(median(seen))
		used[traceLane{given.edge, numbers[given]}] = true
	}
	if clashes := len(numbers) - len(used); len(edges) > 1 && 4*clashes < len(numbers) {
		r.renumbered = numbers
	}
}

// firstEdge returns the first of the trace's roads that has a fair share of the
// marks, which passes over junctions and the road that a ramp leaves.
func firstEdge(marks []laneMark) (name string) {
	counts, most := map[string]int{}, 0
	for _, k := range marks {
		counts[k.given.edge]++
		most = max(most, counts[k.given.edge])
	}
	first := math.Inf(1)
	for _, k := range marks {
		if k.s < first && 4*counts[k.given.edge] >= most {
			first, name = k.s, k.given.edge
		}
	}
	return name
}
