package report

import (
	"cmp"
	"math"
	"slices"
)

// A study is the runs of one experiment that belong to one family.
type study struct {
	*experiment
	*family
	runs []*run
}

func (e *experiment) studies() (studies []study) {
	for _, f := range families {
		runs := slices.DeleteFunc(slices.Clone(e.runs), func(r *run) bool { return r.rows[f.summary] == nil })
		if len(runs) > 0 {
			studies = append(studies, study{e, f, runs})
		}
	}
	return studies
}

func (s study) of(r *run, m measure) estimate { return r.summary(s.summary).estimate(m.column) }

// cost is lower for the better value.
func (m measure) cost(v float64) float64 {
	if m.higherIsBetter {
		return -v
	}
	return v
}

// contenders returns the runs that have a value and are no ideal bound, unless all are.
func (s study) contenders(runs []*run, m measure) []*run {
	known := slices.DeleteFunc(slices.Clone(runs), func(r *run) bool { return !s.of(r, m).known() })
	if real := slices.DeleteFunc(slices.Clone(known), (*run).ideal); len(real) > 0 {
		return real
	}
	return known
}

// comparable divides runs into those whose second measure covers about as many cases as the best does, and the rest.
func (s study) comparable(runs []*run) (alike, apart []*run) {
	coverage := func(r *run) float64 { return s.coverage.cost(s.of(r, s.coverage).value) }
	best := math.Inf(1)
	for _, r := range s.contenders(runs, s.coverage) {
		best = min(best, coverage(r))
	}
	for _, r := range runs {
		if coverage(r) <= best+s.slack {
			alike = append(alike, r)
		} else {
			apart = append(apart, r)
		}
	}
	return alike, apart
}

// A ranking orders runs that met the same conditions.
type ranking struct {
	measure
	runs  []*run // the best first
	lead  gap    // of the best over the next
	close []*run // those from which the best is not resolved
}

// A gap is by how much one run is better than another.
type gap struct {
	estimate
	paired bool
}

func (g gap) resolved() bool { return g.low > 0 }

func (s study) rank(runs []*run, m measure) ranking {
	k := ranking{measure: m, runs: s.contenders(runs, m)}
	slices.SortStableFunc(k.runs, func(a, b *run) int { return cmp.Compare(m.cost(s.of(a, m).value), m.cost(s.of(b, m).value)) })
	if len(k.runs) < 2 {
		return k
	}
	bases := s.baselines(runs, m)
	k.lead = s.gap(k.runs[0], k.runs[1], m, bases)
	for _, r := range k.runs[1:] {
		if !s.gap(k.runs[0], r, m, bases).resolved() {
			k.close = append(k.close, r)
		}
	}
	return k
}

// tied returns the runs that equal the best.
func (s study) tied(k ranking) []*run {
	return slices.DeleteFunc(slices.Clone(k.runs), func(r *run) bool { return s.of(r, k.measure).value != s.of(k.runs[0], k.measure).value })
}

// comparison returns the row that sets a run's measure beside its baseline's.
func (s study) comparison(r *run, m measure) (row, bool) {
	for _, c := range r.rows["comparison"] {
		if c.text("table") == s.summary && c.text("figure") == m.column {
			return c, true
		}
	}
	return row{}, false
}

// baselines finds, for each of the runs, the one among them that the comparison table pairs it with.
func (s study) baselines(runs []*run, m measure) map[*run]*run {
	byValue, bases := map[float64][]*run{}, map[*run]*run{}
	for _, r := range runs {
		if _, compared := s.comparison(r, m); !compared {
			value := s.of(r, m).value
			byValue[value] = append(byValue[value], r)
		}
	}
	for _, r := range runs {
		if c, compared := s.comparison(r, m); compared && len(byValue[c.number("baseline_value")]) == 1 {
			bases[r] = byValue[c.number("baseline_value")][0]
		}
	}
	return bases
}

// gap takes the paired interval if one run is the other's baseline. Otherwise it
// spans the far ends of their own intervals, which holds however they are correlated.
// So it does if all pairs differed alike: a few trials with one outcome prove nothing.
func (s study) gap(better, worse *run, m measure, bases map[*run]*run) gap {
	a, b := s.of(better, m), s.of(worse, m)
	g := gap{estimate: estimate{a.value - b.value, a.low - b.high, a.high - b.low}}
	for _, pair := range [][2]*run{{better, worse}, {worse, better}} {
		c, _ := s.comparison(pair[0], m)
		if d := c.estimate("difference"); bases[pair[0]] == pair[1] && d.high > d.low {
			if g = (gap{d, true}); pair[0] == worse {
				g.estimate = d.negated()
			}
		}
	}
	if !m.higherIsBetter {
		g.estimate = g.negated()
	}
	return g
}

func (e estimate) negated() estimate { return estimate{-e.value, -e.high, -e.low} }
