package chart

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot"
	"pgregory.net/rapid"

	"beaconry/internal/testenv"
)

func TestTicks(t *testing.T) {
	for _, c := range []struct {
		axis   Axis
		values []float64
		want   string
	}{
		{Axis{}, []float64{0.91, 0.99}, "0.9 0.92 0.94 0.96 0.98 1"},
		{Axis{Zero: true}, []float64{0.91, 0.99}, "0 0.2 0.4 0.6 0.8 1"},
		{Axis{Whole: true}, []float64{1, 4}, "1 2 3 4"},
		{Axis{}, []float64{math.NaN()}, "0 0.2 0.4 0.6 0.8 1"},
		{Axis{Decades: 4}, []float64{0.06, 3}, "0.05 0.1 0.2 0.5 1 2 5"},
		{Axis{Decades: 4}, []float64{0, 0.001, 1}, "0 0.001 0.01 0.1 1"},
		{Axis{Decades: 3}, []float64{1e-9, 1}, "<0.001 0.001 0.01 0.1 1"},
		{Axis{Decades: 4}, []float64{1e-6, 0.3, 0.4, 0.5, 0.6}, "0 0.1 0.2 0.3 0.4 0.5 0.6"},
	} {
		ticks := slices.DeleteFunc(c.axis.apply(new(plot.Axis), c.values, nil, 6).ticks, plot.Tick.IsMinor)
		slices.SortFunc(ticks, func(a, b plot.Tick) int { return int(math.Copysign(1, a.Value-b.Value)) })
		var labels []string
		for _, tick := range ticks {
			labels = append(labels, tick.Label)
		}
		if got := strings.Join(labels, " "); got != c.want {
			t.Errorf("%+v over %v: got %s, want %s", c.axis, c.values, got, c.want)
		}
	}
}

func TestEveryScaleKeepsOrderAndHasFewTicks(t *testing.T) {
	testenv.SeedRapid(t)
	rapid.Check(t, func(t *rapid.T) {
		values := rapid.SliceOfN(rapid.Float64Range(-1, 1e12), 1, 6).Draw(t, "values")
		axis := Axis{Decades: rapid.IntRange(0, 7).Draw(t, "decades"), Zero: rapid.Bool().Draw(t, "zero"), Whole: rapid.Bool().Draw(t, "whole")}
		s := axis.apply(new(plot.Axis), slices.Clone(values), nil, 6)
		slices.Sort(values)
		last := 0.0
		for _, v := range values {
			if at := s.place(v); !(last <= at && at <= 1) || len(s.ticks) > 80 {
				t.Fatalf("%v is placed at %v, among %d ticks", v, at, len(s.ticks))
			}
			last = s.place(v)
		}
	})
}

func TestUnknownValuesBreakTheLine(t *testing.T) {
	nan := math.NaN()
	got := stretches([]Point{{Y: nan}, {Y: 1}, {Y: 2}, {Y: nan}, {Y: nan}, {Y: 3}}, func(p Point) float64 { return p.Y })
	if want := [][]Point{{{Y: 1}, {Y: 2}}, {{Y: 3}}}; !slices.EqualFunc(got, want, slices.Equal) {
		t.Error(got)
	}
}
