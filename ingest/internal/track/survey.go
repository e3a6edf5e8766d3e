package track

import (
	"context"
	"errors"
	"maps"
	"math"
	"slices"
	"time"

	"beaconry/ingest/internal/source"
	"beaconry/internal/geo"
)

// surveyLegs is how many legs suffice when all vehicles share one step.
const surveyLegs = 50_000

// A survey is what the legs, from each row to its vehicle's next, show about a trace.
type survey struct {
	facts      *source.Facts
	rows, legs int
	offEarth   int // rows that cannot be degrees
	min, max   [2]float64
	steps      map[time.Duration]int
	steady     int // legs as long as the vehicle's last
	uneven     int
	vehicles   []surveyed

	ratios          []float64 // of reported speed to motion, for legs that move
	headed, misled  int       // legs whose heading could be checked, and those that failed
	reported, moved float64   // distances, by the speeds and by the positions, where there are speeds
	reversals       int       // legs that lead back the way that the last one came
	path, duration  float64   // of all legs
	fine            bool      // some coordinate has over two decimals
}

type surveyed struct {
	last            source.Record
	time            time.Duration
	step            time.Duration
	logStep         float64 // summed
	owed            float64 // the distance by the speeds since the position last changed
	reported, moved float64 // as in the survey
	dx, dy          float64 // of the last leg
	legs            int32
	seen            bool
}

var errEnough = errors.New("enough")

func (v *view) survey(ctx context.Context) (*survey, error) {
	inf := math.Inf(1)
	s := &survey{facts: &v.in.Facts, steps: map[time.Duration]int{}, vehicles: make([]surveyed, len(v.in.Vehicles.List)),
		min: [2]float64{inf, inf}, max: [2]float64{-inf, -inf}}
	err := v.each(ctx, uncounted, func(t time.Duration, r *source.Record) error {
		if s.add(t, r); v.in.Stepwise && s.legs >= surveyLegs && (s.moved > 0 || s.legs >= 10*surveyLegs) {
			return errEnough
		}
		return nil
	})
	if errors.Is(err, errEnough) {
		err = nil
	}
	return s, err
}

func (s *survey) add(t time.Duration, r *source.Record) {
	if s.rows++; !onEarth(r) {
		s.offEarth++
	}
	s.min, s.max = [2]float64{min(s.min[0], r.X), min(s.min[1], r.Y)}, [2]float64{max(s.max[0], r.X), max(s.max[1], r.Y)}
	s.fine = s.fine || math.Round(r.X*100)/100 != r.X || math.Round(r.Y*100)/100 != r.Y
	v := &s.vehicles[r.Vehicle]
	if v.seen && t == v.time {
		return
	}
	if v.seen && r.Part == v.last.Part {
		s.addStep(v, t-v.time)
		s.addMotion(v, r, (t - v.time).Seconds())
	}
	v.last, v.time, v.seen = *r, t, true
}

func (s *survey) addStep(v *surveyed, step time.Duration) {
	s.legs++
	grain := time.Duration(1)
	for step/grain >= 10_000 {
		grain *= 10
	}
	s.steps[step.Round(grain)]++
	if v.legs > 0 && (step-v.step).Abs() <= step/10 {
		s.steady++
	} else if v.legs > 0 {
		s.uneven++
	}
	v.legs, v.step = v.legs+1, step
	if !s.facts.Stepwise {
		v.logStep += math.Log(float64(step))
	}
}

func (s *survey) addMotion(v *surveyed, to *source.Record, seconds float64) {
	from := &v.last
	dx, dy := to.X-from.X, to.Y-from.Y
	distance := math.Hypot(dx, dy)
	if distance > reversal && dx*v.dx+dy*v.dy < 0 {
		s.reversals++
	}
	v.dx, v.dy = dx, dy
	s.path, s.duration = s.path+distance, s.duration+seconds
	if reported := (from.Speed + to.Speed) / 2 * seconds; !math.IsNaN(reported) {
		s.reported, s.moved = s.reported+reported, s.moved+distance
		v.reported, v.moved = v.reported+reported, v.moved+distance
		// A logger may write rows more often than it learns the position.
		if reported > seconds {
			v.owed += reported
		}
		if distance > 0 && reported > seconds && len(s.ratios) < surveyLegs {
			s.ratios = append(s.ratios, v.owed/distance)
		}
		if distance > 0 || reported <= seconds {
			v.owed = 0
		}
	}
	if !s.facts.SUMO && seconds <= 2 && distance > max(0.5, 2*seconds) && !math.IsNaN(from.Heading+to.Heading) {
		motion := geo.Heading(dx, dy)
		if s.headed++; min(turn(from.Heading, motion), turn(to.Heading, motion)) > 30 {
			s.misled++
		}
	}
}

// turn returns the angle between two headings.
func turn(a, b float64) float64 {
	d := math.Abs(a - b)
	return min(d, 360-d)
}

// step returns the median time between two rows of a vehicle, and 0 if there are none.
func (s *survey) step() time.Duration {
	passed := 0
	for _, step := range slices.Sorted(maps.Keys(s.steps)) {
		if passed += s.steps[step]; 2*passed >= s.legs {
			return step
		}
	}
	return 0
}

// speedRatio returns the median of reported speed over motion, and NaN if nothing moves.
func (s *survey) speedRatio() float64 {
	switch {
	case len(s.ratios) > 0:
		slices.Sort(s.ratios)
		return s.ratios[len(s.ratios)/2]
	case s.moved > 20 && s.reported < s.moved/10:
		return s.reported / s.moved
	}
	return math.NaN()
}

// gapLimits returns for each vehicle the longest time between rows that is no gap:
// 1.5 steps, or 4 where sampling is uneven. Outside simulators each vehicle may
// have a rate of its own, which is the geometric mean of its steps. A satellite
// receiver misses a fix now and then, so it is allowed 4 steps and at least 3 s.
func (s *survey) gapLimits(measured bool) []time.Duration {
	stepwise := s.facts.Stepwise
	factor, least := 1.5, time.Duration(0)
	if measured || !stepwise && s.uneven > s.steady/4 && s.uneven > 4 {
		factor = 4
	}
	if measured {
		least = 3 * time.Second
	}
	limits, common := make([]time.Duration, len(s.vehicles)), float64(s.step())
	for i, v := range s.vehicles {
		step := common
		if !stepwise && v.legs >= 3 {
			step = max(step, math.Exp(v.logStep/float64(v.legs)))
		}
		limits[i] = max(least, time.Duration(min(factor*step, math.MaxInt64/2)))
	}
	return limits
}
