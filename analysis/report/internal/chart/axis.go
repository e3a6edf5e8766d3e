package chart

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
)

// An Axis says what a quantity is. Its range follows from the data.
type Axis struct {
	Label string
	Log   bool // use a log scale if the values span enough for one
	Whole bool // has only whole numbers
	Zero  bool // a linear scale includes 0
}

// logSpan is the least ratio of the values for which a log scale is used.
const logSpan = 25

// A scale places values between 0 and 1.
type scale struct {
	low, high float64
	log       bool
	ticks     []plot.Tick
}

// Normalize puts what lies beyond the scale at its end. Only an interval can, or 0 on a log scale.
func (s scale) Normalize(_, _, v float64) float64 {
	v = min(max(v, s.low), s.high)
	if s.log {
		return math.Log(v/s.low) / math.Log(s.high/s.low)
	}
	return (v - s.low) / (s.high - s.low)
}

func (s scale) Ticks(_, _ float64) []plot.Tick { return s.ticks }

func (s scale) install(out *plot.Axis, label string) scale {
	out.Min, out.Max, out.Scale, out.Tick.Marker = s.low, s.high, s, s
	out.Label.Text, out.Label.TextStyle.Font, out.Label.Padding = label, sans(9), 3
	out.Tick.Label.Font, out.Tick.Length, out.Padding = sans(8), 3, 4
	return s
}

func (a Axis) apply(out *plot.Axis, values, bounds []float64, ticks int) scale {
	values, bounds = known(values), known(bounds)
	positive := slices.DeleteFunc(slices.Clone(values), func(v float64) bool { return v <= 0 })
	if a.Log && len(positive) > 0 && slices.Min(values) >= 0 && slices.Max(positive) >= logSpan*slices.Min(positive) {
		return logScale(slices.Min(positive), slices.Max(append(bounds, positive...)), len(positive) < len(values), ticks).install(out, a.Label)
	}
	if values = append(values, bounds...); a.Zero || len(values) == 0 {
		values = append(values, 0)
	}
	return linearScale(slices.Min(values), slices.Max(values), a.Whole, ticks).install(out, a.Label)
}

func known(values []float64) []float64 {
	return slices.DeleteFunc(values, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) })
}

// linearScale has about so many ticks, at multiples of 1, 2 or 5 times a power of ten.
func linearScale(low, high float64, whole bool, ticks int) scale {
	if high-low <= 1e-9*max(math.Abs(low), math.Abs(high)) {
		if low, high = min(low, 0), max(high, 0); low == high {
			high = 1
		}
	}
	least := (high - low) / float64(max(ticks, 2))
	if whole {
		least = max(least, 1)
	}
	step := math.Pow(10, math.Floor(math.Log10(least)))
	for _, factor := range []float64{2, 2.5, 2} {
		if step < least*(1-1e-9) {
			step *= factor
		}
	}
	s := scale{low: low, high: high}
	if !whole {
		s.low, s.high = math.Floor(low/step+1e-9)*step, math.Ceil(high/step-1e-9)*step
	}
	for i := math.Ceil(s.low/step - 1e-9); i*step <= s.high+step*1e-9; i++ {
		s.ticks = append(s.ticks, tick(i*step))
	}
	return s
}

// logScale covers whole decades. If there are zeros, they get a tick of their own below those.
func logScale(low, high float64, zeros bool, ticks int) scale {
	first, last := int(math.Floor(math.Log10(low)+1e-9)), int(math.Ceil(math.Log10(high)-1e-9))
	s := scale{low: math.Pow10(first), high: math.Pow10(last), log: true}
	every := 1 + (last-first-1)/max(ticks, 2)
	for power := last; power >= first; power -= every {
		s.ticks = append(s.ticks, tick(math.Pow10(power)))
		for m := 2.0; m < 10 && power > first && last-first <= 4 && every == 1; m++ {
			s.ticks = append(s.ticks, plot.Tick{Value: m * math.Pow10(power-1)})
		}
	}
	if zeros {
		s.low /= math.Pow(s.high/s.low, 0.8/float64(max(ticks, 2)))
		s.ticks = append(s.ticks, plot.Tick{Value: s.low, Label: "0"})
	}
	return s
}

func tick(v float64) plot.Tick {
	if v == 0 {
		return plot.Tick{Label: "0"}
	}
	return plot.Tick{Value: v, Label: strconv.FormatFloat(v, 'g', 11, 64)}
}

// nameRows makes an axis of names, the first at the top.
func nameRows(out *plot.Axis, names []string, labelled bool) scale {
	s := scale{low: 0.5 - float64(len(names)), high: 0.5}
	for i, name := range names {
		if name = clip(name, sans(8), fullWidth/3); !labelled {
			name = " "
		}
		s.ticks = append(s.ticks, plot.Tick{Value: -float64(i), Label: name})
	}
	return s.install(out, "")
}
