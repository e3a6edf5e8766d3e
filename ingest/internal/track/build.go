package track

import (
	"context"
	"math"
	"time"

	"beaconry/ingest/internal/source"
	"beaconry/ingest/internal/sumo"
	"beaconry/table"
)

// A Summary describes the samples that were emitted.
type Summary struct {
	Samples              int64
	Vehicles, Tracks     int
	MostAtOnce           int // rows that share one time
	Start, End, Step     time.Duration
	Min, Max             [2]float64
	MinSpeed             float64 // NaN if no speed is known, as are the next two
	MeanSpeed            float64
	MaxSpeed             float64
	MinLength, MaxLength float64 // NaN if no length is known

	Gaps, Jumps, Repeats, Clashes  int
	DerivedSpeeds, DerivedHeadings int64
	headed                         bool // some row has a heading

	Frame string
	Epoch time.Time

	legTime, coarseTime, longestLeg float64 // s of all legs, s of the coarse ones, and m of the longest of those
	speeds                          int64
	unmoved                         int // centres that could not be moved to the front
	atOnce                          int
	// atOrigin counts the rows of the step at hand that are at 0, 0.
	atOrigin, mostAtOrigin int
}

// Build emits the trace. It adds to the input's warnings and dropped rows.
// The network may be nil, and a maxGap of 0 is derived from the trace's step.
func Build(ctx context.Context, in *source.Input, net *sumo.Net, maxGap time.Duration, emit func(*table.Sample) error) (Summary, error) {
	v := newView(in)
	s, err := v.settleFrame(ctx, net)
	if err != nil {
		return Summary{}, err
	}
	k := &tracker{in: in, gapLimits: s.gapLimits(v.measured()), trustSpeeds: true, measured: v.measured()}
	if maxGap == 0 && in.Tracked {
		maxGap = math.MaxInt64
	}
	for i := 0; maxGap > 0 && i < len(k.gapLimits); i++ {
		k.gapLimits[i] = maxGap
	}
	if !in.Tracked {
		if k.trustSpeeds, err = v.checkAgainstMotion(s); err != nil {
			return Summary{}, err
		}
	}
	k.Step = s.step()
	if k.derives = in.Lacking || v.noHeadings; k.derives {
		err = k.run(ctx, v, uncounted, func(*table.Sample) error { return nil })
	}
	if err == nil {
		err = k.run(ctx, v, func(reason string) { in.Dropped[reason]++ }, emit)
	}
	if err != nil {
		return Summary{}, err
	}
	err = k.conclude(v)
	return k.Summary, err
}

func (k *tracker) run(ctx context.Context, v *view, dropped func(string), emit func(*table.Sample) error) error {
	nan := math.NaN()
	k.Summary = Summary{Step: k.Step, MinSpeed: nan, MaxSpeed: nan, MinLength: nan, MaxLength: nan}
	k.vehicles = make([]vehicle, len(k.gapLimits))
	var sample table.Sample
	centres := k.in.Reference == source.Centre
	return v.each(ctx, dropped, func(t time.Duration, r *source.Record) error {
		if !k.add(t, r, &sample) {
			return nil
		}
		if centres {
			k.moveToFront(&sample)
		}
		k.include(&sample)
		return emit(&sample)
	})
}

func (u *Summary) include(s *table.Sample) {
	if u.Samples++; u.Samples == 1 {
		u.Start, u.Min, u.Max = s.Time, [2]float64{s.X, s.Y}, [2]float64{s.X, s.Y}
	}
	if s.Time != u.End {
		u.End, u.atOnce, u.atOrigin = s.Time, 0, 0
	}
	if s.X == 0 && s.Y == 0 {
		u.atOrigin++
		u.mostAtOrigin = max(u.mostAtOrigin, u.atOrigin)
	}
	u.atOnce++
	u.headed = u.headed || !math.IsNaN(s.Heading)
	u.MostAtOnce = max(u.MostAtOnce, u.atOnce)
	widen(&u.Min[0], &u.Max[0], s.X)
	widen(&u.Min[1], &u.Max[1], s.Y)
	if !math.IsNaN(s.Length) {
		widen(&u.MinLength, &u.MaxLength, s.Length)
	}
	if !math.IsNaN(s.Speed) {
		widen(&u.MinSpeed, &u.MaxSpeed, s.Speed)
		u.speeds++
		u.MeanSpeed += s.Speed // conclude divides it
	}
}

// A leg of at least coarseStep seconds and coarseLeg metres is too long for a straight line to stand for it.
const coarseStep, coarseLeg = 3.0, 10.0

func (u *Summary) includeLeg(distance, seconds float64) {
	if u.legTime += seconds; seconds >= coarseStep && distance >= coarseLeg {
		u.coarseTime, u.longestLeg = u.coarseTime+seconds, max(u.longestLeg, distance)
	}
}

func widen(low, high *float64, v float64) {
	if !(v >= *low) {
		*low = v
	}
	if !(v <= *high) {
		*high = v
	}
}

// speedUnits are those that motion can tell apart, in m/s.
var speedUnits = map[string]float64{"km/h": 1 / 3.6, "mph": 0.44704, "ft/s": 0.3048}

// checkAgainstMotion holds the source's speeds and headings against its positions,
// and reports whether the speeds can tell a teleport.
func (v *view) checkAgainstMotion(s *survey) (trustSpeeds bool, err error) {
	in, ratio := v.in, s.speedRatio()
	if s.misled*5 > s.headed {
		v.noHeadings = true
		in.Warn("the headings disagree with the direction of travel in %d of %d steps, so they were taken from motion", s.misled, s.headed)
	}
	likely := ""
	for name, scale := range speedUnits {
		if math.Abs(ratio*scale-1) < 0.04 {
			likely = name
		}
	}
	if in.NoIDs && s.reversals > 3 && s.reversals*3 > s.legs {
		in.Warn("the position jumps back and forth in %d of %d steps, so the rows may be of several vehicles; name the column of their ids with --columns vehicle=NAME", s.reversals, s.legs)
	}
	switch step := s.step(); {
	case in.Mesoscopic:
		if s.moved > 0 {
			in.Warn("the reported speeds add up to %.2f times the distance that the vehicles cover", s.reported/s.moved)
		}
	case in.UnsureTime && step > 0 && step < time.Millisecond/2:
		return false, in.File.Errorf(0, "the rows are only %v apart, so the times may be a spreadsheet's days; give their unit, as in --units time=d or --units time=s", step)
	case in.UnsureTime && (ratio > 500 || math.IsNaN(ratio) && step >= 10*time.Second && s.path > 0 && s.path < s.duration/10):
		return false, in.File.Errorf(0, "the rows would be %v apart, so the times may not be seconds; give their unit, as in --units time=ms or --units time=s", step)
	case in.UnsureSpeed && likely != "":
		v.speedScale = speedUnits[likely]
		in.Warn("the speeds are %.2f times the motion and were read as %s; --units speed=%[2]s says so", ratio, likely)
	case ratio < 0.75 || ratio > 1.33 && step <= 10*time.Second || ratio > 3:
		in.Warn("the speeds are %.3g times what the positions and times give; check the units of all three (--units)", ratio)
		return false, nil
	}
	for i := 0; in.Joined && i < len(s.vehicles); i++ { // each file may have a unit of its own
		u := &s.vehicles[i]
		if own := u.reported * v.speedScale / u.moved; u.moved > 100 && (own < 0.5 || own > 1.8) {
			in.Warn("the speeds of vehicle %q are %.2f times its motion, unlike the others'; put each file's unit into its header, as in speed_kmh", in.Vehicles.List[i], own)
			return false, nil
		}
	}
	return true, nil
}
