package campaign

import (
	"fmt"
	"slices"
	"strconv"

	"beaconry/pipeline/internal/plan"
	"beaconry/table"
)

// metaOf says what the figures of some runs were made from.
func (c *Campaign) metaOf(runs []*run) table.Meta {
	m := newMerger()
	m.Parameters["seed"] = strconv.FormatInt(c.plan.Seed, 10)
	seen := map[any]bool{}
	for _, r := range runs {
		for _, s := range []*source{r.trace, r.channel} {
			if !seen[s] {
				seen[s] = true
				m.addSource(s, c.plan.Files)
			}
		}
		if e := r.Experiment; !seen[e] {
			seen[e] = true
			m.addParameters("experiments."+e.Name, c.plan.Parameters(e))
			for _, metric := range e.Metrics {
				m.add(table.Meta{Inputs: metric.Inputs, Warnings: metric.Warnings})
			}
		}
		m.add(table.Meta{Inputs: r.Protocol.Inputs, Warnings: r.Protocol.Warnings})
	}
	m.add(table.Meta{Warnings: runWarnings(runs)})
	if missing := len(c.runs) - len(c.whole()); missing > 0 {
		m.add(table.Meta{Warnings: []string{fmt.Sprintf("%d of %s failed, and no table has their rows", missing, count(len(c.runs), "run"))}})
	}
	return m.Meta
}

// runWarnings words each warning once for an experiment, with the first run that it concerns.
func runWarnings(runs []*run) []string {
	type said struct {
		experiment *plan.Experiment
		text       string
	}
	var order []said
	concerned := map[said][]*run{}
	for _, r := range runs {
		for _, text := range r.warnings {
			s := said{r.Experiment, text}
			if concerned[s] = append(concerned[s], r); len(concerned[s]) == 1 {
				order = append(order, s)
			}
		}
	}
	warnings := make([]string, len(order))
	for i, s := range order {
		subject := concerned[s][0].String()
		if n := len(concerned[s]); n == len(s.experiment.Runs) {
			subject = s.experiment.Name
		} else if n > 1 {
			subject += " and " + count(n-1, "other run")
		}
		warnings[i] = "experiment " + subject + ": " + s.text
	}
	return warnings
}

func appendNew(list []string, items ...string) []string {
	for _, item := range items {
		if !slices.Contains(list, item) {
			list = append(list, item)
		}
	}
	return list
}

// A merger joins descriptions, and says nothing twice.
type merger struct {
	table.Meta
	said map[any]bool
}

func newMerger() *merger {
	return &merger{table.Meta{Parameters: map[string]string{}}, map[any]bool{}}
}

func (m *merger) add(other table.Meta) {
	m.Synthetic = m.Synthetic || other.Synthetic
	m.Inputs = merge(m.said, m.Inputs, other.Inputs)
	m.Notes = merge(m.said, m.Notes, other.Notes)
	m.Warnings = merge(m.said, m.Warnings, other.Warnings)
}

func merge[T comparable](said map[any]bool, list, items []T) []T {
	for _, item := range items {
		if !said[item] {
			said[item], list = true, append(list, item)
		}
	}
	return list
}

// addSource adds a source's description and its settings as defined. What `with` changes is in the columns.
func (m *merger) addSource(s *source, files *plan.Files) {
	m.add(s.meta)
	if defined := s.Defined(); !m.said[defined] {
		m.said[defined] = true
		m.addParameters(s.role+"s."+s.Name+"."+s.Kind, files.Parameters(defined.Config))
	}
}

func (m *merger) addParameters(prefix string, parameters map[string]string) {
	for key, value := range parameters {
		m.Parameters[prefix+"."+key] = value
	}
}
