package report

import (
	"fmt"
	"slices"
)

// A grid is a table in the page.
type grid struct {
	Title  string
	Header []string
	Labels int // how many columns hold names, not numbers
	Rows   [][]string
	Note   string
}

const mostTableRows = 40

func (g *grid) thin(most int) {
	if all := len(g.Rows); all > most {
		g.Rows, g.Note = spread(g.Rows, most), fmt.Sprintf("%d of %d rows, at even steps.", most, all)
	}
}

// A listing is a table with one row for each run, and the figures of it that the page shows.
type listing struct {
	table    string
	measures []measure
}

var collisions = listing{"emergency_stop_summary", []measure{{column: "collision_fraction", name: "collisions with the radio"},
	{column: "unaided_collision_fraction", name: "collisions without it"}, {column: "ideal_collision_fraction", name: "collisions with instant messages"}}}

// listings follow the families' summaries.
var listings = []listing{
	{"congestion_warnings", []measure{{column: "missed_fraction", name: "missed"}, {column: "false_fraction", name: "false"},
		{column: "tail_error_m", name: "tail error", unit: "m"}, {column: "lead_time_s", name: "lead time", unit: "s"}}},
	{"forwarding_summary", []measure{{column: "records_per_beacon", name: "records in a beacon"}, {column: "beacon_bytes", name: "beacon size", unit: "B"},
		{column: "beacon_rate_hz", name: "beacon rate", unit: "Hz"}, {column: "decoded_fraction", name: "decoded fraction"}}},
	collisions,
	{"channel_load", []measure{{column: "busy_ratio", name: "busy ratio"}}},
}

// runGrid has a row for each run that cells knows, if there is one.
func (e *experiment) runGrid(name string, header []string, cells func(*run) []string) []*grid {
	g := &grid{Title: name, Header: header}
	if len(e.runs) > 1 {
		g.Header, g.Labels = append([]string{"Run"}, header...), 1
	}
	for _, r := range e.runs {
		if row := cells(r); row != nil {
			g.Rows = append(g.Rows, append([]string{r.label(e.Swept)}[:g.Labels], row...))
		}
	}
	if g.thin(mostTableRows); g.Rows == nil {
		return nil
	}
	return []*grid{g}
}

func (e *experiment) listingGrid(l listing) []*grid {
	measures := slices.DeleteFunc(slices.Clone(l.measures), func(m measure) bool {
		return !slices.ContainsFunc(e.runs, func(r *run) bool { return r.summary(l.table).estimate(m.column).known() })
	})
	var header []string
	for _, m := range measures {
		header = append(header, m.heading())
	}
	return e.runGrid(l.table, header, func(r *run) (cells []string) {
		for i := 0; i < len(measures) && r.rows[l.table] != nil; i++ {
			cells = append(cells, r.summary(l.table).estimate(measures[i].column).in(""))
		}
		return cells
	})
}

func (s study) grids() []*grid {
	summary := s.listingGrid(listing{s.summary, slices.Concat(s.plotted, s.listed)})
	header := []string{s.first.heading() + ": difference", "Ratio", s.second.heading() + ": difference", "Ratio"}
	paired := s.runGrid("comparison with "+s.Baseline, header, func(r *run) []string {
		first, compared := s.comparison(r, s.first)
		if !compared {
			return nil
		}
		second, _ := s.comparison(r, s.second)
		return []string{first.estimate("difference").in(""), first.estimate("ratio").in(""), second.estimate("difference").in(""), second.estimate("ratio").in("")}
	})
	for _, g := range slices.Concat(summary, paired) {
		g.Note += " " + s.caveat
	}
	return append(summary, paired...)
}
