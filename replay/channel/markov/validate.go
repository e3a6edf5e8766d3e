package markov

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"beaconry/replay/channel/markov/internal/chain"
	"beaconry/table"
)

// A class is thin below this many beacons, or if it has outages but fewer than this many.
const (
	thinSlots   = 1000
	thinOutages = 10
)

var figureNames = [...]string{"delivery_ratio", "mean_age_s", "blackout_fraction", "long_pir_fraction"}

func figureList(f chain.Figures) [len(figureNames)]float64 {
	return [...]float64{f.Delivery, f.MeanAge, f.Blackout, f.LongGaps}
}

// A validation sets what each class measured beside what its chain predicts.
type validation struct {
	summary, pir, links *table.Table

	period float64 // s
	tau    float64 // periods

	thin, unlike, unheard, missed, uncertain []string // classes to warn of
}

func newValidation(period, tau time.Duration) *validation {
	v := &validation{period: period.Seconds(), tau: float64(tau) / float64(period)}
	class := table.Column{Name: "class", Type: table.String}
	counts := []table.Column{{Name: "slots", Type: table.Int}, {Name: "received", Type: table.Int}}
	v.summary = table.New("fit_summary", append([]table.Column{class}, counts...)...)
	for _, name := range figureNames {
		v.summary.Columns = append(v.summary.Columns, floatColumns("measured_"+name, "measured_"+name+"_lo", "measured_"+name+"_hi", "model_"+name)...)
	}
	v.summary.Columns = append(v.summary.Columns,
		table.Column{Name: "links", Type: table.Int}, table.Column{Name: "outages", Type: table.Int}, table.Column{Name: "period_s", Type: table.Float})
	v.pir = table.New("fit_pir", append([]table.Column{class}, floatColumns("pir_s", "measured_ccdf", "model_ccdf")...)...)
	v.links = table.New("fit_links", class)
	for _, name := range []string{"recording", "sender", "receiver", "stream"} {
		v.links.Columns = append(v.links.Columns, table.Column{Name: name, Type: table.String})
	}
	v.links.Columns = slices.Concat(v.links.Columns, counts, floatColumns(figureNames[:]...))
	return v
}

func floatColumns(names ...string) []table.Column {
	columns := make([]table.Column, len(names))
	for i, name := range names {
		columns[i] = table.Column{Name: name, Type: table.Float}
	}
	return columns
}

// scale converts figure i from periods to its column's unit.
func (v *validation) scale(i int) float64 {
	if strings.HasSuffix(figureNames[i], "_s") {
		return v.period
	}
	return 1
}

func (v *validation) add(s *sequence) {
	links, hazards := s.blocks(v.tau), s.chain().Hazards()
	blocks := slices.Concat(links...)
	measured, predicted := figureList(total(blocks).Figures(float64(s.unheard))), figureList(hazards.Figures(v.tau))
	intervals := bootstrap(blocks, float64(s.unheard))
	row := []any{s.Name, s.Slots, s.Received}
	for i, bounds := range intervals {
		k := v.scale(i)
		row = append(row, k*measured[i], k*bounds.lo, k*bounds.hi, k*predicted[i])
	}
	outages := v.addGaps(s, hazards)
	v.summary.Add(append(row, len(links), outages, v.period)...)
	lowest, highest := v.addLinks(s, links)

	switch age := intervals[1]; {
	case s.Slots < thinSlots || outages > 0 && outages < thinOutages:
		v.thin = append(v.thin, fmt.Sprintf("%s (%d beacons, %d outages)", s.Name, s.Slots, outages))
	case age.hi > 2*age.lo:
		v.uncertain = append(v.uncertain, fmt.Sprintf("%s (%.3g to %.3g s)", s.Name, age.lo*v.period, age.hi*v.period))
	}
	if unlike(links) {
		v.unlike = append(v.unlike, fmt.Sprintf("%s (delivery from %.2f to %.2f)", s.Name, lowest, highest))
	}
	if s.unheard > 0 && s.Received > 0 {
		v.unheard = append(v.unheard, fmt.Sprintf("%s (%d of %d beacons)", s.Name, s.unheard, s.Slots))
	} else if misses(hazards.Figures(v.tau), total(blocks).Figures(0), s.Slots) {
		v.missed = append(v.missed, s.Name)
	}
}

// misses reports whether a prediction is off by more than 0.01 in delivery or 10% in
// age or blackout. A blackout of under ten periods in the whole log is no measurement.
func misses(predicted, measured chain.Figures, slots int) bool {
	return math.Abs(predicted.Delivery-measured.Delivery) > 0.01 ||
		math.Abs(predicted.MeanAge-measured.MeanAge) > 0.1*measured.MeanAge ||
		math.Abs(predicted.Blackout-measured.Blackout) > max(0.1*measured.Blackout, 10/float64(slots))
}

// addGaps adds the distribution of the time between receptions, and returns the number of outages.
func (v *validation) addGaps(s *sequence, hazards chain.Hazards) int {
	if len(s.bursts) == 0 {
		return 0
	}
	counts := chain.NewCounts(0)
	for _, b := range s.bursts {
		counts.Add(b)
	}
	reached := append(counts.Reached(), 0)
	for a, predicted := range hazards.Survival(max(len(reached), min(int(math.Ceil(v.tau)), chain.MaxTail))) {
		v.pir.Add(s.Name, math.Round(float64(a+1)*v.period*1e9)/1e9, reached[min(a, len(reached)-1)]/reached[0], predicted)
	}
	return int(reached[1])
}

// addLinks adds each link's own figures, and returns the range of their delivery ratios.
func (v *validation) addLinks(s *sequence, links [][]chain.Sums) (lowest, highest float64) {
	lowest = 1
	for i, blocks := range links {
		link, sum := s.links[i], total(blocks)
		row := []any{s.Name, link.Recording, orNull(link.Sender), orNull(link.Receiver), orNull(link.Stream), int(sum.Slots), int(sum.Received)}
		for j, figure := range figureList(sum.Figures(0)) {
			row = append(row, v.scale(j)*figure)
		}
		v.links.Add(row...)
		lowest, highest = min(lowest, sum.Received/sum.Slots), max(highest, sum.Received/sum.Slots)
	}
	return lowest, highest
}

func orNull(s string) any {
	if s == "" {
		return nil
	}
	return s
}

func (v *validation) warnings() (warnings []string) {
	const most = 5
	for _, w := range []struct {
		classes []string
		format  string
	}{
		{v.thin, "thin data in class %s: too few beacons or outages to trust the chain; log for longer, or use fewer classes"},
		{v.uncertain, "the mean age rests on a few long outages in class %s, as its 95%% interval shows; log for longer, or reconsider max-gap"},
		{v.unlike, "unlike links are pooled in class %s, so the chain looks burstier than any one link; see fit_links, and divide them with --by"},
		{v.unheard, "some links never delivered while in class %s; the chain takes these as outages, so its mean age is above the measured one, which leaves them out"},
		{v.missed, "the chain misses the measured figures of class %s; use a higher order and the outage tail"},
	} {
		if n := len(w.classes); n > most {
			w.classes = append(w.classes[:most:most], fmt.Sprintf("and %d more", n-most))
		}
		if len(w.classes) > 0 {
			warnings = append(warnings, fmt.Sprintf(w.format, strings.Join(w.classes, ", ")))
		}
	}
	return warnings
}
