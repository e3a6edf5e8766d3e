package chain

import (
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"beaconry/internal/testenv"
)

func wantFigures(t *testing.T, name string, got, want Figures) {
	t.Helper()
	near := func(a, b float64) bool { return math.Abs(a-b) <= 1e-8*b || math.IsNaN(a) && math.IsNaN(b) }
	if !near(got.Delivery, want.Delivery) || !near(got.MeanAge, want.MeanAge) || !near(got.Blackout, want.Blackout) || !near(got.LongGaps, want.LongGaps) {
		t.Errorf("%s: %+v, want %+v", name, got, want)
	}
}

func TestFiguresMeetTheClosedForms(t *testing.T) {
	for _, order := range []int{0, 1, 4, 12} {
		for _, p := range []float64{0.001, 0.3, 0.921, 1} {
			wantFigures(t, "independent", Chain{P: []float64{p}}.Widen(order).Hazards().Figures(10),
				Figures{p, 0.5 + (1-p)/p, math.Pow(1-p, 10), math.Pow(1-p, 9)})
		}
		wantFigures(t, "silent", Chain{P: []float64{0}}.Widen(order).Hazards().Figures(10), Figures{0, math.NaN(), 1, math.NaN()})
		for _, p := range [][2]float64{{0.1, 0.7}, {0.8, 0.98}, {0.001, 0.9999}, {1, 0}} {
			a, b := p[0], p[1]
			lost := (1 - b) / (a + 1 - b)
			wantFigures(t, "first order", Chain{P: p[:]}.Widen(order).Hazards().Figures(10),
				Figures{1 - lost, 0.5 + lost/a, lost * math.Pow(1-a, 9), (1 - b) * math.Pow(1-a, 8)})
		}
		// Half the gaps are 1 period and half are 4, of which 1.5 lie beyond tau.
		tailed := Chain{P: []float64{0.9, 0.5}, Tail: []float64{0, 0, 1}}.Widen(order)
		wantFigures(t, "with a tail", tailed.Hazards().Figures(2.5), Figures{2.0 / 5, (0.5 + 8) / 5, 1.5 / 5, 0.5})
	}
}

func TestCheck(t *testing.T) {
	for want, c := range map[string]Chain{
		"2^h": {P: []float64{0.1, 0.2, 0.3}}, "no probability": {P: []float64{0.1, math.NaN()}}, "for ever": {P: []float64{0, 1}},
		"whichever pattern": {P: []float64{0.5, 0, 1, 1}}, "order 0": {P: []float64{0.5}, Tail: []float64{1}},
	} {
		if err := c.Check(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: %v", c, err)
		}
	}
}

func TestCountsAgreeWithAPlainWalk(t *testing.T) {
	testenv.SeedRapid(t)
	rapid.Check(t, func(t *rapid.T) {
		order := rapid.IntRange(0, 6).Draw(t, "order")
		b := Burst{rapid.Uint32Range(1, 40).Draw(t, "received"), rapid.Uint32Range(0, 40).Draw(t, "lost"), rapid.Uint16().Draw(t, "before")}
		want, history := make([][2]float64, 1<<order), int(b.Before)<<1|1
		for _, bit := range strings.Repeat("1", int(b.Received-1)) + strings.Repeat("0", int(b.Lost)) + "1" {
			want[history%len(want)][bit-'0']++
			history = (history<<1 | int(bit-'0')) % (1 << 20)
		}
		got := NewCounts(order)
		if got.Add(b); !slices.Equal(got.Next, want) || Shift(b.Before, b.Received, b.Lost) != uint16(history>>1) {
			t.Fatalf("%v, want %v", got.Next, want)
		}
	})
}

// Whatever loops are pooled, however short or unlike, the estimate has their figures.
func TestEstimatesKeepTheMeasuredFigures(t *testing.T) {
	testenv.SeedRapid(t)
	rapid.Check(t, func(t *rapid.T) {
		counts := NewCounts(rapid.IntRange(1, 6).Draw(t, "order"))
		var sums Sums
		for range rapid.IntRange(1, 3).Draw(t, "loops") {
			loop := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) Burst {
				return Burst{Received: rapid.Uint32Range(1, 300).Draw(t, "received"), Lost: rapid.Uint32Range(0, 90).Draw(t, "lost")}
			}), 1, 20).Draw(t, "loop")
			var history uint16
			for round := range 17 {
				for _, b := range loop {
					if b.Before, history = history, Shift(history, b.Received, b.Lost); round == 16 {
						counts.Add(b)
						sums.Add(b, 10)
					}
				}
			}
		}
		c := counts.Estimate(true)
		got, want := c.Hazards().Figures(10), sums.Figures()
		if c.Check() != nil || !(math.Abs(got.Delivery-want.Delivery) < 0.02 && math.Abs(got.MeanAge/want.MeanAge-1) < 0.05 && math.Abs(got.Blackout-want.Blackout) < 0.02) {
			t.Fatalf("%+v, want %+v (%v)", got, want, c.Check())
		}
	})
}

func TestRareHistoriesLeanOnTheirSuffixes(t *testing.T) {
	counts := NewCounts(2)
	counts.Next = [][2]float64{{0, 0}, {1, 0}, {0, 0}, {100, 900}} // 01 was seen once, and a loss followed
	p := shrink(counts.byOrder())
	if p[2][1] < p[1][1]/2 || p[2][2] != p[1][0] || math.Abs(p[2][3]-0.9) > 0.001 {
		t.Errorf("%v", p)
	}
}
