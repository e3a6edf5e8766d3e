// Package track turns the records of any format into a trace: in metres, in
// order of time, cut into tracks, and with the speeds and headings that motion
// gives where the source has none.
//
// It goes over the records several times. It settles their frame, finds stray
// fixes, surveys their sampling, learns how each track starts, and then emits the samples.
package track

import (
	"context"
	"math"
	"math/bits"
	"time"

	"beaconry/ingest/internal/source"
	"beaconry/internal/geo"
)

const day = 24 * time.Hour

// A view is the records with the corrections that are settled so far.
type view struct {
	in         *source.Input
	epoch      time.Duration   // subtracted from each time
	midnight   time.Duration   // clock times below this belong to the next day
	degrees    bool            // the records are longitude and latitude
	strays     map[int32][]fix // by vehicle, in order of time
	projection *geo.Mercator
	shift      [2]float64
	speedScale float64
	noHeadings bool
}

type visitor func(time.Duration, *source.Record) error

func newView(in *source.Input) *view {
	v := &view{in: in, speedScale: 1}
	if in.First() > source.EarliestDate {
		v.epoch = in.First()
	}
	if hours := in.ClockHours; hours&1 != 0 && hours>>23 == 1 && hours != 1<<24-1 {
		v.midnight = time.Duration(bits.TrailingZeros32(^hours)) * time.Hour
		in.Warn("the clock times seem to pass midnight; those before %02.0f:00 were taken as the next day", v.midnight.Hours())
	}
	return v
}

// each visits the records in order of time.
func (v *view) each(ctx context.Context, dropped func(string), visit visitor) error {
	if v.midnight == 0 {
		return v.between(ctx, math.MinInt64, math.MaxInt64, -v.epoch, dropped, visit)
	}
	if err := v.between(ctx, v.midnight, math.MaxInt64, 0, dropped, visit); err != nil {
		return err
	}
	return v.between(ctx, math.MinInt64, v.midnight, day, uncounted, visit)
}

func uncounted(string) {}

func (v *view) between(ctx context.Context, from, to, offset time.Duration, dropped func(string), visit visitor) error {
	return v.in.Each(ctx, dropped, func(t time.Duration, r *source.Record) error {
		if t < from || t >= to {
			return nil
		}
		if t += offset; t < v.in.Begin || t > v.in.End {
			dropped("outside --begin and --end")
			return nil
		}
		if v.degrees && !onEarth(r) {
			dropped(source.NoFix)
			return nil
		}
		if len(v.strays) > 0 && v.isStray(t, r) {
			dropped(strayReason)
			return nil
		}
		if !v.correct(r) {
			dropped(source.NoPosition)
			return nil
		}
		return visit(t, r)
	})
}

// correct returns false if the record has no place on the map.
func (v *view) correct(r *source.Record) bool {
	if r.Speed *= v.speedScale; r.Speed < 0 || r.Speed > source.MaxCoordinate {
		r.Speed = math.NaN()
	}
	if r.Length <= 0 || r.Length > source.MaxCoordinate {
		r.Length = math.NaN()
	}
	if v.noHeadings {
		r.Heading = math.NaN()
	}
	if v.projection != nil {
		if !v.in.SUMO {
			r.Heading -= v.projection.Convergence(r.X, r.Y)
		}
		r.X, r.Y = v.projection.Project(r.X, r.Y)
	}
	r.X, r.Y, r.Heading = r.X+v.shift[0], r.Y+v.shift[1], geo.Wrap(r.Heading)
	return math.Abs(r.X) < source.MaxCoordinate && math.Abs(r.Y) < source.MaxCoordinate
}
