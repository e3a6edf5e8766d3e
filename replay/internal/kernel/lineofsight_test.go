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

func scatter(rng *rand.Rand, count int, breadth float64) (cars []car) {
	for range count {
		cars = append(cars, car{200 * rng.NormFloat64(), breadth * rng.NormFloat64(), 7 * rng.Float64(), float64(rng.IntN(18))})
	}
	slices.SortFunc(cars, func(a, b car) int { return int(math.Copysign(1, a.distance()-b.distance())) })
	return cars
}

// The reference uses angles, and gives a range, since a bearing may lie on a shadow's edge.
func TestLinesOfSightAgreeWithTrigonometry(t *testing.T) {
	rng, found := rand.New(rand.NewPCG(2, 2)), map[int][]uint32{}
	var scenes [][]car
	for count := range 100 {
		scenes = append(scenes, scatter(rng, count, []float64{3, 200}[count%2]))
	}
	bothWays(t, func(t *testing.T) {
		for scene, cars := range scenes {
			counts := hidden(cars)
			for j, far := range cars {
				var least, most uint32
				for _, near := range cars[:j] {
					aspect := math.Atan2(near.x, near.y) - near.heading
					half := math.Atan((0.9*math.Abs(math.Cos(aspect)) + near.length/2*math.Abs(math.Sin(aspect))) / near.distance())
					off := math.Abs(math.Remainder(math.Atan2(far.x, far.y)-math.Atan2(near.x, near.y), 2*math.Pi))
					if off < half+1e-6 {
						most++
					}
					if off < half-1e-6 {
						least++
					}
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
