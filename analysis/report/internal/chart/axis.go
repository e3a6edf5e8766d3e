package chart

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
)

// An Axis says what a quantity is. Its range follows from the data.
type Axis struct {
	Label   string
	Decades int  // if set, a log scale of at most so many is used where the values suit one
	Tail    bool // the few smallest values matter, so they alone justify a log scale
	Whole   bool // has only whole numbers
	Zero    bool // a linear scale includes 0
}

// suitsLog reports whether a linear scale would crowd a quarter of the values into its lowest tenth.
func (a Axis) suitsLog(sorted []float64) bool {
	n := len(sorted)
	return n > 0 && sorted[n-1] >= 25*sorted[0] && (a.Tail || sorted[n-1] >= 10*sorted[(n-1)/4])
}

// A scale places values between 0 and 1.
type scale struct {
	low, high float64
	log       bool
	ticks     []plot.Tick
}

// place puts what lies beyond the scale at its end. Only an interval can, or 0 on a log scale.
func (s scale) place(v float64) float64 {
	v = min(max(v, s.low), s.high)
	if s.log {
		return math.Log(v/s.low) / math.Log(s.high/s.low)
	}
	return (v - s.low) / (s.high - s.low)
}

// install gives gonum an axis from 0 to 1, because it misplaces the label of a log axis.
func (s scale) install(out *plot.Axis, label string) scale {
	var placed plot.ConstantTicks
	for _, t := range s.ticks {
		placed = append(placed, plot.Tick{Value: s.place(t.Value), Label: t.Label})
	}
	out.Min, out.Max, out.Tick.Marker = 0, 1, placed
	out.Label.Text, out.Label.TextStyle.Font, out.Label.Padding = label, sans(9), 3
	out.Tick.Label.Font, out.Tick.Length, out.Padding = sans(8), 3, 4
	return s
}

func (a Axis) apply(out *plot.Axis, values, bounds []float64, ticks int) scale {
	values, bounds = known(values), known(bounds)
	positive := slices.DeleteFunc(slices.Clone(values), func(v float64) bool { return v <= 0 })
	if slices.Sort(positive); a.Decades > 0 && a.suitsLog(positive) && slices.Min(values) >= 0 {
		return logScale(positive[0], slices.Max(append(bounds, positive...)), len(positive) < len(values), a.Decades, ticks).install(out, a.Label)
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
	if whole && high < 1000 {
		least *= 0.7 // short labels may stand closer
	}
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

// logScale runs between multiples of 1, 2 or 5 times a power of ten. Zeros, and
// what lies too far down to show, get a tick of their own below that.
func logScale(low, high float64, zeros bool, decades, ticks int) scale {
	floor := "0"
	if least := math.Pow10(int(math.Ceil(math.Log10(high)-1e-9)) - decades); low < least {
		low, zeros, floor = least, true, "<"+tick(least).Label
	}
	first, last := int(math.Floor(math.Log10(low))), int(math.Ceil(math.Log10(high)))
	s := scale{high: math.Inf(1), log: true}
	for power := first; power <= last; power++ {
		for _, m := range []float64{1, 2, 5} {
			v := m * math.Pow10(power)
			if v <= low*(1+1e-9) {
				s.low = v
			}
			if v >= high*(1-1e-9) {
				s.high = min(s.high, v)
			}
		}
	}
	span := math.Log10(s.high / s.low)
	every := 1 + int(span-0.5)/max(ticks, 2)
	for power := last; power >= first; power-- {
		for m := 1; m < 10; m++ {
			t := tick(float64(m) * math.Pow10(power))
			labelled := m == 1 && (last-power)%every == 0 || (m == 2 || m == 5) && 3*span <= float64(ticks)+2
			if crowded := zeros && ticks < 5 && t.Value < 2*s.low; !labelled || crowded {
				t.Label = ""
			}
			if t.Value >= s.low && t.Value <= s.high && (labelled || every == 1) {
				s.ticks = append(s.ticks, t)
			}
		}
	}
	if zeros {
		s.low /= math.Pow(10, span*0.9/float64(max(ticks, 2)))
		s.ticks = append(s.ticks, plot.Tick{Value: s.low, Label: floor})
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
