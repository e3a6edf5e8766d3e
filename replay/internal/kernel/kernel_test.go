package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"
)

// bothWays runs a test on the Go loops, and on the assembly if the processor has it.
func bothWays(t *testing.T, test func(t *testing.T)) {
	available, widest := vector, wide
	defer func() { vector, wide = available, widest }()
	vector, wide = false, false
	t.Run("go", test)
	t.Run("assembly", func(t *testing.T) {
		if vector, wide = available, widest; !vector {
			t.Skip("this processor or build has no AVX2")
		}
		test(t)
	})
}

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

type car struct{ x, y, heading, length float64 }

func (c car) distance() float64 { return math.Hypot(c.x, c.y) }

func hidden(cars []car) []uint32 {
	order, motions, shapes := make([]Sight, len(cars)), make([]Motion, len(cars)), make([]Shape, len(cars))
	for i, c := range cars {
		east, north := math.Sincos(c.heading)
		order[i], motions[i] = Sight{Distance: float32(c.distance()), Peer: int32(i)}, Motion{X: c.x, Y: c.y}
		shapes[i] = Shape{float32(east), float32(north), float32(c.length)}
	}
	return new(Sights).Count(order, motions, shapes, 0, 0, 0, 0.9)
}

func scatter(rng *rand.Rand, count int, breadth float64) (cars []car) {
	for range count {
		cars = append(cars, car{200 * rng.NormFloat64(), breadth * rng.NormFloat64(), 7 * rng.Float64(), float64(rng.IntN(18))})
	}
	slices.SortFunc(cars, func(a, b car) int { return int(math.Copysign(1, a.distance()-b.distance())) })
	return cars
}

// The reference uses angles, and gives a range, since a bearing may lie on a shadow's edge.
func TestSightsAgreeWithTrigonometry(t *testing.T) {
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

func TestCurveFollowsAPowerLaw(t *testing.T) {
	f := func(x float64) float64 { return math.Pow(x, -1.75) }
	c := NewCurve(f, 1e8)
	for x := 1.0; x <= 1e8; x *= 1.0137 {
		if db := 10 * math.Log10(float64(c.At(float32(x)))/f(x)); math.Abs(db) > 0.001 {
			t.Fatalf("at %g it is off by %g dB", x, db)
		}
	}
	xs := []float32{0, 0.5, 1, 1e8}
	for x := float32(0.9); x < 1e8; x *= 1.0137 {
		xs = append(xs, x)
	}
	values := make([]float32, len(xs))
	c.Each(values, xs)
	for i, x := range xs {
		if values[i] != c.At(x) {
			t.Fatalf("at %g it gives %g among others, and %g alone", x, values[i], c.At(x))
		}
	}
	if c.At(0) != 1 || c.At(0.5) != 1 {
		t.Errorf("below 1 it gives %v and %v", c.At(0), c.At(0.5))
	}
}

func TestKeepWithinKeepsTheOrder(t *testing.T) {
	bothWays(t, func(t *testing.T) {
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
	})
}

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
