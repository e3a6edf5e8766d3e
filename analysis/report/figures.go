package report

import (
	"cmp"
	"html/template"
	"math"
	"slices"
	"strings"

	"beaconry/analysis/report/internal/chart"
)

// A figure is a chart in the page, and two files.
type figure struct {
	Caption string
	File    string // without its extension; empty if it is not saved
	GeoJSON []byte // of a map, if its place on Earth is known

	owner, name string
	chart       chart.Chart
	area        *chart.Map // in place of the chart
	svg, pdf    []byte
	narrow      []byte // an SVG for phones, if the other has panels side by side
}

// SVG returns the drawing, whose text the SVG writer has escaped.
func (f *figure) SVG() template.HTML { return template.HTML(chart.Inline(f.svg)) }

// Narrow is like SVG, and empty if that fits a phone.
func (f *figure) Narrow() template.HTML {
	if f.narrow == nil {
		return ""
	}
	return template.HTML(chart.Inline(f.narrow))
}

// newFigure returns nothing if no panel has a point. A row of the grid holds the measures of one facet.
func newFigure(name, caption string, panels []chart.Panel, measures int) []*figure {
	if !slices.ContainsFunc(panels, func(p chart.Panel) bool { return !p.Empty() }) {
		return nil
	}
	columns := min(len(panels), 2)
	if measures == 1 && len(panels)%3 == 0 {
		columns = 3
	}
	return []*figure{{name: name, Caption: caption, chart: chart.Chart{Panels: panels, Columns: columns}}}
}

func (e estimate) at(x float64) chart.Point {
	return chart.Point{X: x, Y: e.value, Low: e.low, High: e.high}
}

func byX(a, b chart.Point) int { return cmp.Compare(a.X, b.X) }

// mostPoints is how many points a curve has room for.
const mostPoints = 400

func (s study) figures() []*figure {
	var all []*figure
	if x := s.sweptNumber(); x != "" {
		all = s.sweepFigure(x)
	} else if len(s.runs) > 1 {
		all = s.dotFigure()
	}
	a := s.arrange("", mostSeries)
	all = append(all, s.snapshotFigure(a)...)
	for _, c := range s.curves {
		all = append(all, c.figure(a)...)
	}
	return all
}

// sweepFigure draws the summary over a swept number. A run that ignores the number is a level line.
func (s study) sweepFigure(x string) []*figure {
	name, unit := parameter(x)
	if strings.HasPrefix(unit.symbol, "/") {
		unit.symbol = "vehicles" + unit.symbol
	}
	axis := chart.Axis{Label: measure{name: name, unit: unit.symbol}.heading(), Decades: 6, Whole: true}
	low, high := math.Inf(1), math.Inf(-1)
	for _, r := range s.runs {
		if v, ok := r.values[x].(float64); ok {
			v *= unit.factor
			low, high, axis.Whole = min(low, v), max(high, v), axis.Whole && math.Abs(v-math.Round(v)) < 1e-9
		}
	}
	a := s.arrange(x, mostSeries)
	var panels []chart.Panel
	for facet, g := range a.facets {
		for _, m := range s.plotted {
			p := chart.Panel{Title: g.name, X: axis, Y: m.axis()}
			for i := range a.series {
				series := a.blank(i, chart.Curve)
				for _, r := range a.in(facet, i) {
					if v, ok := r.values[x].(float64); ok {
						series.Points = append(series.Points, s.of(r, m).at(v*unit.factor))
					} else {
						series.Points, series.Mark = append(series.Points, s.of(r, m).at(low), s.of(r, m).at(high)), chart.Line
					}
				}
				slices.SortStableFunc(series.Points, byX)
				if series.Points = spread(series.Points, mostPoints); series.Points != nil {
					p.Series = append(p.Series, series)
				}
			}
			panels = append(panels, p)
		}
	}
	return newFigure(s.summary, "The main figures by "+name+". "+s.caveat+a.omitted, panels, len(s.plotted))
}

// dotFigure lists the runs from the best to the worst.
func (s study) dotFigure() []*figure {
	a := s.arrange("", mostDots)
	order := s.order(a.series)
	var panels []chart.Panel
	for facet, g := range a.facets {
		_, apart := s.comparable(g.runs)
		for _, m := range s.plotted {
			p := chart.Panel{Title: g.name, Y: m.axis()}
			for row, i := range order {
				blank := a.blank(i, chart.Markers)
				p.Rows = append(p.Rows, blank.Name)
				for _, r := range a.in(facet, i) {
					dot := chart.Series{Style: blank.Style, Mark: chart.Markers, Points: []chart.Point{s.of(r, m).at(float64(row))}}
					if m == s.second && slices.Contains(apart, r) {
						dot.Name, dot.Style, dot.Mark = "not comparable: the "+s.coverage.name+" is worse", chart.Common, chart.Rings
					}
					p.Series = append(p.Series, dot)
				}
			}
			panels = append(panels, p)
		}
	}
	return newFigure(s.summary, "The main figures of each run. "+s.caveat+a.omitted, panels, len(s.plotted))
}

func (c curve) position(r row) float64 {
	if unit, binned := strings.CutPrefix(c.x, "from_"); binned && !math.IsNaN(r.number("to_"+unit)) {
		return (r.number(c.x) + r.number("to_"+unit)) / 2
	}
	return r.number(c.x)
}

// partOf names the values that a row has in some keys.
func partOf(r row, keys []string) string {
	probe := run{values: map[string]any{}}
	for _, key := range keys {
		probe.values[key] = r.cell(key)
	}
	return probe.label(keys)
}

// commonest returns the parts with the most rows, and how many parts there are.
func commonest(rows []row, keys []string, most int) ([]string, int) {
	var parts []string
	sizes := map[string]int{}
	for _, r := range rows {
		part := partOf(r, keys)
		if sizes[part]++; sizes[part] == 1 {
			parts = append(parts, part)
		}
	}
	slices.SortStableFunc(parts, func(a, b string) int { return sizes[b] - sizes[a] })
	return parts[:min(len(parts), most)], len(parts)
}

func title(parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(s string) bool { return s == "" }), "; ")
}

func (c curve) figure(a arrangement) []*figure {
	var rows []row
	for _, g := range a.series {
		for _, r := range g.runs {
			rows = append(rows, r.rows[c.table]...)
		}
	}
	parts, all := commonest(rows, c.parts, max(1, mostFacets/len(a.facets)))
	caption := c.caption + a.omitted
	if len(parts) < all {
		caption += " The table has more values of " + list(c.parts) + "."
	}
	var panels []chart.Panel
	for facet, g := range a.facets {
		for _, part := range parts {
			for _, m := range c.measures {
				p := chart.Panel{Title: title(g.name, part), X: c.axis, Y: m.axis()}
				for i := range a.series {
					series := a.blank(i, c.mark)
					if series.Points = c.points(a.in(facet, i), part, m); series.Points != nil {
						p.Series = append(p.Series, series)
					}
				}
				if len(p.Series) == len(a.series) {
					p.Series = collapse(p.Series)
				}
				panels = append(panels, p)
			}
		}
	}
	return newFigure(c.table, caption, panels, len(c.measures))
}

// collapse draws series that all coincide as one, since the last would hide the rest.
func collapse(all []chart.Series) []chart.Series {
	same := func(a, b chart.Point) bool { return a.X == b.X && cmp.Compare(a.Y, b.Y) == 0 }
	if len(all) < 2 || slices.ContainsFunc(all, func(s chart.Series) bool { return !slices.EqualFunc(s.Points, all[0].Points, same) }) {
		return all
	}
	return []chart.Series{{Name: "all runs alike", Style: chart.Common, Mark: all[0].Mark, Points: all[0].Points}}
}

func (c curve) points(runs []*run, part string, m measure) (points []chart.Point) {
	for _, r := range runs {
		for _, row := range r.rows[c.table] {
			if partOf(row, c.parts) != part {
				continue
			}
			e := row.estimate(m.column)
			if m == meanAge && row.number(neverHeard.column) > 0.5 {
				e.value = math.NaN() // the few that were heard would flatter it
			}
			points = append(points, e.at(c.position(row)))
		}
	}
	slices.SortStableFunc(points, byX)
	return spread(points, mostPoints)
}
