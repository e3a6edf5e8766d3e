package walls

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"beaconry/table"
)

func square(x, y, side float64) [][2]float64 {
	return [][2]float64{{x, y}, {x, y + side}, {x + side, y + side}, {x + side, y}}
}

func TestWorkedLines(t *testing.T) {
	const east, north = 644_000, 5_493_000
	// A block of 100 m with a courtyard of 40 m, and east of it a U that opens to the north.
	u := [][2]float64{{200, 0}, {230, 0}, {230, 60}, {220, 60}, {220, 10}, {210, 10}, {210, 60}, {200, 60}}
	for i, p := range u {
		u[i] = [2]float64{east + p[0], north + p[1]}
	}
	m := New([]table.Building{{Outline: square(east, north, 100), Courtyards: [][][2]float64{square(east+30, north+30, 40)}}, {Outline: u}})
	for name, c := range map[string]struct {
		from, to [2]float64
		walls    int
		metres   float64
	}{
		"through all":         {[2]float64{-500, 50}, [2]float64{900, 50}, 8, 80},
		"into the courtyard":  {[2]float64{50, -10}, [2]float64{50, 50}, 2, 30},
		"within it":           {[2]float64{35, 35}, [2]float64{65, 65}, 0, 0},
		"from indoors":        {[2]float64{10, 10}, [2]float64{10, -10}, 1, 10},
		"indoors":             {[2]float64{5, 5}, [2]float64{8, 9}, 0, 5},
		"over corners":        {[2]float64{-10, -10}, [2]float64{110, 110}, 4, 60 * math.Sqrt2},
		"into the U":          {[2]float64{215, 300}, [2]float64{215, 20}, 0, 0},
		"past the map":        {[2]float64{-50, -50}, [2]float64{300, -50}, 0, 0},
		"of no length":        {[2]float64{-50, 5}, [2]float64{-50, 5}, 0, 0},
		"a decimetre clipped": {[2]float64{-1, 1.1}, [2]float64{1.1, -1}, 2, 0.1 * math.Sqrt2},
	} {
		for _, ends := range [][2][2]float64{{c.from, c.to}, {c.to, c.from}} {
			viewer, x, y := m.From(east+ends[0][0], north+ends[0][1]), east+ends[1][0], north+ends[1][1]
			if blocked := viewer.Blocked(x, y); blocked != (c.walls > 0) {
				t.Errorf("%s, from %v: blocked is %t", name, ends[0], blocked)
			}
			walls, metres := viewer.Cross(x, y, math.MaxInt)
			if walls != c.walls || math.Abs(metres-c.metres) > 1e-5 {
				t.Errorf("%s, from %v: %d walls and %g m, want %d and %g", name, ends[0], walls, metres, c.walls, c.metres)
			}
		}
	}
}

// BenchmarkLine traces links of up to 300 m in towns of one density. Its rows should be alike.
func BenchmarkLine(b *testing.B) {
	for _, side := range []int{30, 95} {
		b.Run(fmt.Sprint(side*side, " buildings"), func(b *testing.B) {
			var town []table.Building
			for i := range side * side {
				town = append(town, table.Building{Outline: square(float64(i%side*50), float64(i/side*50), 30)})
			}
			m, random := New(town), rand.New(rand.NewPCG(1, 2))
			for b.Loop() { // one sender and 50 receivers
				x, y := 300+random.Float64()*float64(50*side-600), 300+random.Float64()*float64(50*side-600)
				for viewer, i := m.From(x, y), 0; i < 50; i++ {
					viewer.Cross(x+420*(random.Float64()-0.5), y+420*(random.Float64()-0.5), math.MaxInt)
				}
			}
		})
	}
}
