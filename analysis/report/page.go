package report

import (
	"cmp"
	"context"
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"maps"
	"slices"
	"strings"

	"beaconry/internal/build"
	"beaconry/table"
)

//go:embed page.html
var pageTemplate string

// What a page has room for.
const (
	mostSections = 100
	mostPlotted  = 20 // experiments, and fits
	mostListed   = 50
)

type page struct {
	Title, Program  string
	Synthetic       bool
	Warnings, Notes []string
	Failures        []string
	Omitted         string
	Sections        []*section
	Tables          []string
	Inputs          []table.Input
	Settings        []setting
	Pipeline        string
	Seed            *int64
}

// A section is an experiment or a fit.
type section struct {
	Name, About string
	Synthetic   bool
	Findings    []finding
	Figures     []*figure
	Tables      []*grid
	Playbacks   []*playback

	strategies []string
}

type setting struct{ Role, Name, Parameters string }

func newPage(title string, m table.Meta) *page {
	// The sections' tags say what is synthetic.
	notes := slices.DeleteFunc(slices.Clone(m.Notes), func(note string) bool { return strings.HasSuffix(note, " is synthetic") })
	return &page{Title: title, Program: "beaconry " + build.Version, Synthetic: m.Synthetic,
		Warnings: firstFew(m.Warnings), Notes: firstFew(notes), Inputs: m.Inputs}
}

func firstFew(lines []string) []string {
	if len(lines) > mostListed {
		return append(lines[:mostListed:mostListed], fmt.Sprintf("%d more are left out of this page.", len(lines)-mostListed))
	}
	return lines
}

// omit says so if there are too many sections of a kind.
func (p *page) omit(n int, kind string) {
	if n > mostPlotted {
		p.Omitted += fmt.Sprintf("Of the %d %s, this page plots the first %d and answers the first %d; the tables hold all. ",
			n, kind, mostPlotted, min(n, mostSections))
	}
}

func (p *page) write(w io.Writer) error {
	t, err := template.New("page").Parse(pageTemplate)
	if err != nil {
		return err
	}
	return t.Execute(w, p)
}

func (p *page) figures() (all []*figure) {
	for _, s := range p.Sections {
		all = append(all, s.Figures...)
	}
	return all
}

func (s *section) add(owner string, figures []*figure) {
	for _, f := range figures {
		if f.owner = owner; s.Synthetic {
			f.chart.Note = "From synthetic data"
		}
	}
	s.Figures = append(s.Figures, figures...)
}

// page draws the figures of so many experiments, and of as many fits.
func (r *results) page(ctx context.Context, plotted int) (*page, error) {
	m := r.manifest
	p := newPage(m.Name, m.Meta)
	p.Tables, p.Pipeline, p.Seed, p.Settings = m.Tables, m.Pipeline, &m.Seed, settings(m)
	for _, f := range m.Failures {
		p.Failures = append(p.Failures, f.Task+": "+f.Error)
	}
	p.Failures = firstFew(p.Failures)
	if plotted > 0 {
		if err := r.loadCurves(ctx); err != nil {
			return nil, err
		}
	}
	for i, e := range r.experiments[:min(len(r.experiments), mostSections)] {
		s := e.section(i < plotted)
		drawn, err := r.maps(e)
		if s.add(e.Name, drawn); err == nil {
			s.Playbacks, err = r.playbacks(e)
		}
		if p.Sections = append(p.Sections, s); err != nil {
			return nil, err
		}
	}
	p.omit(len(r.experiments), "experiments")
	var tables []*table.Table
	for _, name := range slices.DeleteFunc(slices.Clone(fitTables), func(name string) bool { return !r.has(name) }) {
		t, err := table.Read(r.path(name))
		if err != nil {
			return nil, err
		}
		tables = append(tables, t)
	}
	return p, p.addFits(tables, plotted, func(channel string) bool {
		return slices.ContainsFunc(m.Channels, func(c table.ManifestPart) bool { return c.Name == channel && c.Synthetic })
	})
}

func (e *experiment) section(plotted bool) *section {
	out := &section{Name: e.Name, About: e.about(), Synthetic: e.Synthetic}
	for _, s := range e.studies() {
		out.Findings, out.Tables = append(out.Findings, s.findings()...), append(out.Tables, s.grids()...)
		if plotted {
			out.add(e.Name, s.figures())
		}
	}
	for _, r := range e.runs {
		out.strategies = append(out.strategies, r.strategy())
	}
	for _, l := range listings {
		out.Tables = append(out.Tables, e.listingGrid(l)...)
	}
	if out.Findings == nil {
		out.Findings = []finding{{Verdict: "There is nothing to rank without a summary table."}}
	}
	return out
}

// about says in a line what was run.
func (e *experiment) about() string {
	if len(e.Runs) == 0 {
		return e.size()
	}
	distinct := func(of func(table.ManifestRun) string) string {
		var names []string
		seen := map[string]bool{}
		for _, r := range e.Runs {
			if name := of(r); !seen[name] {
				seen[name], names = true, append(names, name)
			}
		}
		return list(names)
	}
	return fmt.Sprintf("%s on %s over %s; %s", distinct(func(r table.ManifestRun) string { return r.Protocol }),
		distinct(func(r table.ManifestRun) string { return r.Trace }), distinct(func(r table.ManifestRun) string { return r.Channel }), e.size())
}

func (e *experiment) size() string {
	if len(e.Runs) == 0 {
		return "no run finished"
	}
	byReplications := func(a, b table.ManifestRun) int { return cmp.Compare(a.Replications, b.Replications) }
	fewest, most := slices.MinFunc(e.Runs, byReplications).Replications, slices.MaxFunc(e.Runs, byReplications).Replications
	replications := count(most, "replication")
	if fewest < most {
		replications = fmt.Sprintf("%d to %s", fewest, replications)
	}
	if share := e.Parameters["measure.sample"]; share != "" && share != "0%" && share != "100%" {
		replications += ", counting " + share + " of the senders"
	}
	return count(len(e.Runs), "run") + " of " + replications
}

// settings lists each trace, channel and experiment once, however a sweep varies it.
func settings(m *table.Manifest) (all []setting) {
	for _, parts := range []struct {
		role string
		list []table.ManifestPart
	}{{"trace", m.Traces}, {"channel", m.Channels}} {
		seen := map[string]bool{}
		for _, part := range parts.list {
			if seen[part.Name] || len(seen) >= mostListed {
				continue
			}
			seen[part.Name] = true
			text := parameterList(part.Parameters)
			if len(part.Values) > 0 {
				text += " (the first of its variants in a sweep)"
			}
			all = append(all, setting{parts.role + ", " + part.Kind, part.Name, text})
		}
	}
	for _, e := range m.Experiments[:min(len(m.Experiments), mostListed)] {
		all = append(all, setting{"experiment", e.Name, parameterList(e.Parameters)})
	}
	return all
}

func parameterList(parameters map[string]string) string {
	var pairs []string
	for _, key := range slices.Sorted(maps.Keys(parameters)) {
		pairs = append(pairs, key+": "+parameters[key])
	}
	return strings.Join(pairs, "; ")
}
