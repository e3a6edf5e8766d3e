package report

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"beaconry/analysis/report/internal/chart"
	"beaconry/table"
)

// fitTables are the tables of a fit that the report reads.
var fitTables = []string{"fit_summary", "fit_pir", "fit_orders", "fit_heldout", "fit_errors", "fit_radio", measuredLayer.table}

var fitMeasures = []measure{delivery, meanAge, blackout}

// A fit is one channel's rows of those tables.
type fit struct {
	channel, variant string
	rows             map[string][]row
}

func (p *page) addFits(tables []*table.Table, plotted int, synthetic func(channel string) bool) error {
	var fits []*fit
	byKey := map[[2]string]*fit{}
	for _, t := range tables {
		columns := indexOf(t.Columns)
		for _, cells := range t.Rows {
			r := row{columns, cells}
			key := [2]string{r.text("channel"), r.text("variant")}
			if byKey[key] == nil {
				byKey[key] = &fit{key[0], key[1], map[string][]row{}}
				fits = append(fits, byKey[key])
			}
			byKey[key].rows[t.Meta.Name] = append(byKey[key].rows[t.Meta.Name], r)
		}
	}
	p.omit(len(fits), "fits")
	for i, f := range fits[:min(len(fits), mostSections)] {
		if f.rows["fit_summary"] == nil {
			return errors.New("the fit has no table fit_summary")
		}
		s := &section{Name: cmp.Or(title(f.channel, f.variant), "The model"), About: "fit against the log", Synthetic: synthetic(f.channel),
			Findings: []finding{f.finding()}, Tables: slices.Concat(f.heldOutTable(), []*grid{f.table()})}
		if i < plotted {
			s.add(title(f.channel, f.variant), slices.Concat(f.heldOutFigure(), f.distanceFigure(), f.placeFigure(), f.summaryFigure(), f.pirFigure(), f.orderFigure()))
		}
		p.Sections = append(p.Sections, s)
	}
	return nil
}

// finding leads with the predictions for held-out data, since agreement with the fitted log is no test.
func (f *fit) finding() finding {
	out := finding{Verdict: "The model has not been tested on data that it was not fitted to.", Table: f.radioTable()}
	if rows := f.rows["fit_errors"]; rows != nil {
		first, rest, more := strings.Cut(rows[0].text("verdict"), ". ")
		if out.Verdict = first; more {
			out.Verdict, out.Details = first+".", []string{rest}
		}
	}
	classes := f.rows["fit_summary"]
	var slots, worst float64
	for _, r := range classes {
		slots += r.number("slots")
		if miss := math.Abs(r.number("model_delivery_ratio") - r.number("measured_delivery_ratio")); miss > worst {
			worst = miss
		}
	}
	noun := map[bool]string{true: "class", false: "classes"}[len(classes) == 1]
	out.Details = append(out.Details, fmt.Sprintf("On the %.0f beacons of its classes, to which it was fitted, it is within %s of their delivery ratio in %d %s. "+
		"That shows that the model can express the data, not that it predicts another drive.", slots, number(max(1, math.Ceil(worst*1000))/1000, 3), len(classes), noun))
	if used, recommended := f.order("used"), f.order("recommended"); used != nil && recommended != nil {
		out.Details = append(out.Details, fmt.Sprintf("Its order is %s. The lowest order that predicts held-out %s as well as any is %s.",
			number(used.number("order"), 2), recommended.text("held_out"), number(recommended.number("order"), 2)))
	}
	return out
}

func (f *fit) radioTable() *grid {
	if f.rows["fit_radio"] == nil {
		return nil
	}
	t := &grid{Title: "fit_radio", Header: []string{"Parameter", "Value", "Determined by the log"}, Labels: 1}
	for _, r := range f.rows["fit_radio"] {
		t.Rows = append(t.Rows, []string{r.text("parameter"), r.estimate("value").in(""), map[bool]string{true: "yes", false: "no"}[r.cell("determined") == true]})
	}
	return t
}

// order returns the row of fit_orders that has a flag, if the orders could be compared.
func (f *fit) order(flag string) *row {
	for _, r := range f.rows["fit_orders"] {
		if r.cell(flag) == true && r.cell("bits_per_slot") != nil {
			return &r
		}
	}
	return nil
}

func (f *fit) table() *grid {
	t := &grid{Title: "fit_summary", Header: []string{"Class", "Beacons"}, Labels: 1}
	for _, m := range fitMeasures {
		t.Header = append(t.Header, m.heading()+" in the log", "Model")
	}
	cut := slices.ContainsFunc(f.rows["fit_summary"], func(r row) bool { return r.number("cut_slots") > 0 })
	if cut {
		t.Header = append(t.Header, "Beacons of cut silence", "Delivery ratio with them", "Blackout fraction with them")
	}
	for _, r := range f.rows["fit_summary"] {
		cells := []string{r.text("class"), number(r.number("slots"), 1)}
		for _, m := range fitMeasures {
			cells = append(cells, r.estimate("measured_"+m.column).in(""), number(r.number("model_"+m.column), 3))
		}
		if cut {
			cells = append(cells, number(r.number("cut_slots"), 1), number(r.number("uncut_delivery_ratio"), 3), number(r.number("uncut_blackout_fraction"), 3))
		}
		t.Rows = append(t.Rows, cells)
	}
	t.thin(mostTableRows)
	return t
}

func someOf(shown, all int) string {
	if shown == all {
		return ""
	}
	return fmt.Sprintf(" Shown are %d of %d classes.", shown, all)
}

func (f *fit) summaryFigure() []*figure {
	if f.byDistance() {
		return nil
	}
	classes := spread(f.rows["fit_summary"], mostDots)
	var panels []chart.Panel
	measures := append(slices.Clone(fitMeasures), measure{column: "long_pir_fraction", name: "share of long gaps", decades: 4})
	for _, m := range measures {
		log, model := chart.Series{Name: "log, with its 95% interval", Mark: chart.Markers}, chart.Series{Name: "model", Style: 1, Mark: chart.Rings}
		p := chart.Panel{Y: m.axis()}
		for i, r := range classes {
			p.Rows = append(p.Rows, "class "+r.text("class"))
			log.Points = append(log.Points, r.estimate("measured_"+m.column).at(float64(i)))
			model.Points = append(model.Points, r.estimate("model_"+m.column).at(float64(i)))
		}
		p.Series = []chart.Series{log, model}
		panels = append(panels, p)
	}
	return newFigure("fit_summary", "The log and the model, class by class. A gap is long if it reaches the blackout limit."+someOf(len(classes), len(f.rows["fit_summary"])), panels, len(measures))
}

func (f *fit) pirFigure() []*figure {
	lossy := slices.DeleteFunc(slices.Clone(f.rows["fit_summary"]), func(r row) bool { return r.number("received") == r.number("slots") })
	classes := spread(lossy, 6)
	p := chart.Panel{X: chart.Axis{Label: "Time between receptions, PIR (s)", Decades: 7}, Y: chart.Axis{Label: "Share of gaps at least this long", Decades: 7, Tail: true}}
	for i, class := range classes {
		log, model := chart.Series{Name: "class " + class.text("class"), Style: i, Mark: chart.Markers}, chart.Series{Style: i, Mark: chart.Line}
		for _, r := range f.rows["fit_pir"] {
			if r.text("class") != class.text("class") || !(r.number("measured_ccdf") > 0) {
				continue
			}
			model.Points = append(model.Points, r.estimate("model_ccdf").at(r.number("pir_s")))
			if n := len(log.Points); n == 0 || log.Points[n-1].Y != r.number("measured_ccdf") {
				log.Points = append(log.Points, r.estimate("measured_ccdf").at(r.number("pir_s")))
			}
		}
		if log.Points, model.Points = spread(log.Points, mostPoints), spread(model.Points, mostPoints); log.Points != nil {
			p.Series = append(p.Series, model, log)
		}
	}
	return newFigure("fit_pir", "The gaps between receptions, up to the longest in the log: the log as markers and the model as lines."+
		someOf(len(classes), len(f.rows["fit_summary"])), []chart.Panel{p}, 1)
}

func (f *fit) orderFigure() []*figure {
	all := chart.Series{Name: "all orders"}
	used := chart.Series{Name: "the order used", Style: 1, Mark: chart.Rings}
	for _, r := range f.rows["fit_orders"] {
		excess, se := r.number("excess_bits"), r.number("excess_bits_se")
		all.Points = append(all.Points, estimate{excess, excess - 2*se, excess + 2*se}.at(r.number("order")))
		if r.cell("used") == true {
			used.Points = append(used.Points, r.estimate("excess_bits").at(r.number("order")))
		}
	}
	p := chart.Panel{X: chart.Axis{Label: "Order of the chain", Whole: true}, Y: chart.Axis{Label: "Excess bits for each beacon", Zero: true},
		Series: []chart.Series{all, used}}
	return newFigure("fit_orders", "How much worse than the best each order predicts held-out data, with two standard errors.", []chart.Panel{p}, 1)
}
