package track

import (
	"context"
	"errors"
	"math"
	"time"

	"beaconry/ingest/internal/source"
	"beaconry/ingest/internal/sumo"
	"beaconry/internal/geo"
)

// settleFrame brings the view into metres, those of the network if there is one,
// and returns its survey.
func (v *view) settleFrame(ctx context.Context, net *sumo.Net) (*survey, error) {
	s, err := v.survey(ctx)
	if err != nil || s.rows == 0 {
		return s, err
	}
	if v.degrees, err = v.inDegrees(s); v.degrees {
		if err = v.project(ctx, net); err == nil {
			s, err = v.survey(ctx)
		}
	}
	if err == nil && net != nil {
		err = v.fitNetwork(s, net)
	}
	return s, err
}

// measured reports whether the positions come from a satellite receiver.
func (v *view) measured() bool { return v.degrees && !v.in.Stepwise }

func (v *view) inDegrees(s *survey) (bool, error) {
	in := v.in
	inRange := s.min[0] >= -180 && s.max[0] <= 180 && s.min[1] >= -90 && s.max[1] <= 90
	extent, ratio := max(s.max[0]-s.min[0], s.max[1]-s.min[1]), s.speedRatio()
	// A degree is over 10 km, anywhere that has roads.
	looksMetric := !inRange || ratio < 10_000 && s.moved > 0 || math.IsNaN(ratio) && extent > 2
	switch {
	case in.Frame == source.Metres:
		return false, nil
	case in.Frame == source.Degrees && s.offEarth*2 > s.rows:
		return false, in.File.Errorf(0, "longitudes from %g to %g and latitudes from %g to %g are not degrees; "+
			"say what they are with --units position=m or --units position=1e-7deg", s.min[0], s.max[0], s.min[1], s.max[1])
	case in.Frame == source.Degrees:
		return true, nil
	case in.Frame == source.ClaimedDegrees && looksMetric:
		in.Warn("SUMO was asked for longitude and latitude but wrote metres, as it does on a network without a projection; they were read as metres")
		return false, nil
	case in.Frame == source.ClaimedDegrees:
		return true, nil
	case looksMetric || extent == 0 || math.IsNaN(ratio) && !s.fine: // 0.01° is a kilometre
		return false, nil
	case math.IsNaN(ratio):
		return false, in.File.Errorf(0, "x and y vary by only %.2g, so they may be degrees or metres; say which with --coordinates degrees or --coordinates metres", extent)
	}
	in.Warn("x and y were read as longitude and latitude, since only then do they agree with the speeds; --coordinates settles it")
	return true, nil
}

// project picks the network's projection. Without a network it picks UTM for
// SUMO, whose angles refer to that grid, and otherwise one that is true to scale.
func (v *view) project(ctx context.Context, net *sumo.Net) error {
	if v.measured() {
		if err := v.findStrays(ctx); err != nil {
			return err
		}
	}
	var first source.Record
	err := v.each(ctx, uncounted, func(_ time.Duration, r *source.Record) error { first = *r; return errEnough })
	if !errors.Is(err, errEnough) {
		return err
	}
	m := geo.Mercator{Meridian: first.X, Scale: 1}
	if v.in.SUMO {
		m = geo.UTM(first.X)
	}
	m = m.WithOrigin(first.X, first.Y)
	if net != nil {
		var ok bool
		if m, ok = geo.Parse(net.Projection); !ok {
			return v.in.File.Errorf(0, "the trace is in degrees, and the network's projection %q is not UTM or transverse Mercator on WGS 84; "+
				"leave out --net, or write the trace in metres", net.Projection)
		}
		m.East, m.North = m.East+net.Offset[0], m.North+net.Offset[1]
	}
	v.projection = &m
	return nil
}

// fitNetwork checks that the trace lies on the network, and undoes --fcd-output.utm.
func (v *view) fitNetwork(s *survey, net *sumo.Net) error {
	if !v.liesOn(net, s, [2]float64{}) {
		if v.shift = net.Offset; v.projection != nil || !v.liesOn(net, s, net.Offset) {
			return v.in.File.Errorf(0, "the trace, at x %.0f to %.0f and y %.0f to %.0f m, does not lie on the network; name the one that it was made on with --net",
				s.min[0], s.max[0], s.min[1], s.max[1])
		}
	}
	var unknown []string
	for _, road := range v.in.Roads.List[1:] {
		if !net.Has(road) {
			unknown = append(unknown, road)
		}
	}
	if len(unknown) > 0 {
		v.in.Warn("the network lacks %d of the trace's %d roads, such as %q; is it the one that the trace was made on?", len(unknown), len(v.in.Roads.List)-1, unknown[0])
	}
	return nil
}

// liesOn reports whether most vehicles, once shifted, are on the roads that they
// name. If they name none of the network's, the two need only overlap.
func (v *view) liesOn(net *sumo.Net, s *survey, shift [2]float64) bool {
	on, off := 0, 0
	for i := range s.vehicles {
		r := &s.vehicles[i].last
		if road := v.in.Roads.List[r.Road]; v.in.SUMO || v.in.Stored != nil {
			if d := net.Distance(road, r.X+shift[0], r.Y+shift[1]); d < leeway/2 {
				on++
			} else if net.Has(road) {
				off++
			}
		}
	}
	if on+off > 0 {
		return on >= off
	}
	return s.min[0]+shift[0] <= net.Max[0]+leeway && s.max[0]+shift[0] >= net.Min[0]-leeway &&
		s.min[1]+shift[1] <= net.Max[1]+leeway && s.max[1]+shift[1] >= net.Min[1]-leeway
}
