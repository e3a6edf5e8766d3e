package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"beaconry/analysis/report/internal/chart"
)

// What a figure has room for.
const (
	mostFacets = 3
	mostSeries = 10
	mostDots   = 24
)

// An arrangement deals runs into facets, which get panels of their own, and series within them.
type arrangement struct {
	facets, series []group
	omitted        string // says what did not fit
	facetOf        map[*run]int
	styles         []int // of the series
}

// arrange makes facets of the conditions and series of the choices, or series of
// the conditions if there is no choice. The column x does neither.
func (s study) arrange(x string, most int) arrangement {
	without := func(columns []string) []string {
		return slices.DeleteFunc(slices.Clone(columns), func(c string) bool { return c == x })
	}
	facets, series := groupBy(s.runs, without(s.conditions)), groupBy(s.runs, without(s.choices))
	if len(series) == 1 {
		facets, series = groupBy(s.runs, nil), facets
	}
	a := arrangement{facets: spread(facets, mostFacets), series: s.shortlist(series, most), facetOf: map[*run]int{}}
	a.styles = styles(a.series)
	for i, f := range a.facets {
		for _, r := range f.runs {
			a.facetOf[r] = i + 1
		}
	}
	if len(a.facets) < len(facets) {
		a.omitted += fmt.Sprintf(" The panels show %d of %d settings.", len(a.facets), len(facets))
	}
	if len(a.series) < len(series) {
		a.omitted += fmt.Sprintf(" Shown are %d of %d series, from the %s to the other end.", len(a.series), len(series), s.first.superlative())
	}
	return a
}

// spread picks at most n items at even steps, the first and the last among them.
func spread[T any](items []T, n int) []T {
	if len(items) <= n {
		return items
	}
	picked := make([]T, n)
	for i := range picked {
		picked[i] = items[i*(len(items)-1)/(n-1)]
	}
	return picked
}

// order returns the positions of the groups, the best on average first.
func (s study) order(groups []group) []int {
	costs, order := make([]float64, len(groups)), make([]int, len(groups))
	for i, g := range groups {
		known := s.contenders(g.runs, s.first)
		for _, r := range known {
			costs[i] += s.first.cost(s.of(r, s.first).value) / float64(len(known))
		}
		if order[i] = i; len(known) == 0 {
			costs[i] = math.Inf(1)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(costs[a], costs[b]) })
	return order
}

// shortlist keeps the best few groups, the baseline and a spread of the others, in the order of the pipeline file.
func (s study) shortlist(groups []group, most int) []group {
	if len(groups) <= most {
		return groups
	}
	const top = 2
	order := s.order(groups)
	pinned, rest := slices.Clone(order[:top]), order[top:]
	isBaseline := func(i int) bool { return s.Baseline != "" && groups[i].runs[0].rows["comparison"] == nil }
	if i := slices.IndexFunc(rest, isBaseline); i >= 0 {
		pinned = append(pinned, rest[i])
		rest = slices.Delete(rest, i, i+1)
	}
	var kept []group
	for _, i := range slices.Sorted(slices.Values(append(pinned, spread(rest, most-len(pinned))...))) {
		kept = append(kept, groups[i])
	}
	return kept
}

// in returns the runs of a series that lie in a facet.
func (a arrangement) in(facet, series int) []*run {
	return slices.DeleteFunc(slices.Clone(a.series[series].runs), func(r *run) bool { return a.facetOf[r] != facet+1 })
}

// blank returns a series' name and style.
func (a arrangement) blank(series int, mark chart.Mark) chart.Series {
	g := a.series[series]
	out := chart.Series{Name: g.name, Style: a.styles[series], Mark: mark}
	isIdeal := func(g group) bool { return !slices.ContainsFunc(g.runs, func(r *run) bool { return !r.ideal() }) }
	if len(a.series) == 1 {
		out.Name = ""
	} else if out.Name = cmp.Or(out.Name, "default"); isIdeal(g) {
		out.Name += " (ideal bound)"
	}
	return out
}

// sweptNumber chooses a column for the x axis: one with three numbers or more, if possible a condition.
func (s study) sweptNumber() string {
	for _, columns := range [][]string{s.conditions, s.choices} {
		best, most := "", 2
		for _, column := range columns {
			values := map[float64]bool{}
			for _, r := range s.runs {
				if v, ok := r.values[column].(float64); ok {
					values[v] = true
				}
			}
			if len(values) > most {
				best, most = column, len(values)
			}
		}
		if best != "" {
			return best
		}
	}
	return ""
}
