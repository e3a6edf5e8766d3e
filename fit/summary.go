package fit

import (
	"math"
	"slices"
	"strings"
	"time"

	"beaconry/internal/chain"
	"beaconry/internal/sequence"
	"beaconry/table"
)

var figureNames = [...]string{"delivery_ratio", "mean_age_s", "blackout_fraction", "long_pir_fraction"}

// Positions in figureNames.
const (
	delivery = iota
	meanAge
	blackout
)

func figureList(f chain.Figures) [len(figureNames)]float64 {
	return [...]float64{f.Delivery, f.MeanAge, f.Blackout, f.LongGaps}
}

var unknown = chain.Figures{Delivery: math.NaN(), MeanAge: math.NaN(), Blackout: math.NaN(), LongGaps: math.NaN()}

// A summary sets what each class measured beside what a model that was fitted to it gives.
type summary struct {
	classes, links *table.Table

	period float64 // s
	tau    float64 // periods
	doubts
}

func columns(kind table.Type, names ...string) []table.Column {
	columns := make([]table.Column, len(names))
	for i, name := range names {
		columns[i] = table.Column{Name: name, Type: kind}
	}
	return columns
}

func newSummary(log *sequence.Log, tau time.Duration) *summary {
	s := &summary{period: log.Period.Seconds(), tau: float64(tau) / float64(log.Period)}
	counts := columns(table.Int, "slots", "received")
	var figures []table.Column
	for _, name := range figureNames {
		figures = append(figures, columns(table.Float, "measured_"+name, "measured_"+name+"_lo", "measured_"+name+"_hi", "model_"+name)...)
	}
	s.classes = table.New("fit_summary", slices.Concat(columns(table.String, "class"), counts, figures, columns(table.Int, "links", "outages"),
		columns(table.Float, "period_s", "from_m", "to_m"), columns(table.Int, "cut_slots"),
		columns(table.Float, "uncut_delivery_ratio", "uncut_mean_age_s", "uncut_blackout_fraction"))...)
	s.links = table.New("fit_links", slices.Concat(columns(table.String, "class", "recording", "sender", "receiver", "stream"), counts,
		columns(table.Float, figureNames[:]...))...)
	return s
}

// scale converts figure i from periods to its column's unit.
func (s *summary) scale(i int) float64 {
	if strings.HasSuffix(figureNames[i], "_s") {
		return s.period
	}
	return 1
}

// edges returns the from_m and to_m of a class, which are null unless it is by distance.
func edges(c *sequence.Class) (from, to any) {
	if c.UpTo == 0 {
		return nil, nil
	}
	return c.From, c.UpTo
}

// add adds a class. They must come in the order of the log.
func (s *summary) add(c *sequence.Class, model chain.Figures) {
	links := blocksOf(c, s.tau)
	blocks := slices.Concat(links...)
	sums, intervals := total(blocks), bootstrap(blocks)
	measured, predicted := figureList(sums.Figures()), figureList(model)
	row := []any{c.Name, c.Slots, c.Received}
	for i, bounds := range intervals {
		k := s.scale(i)
		row = append(row, k*measured[i], k*bounds.lo, k*bounds.hi, k*predicted[i])
	}
	outages := 0
	for _, r := range c.Runs {
		if r.Received > 0 && r.Lost+r.Elsewhere > 0 {
			outages++
		}
	}
	cut, uncut := sequence.Sum(c.Cuts, s.tau), unknown
	if cut.Slots > 0 {
		sums.Merge(cut, 1)
		uncut = sums.Figures()
	}
	from, to := edges(c)
	s.classes.Add(append(row, len(links), outages, s.period, from, to, int(cut.Slots), uncut.Delivery, s.period*uncut.MeanAge, uncut.Blackout)...)
	s.checkData(c, outages, intervals[meanAge])
	s.checkLinks(c, links)
	s.checkFall(c, measured[delivery], intervals[delivery])
	s.checkCut(c, measured[delivery], uncut.Delivery)
	s.addLinks(c, links)
}

func (s *summary) addLinks(c *sequence.Class, links [][]chain.Sums) {
	for i, blocks := range links {
		link, sum := c.Links[i], total(blocks)
		row := []any{c.Name, link.Recording, orNull(link.Sender), orNull(link.Receiver), orNull(link.Stream), int(sum.Slots), int(sum.Received)}
		for j, figure := range figureList(sum.Figures()) {
			row = append(row, s.scale(j)*figure)
		}
		s.links.Add(row...)
	}
}

func orNull(s string) any {
	if s == "" {
		return nil
	}
	return s
}

func newPIRTable() *table.Table {
	return table.New("fit_pir", slices.Concat(columns(table.String, "class"), columns(table.Float, "pir_s", "measured_ccdf", "model_ccdf"))...)
}

// addPIRs adds the distribution of the time from a reception in a class to the next one, in whichever class.
func addPIRs(t *table.Table, c *sequence.Class, hazards chain.Hazards, period, tau float64) {
	if c.Received == 0 {
		return
	}
	counts := chain.NewCounts(0)
	for _, r := range c.Runs {
		if r.Received > 0 {
			counts.Add(chain.Burst{Received: r.Received, Lost: r.Lost + r.Elsewhere})
		}
	}
	reached := append(counts.Reached(), 0)
	for a, predicted := range hazards.Survival(max(len(reached), min(int(math.Ceil(tau)), chain.MaxTail))) {
		t.Add(c.Name, math.Round(float64(a+1)*period*1e9)/1e9, reached[min(a, len(reached)-1)]/reached[0], predicted)
	}
}
