package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

type car struct{ x, y, heading, length float64 }

func (c car) distance() float64 { return math.Hypot(c.x, c.y) }

func hidden(cars []car) []uint32 {
	order, motions, shapes := make([]Target, len(cars)), make([]Motion, len(cars)), make([]Shape, len(cars))
	for i, c := range cars {
		east, north := math.Sincos(c.heading)
		order[i], motions[i] = Target{Distance: float32(c.distance()), Peer: int32(i)}, Motion{X: c.x, Y: c.y}
		shapes[i] = Shape{float32(east), float32(north), float32(c.length)}
	}
	return new(LineOfSight).Count(order, motions, shapes, 0, 0, 0, 0.9)
}

// corners returns the outline of a car that has grown by some metres on every side.
func (c car) corners(grown float64) (outline [4][2]float64) {
	east, north := math.Sincos(c.heading)
	for i, at := range [][2]float64{{grown, 0.9 + grown}, {grown, -0.9 - grown}, {-c.length - grown, -0.9 - grown}, {-c.length - grown, 0.9 + grown}} {
		outline[i] = [2]float64{c.x + at[0]*east + at[1]*north, c.y + at[0]*north - at[1]*east}
	}
	return outline
}

func side(a, b, p [2]float64) bool { return (b[0]-a[0])*(p[1]-a[1]) > (b[1]-a[1])*(p[0]-a[0]) }

func (c car) holds(p [2]float64, grown float64) bool {
	o := c.corners(grown)
	return side(o[0], o[1], p) && side(o[1], o[2], p) && side(o[2], o[3], p) && side(o[3], o[0], p)
}

// hides reports whether the line from the origin to another car's front cuts one of a car's sides.
func (c car) hides(other car, grown float64) bool {
	o, origin, end := c.corners(grown), [2]float64{}, [2]float64{other.x, other.y}
	for i, a := range o {
		if b := o[(i+1)%4]; side(origin, end, a) != side(origin, end, b) && side(a, b, origin) != side(a, b, end) {
			return true
		}
	}
	return false
}

// scatter places cars so that no front, nor the origin, comes within 0.6 m of another's body.
func scatter(rng *rand.Rand, count int, length, breadth float64) (cars []car) {
	for len(cars) < count {
		c := car{length * rng.NormFloat64(), breadth * rng.NormFloat64(), 7 * rng.Float64(), float64(1 + rng.IntN(18))}
		if !c.holds([2]float64{}, 0.6) && !slices.ContainsFunc(cars, func(d car) bool {
			return c.holds([2]float64{d.x, d.y}, 0.6) || d.holds([2]float64{c.x, c.y}, 0.6)
		}) {
			cars = append(cars, c)
		}
	}
	slices.SortFunc(cars, func(a, b car) int { return int(math.Copysign(1, a.distance()-b.distance())) })
	return cars
}

// The reference cuts each line with each side of each body. It gives a range, since a line may touch a corner.
func TestLinesOfSightAgreeWithPlainIntersections(t *testing.T) {
	rng, found := rand.New(rand.NewPCG(2, 2)), map[int][]uint32{}
	var scenes [][]car
	for count := range 100 {
		scenes = append(scenes, scatter(rng, count, []float64{200, 200, 30}[count%3], []float64{3, 200, 30}[count%3]))
	}
	bothWays(t, func(t *testing.T) {
		for scene, cars := range scenes {
			counts := hidden(cars)
			for j, target := range cars {
				var least, most uint32
				for i, body := range cars {
					most += uint32(One(i != j && body.hides(target, 1e-3)))
					least += uint32(One(i != j && body.hides(target, -1e-3)))
				}
				if counts[j] < least || counts[j] > most {
					t.Fatalf("%d of %d is behind %d, want %d to %d", j, len(cars), counts[j], least, most)
				}
			}
			if before, ok := found[scene]; ok && !slices.Equal(before, counts) {
				t.Fatalf("Go counts %v, the assembly %v", before, counts)
			}
			found[scene] = counts
		}
	})
}

func TestABodyWithoutLengthHidesNothingFromTheSide(t *testing.T) {
	bothWays(t, func(t *testing.T) {
		for degrees := range 3600 {
			angle := float64(degrees) * math.Pi / 1800
			x, y := math.Sincos(angle)
			behindX, behindY := math.Sincos(angle + 0.01)
			if counts := hidden([]car{{100 * x, 100 * y, angle + math.Pi/2, 0}, {200 * behindX, 200 * behindY, 0, 4}}); counts[1] != 0 {
				t.Fatalf("at %g degrees it hides another", float64(degrees)/10)
			}
		}
	})
}
