package report

import (
	"math"
	"slices"
	"strings"

	"beaconry/analysis/report/internal/chart"
)

// shares are the figures that are plotted against distance, on a linear scale.
var shares = []measure{delivery, blackout}

func shareAxis(m measure) chart.Axis { return chart.Axis{Label: m.axis().Label, Zero: true} }

func (f *fit) byDistance() bool { return !math.IsNaN(f.rows["fit_summary"][0].number("to_m")) }

func middleOf(r row) float64 { return (r.number("from_m") + r.number("to_m")) / 2 }

// split divides rows by a name, in the order in which the names come.
func split(rows []row, name func(row) string) (groups [][]row) {
	at := map[string]int{}
	for _, r := range rows {
		if _, known := at[name(r)]; !known {
			at[name(r)], groups = len(groups), append(groups, nil)
		}
		groups[at[name(r)]] = append(groups[at[name(r)]], r)
	}
	return groups
}

// classLabel returns what stands before the distance in the name of a class, as "wet" in "wet/100m".
func classLabel(r row) string {
	class := r.text("class")
	return class[:max(strings.LastIndex(class, "/"), 0)]
}

func pointsOf(rows []row, column string) (points []chart.Point) {
	for _, r := range spread(rows, mostPoints) {
		points = append(points, r.estimate(column).at(middleOf(r)))
	}
	return points
}

const mostFitPanels = 4

func (f *fit) distanceFigure() []*figure {
	if !f.byDistance() {
		return nil
	}
	var panels []chart.Panel
	for _, rows := range spread(split(f.rows["fit_summary"], classLabel), mostFitPanels) {
		for _, m := range shares {
			p := chart.Panel{Title: classLabel(rows[0]), X: distanceAxis, Y: shareAxis(m), Series: []chart.Series{
				{Name: "model", Style: 1, Mark: chart.Line, Points: pointsOf(rows, "model_"+m.column)},
				{Name: "log, with its 95% interval", Mark: chart.Markers, Points: pointsOf(rows, "measured_"+m.column)}}}
			if cut := slices.DeleteFunc(slices.Clone(rows), func(r row) bool { return !(r.number("cut_slots") > 0) }); len(cut) > 0 {
				p.Series = append(p.Series, chart.Series{Name: "log with the silence that was cut", Style: 2, Mark: chart.Rings, Points: pointsOf(cut, "uncut_"+m.column)})
			}
			panels = append(panels, p)
		}
	}
	return newFigure("fit_summary", "The log and the model that was fitted to it. Each class stands at the middle of its distances.", panels, len(shares))
}

// heldOutFigure shows the longest recordings against distance, or all predictions against what was measured.
func (f *fit) heldOutFigure() []*figure {
	all := f.rows["fit_heldout"]
	var panels []chart.Panel
	if !f.byDistance() {
		for _, m := range shares {
			s := chart.Series{Name: "a recording and class, with its 95% interval", Mark: chart.Markers}
			for _, r := range spread(all, mostPoints) {
				s.Points = append(s.Points, r.estimate("predicted_"+m.column).at(r.number("measured_"+m.column)))
			}
			if p := (chart.Panel{X: chart.Axis{Label: "Measured " + m.name}, Y: chart.Axis{Label: "Predicted " + m.name}, Series: []chart.Series{s}}); !p.Empty() {
				p.Series = append([]chart.Series{diagonal(s.Points)}, s)
				panels = append(panels, p)
			}
		}
		return newFigure("fit_heldout", "Each recording, predicted by a model of the others.", panels, len(shares))
	}
	title := func(r row) string { return strings.TrimSuffix(r.text("recording")+", "+classLabel(r), ", ") }
	groups := split(all, title)
	slots := func(rows []row) (sum int) {
		for _, r := range rows {
			sum += int(r.number("slots"))
		}
		return sum
	}
	slices.SortStableFunc(groups, func(a, b []row) int { return slots(b) - slots(a) })
	caption := "Each recording, predicted by a model of the others."
	if len(groups) > mostFitPanels {
		groups, caption = groups[:mostFitPanels-1], caption+" Shown are the longest; fit_heldout has all."
	}
	for _, rows := range groups {
		for _, m := range shares {
			panels = append(panels, chart.Panel{Title: title(rows[0]), X: distanceAxis, Y: shareAxis(m), Series: []chart.Series{
				{Name: "predicted, with its 95% interval", Style: 1, Mark: chart.Line, Points: pointsOf(rows, "predicted_"+m.column)},
				{Name: "measured", Mark: chart.Markers, Points: pointsOf(rows, "measured_"+m.column)}}})
		}
	}
	return newFigure("fit_heldout", caption, panels, len(shares))
}

// diagonal returns the line on which right predictions would lie.
func diagonal(points []chart.Point) chart.Series {
	low, high := 1.0, 0.0
	for _, p := range points {
		low, high = min(low, p.X), max(high, p.X)
	}
	on := func(v float64) chart.Point { return estimate{v, math.NaN(), math.NaN()}.at(v) }
	return chart.Series{Name: "no error", Style: 1, Mark: chart.Line, Points: []chart.Point{on(low), on(high)}}
}

func (f *fit) heldOutTable() []*grid {
	if f.rows["fit_heldout"] == nil {
		return nil
	}
	t := &grid{Title: "fit_heldout", Header: []string{"Recording", "Class", "Beacons"}, Labels: 2}
	for _, m := range shares {
		t.Header = append(t.Header, m.heading()+", measured", "Predicted")
	}
	for _, r := range f.rows["fit_heldout"] {
		cells := []string{r.text("recording"), r.text("class"), number(r.number("slots"), 1)}
		for _, m := range shares {
			cells = append(cells, number(r.number("measured_"+m.column), 3), r.estimate("predicted_"+m.column).in(""))
		}
		t.Rows = append(t.Rows, cells)
	}
	t.thin(mostTableRows)
	return []*grid{t}
}
