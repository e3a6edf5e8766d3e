package walls

// Bounds returns the corners of the rectangle around some points.
func Bounds(points [][2]float64) (low, high [2]float64) {
	low, high = points[0], points[0]
	for _, p := range points {
		low, high = [2]float64{min(low[0], p[0]), min(low[1], p[1])}, [2]float64{max(high[0], p[0]), max(high[1], p[1])}
	}
	return low, high
}

// Area returns that of a ring, which is negative if the ring runs clockwise.
func Area(ring [][2]float64) (area float64) {
	o := ring[0]
	for i := 2; i < len(ring); i++ {
		area += ((ring[i-1][0]-o[0])*(ring[i][1]-o[1]) - (ring[i][0]-o[0])*(ring[i-1][1]-o[1])) / 2
	}
	return area
}

// Contains reports whether a place lies inside a ring.
func Contains(ring [][2]float64, x, y float64) (inside bool) {
	a := ring[len(ring)-1]
	for _, b := range ring {
		if a[1] > y != (b[1] > y) && x-a[0] < (b[0]-a[0])*(y-a[1])/(b[1]-a[1]) {
			inside = !inside
		}
		a = b
	}
	return inside
}
